"""Dragging under a limit on moves, which disturbs as few as it can and never settles.

The planner's hand stays free: a drag may pass the limit, and the checker then says so.
"""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Protocol

from flpdesigner.model import Aisle, Layout, Project, Rect
from flpdesigner.model.moves import moved_departments, without_limits
from flpdesigner.solvers.moves.today import keeps_aisles, kept_aisles, with_aisles_held

NEAR_ENOUGH = 0.5  # Of the dragged department's shorter side.


class _Mover(Protocol):
    def move(self, wanted: Mapping[str, Rect]) -> Layout | None: ...


class SparingDrag:
    """A drag in which those who have moved already make room; others only if that is too little."""

    def __init__(
        self,
        start: Callable[[Project, Layout, Collection[str]], _Mover],
        project: Project,
        layout: Layout,
        names: Collection[str],
    ) -> None:
        free = without_limits(project)
        self._kept = kept_aisles(project) if keeps_aisles(project, layout) else None
        if project.aisles and self._kept is not None:
            free, layout = with_aisles_held(free), Layout(layout, ())
        loose = {*names, *moved_departments(project, layout)}
        staying = {n: r for n, r in layout.items() if n not in loose and n in project.index}
        self._drags = [start(each, layout, names) for each in (free.with_pins(staying), free)]

    def move(self, wanted: Mapping[str, Rect]) -> Layout | None:
        best, least = None, math.inf
        for drag in self._drags:
            layout = drag.move(wanted) if least > NEAR_ENOUGH else None
            if layout and (miss := _miss(layout, wanted)) < least - NEAR_ENOUGH / 2:
                best, least = layout, miss
        return best and Layout(best, self._kept)

    def settle(self) -> None:
        return None


def _miss(layout: Layout, wanted: Mapping[str, Rect]) -> float:
    return max(
        math.dist(layout[name].centre, rect.centre) / min(rect.width, rect.height)
        for name, rect in wanted.items()
    )


class SparingAisleDrag:
    """A drag of an aisle that ignores the limits on moves, and keeps them in its projects."""

    def __init__(self, move: Callable[[Aisle], Project | None], project: Project) -> None:
        self._move, self._limits = move, project.moves

    def move(self, wanted: Aisle) -> Project | None:
        moved = self._move(wanted)
        return moved and replace(moved, moves=self._limits)

    def settle(self) -> None:
        return None
