"""Rectangles, circles and layouts. The origin is the floor's lower left corner; y points up."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from flpdesigner.model.errors import require_number, require_positive


@dataclass(frozen=True, slots=True)
class Rect:
    """A rectangle by its lower left corner and its size."""

    x: float
    y: float
    width: float
    height: float

    def __post_init__(self) -> None:
        require_number("x", self.x)
        require_number("y", self.y)
        require_positive("width", self.width)
        require_positive("height", self.height)

    @classmethod
    def around(cls, centre_x: float, centre_y: float, width: float, height: float) -> "Rect":
        return cls(centre_x - width / 2, centre_y - height / 2, width, height)

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def top(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2

    @property
    def area(self) -> float:
        return self.width * self.height

    @property
    def aspect(self) -> float:
        return max(self.width / self.height, self.height / self.width)

    def moved(self, dx: float, dy: float) -> "Rect":
        return Rect(self.x + dx, self.y + dy, self.width, self.height)

    def turned(self) -> "Rect":
        return Rect.around(*self.centre, self.height, self.width)


def bounding_rect(rects: Iterable[Rect]) -> Rect:
    """The smallest rectangle around one or more rectangles."""
    rects = list(rects)
    x, y = min(r.x for r in rects), min(r.y for r in rects)
    return Rect(x, y, max(r.right for r in rects) - x, max(r.top for r in rects) - y)


@dataclass(frozen=True, slots=True)
class Circle:
    """A department in the first stage: a circle of its area, by its centre."""

    x: float
    y: float
    radius: float

    def as_square(self) -> Rect:
        side = self.radius * math.sqrt(math.pi)
        return Rect.around(self.x, self.y, side, side)


Circles = Mapping[str, Circle]


class Layout(Mapping[str, Rect]):
    """An immutable map from department names to their rectangles."""

    __slots__ = ("_rects",)

    def __init__(self, rects: Mapping[str, Rect] | Iterable[tuple[str, Rect]] = ()) -> None:
        self._rects = dict(rects)

    def __getitem__(self, name: str) -> Rect:
        return self._rects[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._rects)

    def __len__(self) -> int:
        return len(self._rects)

    def __hash__(self) -> int:
        return hash(frozenset(self._rects.items()))

    def __repr__(self) -> str:
        return f"Layout({self._rects!r})"

    def with_rects(self, rects: Mapping[str, Rect]) -> "Layout":
        return Layout({**self._rects, **rects})

    @classmethod
    def __get_pydantic_core_schema__(cls, _source: Any, handler: Any) -> Any:
        """Let the project file's reader treat a layout as a dict of rectangles."""
        from pydantic_core import core_schema

        return core_schema.no_info_after_validator_function(cls, handler(dict[str, Rect]))
