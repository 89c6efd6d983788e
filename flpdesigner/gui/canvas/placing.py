"""What becomes of the project while departments or an item are on their way to a new place."""

import time
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import Generic, TypeVar

from flpdesigner.gui.canvas.items import AisleItem, Item
from flpdesigner.model import Layout, Project, Rect
from flpdesigner.model.baseline import keeping_baseline
from flpdesigner.model.edits import remove_departments
from flpdesigner.solvers.dragging import Drag, start_drag
from flpdesigner.solvers.kernel_groups import kernels_loaded

SLOW_SECONDS = 0.04  # For a move, twice running.

Wanted = TypeVar("Wanted")


class Placing(Generic[Wanted]):
    live = False  # Whether a solver makes room.

    def __init__(self, subject: object) -> None:
        self.subject = subject  # What is being placed.
        self.settle: Callable[[], Layout | Project | None] | None = None
        self.slow = False  # Whether moves must run in the background, for the pointer's sake.
        self._seconds = 0.0  # Of the last move.

    def move(self, wanted: Wanted) -> None:
        raise NotImplementedError

    def applied(self, project: Project) -> Project | None:
        """The project after the last move. None if no place was found."""
        raise NotImplementedError

    @contextmanager
    def _timed(self) -> Iterator[None]:
        began = time.perf_counter()
        yield
        before, self._seconds = self._seconds, time.perf_counter() - began
        self.slow = self.slow or min(before, self._seconds) > SLOW_SECONDS


class Placement(Placing[Mapping[str, Rect]]):
    """Departments on their way to a new place. The others stay, and nothing new is pinned."""

    def __init__(self, placed: Layout, names: Collection[str]) -> None:
        self.names = tuple(names)
        super().__init__(self.names)
        self.layout: Layout | None = None
        self._placed = placed

    def move(self, wanted: Mapping[str, Rect]) -> None:
        self.layout = self._placed.with_rects(wanted)

    def applied(self, project: Project) -> Project | None:
        if (layout := self.layout) is None:
            return None
        pins = {name: layout[name] for name in self.names if self._pins(project, name)}
        return project.with_pins(pins).with_layout(layout)

    def _pins(self, project: Project, name: str) -> bool:
        return project.department(name).fixed is not None


class LivePlacement(Placement):
    """The others make room, `layout` is the last valid one, and what is dropped is pinned."""

    live = True

    def __init__(self, project: Project, placed: Layout, names: Collection[str]) -> None:
        super().__init__(placed, names)
        waiting = [name for name in project.names if name not in placed]
        self._project = remove_departments(project, waiting) if waiting else project
        self.slow = not (project.rows or kernels_loaded("shaping"))
        self.settle = lambda: self._drag.settle()

    @cached_property
    def _drag(self) -> Drag:
        return start_drag(self._project, self._placed, self.names)

    def move(self, wanted: Mapping[str, Rect]) -> None:
        with self._timed():
            self.layout = self._drag.move(wanted) or self.layout

    def _pins(self, project: Project, name: str) -> bool:
        return True


class ItemPlacement(Placing[Rect]):
    """An item on its way. Everything else stays, so the layout may become stale."""

    def __init__(self, project: Project, item: Item) -> None:
        super().__init__(item)
        self.project: Project | None = None
        self._before, self._item = project, item

    def move(self, wanted: Rect) -> None:
        self.project = self._item.moved(self._before, wanted)

    def applied(self, project: Project) -> Project | None:
        return self.project and keeping_baseline(project, self.project)


class AislePlacement(ItemPlacement):
    """An aisle that is moved or newly drawn."""

    def __init__(self, project: Project, item: AisleItem, *, fixed: bool) -> None:
        super().__init__(project, item)
        self._aisle, self._fixed = item, fixed

    def move(self, wanted: Rect) -> None:
        self.project, _ = self._aisle.replaced(self._before, wanted, fixed=self._fixed)
