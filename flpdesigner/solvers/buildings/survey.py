"""What the search works out once about a building: its spaces, and the ways that may link them."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from flpdesigner.model import Project
from flpdesigner.solvers.aisles.arrays import (
    ANY_DOORS,
    BEHIND_STOPS,
    ENTRANCE,
    FAR,
    HIGH,
    LISTED_DOORS,
    NOWHERE,
    WAY,
    Floats,
    Ints,
    Plan,
    Site,
    centres_of,
)
from flpdesigner.solvers.aisles.network.state import DOORS, new_network
from flpdesigner.solvers.aisles.network.trips import connect_as_it_is
from flpdesigner.solvers.buildings.rooms import Room, room_shapes

SMALL_SPACE = 5.0  # In mean departments. An aisle right through takes much of such a room,
THROUGH_A_ROOM = 6.0  # so it counts as this much longer.
TIE_BREAK = 1e-4  # Links differ by up to so much, so that only one of two equal ways is taken.


class Link(NamedTuple):
    """An aisle that could join two nodes within a space."""

    start: int
    end: int
    space: int
    length: float


def closed_over(table: NDArray[np.floating], vias: Iterable[int]) -> None:
    """Shorten the ways of a square table by those that pass the `vias` (Floyd and Warshall)."""
    for via in vias:
        np.minimum(table, table[:, via, None] + table[via], out=table)


class Survey:
    """The rooms of a site, and how far their nodes are from each other once aisles join them.

    Tables of nodes are indexed from the first entrance, which is item `site.n`.
    """

    def __init__(self, project: Project, site: Site) -> None:
        self.site, self._building = site, project.building
        self.has_aisles = project.aisles is not None
        self.lays_aisles = site.first_slot < site.first_region
        self.aisles_are_scarce = project.aisles is not None and project.aisles.most is not None
        self.clearance = project.clearance / site.unit
        self.passage_boxes = site.given[:WAY, site.first_passage : -1].T
        items = np.flatnonzero(site.pinned[: site.first_slot])
        if not self.has_aisles:
            items = items[items < site.n]
        behind = np.flatnonzero(site.places["doors"] == BEHIND_STOPS)
        items = np.setdiff1d(items, np.r_[behind, self.stops_of(behind)])
        shapes = list(room_shapes(project))
        self._shapes = shapely.STRtree(shapes)
        spaces = self.spaces_of(site.given, items)
        columns = np.array([(r.x, r.y, r.right, r.top) for r in self._building.columns], float)
        self.rooms = [
            Room(site, shape, columns.reshape(-1, 4) / site.unit, items[spaces == number])
            for number, shape in enumerate(shapes)
        ]

    @cached_property
    def links(self) -> list[Link]:
        return list(self._links())

    @property
    def root(self) -> int | None:
        """The node that everything must be connected with."""
        return self._reach[0]

    @property
    def reached(self) -> NDArray[np.bool_]:
        """[room]: whether it can be connected with the root."""
        return self._reach[1]

    def stops_of(self, places: Ints) -> Ints:
        """The stop of each of these entrances, which lie in corridors."""
        return self.site.listed_doors["stop"][self.site.places["first_door"][places]]

    def spaces_of(self, plan: Plan, items: Ints | slice) -> Ints:
        """The space of each item's centre; −1 within a wall."""
        points = shapely.points(centres_of(plan, items).T * self.site.unit)
        found = np.full(len(points), -1, np.int64)
        which, spaces = self._shapes.query(points, "dwithin", self._building.slack)
        found[which] = spaces
        return found

    def own_aisles(self, plan: Plan, spaces: Iterable[int]) -> Ints:
        """The slots of the layout's aisles in these spaces."""
        slots = np.arange(self.site.first_slot, self.site.first_region)
        slots = slots[plan[0, slots] != NOWHERE]
        return slots[np.isin(self.spaces_of(plan, slots), list(spaces))]

    def links_between(self, access: int, starts: Ints, ends: Ints) -> list[list[Link]]:
        """The links on the shortest way from each of these nodes to its end."""
        table, n, (s, t) = self.distances[access], self.site.n, self._link_ends
        taken = []
        for a, b in zip((starts - n).tolist(), (ends - n).tolist(), strict=True):
            around = np.minimum(table[a, s] + table[b, t], table[a, t] + table[b, s])
            on_way = (around + self._counted - table[a, b] < TIE_BREAK * 1e-5) & (table[a, b] < FAR)
            taken.append([self.links[k] for k in np.flatnonzero(on_way).tolist()])
        return taken

    def landable(self, space: int) -> Ints:
        """The room's nodes that one of the planner's aisles meets, or a new one could."""
        room = self.rooms[space]
        met = np.zeros(len(room.nodes), bool)
        if len(room.drawn):
            met |= np.diagonal(self._along_drawn_aisles)[room.nodes - self.site.n] < FAR
        if self.lays_aisles and len(room.nodes):
            met |= [room.router.lands(k) for k in range(len(room.nodes))]
        return room.nodes[met]

    def entry_of(self, space: int) -> int | None:
        """The room's node that is nearest to the root."""
        nodes, n = self.rooms[space].nodes, self.site.n
        if self.root is None or not len(nodes):
            return None
        return int(nodes[self.distances[0, self.root - n, nodes - n].argmin()])

    def _links(self) -> Iterable[Link]:
        site = self.site
        along_drawn = self._along_drawn_aisles
        for number, room in enumerate(self.rooms):
            if len(room.nodes) > 1:
                lengths = along_drawn[np.ix_(room.nodes - site.n, room.nodes - site.n)]
                if self.lays_aisles:
                    lengths = np.minimum(lengths, room.router.lengths())
                for k, m in np.argwhere(np.triu(lengths < FAR, 1)).tolist():
                    yield Link(int(room.nodes[k]), int(room.nodes[m]), number, lengths[k, m])

    @cached_property
    def _along_drawn_aisles(self) -> Floats:
        """[node, node]: the ways that need only the planner's aisles."""
        site = self.site
        entrances, stops = site.first_stop - site.n, site.first_remote - site.first_stop
        table = np.full((entrances + stops,) * 2, np.inf)
        if site.first_aisle < site.first_slot:
            apart = site._replace(
                ways=np.float32(FAR) * (1 - np.eye(stops, dtype=np.float32))[None]
            )
            network = new_network(apart)
            connect_as_it_is(apart, site.given, network)
            table[entrances:, entrances:] = network.between[0, 0, 1 : stops + 1, 1 : stops + 1]
            points = site.given[:HIGH, site.n : site.first_remote]
            met = network.faults[0, site.n : site.first_remote] == 0
            met[entrances:] = network.counts[0, DOORS, site.first_stop : site.first_remote] > 0
            rough = np.abs(points[:, :entrances, None] - points[:, None]).sum(axis=0)
            table[:entrances] = np.where(np.outer(met[:entrances], met), rough, np.inf)
            np.fill_diagonal(table, np.where(met, 0, np.inf))
        return table

    @cached_property
    def _counted(self) -> Floats:
        """[link]: the length that it counts as."""
        rooms = [self.rooms[link.space] for link in self.links]
        small = np.array([room.area < SMALL_SPACE and not len(room.drawn) for room in rooms], bool)
        ties = TIE_BREAK * np.random.default_rng(0).random(len(rooms))
        return np.array([link.length for link in self.links]) + THROUGH_A_ROOM * small + ties

    @cached_property
    def _link_ends(self) -> Ints:
        return np.array([link[:2] for link in self.links], int).reshape(-1, 2).T - self.site.n

    @cached_property
    def distances(self) -> Floats:
        """[access, node, node]: the shortest ways, if every link had its aisle."""
        site = self.site
        first, count = site.first_stop - site.n, site.first_remote - site.n
        tables = np.full((len(site.ways), count, count), FAR)
        tables[:, first:, first:] = site.ways
        tables[:, np.arange(first), np.arange(first)] = 0
        s, t = self._link_ends
        for table in tables:
            is_open = np.diagonal(table) == 0
            lengths = np.minimum(table[s, t], np.where(is_open[s] & is_open[t], self._counted, FAR))
            table[s, t] = table[t, s] = lengths
            closed_over(table, np.unique([s, t]).tolist())
        return tables

    @cached_property
    def _reach(self) -> tuple[int | None, NDArray[np.bool_]]:
        site, rooms, n = self.site, self.rooms, self.site.n
        needs_doors = np.isin(
            site.places["doors"], (ANY_DOORS, LISTED_DOORS, ENTRANCE, BEHIND_STOPS)
        )
        if not needs_doors.any():
            return None, np.ones(len(rooms), bool)
        count = site.first_remote - n
        piece = (self.distances[0] < FAR).argmax(axis=1) if count else np.zeros(0, int)
        within = np.zeros((count + len(rooms), len(rooms)), bool)  # [piece, room]
        for number, room in enumerate(rooms):
            within[piece[room.nodes - n] if len(room.nodes) else count + number, number] = True
        if site.first_stop > n:
            root = (
                n if site.places["doors"][n] == ENTRANCE else int(self.stops_of(np.array([n]))[0])
            )
            return root, within[piece[root - n]]
        tied = [len(room.drawn) + needs_doors[room.pinned].sum() for room in rooms]
        areas = np.array([room.area for room in rooms])
        best = int((within @ (areas + areas.sum() * np.array(tied))).argmax())
        nodes = rooms[int((areas * within[best]).argmax())].nodes
        nodes = nodes[piece[nodes - n] == best]
        return int(nodes[0]) if len(nodes) else None, within[best]

    def contains(self, space: int, points: Floats) -> NDArray[np.bool_]:
        """Whether each point, [axis, point], lies on the room's free floor."""
        room = self.rooms[space]
        pins = self.site.given[:WAY, room.pinned, None]
        taken = ((pins[:HIGH] < points[:, None]) & (points[:, None] < pins[HIGH:])).all(axis=0)
        return shapely.contains_xy(room.shape, *points * self.site.unit) & ~taken.any(axis=0)
