"""What describes a kind of rule."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from flpdesigner.model.geometry import Rect


class Scene(NamedTuple):
    """What a rule is checked against."""

    places: Mapping[str, Rect]
    width: float
    height: float
    slack: float


class Kind(NamedTuple):
    phrases: tuple[str, ...]  # In tables and menus. A second one names `b` first.
    sentence: Callable[[Any], str]  # These take the rule, whose class is built on the kinds.
    holds: Callable[[Any, Scene], bool]
    other: str = "b"  # The key that names the other party,
    measure: str | None = None  # and the key of its number.
    prompt: str = ""  # What that number is, given the two names.


def gap(a: Rect, b: Rect) -> float:
    """The clear distance along the axis that separates best; negative on overlap."""
    return max(b.x - a.right, a.x - b.right, b.y - a.top, a.y - b.top)
