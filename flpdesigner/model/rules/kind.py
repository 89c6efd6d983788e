"""What describes a kind of rule."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from flpdesigner.model.building.building import Building
from flpdesigner.model.geometry import Rect, Spot


class Scene(NamedTuple):
    """What a rule is checked against."""

    places: Mapping[str, Rect | Spot]
    building: Building
    slack: float
    clearance: float
    zones: Mapping[str, Rect]

    def on_one_floor(self, a: str, b: str) -> bool:
        first, second = (self.building.floor_number(self.places[n].centre) for n in (a, b))
        return first == second


class Kind(NamedTuple):
    phrases: tuple[str, ...]  # In tables and menus. A second one names `b` first.
    sentence: Callable[[Any], str]  # These take the rule, whose class is built on the kinds.
    holds: Callable[[Any, Scene], bool]
    other: str = "b"  # The key that names the other party,
    measure: str | None = None  # and the key of its number.
    prompt: str = ""  # What that number is, given the two names.
    entrances: bool = False  # Whether `b` may be one.
