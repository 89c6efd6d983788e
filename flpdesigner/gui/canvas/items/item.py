"""The base class of items: what lies on the floor besides departments."""

import math
from collections.abc import Sequence
from typing import ClassVar, NamedTuple, Self, TypeVar

from flpdesigner.gui.canvas.shapes import Handle
from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.model import Project, Rect
from flpdesigner.model.errors import SMALLEST_SIZE
from flpdesigner.model.geometry import Point

REACH_PIXELS = 9  # How near to a point a click must be.

T = TypeVar("T")


class Measure(NamedTuple):
    """A length that is typed, because it is too small to drag to."""

    title: str
    length: float


class Item:
    """A reference to a part of a project. Its edits return the changed project."""

    noun: ClassVar[str]  # For the name of an undo step: "an aisle".
    menu: ClassVar[str] = "rename delete"  # The commands of its context menu.
    is_point: ClassVar[bool] = False  # Then it lies at its rectangle's corner, and has no handles.
    turns: ClassVar[bool] = True

    @classmethod
    def all(cls, project: Project) -> Sequence[Self]:
        raise NotImplementedError

    def rect(self, project: Project) -> Rect:
        raise NotImplementedError

    def moved(self, project: Project, rect: Rect) -> Project:
        """The project with the item as near to the rectangle as its kind can be."""
        raise NotImplementedError

    def removed(self, project: Project) -> Project:
        raise NotImplementedError

    def words(self, project: Project) -> str:
        """The text of its tooltip."""
        raise NotImplementedError

    def name(self, project: Project) -> str | None:
        """Its name, or None for a kind that has no names."""
        return None

    def renamed(self, project: Project, name: str) -> Project:
        return project

    def measure(self, project: Project) -> Measure | None:
        return None

    def measured(self, project: Project, length: float) -> Project:
        return project

    def handles(self, project: Project) -> tuple[Handle, ...]:
        """Its handles, if they are not the usual ones."""
        return ()

    def is_at(self, project: Project, point: Point, viewport: Viewport) -> bool:
        rect = self.rect(project)
        if self.is_point:
            return math.dist((rect.x, rect.y), point) * viewport.scale <= REACH_PIXELS
        return rect.holds(point)

    def is_in_front(self, project: Project, point: Point, viewport: Viewport) -> bool:
        """Whether a click at this point of it goes to it, whatever else lies there."""
        return self.is_point

    def after(self, before: Project, now: Project) -> "Item | None":
        """What stays selected through an edit."""
        items = self.all(now)
        return self if self in items and len(items) == len(self.all(before)) else None


def spliced(parts: Sequence[T], index: int, *new: T) -> tuple[T, ...]:
    """The parts with one replaced or left out. An index past the end adds the new one."""
    return (*parts[:index], *new, *parts[index + 1 :])


def point_rect(point: Point) -> Rect:
    return Rect(*point, SMALLEST_SIZE, SMALLEST_SIZE)
