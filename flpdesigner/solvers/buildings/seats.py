"""Seats: the rough places among which departments choose their floor and room.

A space has a grid of seats, about a department apart. With aisles it also has a seat at the
doorstep of each stop, for a department that has the room to itself and needs no aisle.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from flpdesigner.solvers.aisles.arrays import (
    BEHIND_STOPS,
    DIRECT,
    FAR,
    HIGH,
    LISTED_DOORS,
    NO_DOORS,
    ROUTED,
    WAY,
    Floats,
    Ints,
    Plan,
    Site,
    centres_of,
    live_aisles,
)
from flpdesigner.solvers.blocks.problem import EUCLIDEAN, HORIZONTAL, RECTILINEAR
from flpdesigner.solvers.buildings.fits import at_doorstep, fits_into, is_machine, strip_sizes
from flpdesigner.solvers.buildings.seat_annealing import EMPTY, SPACE, SeatTables
from flpdesigner.solvers.buildings.survey import Survey

AISLE_SHARE = 0.8  # Of an aisle along one side, which each department takes on average.
RIM = 0.1  # Along the walls, a strip so wide stays unused when there are aisles.
SEATS_EACH = 4  # At most so many on the grids for each department,
ENOUGH = 0.8  # and at least this share of those that the floor would hold.
NO_WAY = FAR / 4  # The distance between seats that nothing links: worse than any full room.
NEIGHBOURS = 14
GRID_LEG = 0.4  # From a centre to the aisle, as a share of the department's side.


class Seat(NamedTuple):
    """A rough place for one department."""

    space: int
    point: Floats
    nodes: Ints  # Through which its trips leave the space.
    legs: Floats  # [department]: from its centre to the ways; infinite if it does not fit.
    plan: Plan | None = None  # At a doorstep: where each department would stand.


class Seats:
    """The seats that may be chosen, followed by one for each pinned department and entrance."""

    def __init__(self, survey: Survey) -> None:
        self._survey, site = survey, survey.site
        self.site, n = site, site.n
        self._needs_aisle = site.places["doors"][:n] != NO_DOORS
        self._machines, self._load = is_machine(site), self._loads()
        self.seats = self._open_seats()
        self.choices = len(self.seats)
        self.fixed = np.zeros(site.first_stop, np.int64)  # [place]: its seat if it is pinned.
        pinned = np.flatnonzero(site.pinned[: site.first_stop])
        self.fixed[pinned] = self.choices + np.arange(len(pinned))
        self.seats += map(self._fixed_seat, pinned.tolist())
        self._points = np.array([seat.point for seat in self.seats]).T
        self.tables = self._tables()
        self.spaces = self._spaces()
        intricate = np.array([room.is_intricate for room in survey.rooms])
        # [seat]: whether it is hard to tell beforehand who fits there.
        self.is_risky = (intricate[self.tables.space] & ~self.tables.is_doorstep)[: self.choices]
        # [space]: a load beyond this cannot fit. With aisles, loads are only estimates.
        self.most = np.array([room.area for room in survey.rooms]) * (
            1.2 if survey.clearance or survey.has_aisles or len(site.strips) else 1
        )

    def nearest_to(self, plan: Plan) -> Ints:
        """[place]: the seats that describe a plan best."""
        survey, tables = self._survey, self.tables
        spaces = survey.spaces_of(plan, slice(self.site.n))
        alone = np.bincount(spaces + 1)[spaces + 1] == 1
        alone &= ~np.isin(spaces, survey.spaces_of(plan, live_aisles(self.site, plan)))
        offsets = centres_of(plan, slice(self.site.n))[:, :, None] - self._points[:, None]
        costs = np.abs(offsets).sum(axis=0) + 100 * (spaces[:, None] != tables.space)
        return self.matched(
            (costs + 10 * (alone[:, None] != tables.is_doorstep))[:, : self.choices]
        )

    def are_exact(self, plan: Plan) -> NDArray[np.bool_]:
        """[department]: whether it stands just where its seat would put it."""
        seated = self.plan_of(self.nearest_to(plan))
        return np.abs(seated - plan)[:WAY, : self.site.n].max(axis=0) < 1e-3

    def matched(self, costs: Floats, own_cost: NDArray[np.float32] | None = None) -> Ints:
        """[place]: the cheapest seats, among those that fit as far as there are such."""
        seats, movable = self.fixed.copy(), self.tables.movable
        misfits = (self.tables.own_cost if own_cost is None else own_cost) >= FAR
        seats[movable] = linear_sum_assignment((costs + FAR * misfits)[movable])[1]
        return seats

    def plan_of(self, seats: Ints) -> Plan:
        """The departments at their seats, in their squarest shapes, and no aisles."""
        site, plan = self.site, self.site.given.copy()
        for i in self.tables.movable.tolist():
            seat, area = self.seats[seats[i]], site.places["area"][i]
            if seat.plan is not None and np.isfinite(seat.legs[i]):
                plan[:, i] = seat.plan[:, i]
            else:
                width = np.clip(np.sqrt(area), *site.sizes[i, 0, 0])
                half = np.array([width, area / width]) / 2
                plan[:, i] = *(seat.point - half), *(seat.point + half), 0
        return plan

    def _loads(self) -> Floats:
        """[department]: the floor that it takes, with its strips, clearance and share of aisle."""
        site, survey = self.site, self._survey
        area = site.places["area"][: site.n]
        beside = strip_sizes(site)[:, :, 0].sum(axis=1) / 2 + 2 * survey.clearance
        beside += AISLE_SHARE * site.width * self._needs_aisle * survey.lays_aisles
        return area + np.sqrt(area) * beside

    def _open_seats(self) -> list[Seat]:
        survey, free = self._survey, ~self.site.pinned[: self.site.n]
        spaces = np.flatnonzero(survey.reached).tolist()
        doorsteps = [seat for space in spaces for seat in self._doorsteps(space)]
        doorsteps = [seat for seat in doorsteps if np.isfinite(seat.legs[free]).any()]
        legs = {space: self._grid_legs(space) for space in spaces}
        roomy = [space for space in spaces if np.isfinite(legs[space][free]).any()] or spaces
        area = sum(survey.rooms[space].area for space in roomy)
        cell = max(self._load.mean(), area / SEATS_EACH / self.site.n)
        while True:
            seats = doorsteps + [
                Seat(space, point, survey.landable(space), legs[space])
                for space in roomy
                for point in self._grid(space, cell).T
            ]
            # There must be a seat for each, and some to spare where the floor allows.
            if len(seats) >= min(
                1.3 * free.sum(), max(free.sum(), area / self._load.mean() - 1e-6)
            ):
                return seats
            cell *= 0.8

    def _doorsteps(self, space: int) -> Iterator[Seat]:
        site, room = self.site, self._survey.rooms[space]
        if len(room.drawn) or (room.nodes < site.first_stop).any():
            return
        roomy = fits_into(site, np.diff(room.box.reshape(2, 2), axis=0))
        may = roomy & (site.places["doors"][: site.n] != LISTED_DOORS)
        for stop in room.nodes.tolist():
            if self._is_reached(stop):
                legs, plan = at_doorstep(site, stop, room.rectangles[0])
                if room.rectangles[1] is not room.rectangles[0]:
                    own_legs, own_plan = at_doorstep(site, stop, room.rectangles[1])
                    legs = np.where(self._machines, own_legs, legs)
                    plan = np.where(self._machines, own_plan, plan)
                legs = np.where(may, legs, np.inf)
                yield Seat(space, site.given[:HIGH, stop], np.array([stop]), legs, plan)

    def _is_reached(self, node: int) -> bool:
        root, n = self._survey.root, self.site.n
        return root is None or self._survey.distances[0, root - n, node - n] < FAR

    def _grid_legs(self, space: int) -> Floats:
        site, survey, room = self.site, self._survey, self._survey.rooms[space]
        fits = []
        for rects in room.rectangles:
            sizes = rects[:, HIGH:] - rects[:, :HIGH]
            # The aisle takes a side of the rectangle, unless it has room elsewhere.
            spare = room.area - sizes.prod(axis=1) > 4 * site.width**2 * (not len(room.drawn))
            beside = np.vstack([sizes[spare], *(sizes - site.width * row for row in np.eye(2))])
            fits.append(
                np.where(self._needs_aisle, fits_into(site, beside), fits_into(site, sizes))
            )
        served = len(room.drawn) > 0 or (
            survey.lays_aisles
            and (survey.root is None or any(map(self._is_reached, survey.landable(space).tolist())))
        )
        may = np.where(self._machines, fits[1], fits[0]) & (served | ~self._needs_aisle)
        legs = GRID_LEG * np.sqrt(site.places["area"][: site.n]) + site.width / 2
        return np.where(may, legs, np.inf)

    def _grid(self, space: int, cell: float) -> Floats:
        """[axis, seat]. Equal squares that tile the room get seats at just their centres."""
        room = self._survey.rooms[space]
        size, pitch = room.box[HIGH:] - room.box[:HIGH], np.sqrt(cell)
        free = room.area - self.site.places["area"][room.pinned].sum()
        for _ in range(12):
            counts = (size / pitch + 1e-6).astype(int).clip(1)
            lines = [
                room.box[k] + (np.arange(counts[k]) + 0.5) * size[k] / counts[k] for k in (0, 1)
            ]
            points = np.reshape(np.meshgrid(*lines), (2, -1))
            points = points[:, self._survey.contains(space, points)]
            if points.shape[1] >= max(int(ENOUGH * free / cell + 0.5), 1):
                break
            pitch *= 0.9
        if not points.size:
            return np.array(room.shape.representative_point().coords).T / self.site.unit
        return points

    def _fixed_seat(self, i: int) -> Seat:
        site, survey = self.site, self._survey
        point, legs = centres_of(site.given, slice(i, i + 1))[:, 0], np.zeros(site.n)
        if site.places["doors"][i] == BEHIND_STOPS:
            return Seat(EMPTY, point, survey.stops_of(np.array([i])), legs)
        space = int(survey.spaces_of(site.given, slice(i, i + 1))[0])
        nodes = survey.landable(space) if i < site.n else np.array([i])
        nodes = nodes if len(nodes) else survey.rooms[space].nodes
        return Seat(space, point, nodes, legs)

    def _tables(self) -> SeatTables:
        site, flows = self.site, self.site.flows
        kinds = np.where(flows["measure"] == DIRECT, -1, flows["access"])
        used, table = np.unique(np.r_[-1 + self._survey.has_aisles, kinds], return_inverse=True)
        distance = np.array(
            [self._direct() if kind < 0 else self._by_ways(kind) for kind in used.tolist()],
            np.float32,
        )
        routed = np.bincount(
            np.repeat(np.arange(len(site.places)), np.diff(site.places["end_flow"], prepend=0)),
            flows["weight"] * (flows["measure"] == ROUTED),
            site.n,
        )[: site.n, None]
        legs = np.array([seat.legs for seat in self.seats[: self.choices]]).reshape(-1, site.n).T
        near = np.argsort(distance[table[0], :, : self.choices], axis=1, kind="stable")
        return SeatTables(
            space=np.array([seat.space for seat in self.seats], np.int64),
            is_doorstep=np.array([seat.plan is not None for seat in self.seats]),
            near=np.ascontiguousarray(near[:, :NEIGHBOURS]),
            distance=distance,
            table=table[1:].astype(np.int64),
            own_cost=np.ascontiguousarray(
                np.where(np.isfinite(legs), routed * legs.clip(0, FAR), FAR), np.float32
            ),
            load=self._load,
            least_size=np.ascontiguousarray(site.sizes.min(axis=(2, 3))),
            movable=np.flatnonzero(~site.pinned[: site.n]),
        )

    def _floors(self) -> Ints:
        floors, points = self.site.floors, self._points.T[:, None]
        if not len(floors):
            return np.zeros(len(points), np.int64)
        away = np.maximum(floors[:, :HIGH] - points, points - floors[:, HIGH:WAY])
        return away.max(axis=2).argmin(axis=1)

    def _direct(self) -> Floats:
        if not len(self.site.floors):
            return _by_metric(self.site, self._points, self._points)
        floors = self.site.floors[self._floors()].T
        own = self._points - floors[:HIGH]
        return _by_metric(self.site, own, own) + np.abs(floors[WAY, :, None] - floors[WAY])

    def _by_ways(self, access: int) -> Floats:
        """[seat, seat]: within a group of seats in a straight line, and else by its nodes."""
        site, survey, points = self.site, self._survey, self._points
        groups: dict[tuple[int, ...], list[int]] = {}
        if survey.has_aisles:
            zones = np.array([seat.space for seat in self.seats])
            for number, seat in enumerate(self.seats):
                groups.setdefault(tuple(seat.nodes.tolist()), []).append(number)
            site = site._replace(metric=RECTILINEAR)
        else:
            zones, stops = self._floors(), np.arange(site.first_stop, site.first_remote)
            for number, floor in enumerate(zones.tolist()):
                own = stops[site.places["floor"][stops] == floor]
                groups.setdefault(tuple(own.tolist()), []).append(number)
        groups.pop((), None)
        legs = {
            nodes: _by_metric(site, points[:, seats], site.given[:HIGH, nodes])
            for nodes, seats in groups.items()
        }
        table, between = np.full((len(zones),) * 2, FAR), survey.distances[access]
        to_nodes = np.full((len(zones), len(between)), FAR)
        for nodes, seats in groups.items():
            for k, node in enumerate(nodes):
                onward = legs[nodes][:, k, None] + between[node - site.n]
                to_nodes[seats] = np.minimum(to_nodes[seats], onward)
        for nodes, seats in groups.items():
            for k, node in enumerate(nodes):
                table[seats] = np.minimum(
                    table[seats], legs[nodes][:, k, None] + to_nodes[:, node - site.n]
                )
        together = (zones[:, None] == zones) & (zones != EMPTY)
        table = np.where(together, np.minimum(table, _by_metric(site, points, points)), table)
        return np.minimum(table, NO_WAY)

    def _spaces(self) -> NDArray[np.void]:
        """The spaces with only what is pinned in them."""
        site, survey = self.site, self._survey
        spaces = np.zeros(len(survey.rooms), SPACE)
        spaces["parent"] = EMPTY
        for number, room in enumerate(survey.rooms):
            drawn = site.given[:WAY, room.drawn]
            taken = (drawn[HIGH:] - drawn[:HIGH]).prod(axis=0).sum()
            rim = RIM * room.perimeter * survey.has_aisles
            spaces[number]["box"], spaces[number]["capacity"] = (
                room.box,
                room.area - taken / 2 - rim,
            )
            spaces[number]["load"] = self._load[room.pinned].sum()
            spaces[number]["users"] = len(room.pinned) + (room.nodes < site.first_stop).sum()
            entry = survey.entry_of(number)
            if entry is not None and survey.root is not None:
                ends = np.array([survey.root]), np.array([entry])
                if way := [k for k in survey.links_between(0, *ends)[0] if k.space != number]:
                    away = survey.distances[0, entry - site.n]
                    last = min(way, key=lambda link: away[link.start - site.n])
                    spaces[number]["parent"] = last.space
                    spaces[number]["transit"] = last.length * site.width
        # Spaces behind the same one share most of their aisle.
        siblings = np.bincount(spaces["parent"] + 1)[spaces["parent"] + 1]
        spaces["transit"] /= 2 * np.sqrt(siblings)
        for number in np.flatnonzero(spaces["users"]).tolist():
            while (parent := spaces["parent"][number]) != EMPTY:
                spaces["load"][parent] += spaces["transit"][number]
                spaces["users"][parent] += 1
                if spaces["users"][parent] > 1:
                    break
                number = parent
        return spaces


def _by_metric(site: Site, starts: Floats, ends: Floats) -> Floats:
    """[start, end], from points that are [axis, point]."""
    dx, dy = np.abs(starts[:, :, None] - ends[:, None])
    if site.metric == EUCLIDEAN:
        return np.hypot(dx, dy)
    return dx if site.metric == HORIZONTAL else dx + dy
