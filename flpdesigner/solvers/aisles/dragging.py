"""Dragging a department or an aisle. The others, and the layout's own aisles, make room.

Each move anneals briefly with everything anchored where it was before the drag, so dragging back
restores it. One trial goes on from the last picture, and one starts again from the first.
"""

import math
import time
from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from flpdesigner.model import Aisle, Layout, Project, Rect, is_valid
from flpdesigner.model.travel.faults import obstructions
from flpdesigner.solvers.aisles.arrays import (
    HIGH,
    NOWHERE,
    TOUCHING,
    WAY,
    Anchors,
    Floats,
    Ints,
    Plan,
    Site,
)
from flpdesigner.solvers.aisles.conflicts import require_within_limits
from flpdesigner.solvers.aisles.exact import finish
from flpdesigner.solvers.aisles.free.annealing import NO_FAULT, Stage
from flpdesigner.solvers.aisles.free.run import Annealer, move_work
from flpdesigner.solvers.aisles.site import column, to_layout, to_plan, to_site
from flpdesigner.solvers.aisles.tidying import tidied
from flpdesigner.solvers.kernel_groups import loader_of

# The energy of moving a department by its own size is 1.
PULL, AISLE_HOLD, AISLE_PRICE = 7.0, 1.5, 1.5
STEADINESS = 0.9  # Another arrangement must do this much better, or the picture would flicker.
# Temperature and stiffness of each stage of a trial.
SCHEDULE = ((0.25, 6.0), (0.15, 15.0), (0.08, 40.0), (0.02, 120.0), (1e-6, 400.0))
TRIAL_WORK = 0.003
NEAREST = 12  # Departments around each end of the drag, which get most of the moves.
RESCUES = (10, 50)  # Times the work, while there is no valid picture at all.
MENDABLE = 0.5  # Faults that the exact finish may be able to mend.
SETTLE_PULL, SETTLE_WORK, SETTLE_SECONDS = 1.5, 0.15, 0.4


class _Yielding:
    """Plans that are valid, and as near to the anchors as a short search gets."""

    def __init__(self, site: Site, origin: Plan) -> None:
        loader_of("aisles").loaded.wait()
        self.site, self.origin, self.last = site, origin, origin
        self.strength = np.where(origin[0] == NOWHERE, 0, AISLE_HOLD)
        self.strength[: site.n] = 1.0
        self._rng = np.random.default_rng(0)

    def follow(self, home: Plan, starts: list[Plan], around: Floats, rescue: bool) -> Plan | None:
        anchors, movable = Anchors(home, self.strength), self._near(around)
        at_rest = self._at_rest(self.last, anchors)
        best = self.last if at_rest.faults <= NO_FAULT else None
        least = math.inf if best is None else at_rest.price
        # What the aisles cost as they were is no reason to stay.
        base = self._at_rest(home, anchors).price

        def clearly_below(price: float) -> bool:
            return price - base < STEADINESS * (least - base)

        for effort in (1, *RESCUES[: 2 * rescue]):
            nearly = []
            for k, start in enumerate(starts):
                if start is best:
                    continue
                annealer = self._trial(start, anchors, movable, effort)
                outcome = annealer.outcome
                better = annealer.best < least and (k == 0 or clearly_below(annealer.best))
                if outcome.valid is not None and better:
                    best, least = outcome.valid, annealer.best
                elif outcome.valid is None and annealer.faults < MENDABLE:
                    nearly.append((annealer.price, k, outcome.last))
            if nearly and clearly_below(min(nearly)[0]):
                mended = finish(self.site, min(nearly)[2], anchors, pull=0)
                best = best if mended is None else mended
            if best is not None:
                break
        return best

    def fits(self, plan: Plan) -> bool:
        return self._at_rest(plan, Anchors(plan, self.strength)).faults <= NO_FAULT

    def _at_rest(self, plan: Plan, anchors: Anchors) -> Annealer:
        annealer = Annealer(self.site, plan, self._rng, anchors)
        annealer.anneal(Stage(0, 1.0, 0.0, 0.0, AISLE_PRICE, 0.0, 0.0))
        return annealer

    def _trial(self, start: Plan, anchors: Anchors, movable: Ints, effort: float) -> Annealer:
        annealer = Annealer(self.site, start, self._rng, anchors, movable)
        moves = math.ceil(effort * TRIAL_WORK / len(SCHEDULE) / min(move_work(self.site), 2e-6))
        for temperature, stiffness in SCHEDULE:
            annealer.anneal(Stage(moves, temperature, 0.0, stiffness, AISLE_PRICE, 0.06, 0.0))
            annealer.stiffen(0)
        return annealer

    def _near(self, points: Floats) -> Ints:
        """Every free department once, and those near the points several times."""
        free = np.flatnonzero(~self.site.pinned[: self.site.n])
        centres = (self.origin[:HIGH, free] + self.origin[HIGH:WAY, free]) / 2
        distances = np.abs(centres[:, None] - points[..., None]).sum(axis=0)
        nearest = free[np.argsort(distances)[:, :NEAREST]].ravel()
        dragged = free[self.strength[free] > 1]
        return np.concatenate([free, *[nearest] * (1 + len(free) // 15), *[dragged] * 12])

    def settled(self, held: Ints) -> Plan | None:
        """The flows pull against the anchors, with the `held` items staying."""
        pinned = self.site.pinned.copy()
        pinned[held] = True
        site, anchors = self.site._replace(pinned=pinned), Anchors(self.last, self.strength)
        annealer = Annealer(site, self.last, self._rng, anchors)
        deadline, steps = time.perf_counter() + SETTLE_SECONDS, 20
        moves = math.ceil(SETTLE_WORK / steps / move_work(site))
        for step in range(steps):
            if time.perf_counter() < deadline:
                temperature = 0.1 * (1 - step / steps) ** 2
                annealer.anneal(Stage(moves, temperature, SETTLE_PULL, 100.0, 0.5, 0.1, 1.0))
        plan = self.last if annealer.outcome.valid is None else annealer.outcome.valid
        weak = self.strength / SETTLE_PULL
        weak[site.n :] = 0  # So that aisles which nothing needs any more may go.
        finished = tidied(site, plan, Anchors(plan, weak))
        return finished and finished.plan


def _centres(plan: Plan, items: Ints) -> Floats:
    return (plan[:HIGH, items] + plan[HIGH:WAY, items]) / 2


class DepartmentDrag:
    def __init__(self, project: Project, layout: Layout, names: Collection[str]) -> None:
        require_within_limits(project)
        self._project, self._names = project.with_pins(dict.fromkeys(names)), tuple(names)
        site = to_site(self._project, len(layout.network) + 2)
        self._yielding = _Yielding(site, to_plan(self._project, site, layout))
        self._dragged = np.array([project.index[name] for name in names], np.int64)
        self._yielding.strength[self._dragged] = PULL
        self._layout: Layout | None = None

    def move(self, wanted: Mapping[str, Rect]) -> Layout | None:
        yielding, dragged = self._yielding, self._dragged
        site, home, onward = yielding.site, yielding.origin.copy(), yielding.last.copy()
        for name, i in zip(self._names, dragged.tolist(), strict=True):
            home[:, i] = column(self._project.department(name).facing(wanted[name]), site.unit)
        low, high = home[:HIGH, dragged], home[HIGH:WAY, dragged]
        inward = (-low).clip(0) - (high - site.floor[:, None]).clip(0)
        home[:WAY, dragged] += np.tile(inward, (2, 1))
        onward[:, dragged] = home[:, dragged]
        around = np.hstack([_centres(home, dragged), _centres(yielding.origin, dragged)])
        plan = yielding.follow(home, [onward, home], around, rescue=self._layout is None)
        if plan is not None and (plan is not yielding.last or self._layout is None):
            layout = to_layout(self._project, site, plan)
            # Where it has arrived, it takes the very figures that the planner snapped to.
            arrived = np.abs(plan - home)[:, dragged].max() < TOUCHING
            for option in [layout.with_rects(wanted), layout] if arrived else [layout]:
                if is_valid(self._project, option):
                    self._layout, yielding.last = option, plan
                    break
        return self._layout

    def settle(self) -> Layout | None:
        if self._layout is None or (plan := self._yielding.settled(self._dragged)) is None:
            return self._layout
        settled = to_layout(self._project, self._yielding.site, plan)
        settled = settled.with_rects({name: self._layout[name] for name in self._names})
        return settled if is_valid(self._project, settled) else self._layout


class AisleDrag:
    """The aisle becomes the last of the planner's. It may be the layout's own, theirs, or new."""

    def __init__(self, project: Project, layout: Layout, aisle: Aisle) -> None:
        assert project.aisles is not None
        require_within_limits(project)
        self._base, self._settings = project, project.aisles
        self._others = tuple(each for each in project.aisles.fixed if each != aisle)
        layout = Layout(layout, (each for each in layout.network if each != aisle))
        site = to_site(self._with(aisle), len(layout.network) + 2)
        site = site._replace(drawn_junctions=site.drawn_junctions + len(self._others))
        self._item = site.first_slot - 1
        self._yielding = _Yielding(site, to_plan(project, site, layout))
        self._project: Project | None = None
        self._too_far: Floats | None = None  # No squeezing allows this shift, or one beyond it.

    def _with(self, aisle: Aisle) -> Project:
        return replace(self._base, aisles=replace(self._settings, fixed=(*self._others, aisle)))

    def move(self, wanted: Aisle) -> Project | None:
        yielding, item = self._yielding, np.array([self._item])
        place, before = column(wanted, yielding.site.unit), yielding.last
        starts = [self._carried(plan, place) for plan in (before, yielding.origin)]
        around = np.hstack([_centres(starts[0], item), _centres(yielding.origin, item)])
        project = self._with(wanted)
        if any(obstructions(project, [wanted], project.pins)):
            return self._project
        if (plan := self._squeezed(starts[1])) is None:
            yielding.last = starts[0]
            plan = yielding.follow(starts[1], starts, around, rescue=self._project is None)
            yielding.last = before
        if plan is not None:
            self._accept(project, plan)
        return self._project

    def settle(self) -> Project | None:
        if self._project and (plan := self._yielding.settled(np.array([self._item]))) is not None:
            self._accept(self._project, plan)
        return self._project

    def _squeezed(self, home: Plan) -> Plan | None:
        """The plan with its arrangement kept, and its shapes yielding if they must.

        Annealing seldom finds that a whole row must give way a little.
        """
        yielding, limit = self._yielding, self._too_far
        if yielding.fits(home):
            return home
        shift = (home - yielding.origin)[:WAY, self._item]
        if limit is not None and np.all(np.where(limit, limit * (shift - limit) >= 0, shift == 0)):
            return None
        plan = finish(yielding.site, home, Anchors(home, yielding.strength), pull=0)
        if plan is None and shift.any():
            self._too_far = shift
        return plan

    def _accept(self, project: Project, plan: Plan) -> None:
        layout = to_layout(project, self._yielding.site, plan)
        if is_valid(project, layout):
            self._project, self._yielding.last = project.with_layout(layout), plan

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
