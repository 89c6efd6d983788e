"""A first layout of an intricate space: departments one by one, the largest first, along aisles.

Among many thin walls the annealer gets caught in small faults. This gives it a start without any,
or tells who does not fit. It knows nothing of flows and rules.
"""

from collections.abc import Iterator

import numpy as np

from flpdesigner.solvers.aisles.arrays import (
    HIGH,
    LISTED_DOORS,
    NO_DOORS,
    NOWHERE,
    TOUCHING,
    WAY,
    Floats,
    Plan,
    Site,
    live_aisles,
)
from flpdesigner.solvers.buildings.fits import free_rectangles, is_machine, strip_sizes
from flpdesigner.solvers.buildings.part import Part
from flpdesigner.solvers.buildings.rooms import Room
from flpdesigner.solvers.buildings.router import Router, Terminal

OPENED = 2.5  # Times the departments' area: so much floor gets aisles beforehand.
BRANCHES = 3  # New aisles that are tried for one department,
TARGETS = 4  # each towards the nearest of so many free rectangles.
DEEP = 0.7  # A department's front is this share of a square's side, if it may be, to save aisle.


def pack(part: Part, room: Room, trunk: Plan, clearance: float) -> tuple[Plan, list[int]]:
    """The plan with the departments placed along the trunk or new aisles, and those left over."""
    site, free = part.site, [rects - part.shift[:WAY].T for rects in room.rectangles]
    packing, left_over = _Packing(site, part.with_aisles(part.plan, trunk), free, clearance), []
    packing.open_up()
    for i in np.argsort(-site.places["area"][: site.n], kind="stable").tolist():
        if not (site.pinned[i] or packing.add(i)):
            left_over.append(i)
    return packing.plan, left_over


class _Packing:
    def __init__(self, site: Site, plan: Plan, free: list[Floats], clearance: float) -> None:
        self._site, self.plan, self._clearance = site, plan, clearance
        self._machines, self._strips = is_machine(site), strip_sizes(site)
        self._box = np.r_[0, 0, site.floor]
        pinned = plan[:WAY, np.flatnonzero(site.pinned[: site.n])].T
        walls = np.vstack([plan[:WAY, site.first_wall : -1].T, pinned])
        columns = plan[:WAY, site.first_region : site.first_wall].T
        self._solid = np.vstack([walls, columns])  # What aisles must avoid.
        self._free = free[: 1 + self._machines.any()]  # The rectangles for areas, and for machines.
        self._take(plan[:WAY, live_aisles(site, plan)].T)

    def open_up(self) -> None:
        """Lead aisles to both ends of each large free rectangle, before departments bar the way."""
        site, width = self._site, self._site.width
        areas = site.places["area"][: site.n]
        side, rects, opened = np.sqrt(areas.max(initial=0)), self._free[0], 0.0
        while len(rects) and opened < OPENED * areas.sum():
            rect, size = rects[0], rects[0, HIGH:] - rects[0, :HIGH]
            if size.prod() < 2 * areas.mean():
                break
            along, depth = int(size.argmax()), size.min()
            # A row of departments on each side of an aisle, or on one side if it is narrow.
            bands = int((depth + side / 2) / (2 * side + width))
            lines = [[rect[1 - along] + (k + 0.5) * depth / bands] for k in range(bands)]
            beside_walls = [rect[1 - along] + width / 2, rect[1 - along + HIGH] - width / 2]
            for choices in lines or [beside_walls]:
                for end in (rect[along] + side / 2.5, rect[along + HIGH] - side / 2.5):
                    self._reach(rect, along, end, choices, side)
            rects, opened = self._cut(rects, rect[None]), opened + size.prod()

    def _reach(self, rect: Floats, along: int, end: float, lines: list[float], side: float) -> None:
        """Lead an aisle to this end of one of the lines, unless one is near it already."""
        points = np.array([(end, line) for line in lines])[:, :: -1 if along else 1]
        aisles = self.plan[:WAY, live_aisles(self._site, self.plan)].T
        away = np.maximum(aisles[:, :HIGH] - points[:, None], points[:, None] - aisles[:, HIGH:])
        borders = np.maximum(aisles[:, :HIGH] - rect[HIGH:], rect[:HIGH] - aisles[:, HIGH:]).max(1)
        if not ((away.max(axis=2) < side * 0.4) & (borders <= TOUCHING)).any():
            ends = 1 << along | 1 << along + HIGH
            self._branch([Terminal(point, self._site.width, ends) for point in points])

    def add(self, i: int) -> bool:
        for attempt in range(BRANCHES + 1):
            spots = list(self._spots(i))
            if spots:
                self._put(i, *min(spots, key=lambda spot: spot[0])[1:])
                return True
            if attempt == BRANCHES or not self._branch_for(i):
                break
        return False

    def _cut(self, rects: Floats, obstacles: Floats) -> Floats:
        return free_rectangles(rects, obstacles, self._site.sizes.min(initial=1))

    def _take(self, boxes: Floats) -> None:
        self._free = [self._cut(rects, boxes) for rects in self._free]

    def _put(self, i: int, footprint: Floats, edge: int) -> None:
        strips = self._site.strips
        inset = np.roll(strips[i], int(footprint[WAY])) if len(strips) else np.zeros(WAY)
        self.plan[:, i] = footprint + np.r_[inset * [1, 1, -1, -1], 0]
        if inset[edge] <= self._site.width and self._site.places[i]["doors"] != NO_DOORS:
            # It must touch the aisle, on which that strip may lie.
            self.plan[edge % 2 : WAY : HIGH, i] -= inset[edge] * (1 if edge < HIGH else -1)
        self._solid = np.vstack([self._solid, self.plan[:WAY, i]])
        self._take(footprint[None, :WAY] + self._clearance * np.array([-1, -1, 1, 1]))

    def _shapes(self, i: int, edge: int, span: float, depth: float) -> Iterator[tuple[float, ...]]:
        """Front, depth and turn, with strips, in which it fits with this edge at the aisle."""
        site, place, along = self._site, self._site.places[i], 1 - edge % 2
        turns = [0, 1]
        if place["doors"] == LISTED_DOORS:
            turn = (edge - site.listed_doors[place["first_door"]]["edge"]) % 4
            turns = [turn] if place["rotatable"] or not turn else []
        for turn in turns:
            extra = self._strips[i, :, turn % 2]
            least, most = site.sizes[i, along, turn % 2]
            least = max(least, place["area"] / max(depth - extra[1 - along], TOUCHING))
            most = min(most, span - extra[along])
            if least <= most + TOUCHING / 4:
                front = max(min(DEEP * np.sqrt(place["area"]), most), least)
                deep = place["area"] / front + extra[1 - along]
                yield front + extra[along], deep, turn * place["rotatable"]

    def _spots(self, i: int) -> Iterator[tuple[float, Floats, int]]:
        """Each place along an aisle: the area of its free rectangle, its footprint, its front."""
        site, rects = self._site, self._free[-1 if self._machines[i] else 0]
        rects = rects[
            (rects[:, HIGH:] - rects[:, :HIGH]).prod(1) > site.places["area"][i] - TOUCHING
        ]
        aisles = self.plan[:WAY, live_aisles(site, self.plan)].T
        for edge in range(WAY):
            along = 1 - edge % 2
            low = np.maximum(rects[:, None, along], aisles[:, along])
            high = np.minimum(rects[:, None, along + HIGH], aisles[:, along + HIGH])
            meets = np.abs(rects[:, None, edge] - aisles[:, edge ^ HIGH]) <= TOUCHING
            meets &= high - low >= site.width - TOUCHING
            fronts = [(rects[k], low[k, m]) for k, m in np.argwhere(meets).tolist()]
            if site.places[i]["doors"] == NO_DOORS:
                fronts = [(rect, rect[along]) for rect in rects]
            for rect, first in fronts:
                size = rect[HIGH:] - rect[:HIGH]
                for front, depth, turn in self._shapes(i, edge, size[along], size[1 - along]):
                    start = max(rect[along], first + min(site.width, front) - front)
                    if site.places[i]["doors"] == LISTED_DOORS:  # Wherever on the side its door is.
                        start = max(start, min(first, rect[along + HIGH] - front))
                    spot = np.r_[rect, turn]
                    spot[along:WAY:HIGH] = start, start + front
                    spot[edge ^ HIGH] = rect[edge] + (depth if edge < HIGH else -depth)
                    yield size.prod(), spot, edge

    def _branch_for(self, i: int) -> bool:
        """Lay aisles to a corner of a free rectangle that holds the department beside one."""
        width, terminals, rooms = self._site.width, list[Terminal](), 0
        for rect in self._free[-1 if self._machines[i] else 0]:
            size, known = rect[HIGH:] - rect[:HIGH], len(terminals)
            for edge in range(WAY):
                along = 1 - edge % 2
                if any(self._shapes(i, edge, size[along], size[1 - along] - width)):
                    for at in (rect[along] + width / 2, rect[along + HIGH] - width / 2):
                        point = np.array([at, rect[edge]])[:: -1 if along else 1]
                        terminals.append(Terminal(point, width, 1 << edge))
            if (rooms := rooms + (len(terminals) > known)) == TARGETS:
                break
        return self._branch(terminals)

    def _branch(self, terminals: list[Terminal]) -> bool:
        site = self._site
        aisles = self.plan[:, live_aisles(site, self.plan)]
        new = Router(self._box, self._solid, site.width, terminals, aisles).branch()
        slots = site.first_slot + np.flatnonzero(
            self.plan[0, site.first_slot : site.first_region] == NOWHERE
        )
        if not 0 < new.shape[1] <= len(slots):
            return False
        self.plan[:, slots[: new.shape[1]]] = new
        self._take(new[:WAY].T)
        return True
