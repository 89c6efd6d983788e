"""Placements: each works out the project that results from dragging departments or an item."""

import time
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import Generic, TypeVar

from flpdesigner.gui.canvas.items import AisleItem, Item
from flpdesigner.gui.widgets.plain_text import capitalised
from flpdesigner.model import Aisle, Department, InputError, Layout, Project, Rect
from flpdesigner.model.baseline import keeping_baseline
from flpdesigner.model.edits import remove_departments
from flpdesigner.model.parts import Service
from flpdesigner.solvers.dragging import AisleDrag, Drag, start_aisle_drag, start_drag
from flpdesigner.solvers.kernel_groups import groups_for, kernels_loaded, needs_building_search

SLOW_SECONDS = 0.04  # For a move, twice running.

Wanted = TypeVar("Wanted")


def waits_for_kernels(project: Project) -> bool:
    """Whether the solver that drags in this project has no stand-in while it is compiled."""
    return project.aisles is not None or needs_building_search(project)


class Placement(Generic[Wanted]):
    """One drag, from taking hold to the drop. It changes no document itself."""

    live = False  # Whether a solver makes room.
    names: tuple[str, ...] = ()  # Of the departments that are held.

    def __init__(self, subject: object) -> None:
        self.subject = subject  # What is being placed.
        self.settle: Callable[[], Layout | Project | None] | None = None
        self.slow = False  # Whether moves must run in the background, for the pointer's sake.
        self.refusal = ""  # Why the solver would not start.
        self._seconds = 0.0  # Of the last move.

    def move(self, wanted: Wanted) -> None:
        raise NotImplementedError

    def applied(self, project: Project) -> Project | None:
        """The project after the last move. None if no place was found."""
        raise NotImplementedError

    @contextmanager
    def _solving(self) -> Iterator[None]:
        began = time.perf_counter()
        try:
            yield
        except InputError as error:
            self.refusal = capitalised(error)
        before, self._seconds = self._seconds, time.perf_counter() - began
        self.slow = self.slow or min(before, self._seconds) > SLOW_SECONDS


class DepartmentPlacement(Placement[Mapping[str, Rect]]):
    """A drag of departments in which the others stay, and nothing new is pinned."""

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


class LivePlacement(DepartmentPlacement):
    """A drag in which the others make room, and what is dropped is pinned."""

    live = True

    def __init__(self, project: Project, placed: Layout, names: Collection[str]) -> None:
        super().__init__(placed, names)
        waiting = [name for name in project.names if name not in placed]
        self._project = remove_departments(project, waiting) if waiting else project
        groups = groups_for(project) if waits_for_kernels(project) else ["shaping"]
        self.slow = not (project.rows or all(map(kernels_loaded, groups)))
        self.settle = lambda: self._drag.settle()

    @cached_property
    def _drag(self) -> Drag:
        return start_drag(self._project, self._placed, self.names)

    def move(self, wanted: Mapping[str, Rect]) -> None:
        with self._solving():
            self.layout = self._drag.move(wanted) or self.layout

    def _pins(self, project: Project, name: str) -> bool:
        return True


class TurnedPlacement(LivePlacement):
    """A live placement in which machines keep the turn that a key gave them.

    The solver may turn a machine to face an aisle, which would undo the planner's Rotate.
    So it is given machines that cannot turn, built the way that these are wanted.
    """

    def __init__(self, project: Project, placed: Layout, wanted: Mapping[str, Rect]) -> None:
        self._turns = {name: rect.turn for name, rect in wanted.items()}
        departments = (
            _built_as(d, wanted[d.name]) if d.name in wanted and not d.area else d
            for d in project.departments
        )
        project = replace(project, departments=tuple(departments))
        super().__init__(project, placed.with_rects(_unturned(wanted)), wanted)
        self.settle = lambda: self._turned(self._drag.settle())

    def move(self, wanted: Mapping[str, Rect]) -> None:
        super().move(_unturned(wanted))
        self.layout = self._turned(self.layout)

    def _turned(self, layout: Layout | None) -> Layout | None:
        turns = self._turns.items()
        return layout and layout.with_rects({n: replace(layout[n], turn=t) for n, t in turns})


def _built_as(machine: Department, rect: Rect) -> Department:
    doors = machine.doors and tuple(replace(d, side=d.side_on(rect)) for d in machine.doors)
    service = Service(*machine.service.depths(rect.turn)) if machine.service else None
    built = replace(machine, doors=doors, service=service, rotatable=False)
    return replace(built, width=rect.width, height=rect.height)


def _unturned(rects: Mapping[str, Rect]) -> dict[str, Rect]:
    return {name: replace(rect, turn=0) for name, rect in rects.items()}


class ItemPlacement(Placement[Rect]):
    """A drag of an item. Everything else stays, so the layout may become invalid."""

    def __init__(self, project: Project, item: Item) -> None:
        super().__init__(item)
        self.project: Project | None = None
        self._before, self._item = project, item

    def move(self, wanted: Rect) -> None:
        self.project = self._item.moved(self._before, wanted)

    def applied(self, project: Project) -> Project | None:
        return self.project and keeping_baseline(project, self.project)


class AislePlacement(ItemPlacement):
    """A drag of an aisle, which may be newly drawn."""

    def __init__(self, project: Project, item: AisleItem, *, fixed: bool) -> None:
        super().__init__(project, item)
        self._aisle, self._fixed = item, fixed

    def move(self, wanted: Rect) -> None:
        self.project, _ = self._aisle.replaced(self._before, wanted, fixed=self._fixed)


class LiveAislePlacement(AislePlacement):
    """A drag of an aisle for which departments make room. If they cannot, it moves all the same."""

    live = True

    def __init__(self, project: Project, item: AisleItem) -> None:
        super().__init__(project, item, fixed=True)
        self.slow = not kernels_loaded("aisles")
        self._drags: dict[tuple[Aisle, ...], AisleDrag] = {}  # By the other fixed aisles.

    def move(self, wanted: Rect) -> None:
        plain, aisle = self._aisle.replaced(self._before, wanted, fixed=True)
        layout = self._before.layout
        assert plain.aisles and layout
        # A drag holds the other fixed aisles still, so it starts anew where they must follow.
        others, found = plain.aisles.fixed[:-1], None
        with self._solving():
            if others not in self._drags:
                start = replace(plain, aisles=replace(plain.aisles, fixed=others))
                self._drags = {others: start_aisle_drag(start, layout, self._aisle.aisle)}
            found = self._drags[others].move(aisle)
        if found:
            self.project, self.settle = found, self._drags[others].settle
        elif not self.settle:
            self.project = plain
