"""A layout carries its aisles in Python. In the file they stand beside it, under their own key."""

from dataclasses import dataclass, fields
from typing import Annotated, Any

from pydantic import AfterValidator

from flpdesigner.model import Aisle, Alternative, InputError, Layout, Project
from flpdesigner.model.project import ParkedMode

NETWORK_KEYS = {"layout": "network", "baseline": "baseline_network"}


def _in_model(stored: Any) -> Any:
    kind: Any = type(stored).__base__
    values = {field.name: getattr(stored, field.name) for field in fields(kind)}
    for layout, key in NETWORK_KEYS.items():
        if network := getattr(stored, key, ()):
            if values[layout] is None:
                raise InputError(f"{key!r} holds the aisles of a {layout!r}, but there is none")
            values[layout] = Layout(values[layout], network)
    return kind(**values)


@dataclass(frozen=True)
class StoredAlternative(Alternative):
    """Another layout of the same plant, with its aisles."""

    network: tuple[Aisle, ...] = ()


Alternatives = tuple[Annotated[StoredAlternative, AfterValidator(_in_model)], ...]


@dataclass(frozen=True)
class StoredParkedMode(ParkedMode):
    """The site and layouts of the mode not in use."""

    alternatives: Alternatives = ()
    network: tuple[Aisle, ...] = ()
    baseline_network: tuple[Aisle, ...] = ()


@dataclass(frozen=True, kw_only=True)
class StoredProject(Project):
    alternatives: Alternatives = ()
    parked: Annotated[StoredParkedMode, AfterValidator(_in_model)] | None = None
    network: tuple[Aisle, ...] = ()
    baseline_network: tuple[Aisle, ...] = ()

    def __post_init__(self) -> None:
        """The project that is made from it checks itself."""


ProjectInFile = Annotated[StoredProject, AfterValidator(_in_model)]
