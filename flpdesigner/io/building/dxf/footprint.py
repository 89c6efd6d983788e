"""Proposes which of a sketch's enclosed faces are the floor. Lengths are in metres."""

from typing import Any

import numpy as np
import shapely
from shapely import Point, Polygon

from flpdesigner.io.building.dxf.enclosure import Enclosure
from flpdesigner.io.building.dxf.frames import SMALLEST_HALL, without_frames
from flpdesigner.io.building.dxf.sketch import Sketch
from flpdesigner.io.building.options import BuildingOptions
from flpdesigner.io.building.shapes import (
    THICKEST_WALL,
    filled,
    groups,
    grown,
    hull,
    interior,
    joined,
    length_within,
    near,
    opened,
    outlines,
    parts,
    polygons,
    segments,
    sides,
    united,
    without_slivers,
)
from flpdesigner.io.building.squaring import straightened
from flpdesigner.io.building.words import names_a_courtyard, role_of
from flpdesigner.io.tables.options import Caveat, counted

_ROOM_AREAS = (6, 60)  # Of a closed shape with no door: less is a shaft, and more a courtyard.

_WIDEST_APRON = 3
_WIDEST_DOOR_SYMBOL, _SHORTEST_FRONT = 6, 5  # A longer door, or so much glass, is a wall.
_MOSTLY_THICK = 0.6  # Of an outer wall's length.
_EXPOSED = 0.4  # A face with more of its edge in single outer lines is in the open air.
_OUTER_WALL = 0.18  # The least thickness of a courtyard's wall.
_MOST_WALLS_BEYOND, _FEWEST_COLUMNS_WITHIN = 0.55, 0.4  # Shares that raise no question.
_LONGEST_COLUMN_EDGE = 10
_SMALLEST_PLAN = 0.2  # Of the largest outline's area. A smaller one is a shed.
_MOST_LEFT_OUT = 0.2  # Of the floor's area. More of the drawn building raises a question.


class NoFloor(Exception):
    """No floor was found. Its text says why, unless the walls simply enclose nothing."""


class Footprint:
    """A building's `floor` within its `shell`, among its `walls`.

    A `doubt` says why it may be wrong. `plans` are the outlines on the sheet that rival its own,
    with its own, and `everything` is what the lines enclose before frames and yards are left out.
    """

    floor: Polygon
    shell: Polygon
    walls: Enclosure

    def __init__(self, sketch: Sketch, options: BuildingOptions, widest_door: float | None) -> None:
        self.sketch, self._widest_door = sketch, widest_door
        self.everything = Enclosure(sketch.walls, widest_door)
        self.plans: list[Polygon] = []
        self.notices: list[Caveat] = []
        self.doubt: str | None = None
        self.shapes = sketch.walls
        self._columns = sketch.column_symbols + [
            shape
            for layer, shapes in sketch.obstacles.items()
            if role_of(layer) not in ("obstacle", "stairs", "lift")
            for shape in shapes
            if shape.length < _LONGEST_COLUMN_EDGE
        ]
        if options.corners:
            self._take_outline(straightened(sketch.placed(np.array(options.corners))))
            return
        point = next(iter(options.rooms), options.inside)
        self._points = [sketch.squaring.point(point)] if point else []
        self._holes: list[Polygon] = []
        self._is_outlined = False
        self._enclose()
        self._take_building()

    @property
    def own_walls(self) -> list[Any]:
        return near(self.walls.lines, self.floor, THICKEST_WALL) or [self.floor]

    @property
    def wall_thickness(self) -> float:
        """The mean thickness of the outer wall; 0 if much of it is a single line."""
        if self.walls.thick_share(self.shell) < _MOSTLY_THICK:
            return 0
        return float(self.shell.area - Polygon(self.floor.exterior).area) / self.shell.length

    def _take_outline(self, drawn: Any) -> None:
        if not (areas := filled(drawn)):
            raise NoFloor("the outline that was drawn has no area")
        self.floor = self.shell = areas[0]
        self.walls = self.everything

    def _enclose(self) -> None:
        sketch, door = self.sketch, self._widest_door
        if sketch.wall_roles == {"outline"} and not self._points:
            self.walls = self.everything
        else:
            point = next(iter(self._points), None)
            self.walls = without_frames(self.everything, self._columns, self._is_named, point, door)
            if self.walls.shapes != sketch.walls:
                self._note("a frame or a site's boundary around the building was left out")
        # A window or a door in a gap needs no lines of its own, but a front of glass has no jambs.
        fronts = sketch.openings["window"] + [
            s for s in sketch.openings["door"] if sides(s)[1] > _WIDEST_DOOR_SYMBOL
        ]
        if fronts:
            built = [gap.area for gap in self.walls.gaps] + self.walls.shells
            closed = joined([grown(shape, 0.5) for shape in built])
            fronts = [shape for shape in fronts if not closed.covers(shape)]
        if sum(shape.length for shape in fronts) > _SHORTEST_FRONT:
            self.walls = Enclosure(self.walls.shapes + fronts, door)
        outline = Enclosure(sketch.outline, door)
        if self._adjoins_rooms(outline):
            self.walls = Enclosure(self.walls.shapes + sketch.outline, door)
            outline = Enclosure([])
        self.shapes = self.walls.shapes
        shells = max(
            self.walls.shells, outline.shells, key=lambda found: sum(s.area for s in found)
        )
        if not self._points:
            self.plans = [s for s in shells if s.area >= _SMALLEST_PLAN * shells[0].area]
        self._bound_by(outline)

    @property
    def _is_named(self) -> bool:
        return None not in self.sketch.wall_roles

    def _adjoins_rooms(self, outline: Enclosure) -> bool:
        """Whether the outline is one more room among the others, as a hallway on layer HALL is."""
        rooms, own = joined(self.walls.shells), joined(outline.shells)
        is_beside = own.intersects(grown(rooms, 0.1)) and (own & rooms).area < own.area / 10
        return bool(is_beside and own.area < rooms.area)

    def _bound_by(self, outline: Enclosure) -> None:
        """Take the outline as the edge, if the walls leave much of it out or go far beyond it."""
        if not (shells := self._around_points(outline.shells)):
            return
        shell, own = shells[0], self._around_points(self.walls.shells)
        floor = max(outline.rooms_in(shell), key=lambda room: room.area)
        self._holes = [Polygon(ring) for ring in floor.interiors]
        if shell.area < hull(self.shapes).area / 4 and own:
            self._holes = []  # The outline of one room, or of something else.
        elif not own or _differ(own[0], shell):
            self.shapes = self._cut_to(grown(shell, 1e-3))
            self.walls = Enclosure([*self.shapes, shell.exterior], self._widest_door)
            self._is_outlined = True

    def _around_points(self, shapes: list[Polygon]) -> list[Polygon]:
        return near(shapes, self._points[0], 0) if self._points else shapes

    def _not_enclosed(self, point: Point) -> NoFloor:
        x, y = self.sketch.squaring.to_file(np.array(point.coords[0]))
        return NoFloor(f"the point {x:.10g}, {y:.10g} lies in no room that walls enclose")

    def _take_building(self) -> None:
        shells = self._around_points(self.walls.shells)
        if not shells and self._points:
            raise self._not_enclosed(self._points[0])
        if not shells:
            raise NoFloor
        if len(shells) > 1:
            self._note(f"the largest of {len(shells)} outlines is the floor")
        self.shell = shells[0]
        if core := self._without_yards():
            self._note("what single lines enclose outside the outer wall was left out")
            self.shapes = self._cut_to(grown(core, 0.02))
            self.walls = Enclosure(self.shapes, self._widest_door)
            self.shell = next(iter(self.walls.shells), core)
        if not (rooms := self.walls.rooms_in(self.shell)):
            raise NoFloor
        self.floor = interior(rooms, self.shell)[0]
        if yards := [*self._holes, *self._courtyards(rooms)]:
            self.floor = max(polygons(self.floor.difference(joined(yards))), key=lambda p: p.area)
            self._note(f"{counted(len(yards), 'closed shape')} without a door taken as outside")
        if not self._points:
            self.doubt = self._doubt(yards)

    def _without_yards(self) -> Polygon | None:
        """The shell without what single lines add to thick walls: a terrace, a ramp or a fence."""
        if self._is_outlined or self.walls.solid.is_empty:
            return None
        body = grown(self.walls.solid, 0.01)
        core, kept = self.shell, self.walls.rooms_in(self.shell)
        while open_air := [room for room in kept if self._is_open_air(room, core, body)]:
            kept = [room for room in kept if room not in open_air]
            left = filled(without_slivers(core.difference(joined(open_air))))
            if not kept or not left:
                return None
            core = left[0]
        is_the_hall = (
            core.area > self.shell.area / 2
            or len(near(self._columns, core, 0)) > max(1, 0.9 * len(self._columns))
            or (core.area >= 2 * SMALLEST_HALL and not self._is_named)
        )
        if core is self.shell or not is_the_hall or self.walls.thick_share(core) < _MOSTLY_THICK:
            return None
        return core

    def _cut_to(self, area: Polygon) -> list[Any]:
        shapely.prepare(area)
        kept = [shape for shape in self.shapes if area.covers(shape)]
        crossing = outlines(s for s in near(self.shapes, area, 0) if not area.covers(s))
        return kept + [p for line in crossing for p in parts(line & area) if p.length > 0]

    def _is_open_air(self, room: Polygon, shell: Polygon, body: Any) -> bool:
        exposed = room.exterior.intersection(grown(shell.exterior, 0.02)).difference(body)
        return bool(exposed.length > _EXPOSED * room.exterior.length) and not near(
            self._points, room, 0
        )

    def _courtyards(self, rooms: list[Polygon]) -> list[Polygon]:
        """Closed shapes that stand free, have no door, and are no rooms by name or size."""
        sketch = self.sketch
        doors = [gap.line for gap in self.walls.gaps] + sketch.openings["door"]
        doors += [leaf for swing in sketch.swings for leaf in swing.leaves]
        outer_is_thick = self.walls.thick_share(self.shell) > 0.5
        found = []
        for island in (Polygon(ring) for room in rooms for ring in room.interiors):
            within = near(rooms, island.buffer(-0.005), 0)
            if len(within) != 1 or near(self._points, island, 0):
                continue
            texts = [text for text, at in sketch.texts if island.contains(at)]
            is_room_sized = _ROOM_AREAS[0] <= within[0].area < _ROOM_AREAS[1]
            # A courtyard's walls are outer walls, and are drawn like the others.
            is_thick = island.area - within[0].area > _OUTER_WALL * island.length
            is_unlike = (
                is_thick != outer_is_thick or (island.area > within[0].area + 0.1) != is_thick
            )
            is_room = texts or near(doors, island, 0.1) or is_room_sized
            is_room = is_room or (is_unlike and within[0].area >= _ROOM_AREAS[0])
            if any(map(names_a_courtyard, texts)) or (
                within[0].area >= 2 and (not is_room or self._has_no_rooms())
            ):
                found.append(island)
        return found

    def _has_no_rooms(self) -> bool:
        """Whether all lines are on a layer named as an outline, and show no doors."""
        return self.sketch.wall_roles == {"outline"} and not self.walls.gaps

    def _doubt(self, yards: list[Polygon]) -> str | None:
        is_bare = not (self._is_named or self._columns) and self.walls.solid.is_empty
        if is_bare and any(yard.area > 3 * SMALLEST_HALL for yard in yards):
            return "this may be a hall around a courtyard, or a site around a hall"
        if self._holds_a_building():
            return "this may be a hall with a building in it, or a walled yard around a hall"
        apart = joined(self.walls.rooms_in(self.shell)).difference(Polygon(self.floor.exterior))
        if (share := apart.area / self.floor.area) > _MOST_LEFT_OUT:
            return f"rooms with {share:.0%} more area are cut off from the floor that was found"
        lines = self.walls.lines
        around = joined([self.shell, *self.plans]).buffer(THICKEST_WALL)
        beyond = 1 - length_within(lines, around) / sum(line.length for line in lines)
        if beyond > _MOST_WALLS_BEYOND:
            return f"{beyond:.0%} of the walls lie outside the floor that was found"
        if len(near(self._columns, around, 0)) < len(self._columns) * _FEWEST_COLUMNS_WITHIN > 1:
            return "most of the columns lie outside the floor that was found"
        # Where the outer wall has too wide a gap, only the rooms along it are enclosed.
        found = [Polygon(self.floor.exterior), *self.plans[1:], *filled(united(self.walls.rooms))]
        closed = shapely.union_all(shapely.buffer(found, THICKEST_WALL, quad_segs=2))
        shapely.prepare(closed)
        edges = shapely.linestrings(segments(lines))
        for group in groups([edge for edge in edges if not closed.covers(edge)]):
            span = hull(group)
            left_out = span.difference(closed).area / self.floor.area
            if span.distance(self.shell) < 1 and left_out > _MOST_LEFT_OUT:
                return f"walls that enclose nothing span {left_out:.0%} more than the floor found"
        return None

    def _holds_a_building(self) -> bool:
        """Whether much of the floor lies within walls that stand free, as thick as outer ones."""
        least = max(3 * SMALLEST_HALL, self.floor.area / 10)
        rooms = self.walls.rooms_in(self.shell)
        around = max(rooms, key=lambda room: room.area * bool(room.interiors))
        for island in map(Polygon, around.interiors):
            if island.area > least and self.floor.contains(island.representative_point()):
                held = len(near(self._columns, island, 0))
                thickness = self.walls.solid.intersection(island).area / island.length
                if thickness > 0.9 * self.wall_thickness > 0 and held >= len(self._columns) * 0.9:
                    return True
        return False

    def _note(self, text: str) -> None:
        self.notices.append(Caveat(text, "mark"))


def _differ(walled: Polygon, outline: Polygon) -> bool:
    """Whether two edges of a building differ by more than an apron or the thickness of a wall."""
    return bool(
        opened(walled.symmetric_difference(outline), _WIDEST_APRON).area > outline.area / 10
    )
