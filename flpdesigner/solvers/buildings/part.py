"""A few spaces of a building as a site of their own, with the rest seen through their stops."""

import copy
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np
import shapely

from flpdesigner.model.building.spaces import rectangles_of
from flpdesigner.solvers.aisles import arrays
from flpdesigner.solvers.aisles.arrays import (
    FAR,
    HIGH,
    NOWHERE,
    UNUSED,
    WAY,
    Floats,
    Ints,
    Plan,
    Records,
    centres_of,
    each_flow,
)
from flpdesigner.solvers.aisles.building import Regions, ordered_regions, pieces_of
from flpdesigner.solvers.aisles.site import (
    Trip,
    by_place,
    gaps,
    listed_flows,
    slots_for,
    way_to_stop,
)
from flpdesigner.solvers.buildings.fits import is_machine
from flpdesigner.solvers.buildings.outlook import Outlook, outlook_from
from flpdesigner.solvers.buildings.survey import Survey

SHORT_CUT = 0.05  # A trip between other spaces counts here if it could save so much.
MOST_WAYS = 4  # From a remote place: to its nearest stops.


class Furnishing(NamedTuple):
    """What stands in some spaces, as columns of the whole site's plan."""

    spaces: tuple[int, ...]
    departments: Ints
    rects: Plan
    aisles: Plan

    def put_into(self, survey: Survey, plan: Plan) -> Plan | None:
        """The plan with these spaces replaced. None if it would have too many aisles."""
        site, plan = survey.site, plan.copy()
        old = survey.own_aisles(plan, self.spaces)
        plan[:, old], plan[:, self.departments] = site.given[:, old], self.rects
        free = site.first_slot + np.flatnonzero(
            plan[0, site.first_slot : site.first_region] == NOWHERE
        )
        if len(free) < self.aisles.shape[1]:
            return None
        plan[:, free[: self.aisles.shape[1]]] = self.aisles
        return plan


class Part:
    """A few spaces as a `site`, shifted to its origin, and the `plan` of what stands there now.

    `unlaid` gives the spaces that have no layout yet, each with the nodes that its aisles will
    join. So many of the aisles that the project allows are `reserved` for those.
    """

    def __init__(
        self,
        survey: Survey,
        plan: Plan,
        spaces: Collection[int],
        unlaid: Mapping[int, Collection[int]] | None = None,
        reserved: int = 0,
    ) -> None:
        whole, rooms = survey.site, [survey.rooms[space] for space in spaces]
        self._survey, self._spaces, self._whole_plan = survey, tuple(spaces), plan
        where = survey.spaces_of(plan, slice(whole.n))
        self.departments = np.flatnonzero(np.isin(where, self._spaces))
        self._unsettled = np.flatnonzero(np.isin(where, list(unlaid or ())))
        nodes = np.sort(np.concatenate([room.nodes for room in rooms]))
        if not survey.has_aisles:
            nodes = np.arange(whole.first_stop, whole.first_remote)
        outlook = outlook_from(survey, plan, spaces, np.r_[self.departments, nodes], unlaid or {})
        stops, useful = nodes[nodes >= whole.first_stop], outlook.useful()
        outlook, stops = outlook.of(useful), stops[useful]
        self._places = np.r_[self.departments, nodes[nodes < whole.first_stop], stops]
        self.stops = stops  # As items of the whole site.
        self._index = {item: k for k, item in enumerate(self._places.tolist())}
        n = len(self.departments)
        self._first_stop = first_stop = len(self._places) - len(stops)
        self._remotes: dict[tuple, int] = {}  # Each one's point, then its listed doors.
        trips = self._trips(outlook, plan[:HIGH, stops])

        box, regions, neighbours = self._surroundings()
        self.shift = np.r_[box[:HIGH], box[:HIGH], 0][:, None]
        drawn = np.concatenate([room.drawn for room in rooms])
        own = survey.own_aisles(plan, spaces)
        spare = len(own) + (plan[0, whole.first_slot : whole.first_region] == NOWHERE).sum()
        slots = min(
            max(slots_for(n, 2 * len(nodes) + len(regions.boxes) // 8), len(own) + 2),
            max(int(spare) - reserved, len(own)),
        )
        first_remote, first_aisle = len(self._places), len(self._places) + len(self._remotes)
        first_slot = first_aisle + len(drawn)
        first_region = first_slot + slots
        points = np.reshape([remote[:HIGH] for remote in self._remotes], (-1, 2)).T
        given = np.zeros((WAY + 1, first_region + len(regions.boxes) + 1))
        given[:, :first_remote] = plan[:, self._places]
        given[:WAY, first_remote:first_aisle] = np.tile(points, (2, 1))
        given[:, first_aisle:first_slot], given[:WAY, first_region:-1] = (
            plan[:, drawn],
            regions.boxes.T,
        )
        given[:, :-1] -= self.shift
        given[:WAY, first_slot:first_region], given[WAY, first_slot:first_region] = NOWHERE, UNUSED
        pinned = np.ones(given.shape[1], bool)
        pinned[:n], pinned[first_slot:first_region] = whole.pinned[self.departments], False

        places = np.r_[whole.places[self._places], np.zeros(len(self._remotes), arrays.PLACE)]
        doors = {
            k: whole.listed_doors[first:end].tolist()
            for k, (first, end) in enumerate(places[["first_door", "end_door"]][:n].tolist())
        } | {k: list(remote[HIGH:]) for remote, k in self._remotes.items()}
        places["doors"][first_remote:] = arrays.BEHIND_STOPS
        at_stops = places[first_stop:first_remote]
        at_stops["piece"] = first_stop + pieces_of(outlook.ways)
        at_stops["required"] = arrays.CONNECTED * outlook.needed
        machines = is_machine(whole)[self.departments]
        gap = gaps(survey.clearance, machines, first_aisle, first_region, regions)
        first_wall = first_region + regions.first_wall
        gap[:n, first_wall : first_wall + neighbours] = survey.clearance
        floors = whole.floors - self.shift.T
        self.site = whole._replace(
            n=n,
            first_stop=first_stop,
            first_remote=first_remote,
            first_aisle=first_aisle,
            first_slot=first_slot,
            first_region=first_region,
            first_wall=first_wall,
            first_passage=first_region + regions.first_passage,
            floor=box[HIGH:] - box[:HIGH],
            places=places,
            sizes=whole.sizes[self.departments],
            listed_doors=by_place(places, "door", doors, arrays.LISTED_DOOR),
            flows=listed_flows(places, trips, n, whole.stranded),
            limits=by_place(places, "limit", self._limits(len(pinned) - 1), arrays.LIMIT),
            gap=gap,
            strips=whole.strips[self.departments] if len(whole.strips) else whole.strips,
            floors=floors,
            ways=outlook.ways,
            pinned=pinned,
            given=given,
        )
        self.plan = self.with_aisles(given, plan[:, own])

    def landing(self, stops: Collection[int]) -> "Part":
        """The same part, in which these stops must get an aisle."""
        part, places = copy.copy(self), self.site.places.copy()
        landed = self.site.first_stop + np.flatnonzero(np.isin(self.stops, list(stops)))
        places["required"][landed] = arrays.LANDED
        part.site = self.site._replace(places=places)
        return part

    def with_aisles(self, plan: Plan, aisles: Plan) -> Plan:
        """A plan of the part with these aisles, which are columns of the whole site's plan."""
        site, plan = self.site, plan.copy()
        aisles = aisles[:, : site.first_region - site.first_slot]
        plan[:, site.first_slot : site.first_region] = site.given[
            :, site.first_slot : site.first_region
        ]
        plan[:, site.first_slot : site.first_slot + aisles.shape[1]] = aisles - self.shift
        return plan

    def furnishing(self, plan: Plan) -> Furnishing:
        site = self.site
        slots = plan[:, site.first_slot : site.first_region]
        aisles = slots[:, slots[WAY] != UNUSED] + self.shift
        return Furnishing(self._spaces, self.departments, plan[:, : site.n] + self.shift, aisles)

    def _surroundings(self) -> tuple[Floats, Regions, int]:
        """The box, the regions, and how many of the first walls are departments next door."""
        survey, whole = self._survey, self._survey.site
        rooms = [survey.rooms[space] for space in self._spaces]
        boxes = np.array([room.box for room in rooms])
        box = np.r_[boxes[:, :HIGH].min(axis=0), boxes[:, HIGH:].max(axis=0)]
        free = shapely.union_all([room.shape for room in rooms])
        passages = shapely.Polygon()
        if len(whole.strips) and whole.strips[self.departments].any() and len(survey.passage_boxes):
            box += whole.deepest_strip * np.array([-1, -1, 1, 1])  # Strips may lie in corridors.
            passages = shapely.union_all(shapely.box(*survey.passage_boxes.T * whole.unit))
        bounds = np.array(free.bounds) if passages.is_empty else box * whole.unit
        rest = shapely.box(*bounds) - free
        others = np.setdiff1d(np.arange(whole.n), np.r_[self.departments, self._unsettled])
        rects = self._whole_plan[:WAY, others].T
        away = np.maximum(rects[:, :HIGH] - box[HIGH:], box[:HIGH] - rects[:, HIGH:]).max(axis=1)
        neighbours = rects[(away < survey.clearance) & (survey.clearance > 0)]
        regions = ordered_regions(
            np.unique(np.vstack([room.columns for room in rooms]), axis=0),
            np.vstack([neighbours, rectangles_of(rest - passages) / whole.unit]),
            rectangles_of(rest & passages) / whole.unit,
        )
        return box, regions, len(neighbours)

    def _trips(self, outlook: Outlook, stop_points: Floats) -> dict[Trip, float]:
        """The flows that the part can change, with remote places for their ends outside it."""
        whole, index = self._survey.site, self._index
        centres = centres_of(self._whole_plan, slice(whole.first_stop)).T.tolist()
        across = np.abs(stop_points[:, :, None] - stop_points[:, None]).sum(axis=0)
        np.fill_diagonal(across, FAR)
        weights: dict[Trip, float] = {}
        for _, i, j, measure, weight, access, _ in each_flow(whole).tolist():
            ends, otherwise = [index.get(i), index.get(j)], FAR
            if measure != arrays.ROUTED:
                if ends == [None, None]:
                    continue
                remotes = [tuple(centres[i]), tuple(centres[j])]
            else:
                legs = outlook.leaving[access, i], outlook.arriving[access, j]
                if ends == [None, None]:
                    otherwise = outlook.length(access, i, j)
                    through = (legs[0][:, None] + across + legs[1]).min(initial=FAR)
                    if through > otherwise - SHORT_CUT or through >= FAR:
                        continue
                    if otherwise < FAR:
                        otherwise = round(otherwise - legs[0].min() - legs[1].min(), 3)
                remotes = [
                    self._behind(legs[k], stop_points) if ends[k] is None else () for k in range(2)
                ]
            source, target = (
                self._remote(remote) if end is None else end
                for end, remote in zip(ends, remotes, strict=True)
            )
            if source != target:
                trip = Trip(source, target, measure, access, otherwise)
                weights[trip] = weights.get(trip, 0) + weight
        return weights

    def _behind(self, legs: Floats, stop_points: Floats) -> tuple:
        """A remote place at the nearest stop. What all its ways have in common is left out."""
        nearest = [k for k in np.argsort(legs)[:MOST_WAYS].tolist() if legs[k] < FAR]
        if not nearest:
            return 0.0, 0.0
        doors = [
            way_to_stop(self._first_stop + k, round(legs[k] - legs[nearest[0]], 3), arrays.BOTH)
            for k in nearest
        ]
        return *stop_points[:, nearest[0]].tolist(), *doors

    def _remote(self, remote: tuple) -> int:
        return self._remotes.setdefault(remote, len(self._places) + len(self._remotes))

    def _limits(self, origin: int) -> dict[int, list]:
        """The departments' rules. One outside the part counts as a constant, once it is placed."""
        whole, lists = self._survey.site, {}
        index = np.full(len(whole.pinned), origin)
        index[self.departments] = np.arange(len(self.departments))
        constants = (self._whole_plan - self.shift) * (index == origin)
        for k, i in enumerate(self.departments.tolist()):
            limits: Records = whole.limits[
                whole.places["first_limit"][i] : whole.places["end_limit"][i]
            ]
            limits = limits[~np.isin(limits["other"], self._unsettled)]
            limits["most"] += constants[limits["b_edge"], limits["b"]]
            limits["most"] -= constants[limits["a_edge"], limits["a"]]
            for field in ("a", "b", "other"):
                limits[field] = index[limits[field]]
            lists[k] = limits.tolist()
        return lists
