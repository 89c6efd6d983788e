"""What the checker finds wrong with a layout."""

from dataclasses import dataclass
from typing import Literal

from flpdesigner.model.geometry import Aisle
from flpdesigner.model.rules import Rule

ViolationKind = Literal[
    "missing", "unknown", "shape", "outside", "moved", "occupied", "overlap", "rule",
    "aisle", "unreached", "moves", "service", "door",
]  # fmt: skip


@dataclass(frozen=True)
class Violation:
    kind: ViolationKind
    message: str
    departments: tuple[str, ...]
    rule: Rule | None = None
    aisles: tuple[Aisle, ...] = ()
