"""The discrete part of a plan as a linear program: who lies beside whom, which doors and junctions
there are, and which way each trip goes. With those held, travel is a sum of distances."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from flpdesigner.solvers.aisles.arrays import (
    ANY_DOORS,
    ENDS_RULE,
    GOES_ON,
    HIGH,
    LISTED_DOORS,
    NOWHERE,
    TOUCHING,
    WAY,
    Ints,
    Plan,
    Site,
    each_flow,
    live_aisles,
)
from flpdesigner.solvers.aisles.looks import Facing, pay_for_looks
from flpdesigner.solvers.aisles.network.state import DOORS, JUNCTIONS, SPACING, new_network
from flpdesigner.solvers.aisles.network.trips import choose_trips, connect
from flpdesigner.solvers.aisles.program import Point, Program, edge_of
from flpdesigner.solvers.blocks.problem import EUCLIDEAN, HORIZONTAL


class Arrangement:
    def __init__(self, site: Site, plan: Plan, reach: float, pull: float = 1) -> None:
        """No edge may move by more than `reach`. `pull` weighs travel against the look."""
        self.program = Program(plan)
        self._site, self._plan, self._pull = site, plan, pull
        self._network = new_network(site)
        connect(site, plan, self._network)
        self._joined = self._network.joined[0, : self._network.totals[0, JUNCTIONS]].tolist()
        self._doors: dict[tuple[int, int], tuple[Point, Point | None, Point]] = {}
        self._add_junctions()
        self._add_trips()
        with_trips = {i for i, _ in self._doors}
        for i, count in enumerate(self._network.counts[0, DOORS, : len(site.places)].tolist()):
            # A door that no trip uses may go, unless it is listed or the only one.
            needed = count if site.places[i]["doors"] != ANY_DOORS else int(i not in with_trips)
            for k in range(min(needed, count)):
                self._door(i, k)
        self._add_separations(reach)
        self._add_rules()

    def _axis(self, aisle: int) -> int:
        return int(self._plan[WAY, aisle])

    def _line(self, aisle: int) -> Point:
        return Point(aisle, 1 - self._axis(aisle), 0.5)

    def _add_junctions(self) -> None:
        program = self.program
        for a, b in self._joined[1:]:
            for mine, other in ((a, b), (b, a)):
                axis = self._axis(mine)
                if axis == self._axis(other):
                    program.keep_level(self._line(mine), self._line(other))
                    program.keep_before(Point(mine, axis, 0), Point(other, axis, 1))
                else:
                    program.keep_before(Point(mine, axis, 0), Point(other, axis, 0))
                    program.keep_before(Point(other, axis, 1), Point(mine, axis, 1))

    def _stop(self, aisle: int, junction: int) -> Point:
        a, b = self._joined[junction]
        other, axis = a + b - aisle, self._axis(aisle)
        if self._axis(other) != axis:
            return self._line(other)
        return Point(max(a, b, key=lambda k: self._plan[axis, k]), axis, 0)

    def _door(self, i: int, k: int) -> tuple[Point, Point | None, Point]:
        """Keep a door. Returns its spot, and where its trips meet the aisle, across and along."""
        if (i, k) in self._doors:
            return self._doors[i, k]
        site, program, door = self._site, self.program, self._network.doors[0, i, k]
        a, edge, kind = int(door["aisle"]), int(door["edge"]), site.places[i]["doors"]
        axis, half = 1 - edge % 2, site.width / 2
        program.keep_level(edge_of(i, edge), edge_of(a, (edge + HIGH) % 4))
        low, size = program.start[:, axis, i]
        spot, holders = Point(i, axis, 0.5), [a]
        if kind == LISTED_DOORS:
            spot = Point(i, axis, (door["spot"] - low) / size)
        span = spot.plus(-half), spot.plus(half)
        if kind == ANY_DOORS and size < site.width:
            span = Point(i, axis, 0), Point(i, axis, 1)
        elif kind == ANY_DOORS:
            # Off the centre, the door is as near the aisle's corner as it fits.
            off_centre = door["spot"] - low - size / 2
            if abs(off_centre) > TOUCHING or self._axis(a) != axis:
                spot = Point(a, axis, 0, half) if off_centre > 0 else Point(a, axis, 1, -half)
                span, holders = (spot.plus(-half), spot.plus(half)), [a, i]
        for holder in holders:
            program.keep_before(Point(holder, axis, 0), span[0])
            program.keep_before(span[1], Point(holder, axis, 1))
        at_end = self._axis(a) != axis
        ways = (
            (spot, self._line(a), edge_of(a, (edge + HIGH) % 4)) if at_end else (spot, None, spot)
        )
        self._doors[i, k] = ways
        return ways

    def _add_trips(self) -> None:
        site, network, program = self._site, self._network, self.program
        flows = each_flow(site)
        trips, traffic = np.zeros((len(flows), 4), np.int64), np.zeros(network.between.shape[1:])
        choose_trips(site, network, flows, trips, traffic)
        legs: dict[tuple[int, int, int], float] = defaultdict(float)
        for (_, i, j, _, weight), (k, m, first, last) in zip(
            flows.tolist(), trips.tolist(), strict=True
        ):
            weight *= self._pull
            if k < 0:
                self._add_direct(i, j, weight)
                continue
            legs[i, k, first] += weight
            legs[j, m, last] += weight
            if not first:
                program.pay_for_distance(self._door(i, k)[2], self._door(j, m)[2], weight)
        for (i, k, junction), weight in legs.items():
            (spot, line, along), door = self._door(i, k), network.doors[0, i, k]
            a, edge = int(door["aisle"]), int(door["edge"])
            program.cost[1, edge % 2, i] += weight / 2
            program.pay_for_distance(Point(i, spot.axis, 0.5), spot, weight)
            if line:
                program.pay_for_distance(spot, line, weight)
            if junction:
                program.pay_for_distance(along, self._stop(a, junction), weight)
        for p, q in np.argwhere(traffic).tolist():
            a = min({*self._joined[p]} & {*self._joined[q]})
            program.pay_for_distance(self._stop(a, p), self._stop(a, q), traffic[p, q] * self._pull)

    def _add_direct(self, i: int, j: int, weight: float) -> None:
        """A straight line is weighed along each axis as it now runs."""
        points = [(Point(i, axis, 0.5), Point(j, axis, 0.5)) for axis in range(2)]
        shares = np.array([1, self._site.metric != HORIZONTAL], float)
        if self._site.metric == EUCLIDEAN:
            shares = np.abs([self.program.value(a) - self.program.value(b) for a, b in points])
            shares = (shares + 0.05) / np.hypot(*shares + 0.05)
        for (a, b), share in zip(points, shares, strict=True):
            self.program.pay_for_distance(a, b, weight * share)

    def _add_separations(self, reach: float) -> None:
        """Each near pair keeps apart along the axis on which it is clearest."""
        site, plan, program = self._site, self._plan, self.program
        gap = np.array([site.gap] * 2)
        aisles = live_aisles(site, plan)
        own = aisles[aisles >= site.first_slot]
        gap[:, own[:, None], aisles] = gap[:, aisles[:, None], own] = 0
        for axis in range(2):
            # Two that end in the same crossing aisle may overlap there.
            along = aisles[plan[WAY, aisles] == axis]
            gap[axis, along[:, None], along] -= site.width * self._share_a_crossing(along)
            gap[1 - axis, along[:, None], along] += site.width * SPACING
        for a, b in self._joined[1:]:
            gap[:, a, b] = gap[:, b, a] = NOWHERE
        clear = plan[:HIGH, None, :] - plan[HIGH:WAY, :, None] - gap  # [axis, first, second]
        ways = np.concatenate([clear, clear.mT])
        there, moving = plan[0] != NOWHERE, ~site.pinned
        near = (ways.max(axis=0) < 2 * reach) & there & there[:, None] & (moving | moving[:, None])
        i, j = np.nonzero(np.triu(near, 1))
        way = ways[:, i, j].argmax(axis=0)
        axis, first, second = way % 2, np.where(way < 2, i, j), np.where(way < 2, j, i)
        program.keep_apart(first, second, axis, gap[axis, first, second])

        facing = np.maximum(clear, clear.mT)[1 - axis, i, j] < -TOUCHING
        pairs = first, second, axis, clear[axis, first, second]
        pay_for_looks(site, plan, program, Facing(*(column[facing] for column in pairs)))

    def _share_a_crossing(self, aisles: Ints) -> Ints:
        joins = np.zeros((self.program.count,) * 2, np.int64)
        for a, b in self._joined[1:]:
            joins[a, b] = joins[b, a] = 1
        return (joins[aisles] @ joins[:, aisles]).clip(0, 1)

    def _add_rules(self) -> None:
        """Each rule by the option that comes nearest to holding."""
        site, plan = self._site, self._plan
        limits = site.limits
        owners = np.repeat(
            np.arange(len(site.places)), site.places["end_limit"] - site.places["first_limit"]
        )
        limits = limits[owners < limits["other"]]
        edges = plan[limits["a_edge"], limits["a"]] - plan[limits["b_edge"], limits["b"]]
        excess, rows = (edges - limits["most"]).clip(0).tolist(), limits.tolist()
        options = []
        for start, end in pairwise([0, *np.flatnonzero(limits["ends"] != GOES_ON) + 1]):
            options.append((sum(excess[start:end]), start, end))
            if rows[end - 1][-1] == ENDS_RULE:
                for a, a_edge, b, b_edge, most, *_ in rows[slice(*min(options)[1:])]:
                    self.program.keep_before(edge_of(a, a_edge), edge_of(b, b_edge).plus(most))
                options = []
