"""Dragging departments in a building, also through a wall or to another floor.

Only the spaces that they are in make room. Where those are too full for a newcomer, a department
there is moved out: to the place that the newcomer left, or to the nearest space with room.
"""

import time
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import chain, islice

import numpy as np
import shapely

from flpdesigner.model import Layout, Project, Rect
from flpdesigner.model.floor import fitted_place
from flpdesigner.model.validity import violations
from flpdesigner.solvers.aisles import arrays
from flpdesigner.solvers.aisles.arrays import HIGH, WAY, Floats, Ints, Plan, Site, centres_of
from flpdesigner.solvers.aisles.dragging import Held, pushed_into
from flpdesigner.solvers.aisles.site import column
from flpdesigner.solvers.aisles.tuning import DRAG
from flpdesigner.solvers.aisles.yielding import Yielding
from flpdesigner.solvers.buildings.fits import at_doorstep, fits_into
from flpdesigner.solvers.buildings.part import Part
from flpdesigner.solvers.buildings.survey import Survey

FULL = 0.9  # A space filled beyond this share with departments and aisles takes no newcomer.
EVICTIONS = 2  # Departments that are tried, one after the other, as the one to move out,
REFUGES = 3  # and the spaces that are tried for it.
MISMATCH = 3.0  # The distance that counts as much as an area e times another's, in choosing it.
ENTERING, INSISTING = (1, 6), (25,)  # The efforts to get into a space: in passing, and at the drop.
INSISTING_SECONDS = 0.35
NEAR_ENOUGH = 0.4  # In sides of an average department. The drop tries harder for one further off.
EVICTED_PULL = 1.1  # Just enough to get the moves of a dragged department.

Spaces = tuple[int, ...]


class Visit:
    """A few spaces in which the others make room for the `movers`, and the rest stays as it is."""

    def __init__(
        self, survey: Survey, plan: Plan, spaces: Collection[int], movers: Ints, pull: float
    ) -> None:
        self._survey, self._whole, self.spaces = survey, plan, sorted(spaces)
        self._part = part = Part(survey, plan, self.spaces)
        there = part.furnishing(part.plan)
        self._shift = there.rects[:, :1] - part.plan[:, :1]
        self._movers = np.searchsorted(there.departments, movers)
        self._yielding = Yielding(_without_flows(part.site), part.plan)
        self._yielding.strength[self._movers] = pull
        self._proposed = part.plan
        self.plan: Plan | None = None  # Of the whole site: the last that was accepted.

    def propose(self, places: Plan, efforts: Sequence[float] = (1,)) -> Plan | None:
        """The whole plan with the movers as near to these places as can be. None for no change."""
        yielding, size = self._yielding, self._part.site.floor[:, None]
        places = pushed_into(places - self._shift, np.zeros_like(size), size)
        plan = yielding.lead(self._movers, places, efforts)
        if plan is None or (plan is yielding.last and self.plan is not None):
            return None
        self._proposed = plan
        return self._part.furnishing(plan).put_into(self._survey, self._whole)

    def accept(self, plan: Plan) -> None:
        """Go on from the plan that was proposed last."""
        self._yielding.last, self.plan = self._proposed, plan


class BuildingDrag:
    """A drag of departments among rooms and floors."""

    def __init__(self, project: Project, layout: Layout, names: Collection[str]) -> None:
        self._held = held = Held(project, layout, names)
        self._site, self._survey = held.site, Survey(held.project, held.site)
        self._shapes = np.array([room.shape for room in self._survey.rooms])
        self._homes = self._survey.spaces_of(held.origin, slice(held.site.n))
        self._fitting: dict[int, np.ndarray] = {}
        # A stale layout's faults must be mended in every picture.
        faults = violations(held.project, layout)
        faulty = {name for fault in faults for name in fault.departments} - set(names)
        for i in (project.index[name] for name in faulty if name in project.index):
            if self._homes[i] < 0:
                self._homes[i] = self._target(i, held.origin[:, i])
                held.origin[:, i] = self._seat(i, held.origin[:, i], self._homes[i])
        self._stale = {int(self._homes[project.index[n]]) for n in faulty if n in project.index}
        self._visits: dict[Spaces, Visit | None] = {}  # By the spaces of the held; None if refused.
        self._visit: Visit | None = None
        self._wanted: Mapping[str, Rect] = {}

    def move(self, wanted: Mapping[str, Rect]) -> Layout | None:
        held, self._wanted = self._held, wanted
        places = held.columns(wanted)
        targets = self._targets(places)
        if targets not in self._visits:
            self._visits[targets] = self._entered(targets, places, ENTERING)
            if self._visits[targets]:
                return held.layout
        if visit := self._visits[targets] or self._visit:
            shown = self._show(visit, visit.propose(places))
            if not shown and visit is not self._visit and visit.plan is not None:
                held.show(visit.plan, wanted)
            self._visit = visit
        else:  # There is no picture yet, so they stay in the spaces that they come from.
            homes = self._targets(held.origin[:, held.items])
            if self._visits.get(homes, True) is not None or homes == targets:
                self._visits[homes] = self._entered(homes, places, DRAG.rescues)
        return held.layout

    def settle(self) -> Layout | None:
        held, survey = self._held, self._survey
        if self._wanted:
            places = held.columns(self._wanted)
            if not self._visits[targets := self._targets(places)]:
                deadline = time.perf_counter() + INSISTING_SECONDS
                self._entered(targets, places, INSISTING, deadline)
            elif self._visit and self._miss(self._visit, places) > NEAR_ENOUGH:
                self._show(self._visit, self._visit.propose(places, INSISTING))
        if self._visit is None or (plan := self._visit.plan) is None:
            return held.layout
        # The spaces that were left are settled too, for their aisles that nothing needs any more.
        changed = np.flatnonzero((plan != held.origin)[:, : self._site.n].any(axis=0))
        spaces = {*survey.spaces_of(plan, changed).tolist(), *self._homes[changed].tolist()}
        part = Part(survey, plan, sorted({*spaces, *self._visit.spaces} - {-1}))
        items = np.searchsorted(part.furnishing(part.plan).departments, held.items)
        settled = Yielding(part.site, part.plan).settled(items)
        return held.dropped(
            None if settled is None else part.furnishing(settled).put_into(survey, plan)
        )

    def _miss(self, visit: Visit, places: Plan) -> float:
        assert visit.plan is not None
        return float(np.abs(visit.plan[:WAY, self._held.items] - places[:WAY]).max())

    def _show(self, visit: Visit, plan: Plan | None) -> bool:
        if plan is None or not self._held.show(plan, self._wanted):
            return False
        visit.accept(plan)
        self._visit = visit
        return True

    def _targets(self, places: Plan) -> Spaces:
        return tuple(map(self._target, self._held.items.tolist(), places.T))

    def _target(self, i: int, place: Floats) -> int:
        """The space nearest to the place that is large enough for the department."""
        return next(self._spaces_for(i, place), max(int(self._homes[i]), 0))

    def _spaces_for(self, i: int, place: Floats) -> Iterator[int]:
        site, rooms = self._site, self._survey.rooms
        centre = shapely.Point((place[:HIGH] + place[HIGH:WAY]) / 2 * site.unit)
        needs_door = site.places["doors"][i] != arrays.NO_DOORS
        for space in np.argsort(shapely.distance(self._shapes, centre), kind="stable").tolist():
            reachable = len(rooms[space].nodes) or not needs_door or (self._homes == space).any()
            if reachable and self._fits(i, space):
                yield space

    def _fits(self, i: int, space: int) -> bool:
        room = self._survey.rooms[space]
        if room.area < self._site.places["area"][i] - arrays.TOUCHING:
            return False
        if space not in self._fitting:
            rects = room.rectangles[0]
            self._fitting[space] = fits_into(self._site, rects[:, HIGH:] - rects[:, :HIGH])
        # A machine's strips may lie in a corridor, which `fits_into` does not allow for.
        return bool(self._fitting[space][i]) or space == self._homes[i]

    def _entered(
        self, targets: Spaces, places: Plan, efforts: Sequence[float], deadline: float = np.inf
    ) -> Visit | None:
        """Show the held departments in these spaces. None if no way was found."""
        held = self._held
        for evicted in self._evictions(targets, places):
            if time.perf_counter() > deadline:
                break
            plan: Plan | None = held.origin.copy()
            assert plan is not None
            for k, (i, space) in enumerate(zip(held.items.tolist(), targets, strict=True)):
                if space != self._homes[i]:
                    there = [j for j in evicted if self._homes[j] == space]
                    near = plan[:, there[0]] if there else places[:, k]
                    plan[:, i] = self._seat(i, near, space)
            for j in evicted:
                plan = None if plan is None else self._moved_out(plan, j, targets, efforts)
            if plan is None:
                continue
            for spaces in self._with_approaches(plan, {*targets, *self._stale}):
                visit = Visit(self._survey, plan, spaces, held.items, DRAG.pull)
                if self._show(visit, visit.propose(places, efforts)):
                    return visit
        return None

    def _evictions(self, targets: Spaces, places: Plan) -> list[list[int]]:
        """The sets of departments to move out, in the order in which to try them."""
        site, held = self._site, self._held
        areas, options = site.places["area"][: site.n], []
        may_go = ~site.pinned[: site.n]
        may_go[held.items] = False
        after = self._homes.copy()
        after[held.items] = targets
        for k, (i, space) in enumerate(zip(held.items.tolist(), targets, strict=True)):
            there = np.flatnonzero(may_go & (self._homes == space))
            if space != self._homes[i] and len(there):
                away = np.abs(centres_of(held.origin, there) - centres_of(places, slice(k, k + 1)))
                unlike = MISMATCH * np.abs(np.log(areas[there] / areas[i]))
                options.append(there[np.argsort(away.sum(axis=0) + unlike)][:EVICTIONS].tolist())
                may_go[options[-1][0]] = False
        if not options:
            return [[]]
        singly = [sorted({each[k % len(each)] for each in options}) for k in range(EVICTIONS)]
        together = sorted({j for each in options for j in each})
        evictions = [*map(list, dict.fromkeys(map(tuple, [*singly, together])))]
        roomy = all(self._has_room(held.origin, after, space) for space in targets)
        return [[], *evictions] if roomy else [*evictions, []]

    def _has_room(self, plan: Plan, spaces: Ints, space: int) -> bool:
        """Whether the departments that `spaces` puts into this one are likely to fit."""
        site, room, there = self._site, self._survey.rooms[space], spaces == space
        aisles = plan[:, np.r_[self._survey.own_aisles(plan, [space]), room.drawn]]
        served = site.places["doors"][: site.n][there] != arrays.NO_DOORS
        if not aisles.size and served.sum() > len(room.nodes):
            return False
        taken = (aisles[HIGH:WAY] - aisles[:HIGH]).prod(axis=0).sum()
        taken += site.places["area"][: site.n][there].sum()
        return there.sum() == 1 or taken <= FULL * room.area

    def _moved_out(
        self, plan: Plan, j: int, targets: Spaces, efforts: Sequence[float]
    ) -> Plan | None:
        """The plan with the department in a space that was left, or in a near one with room."""
        held, survey = self._held, self._survey
        where = survey.spaces_of(plan, slice(self._site.n))

        def takes_it(space: int) -> bool:
            return self._has_room(plan, np.where(np.arange(len(where)) == j, space, where), space)

        left = {int(self._homes[i]): held.origin[:, i] for i in held.items.tolist()}
        left = {space: place for space, place in left.items() if space >= 0}
        swaps = [space for space in left if space != where[j] and self._fits(j, space)]
        others = (
            space
            for space in self._spaces_for(j, plan[:, j])
            if space not in (*left, *targets) and takes_it(space)
        )
        for space in islice(chain(swaps, others), REFUGES):
            moved, movers = plan.copy(), np.array([j])
            moved[:, j] = self._seat(j, left.get(space, plan[:, j]), space)
            for spaces in self._with_approaches(moved, {space}):
                visit = Visit(survey, moved, spaces, movers, EVICTED_PULL)
                if (found := visit.propose(moved[:, movers], efforts)) is not None:
                    return found
        return None

    def _with_approaches(self, plan: Plan, spaces: set[int]) -> Iterator[set[int]]:
        yield spaces

    def _seat(self, i: int, place: Floats, space: int) -> Floats:
        """A first place in the space: near this one and shaped like it, or at a doorway."""
        site, project, room = self._site, self._held.project, self._survey.rooms[space]
        centre, rects = (place[:HIGH] + place[HIGH:WAY]) / 2, room.rectangles[0]
        has_aisles = len(room.drawn) or len(self._survey.own_aisles(self._held.origin, [space]))
        if site.places["doors"][i] == arrays.ANY_DOORS and not has_aisles:
            stops = room.nodes[room.nodes >= site.first_stop]
            distances = np.abs(site.given[:HIGH, stops] - centre[:, None]).sum(axis=0)
            for stop in stops[np.argsort(distances)].tolist():
                legs, seats = at_doorstep(site, stop, rects)
                if np.isfinite(legs[i]):
                    return seats[:, i]
        west, south, east, north = (place[:WAY] * site.unit).tolist()
        rect = Rect(west, south, east - west, north - south, 90 * int(place[WAY]))
        seat = column(fitted_place(project, project.departments[i], rect), site.unit)
        if not len(rects):
            return seat
        seats = pushed_into(np.tile(seat[:, None], len(rects)), rects.T[:HIGH], rects.T[HIGH:])
        beyond = (seat[HIGH:WAY] - seat[:HIGH] - rects[:, HIGH:] + rects[:, :HIGH]).clip(0)
        misses = np.abs(seats - seat[:, None]).sum(axis=0) + 10 * beyond.sum(axis=1)
        best = int(misses.argmin())
        # Too long for the rectangle, it is centred there, so that it still counts as in the space.
        offset = (rects[best] - seats[:WAY, best]).reshape(2, 2).mean(axis=0)
        seats[:WAY, best] += np.tile(offset * (beyond[best] > 0), 2)
        return seats[:, best]


def _without_flows(site: Site) -> Site:
    """The site for trials that are blind to the flows, which need then not be routed."""
    places = site.places.copy()
    places["first_flow"] = places["end_flow"] = 0
    return site._replace(places=places, flows=site.flows[:0])
