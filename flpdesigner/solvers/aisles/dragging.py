"""Dragging a department or an aisle. The others, and the layout's own aisles, make room."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from flpdesigner.model import Aisle, Layout, Project, Rect, is_valid
from flpdesigner.model.travel.faults import obstructions
from flpdesigner.solvers.aisles.arrays import HIGH, TOUCHING, WAY, Anchors, Floats, Plan, centres_of
from flpdesigner.solvers.aisles.conflicts import require_within_limits
from flpdesigner.solvers.aisles.exact import finish
from flpdesigner.solvers.aisles.free.annealing import NO_FAULT
from flpdesigner.solvers.aisles.site import column, to_layout, to_plan, to_site
from flpdesigner.solvers.aisles.tidying import measure
from flpdesigner.solvers.aisles.tuning import DRAG
from flpdesigner.solvers.aisles.yielding import Yielding


class Held:
    """The departments that a drag holds, and the last valid layout that it has shown."""

    def __init__(self, project: Project, layout: Layout, names: Collection[str]) -> None:
        if project.aisles:
            require_within_limits(project)
        self.project, self._names = project.with_pins(dict.fromkeys(names)), tuple(names)
        self.site = to_site(self.project, len(layout.network) + 2)
        self.origin = to_plan(self.project, self.site, layout)
        self.items = np.array([project.index[name] for name in names], np.int64)
        self.wanted: Mapping[str, Rect] = {}
        self.places = self.origin[:, self.items]  # The wanted ones, as columns of a plan.
        self.layout: Layout | None = None

    def want(self, wanted: Mapping[str, Rect]) -> None:
        """Note where the pointer has them."""
        rects = (self.project.department(name).facing(wanted[name]) for name in self._names)
        columns = np.column_stack([column(rect, self.site.unit) for rect in rects])
        self.wanted = wanted
        self.places = pushed_into(columns, np.zeros((HIGH, 1)), self.site.floor[:, None])

    def show(self, plan: Plan) -> bool:
        """Make the plan the drag's layout, if the checker accepts it."""
        layout = to_layout(self.project, self.site, plan)
        # Where it has arrived, it takes the very figures that the planner snapped to.
        arrived = np.abs(plan[:, self.items] - self.places).max() < TOUCHING
        for option in [layout.with_rects(self.wanted), layout] if arrived else [layout]:
            if is_valid(self.project, option):
                self.layout = option
                return True
        return False

    def dropped(self, settled: Plan | None) -> Layout | None:
        """The settled plan with the held ones just as shown, or if not valid the last layout."""
        if self.layout is None or settled is None:
            return self.layout
        layout = to_layout(self.project, self.site, settled)
        layout = layout.with_rects({name: self.layout[name] for name in self._names})
        return layout if is_valid(self.project, layout) else self.layout


def pushed_into(columns: Plan, low: Floats, high: Floats) -> Plan:
    """The columns, each shifted to lie between two corners."""
    columns = columns.copy()
    inward = (low - columns[:HIGH]).clip(0) - (columns[HIGH:WAY] - high).clip(0)
    columns[:WAY] += np.tile(inward, (2, 1))
    return columns


class DepartmentDrag:
    """A drag of departments in a hall, where the whole site makes room."""

    def __init__(self, project: Project, layout: Layout, names: Collection[str]) -> None:
        self._held = held = Held(project, layout, names)
        self._yielding = Yielding(held.site, held.origin)
        self._yielding.strength[held.items] = DRAG.pull

    def move(self, wanted: Mapping[str, Rect]) -> Layout | None:
        held = self._held
        held.want(wanted)
        self._show(self._yielding.lead(held.items, held.places, _efforts(held.layout is None)))
        return held.layout

    def settle(self) -> Layout | None:
        held = self._held
        if held.layout is None:
            return None
        self._show(self._yielding.insisted(held.items, held.places))
        return held.dropped(self._yielding.settled(held.items))

    def _show(self, plan: Plan | None) -> None:
        is_new = plan is not self._yielding.last or self._held.layout is None
        if plan is not None and is_new and self._held.show(plan):
            self._yielding.last = plan


def _efforts(rescue: bool) -> tuple[float, ...]:
    return DRAG.rescues if rescue else (1,)


class AisleDrag:
    """A drag of the layout's own aisle, a fixed or a new one. It becomes the last fixed one."""

    def __init__(self, project: Project, layout: Layout, aisle: Aisle) -> None:
        assert project.aisles is not None
        require_within_limits(project)
        self._base, self._settings = project, project.aisles
        self._others = tuple(each for each in project.aisles.fixed if each != aisle)
        layout = Layout(layout, (each for each in layout.network if each != aisle))
        site = to_site(self._with(aisle), len(layout.network) + 2)
        site = site._replace(drawn_junctions=site.drawn_junctions + len(self._others))
        self._site, self._layout = site, layout
        self._yielding, self._item = self._take_hold(
            self._with(aisle), to_plan(project, site, layout)
        )
        self._project: Project | None = None
        self._upset: tuple[Plan, Floats] | None = None  # What to retry, if the arrangement broke.
        self._too_far: Floats | None = None  # No squeezing allows this shift, or one beyond it.

    def _take_hold(self, project: Project, plan: Plan) -> tuple[Yielding, int]:
        """What makes room, and the aisle's item in it. Here that is the whole site."""
        return Yielding(self._site, plan), self._site.first_slot - 1

    def _column(self, aisle: Aisle) -> Floats:
        return column(aisle, self._site.unit)

    def _whole_plan(self, plan: Plan) -> Plan | None:
        return plan

    def _with(self, aisle: Aisle) -> Project:
        return replace(self._base, aisles=replace(self._settings, fixed=(*self._others, aisle)))

    def move(self, wanted: Aisle) -> Project | None:
        yielding, item = self._yielding, np.array([self._item])
        place, before = self._column(wanted), yielding.last
        starts = [self._carried(plan, place) for plan in (before, yielding.origin)]
        around = np.hstack([centres_of(starts[0], item), centres_of(yielding.origin, item)])
        project = self._with(wanted)
        if any(obstructions(project, [wanted], project.pins)):
            return self._project
        plan, upset = self._squeezed(starts[1]), None
        if plan is None:
            yielding.last = starts[0]
            plan = yielding.follow(starts[1], starts, around, _efforts(self._project is None))
            yielding.last, upset = before, (starts[1], around)
        if plan is not None and self._accept(project, plan):
            self._upset = upset
        return self._project

    def settle(self) -> Project | None:
        if self._project and self._upset:
            self._accept(self._project, self._yielding.retried(*self._upset))
        if self._project and (plan := self._yielding.settled(np.array([self._item]))) is not None:
            self._accept(self._project, plan)
        return self._project

    def _squeezed(self, home: Plan) -> Plan | None:
        """The plan with its arrangement kept, and its shapes yielding if they must.

        Annealing seldom finds that a whole row must give way a little.
        """
        yielding, limit = self._yielding, self._too_far
        _, faults = measure(yielding.site, home)
        if faults <= NO_FAULT:
            return home
        shift = (home - yielding.origin)[:WAY, self._item]
        if limit is not None and np.all(np.where(limit, limit * (shift - limit) >= 0, shift == 0)):
            return None
        plan = finish(yielding.site, home, Anchors(home, yielding.strength), pull=0)
        if plan is None and shift.any():
            self._too_far = shift
        return plan

    def _accept(self, project: Project, plan: Plan) -> bool:
        if (whole := self._whole_plan(plan)) is None:
            return False
        layout = to_layout(project, self._site, whole)
        if valid := is_valid(project, layout):
            self._project, self._yielding.last = project.with_layout(layout), plan
        return valid

    def _carried(self, plan: Plan, place: Floats) -> Plan:
        """The aisle in its new place. What lay against its sides, or ended in it, goes along."""
        site, old, new = self._yielding.site, plan[:, self._item], plan.copy()
        along = int(place[WAY])
        reach = np.minimum(plan[along + HIGH] - old[along], old[along + HIGH] - plan[along])
        free = ~site.pinned & (reach > TOUCHING)
        departments = np.arange(len(free)) < site.n
        for edge in (1 - along, 1 - along + HIGH):
            step = place[edge] - old[edge]
            against = free & departments & (np.abs(plan[edge ^ HIGH] - old[edge]) <= TOUCHING)
            new[1 - along : WAY : HIGH, against] += step
            crossing = free & ~departments & (plan[WAY] == 1 - along)
            ending = crossing & (np.abs(plan[edge] - old[edge]) <= TOUCHING)
            new[edge, ending] += step
        short = ~site.pinned & ~departments & (plan[WAY] == 1 - along)
        ends = new[1 - along + HIGH, short]
        new[1 - along + HIGH, short] = np.maximum(ends, new[1 - along, short] + site.width)
        new[:, self._item] = place
        return new
