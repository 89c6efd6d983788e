"""The discrete part of a plan as a linear program: who lies beside whom, which doors and junctions
there are, and which way each trip goes. With those held, travel is a sum of distances."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from flpdesigner.solvers.aisles.arrays import (
    ANY_DOORS,
    BEHIND_STOPS,
    ENDS_RULE,
    GOES_ON,
    HIGH,
    LISTED_DOORS,
    STOP,
    TOUCHING,
    WAY,
    Plan,
    Site,
    centres_of,
    each_flow,
)
from flpdesigner.solvers.aisles.network.state import DOORS, JUNCTIONS, new_network
from flpdesigner.solvers.aisles.network.trips import (
    choose_trips,
    connect,
    floor_of,
    length_across_floors,
)
from flpdesigner.solvers.aisles.program import Point, Program, edge_of
from flpdesigner.solvers.aisles.separations import add_separations
from flpdesigner.solvers.blocks.problem import EUCLIDEAN, HORIZONTAL


class Arrangement:
    """Builds the linear `program` that keeps a plan's neighbours, doors, junctions and routes."""

    def __init__(self, site: Site, plan: Plan, reach: float, pull: float = 1) -> None:
        """No edge may move by more than `reach`. `pull` weighs travel against the look."""
        self.program = Program(plan)
        self._site, self._plan, self._pull = site, plan, pull
        self._network = new_network(site)
        connect(site, plan, self._network)
        self._joined = self._network.joined[0, : self._network.totals[0, JUNCTIONS]].tolist()
        self._first_junction = 1 + site.first_remote - site.first_stop  # The stops come before.
        self._crossings = [
            (a, b) for a, b in self._joined[self._first_junction :] if b >= site.first_aisle
        ]
        self._doors: dict[tuple[int, int], tuple[Point, Point | None, Point]] = {}
        self._add_junctions()
        self._add_trips()
        with_trips = {i for i, _ in self._doors}
        for i, count in enumerate(self._network.counts[0, DOORS, : len(site.places)].tolist()):
            # A door that no trip uses may go, unless it is listed or the only one.
            kind = site.places[i]["doors"]
            needed = (
                int(i not in with_trips) if kind == ANY_DOORS else count * (kind != BEHIND_STOPS)
            )
            for k in range(min(needed, count)):
                self._door(i, k)
        add_separations(site, plan, self.program, self._crossings, reach)
        self._add_rules()

    def _axis(self, aisle: int) -> int:
        return int(self._plan[WAY, aisle])

    def _line(self, aisle: int) -> Point:
        return Point(aisle, 1 - self._axis(aisle), 0.5)

    def _add_junctions(self) -> None:
        program = self.program
        for a, b in self._crossings:
            for mine, other in ((a, b), (b, a)):
                axis = self._axis(mine)
                if axis == self._axis(other):
                    program.keep_level(self._line(mine), self._line(other))
                    program.keep_before(Point(mine, axis, 0), Point(other, axis, 1))
                else:
                    program.keep_before(Point(mine, axis, 0), Point(other, axis, 0))
                    program.keep_before(Point(other, axis, 1), Point(mine, axis, 1))

    def _joint(self, aisle: int, junction: int) -> Point:
        """Where along the aisle the junction lies."""
        a, b = self._joined[junction]
        other, axis = a + b - aisle, self._axis(aisle)
        if other < self._site.first_aisle:
            return Point(other, axis, 0)
        if self._axis(other) != axis:
            return self._line(other)
        return Point(max(a, b, key=lambda k: self._plan[axis, k]), axis, 0)

    def _door(self, i: int, k: int) -> tuple[Point, Point | None, Point]:
        """Keep a door. Returns its spot, and where its trips meet the aisle, across and along."""
        if (i, k) in self._doors:
            return self._doors[i, k]
        site, program, door = self._site, self.program, self._network.doors[0, i, k]
        a, edge, kind = int(door["aisle"]), int(door["edge"]), site.places[i]["doors"]
        axis = 1 - edge % 2
        half = (site.places[i]["need"] if kind == STOP else site.width) / 2
        program.keep_level(edge_of(i, edge), edge_of(a, (edge + HIGH) % 4))
        low, size = program.start[:, axis, i]
        spot, holders = Point(i, axis, 0.5), [a]
        if a < site.first_aisle:
            return self._keep_at_stop(i, k, Point(a, axis, 0), size)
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

    def _keep_at_stop(
        self, i: int, k: int, spot: Point, side: float
    ) -> tuple[Point, Point | None, Point]:
        half = self._site.places[spot.item]["need"] / 2
        if side < 2 * half:
            self.program.keep_level(Point(i, spot.axis, 0.5), spot)
        else:
            self.program.keep_before(Point(i, spot.axis, 0), spot.plus(-half))
            self.program.keep_before(spot.plus(half), Point(i, spot.axis, 1))
        self._doors[i, k] = spot, None, spot
        return self._doors[i, k]

    def _add_trips(self) -> None:
        site, network, program = self._site, self._network, self.program
        flows = each_flow(site)
        trips, traffic = np.zeros((len(flows), 4), np.int64), np.zeros(network.between.shape[2:])
        choose_trips(site, network, flows, trips, traffic)
        legs: dict[tuple[int, int, int], float] = defaultdict(float)
        for number, ((_, i, j, _, weight, *_), (k, m, first, last)) in enumerate(
            zip(flows.tolist(), trips.tolist(), strict=True)
        ):
            weight *= self._pull
            if k < 0:
                self._add_unrouted(flows[number], weight)
                continue
            legs[i, k, first] += weight
            legs[j, m, last] += weight
            if not first and network.doors[0, i, k]["aisle"] >= site.first_aisle:
                program.pay_for_distance(self._door(i, k)[2], self._door(j, m)[2], weight)
        for (i, k, junction), weight in legs.items():
            if site.places[i]["doors"] == BEHIND_STOPS:
                continue
            (spot, line, along), door = self._door(i, k), network.doors[0, i, k]
            a, edge = int(door["aisle"]), int(door["edge"])
            program.cost[1, edge % 2, i] += weight / 2
            program.pay_for_distance(Point(i, spot.axis, 0.5), spot, weight)
            if line:
                program.pay_for_distance(spot, line, weight)
            if junction >= self._first_junction:
                program.pay_for_distance(along, self._joint(a, junction), weight)
        for p, q in np.argwhere(traffic).tolist():
            self._add_traffic(p, q, traffic[p, q] * self._pull)

    def _add_traffic(self, p: int, q: int, weight: float) -> None:
        if min(p, q) >= self._first_junction:
            a = max({*self._joined[p]} & {*self._joined[q]}, key=self._preferred)
            self.program.pay_for_distance(self._joint(a, p), self._joint(a, q), weight)
        elif max(p, q) >= self._first_junction:  # Between a stop and its landing.
            a, stop = self._joined[max(p, q)]
            self.program.pay_for_distance(Point(stop, 1 - self._axis(a), 0), self._line(a), weight)

    def _preferred(self, item: int) -> tuple[bool, int]:
        return item >= self._site.first_aisle, -item

    def _add_unrouted(self, flow: np.void, weight: float) -> None:
        site, plan, i, j = self._site, self._plan, int(flow["source"]), int(flow["target"])
        if not len(site.floors):
            return self._add_direct(i, j, weight)
        _, boarding, leaving = length_across_floors(site, plan, flow)
        if boarding:
            self._add_direct(i, boarding, weight)
            return self._add_direct(leaving, j, weight)
        here, there = (
            floor_of(site.floors, *centres_of(plan, np.array([k]))[:, 0]) for k in (i, j)
        )
        return self._add_direct(i, j, weight, (site.floors[there] - site.floors[here]).tolist())

    def _add_direct(self, i: int, j: int, weight: float, shift: Sequence[float] = (0, 0)) -> None:
        """Pay for the line from `i`, shifted, to `j`. Each axis is weighed as the line now runs."""
        points = [(Point(i, axis, 0.5, shift[axis]), Point(j, axis, 0.5)) for axis in range(2)]
        shares = np.array([1, self._site.metric != HORIZONTAL], float)
        if self._site.metric == EUCLIDEAN:
            shares = np.abs([self.program.value(a) - self.program.value(b) for a, b in points])
            shares = (shares + 0.05) / np.hypot(*shares + 0.05)
        for (a, b), share in zip(points, shares, strict=True):
            self.program.pay_for_distance(a, b, weight * share)

    def _add_rules(self) -> None:
        """Constrain each rule by the option that comes nearest to holding."""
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
