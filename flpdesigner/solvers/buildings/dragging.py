"""Dragging in a building: an aisle, or departments, also through a wall or to another floor.

Only the spaces that they are in make room, each time in a `Visit`. Where those are too full for a
newcomer, `Lodging` moves another department out.
"""

import math
import time
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from flpdesigner.model import Aisle, Layout, Project, Rect
from flpdesigner.model.validity import violations
from flpdesigner.solvers.aisles.arrays import Floats, Plan
from flpdesigner.solvers.aisles.dragging import AisleDrag, Held
from flpdesigner.solvers.aisles.tuning import DRAG
from flpdesigner.solvers.aisles.yielding import Yielding
from flpdesigner.solvers.buildings.lodging import Lodging
from flpdesigner.solvers.buildings.part import Part
from flpdesigner.solvers.buildings.survey import Survey
from flpdesigner.solvers.buildings.vacancies import Vacancies
from flpdesigner.solvers.buildings.visit import Visit, settled

ENTERING = (1, 6)  # The efforts to get into a space while the pointer moves.
INSISTING_SECONDS = 0.3  # At the drop, for one that has refused.

Spaces = tuple[int, ...]  # One for each held department.


class BuildingDrag:
    """A drag of departments among rooms and floors. They go to the nearest space that they fit."""

    def __init__(self, project: Project, layout: Layout, names: Collection[str]) -> None:
        self._held = held = Held(project, layout, names)
        self._survey = Survey(held.project, held.site)
        self._vacancies = vacancies = Vacancies(held.project, self._survey, held.origin)
        self._lodging = Lodging(self._survey, vacancies, held.origin, held.items)
        self._stale = _faulty_spaces(held.project, layout, names)  # Every picture must mend these.
        astray = (vacancies.homes < 0) | [name not in layout for name in project.names]
        for i in np.flatnonzero(astray & ~held.site.pinned[: held.site.n]).tolist():
            if i not in held.items:  # It is unplaced or within a wall, so it has no space yet.
                vacancies.homes[i] = space = vacancies.nearest_space(i, held.origin[:, i])
                held.origin[:, i] = vacancies.seat(i, held.origin[:, i], space)
                self._stale.add(space)
        self._visits: dict[Spaces, Visit | None] = {}  # None where the spaces have refused.
        self._visit: Visit | None = None  # The one on show.

    def move(self, wanted: Mapping[str, Rect]) -> Layout | None:
        held = self._held
        held.want(wanted)
        targets = self._targets(held.places)
        if targets not in self._visits and self._enter(targets, ENTERING):
            return held.layout
        if visit := self._visits[targets] or self._visit:
            if not self._show(visit, visit.propose(held.places)) and visit is not self._visit:
                self._show(visit, visit.plan)
        else:  # There is no picture yet, so they stay in the spaces that they come from.
            self._enter(self._targets(held.origin[:, held.items]), DRAG.rescues)
        return held.layout

    def settle(self) -> Layout | None:
        held, survey = self._held, self._survey
        if not self._visit:
            return None
        if self._visits[targets := self._targets(held.places)]:
            self._show(self._visit, self._visit.insist(held.places))
        else:
            self._enter(targets, (DRAG.insisting,), INSISTING_SECONDS)
        plan = self._visit.plan
        assert plan is not None
        # The spaces that were left are settled too, for the aisles that nothing needs any more.
        moved = np.flatnonzero((plan != held.origin)[:, : held.site.n].any(axis=0))
        spaces = {*survey.spaces_of(plan, moved).tolist(), *self._vacancies.homes[moved].tolist()}
        return held.dropped(
            settled(survey, plan, {*spaces, *self._visit.spaces} - {-1}, held.items)
        )

    def _targets(self, places: Plan) -> Spaces:
        return tuple(map(self._vacancies.nearest_space, self._held.items.tolist(), places.T))

    def _enter(self, targets: Spaces, efforts: Sequence[float], seconds: float = math.inf) -> bool:
        """Show the held departments in these spaces, if a way is found."""
        held, lodging, deadline = self._held, self._lodging, time.perf_counter() + seconds
        self._visits[targets] = None
        for plan in lodging.arrivals(targets, held.places, efforts):
            if plan is not None and (visit := self._visited(plan, targets, efforts)):
                self._visits[targets] = visit
                return True
            if time.perf_counter() > deadline:
                break
        return False

    def _visited(self, plan: Plan, targets: Spaces, efforts: Sequence[float]) -> Visit | None:
        """Make room at the pointer, or else at the seats that the plan gives them, and show it."""
        held = self._held
        for spaces in self._lodging.with_approach(plan, targets):
            visit = Visit(self._survey, plan, spaces | self._stale, held.items, DRAG.pull)
            if self._show(visit, visit.propose(held.places, efforts[:1])):
                return visit
            if self._show(visit, visit.propose(plan[:, held.items], efforts)):
                self._show(visit, visit.propose(held.places))
                return visit
        return None

    def _show(self, visit: Visit, plan: Plan | None) -> bool:
        if plan is None or not self._held.show(plan):
            return False
        if plan is not visit.plan:
            visit.accept(plan)
        self._visit = visit
        return True


class BuildingAisleDrag:
    """A drag of an aisle, for which only the space that it came from and is in makes room."""

    def __init__(self, project: Project, layout: Layout, aisle: Aisle) -> None:
        self._project, self._layout, self._aisle = project, layout, aisle
        self._drags: dict[int, AisleDrag] = {}  # By the space that it is in.
        self._on_show: AisleDrag | None = None
        self._shown: Project | None = None

    def move(self, wanted: Aisle) -> Project | None:
        if space := self._project.building.space_at(wanted.rect.centre):
            if space.number not in self._drags:
                drag = _PartAisleDrag(self._project, self._layout, self._aisle, space.number)
                self._drags[space.number] = drag
            if moved := self._drags[space.number].move(wanted):
                self._on_show, self._shown = self._drags[space.number], moved
        return self._shown

    def settle(self) -> Project | None:
        return self._on_show.settle() if self._on_show else None


class _PartAisleDrag(AisleDrag):
    """An `AisleDrag` within the aisle's own space, another, and any that have faults."""

    def __init__(self, project: Project, layout: Layout, aisle: Aisle, space: int) -> None:
        self._space = space
        super().__init__(project, layout, aisle)

    def _take_hold(self, project: Project, plan: Plan) -> tuple[Yielding, int]:
        item = self._site.first_slot - 1
        self._survey, self._origin = Survey(project, self._site), plan
        if (home := int(self._survey.spaces_of(plan, np.array([item]))[0])) < 0:
            rooms, home = self._survey.rooms, self._space  # It was drawn across a wall.
            rooms[home].drawn = np.r_[rooms[home].drawn, item]
        spaces = sorted({home, self._space} | _faulty_spaces(project, self._layout))
        self._part = part = Part(self._survey, plan, spaces)
        drawn = np.concatenate([self._survey.rooms[space].drawn for space in spaces]).tolist()
        return Yielding(part.site, part.plan), part.site.first_aisle + drawn.index(item)

    def _column(self, aisle: Aisle) -> Floats:
        return super()._column(aisle) - self._part.shift[:, 0]

    def _whole_plan(self, plan: Plan) -> Plan | None:
        return self._part.furnishing(plan).put_into(self._survey, self._origin)


def _faulty_spaces(project: Project, layout: Layout, excused: Collection[str] = ()) -> set[int]:
    """The spaces of the departments and aisles that the checker objects to."""
    faults = [f for f in violations(project, layout) if not {*f.departments} & {*excused}]
    rects = [layout[name] for fault in faults for name in fault.departments if name in layout]
    rects += [aisle.rect for fault in faults for aisle in fault.aisles]
    points = np.array([rect.centre for rect in rects])
    return set(project.building.space_numbers(points).tolist()) - {-1}
