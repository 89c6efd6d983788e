"""Finding the floor in a sketch, and checking what was found. Lengths are in metres."""

from typing import Any

import numpy as np
import shapely
from shapely import Point, Polygon

from flpdesigner.io.building.enclosure import Enclosure, interior
from flpdesigner.io.building.frames import SMALLEST_HALL, groups, without_frames
from flpdesigner.io.building.layers import names_a_courtyard, role_of
from flpdesigner.io.building.options import BuildingOptions
from flpdesigner.io.building.shapes import (
    THICKEST_WALL,
    filled,
    grown,
    hull,
    joined,
    length_within,
    near,
    outlines,
    parts,
    polygons,
    sides,
    without_slivers,
)
from flpdesigner.io.building.sketch import Sketch
from flpdesigner.io.building.squaring import straightened
from flpdesigner.io.tables.options import Notice, counted

_ROOM_AREAS = (6, 60)  # Of a closed shape with no door: less is a shaft, and more a courtyard.


class NoFloor(Exception):
    """Its text says why, unless the walls simply enclose nothing."""


class Site:
    """The `floor` within its `shell`, among its `walls`. A `doubt` says why it may be wrong."""

    floor: Polygon
    shell: Polygon
    walls: Enclosure

    def __init__(self, sketch: Sketch, options: BuildingOptions, widest_door: float | None) -> None:
        self._sketch, self._options, self._widest_door = sketch, options, widest_door
        self.notices: list[Notice] = []
        self.doubt: str | None = None
        self.shapes = sketch.walls
        self._columns = sketch.column_symbols + [
            shape
            for layer, shapes in sketch.obstacles.items()
            if role_of(layer) != "obstacle"
            for shape in shapes
            if shape.length < 10
        ]
        if options.corners:
            self._take_outline(straightened(sketch.placed(np.array(options.corners))))
            return
        self._points = [
            Point(sketch.turned(np.array(point)))
            for point in options.rooms or filter(None, [options.inside])
        ]
        self._holes: list[Polygon] = []
        self._is_outlined = False
        self._enclose()
        if options.rooms:
            self._take_rooms()
        else:
            self._take_building()

    @property
    def own_walls(self) -> list[Any]:
        return near(self.walls.lines, self.floor, THICKEST_WALL) or [self.floor]

    @property
    def wall_thickness(self) -> float:
        """The mean of the outer wall; 0 if much of it is a single line."""
        if self.walls.thick_share(self.shell) < 0.6:
            return 0
        return float(self.shell.area - Polygon(self.floor.exterior).area) / self.shell.length

    def _take_outline(self, drawn: Any) -> None:
        if not (areas := filled(drawn)):
            raise NoFloor("the outline that was drawn has no area")
        self.floor = self.shell = areas[0]
        self.walls = Enclosure(self.shapes, self._widest_door)

    def _enclose(self) -> None:
        sketch, door = self._sketch, self._widest_door
        if sketch.wall_roles == {"outline"} and not self._points:
            self.walls = Enclosure(sketch.walls, door)
        else:
            point = next(iter(self._points), None)
            self.walls = without_frames(sketch.walls, self._columns, self._is_named, point, door)
            if self.walls.shapes != sketch.walls:
                self._note("a frame or a site's boundary around the building was left out")
        # A window or a door in a gap needs no lines of its own, but a front of glass has no jambs.
        fronts = sketch.openings["window"] + [s for s in sketch.openings["door"] if sides(s)[1] > 6]
        if fronts:
            closed = grown(joined([gap.area for gap in self.walls.gaps] + self.walls.shells), 0.5)
            fronts = [shape for shape in fronts if not closed.covers(shape)]
        if sum(shape.length for shape in fronts) > 5:
            self.walls = Enclosure(self.walls.shapes + fronts, door)
        self.shapes = self.walls.shapes
        self._bound_by_outline()

    @property
    def _is_named(self) -> bool:
        return None not in self._sketch.wall_roles

    def _bound_by_outline(self) -> None:
        """An outline counts where the walls leave much of it out, or go far beyond it."""
        outline = Enclosure(self._sketch.outline, self._widest_door)
        if not (shells := self._around_points(outline.shells)):
            return
        shell, own = shells[0], self._around_points(self.walls.shells)
        floor = max(outline.rooms_in(shell), key=lambda room: room.area)
        self._holes = [Polygon(ring) for ring in floor.interiors]
        if shell.area < hull(self.shapes).area / 4 and own:
            self._holes = []  # The outline of one room, or of something else.
        elif not own or not 0.8 < own[0].area / shell.area < 1.2:
            self.shapes = self._cut_to(grown(shell, 1e-3))
            self.walls = Enclosure([*self.shapes, shell.exterior], self._widest_door)
            self._is_outlined = True

    def _around_points(self, shapes: list[Polygon]) -> list[Polygon]:
        return near(shapes, self._points[0], 0) if self._points else shapes

    def _take_rooms(self) -> None:
        rooms = list(dict.fromkeys(map(self._room_at, self._points)))
        self.shell = self._around_points(self.walls.shells)[0]
        self.floor = interior(rooms, self.shell)
        if len(near(self._points, self.floor, 0)) < len(self._points):
            self._note("the chosen rooms do not all adjoin; the largest group is the floor")

    def _room_at(self, point: Point) -> Polygon:
        if not (rooms := near(self.walls.rooms, point, 0)):
            raise self._not_enclosed(point)
        return rooms[0]

    def _not_enclosed(self, point: Point) -> NoFloor:
        x, y = self._sketch.in_drawing(np.array(point.coords[0]))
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
        self.floor = interior(rooms, self.shell)
        if yards := [*self._holes, *self._courtyards(rooms)]:
            self.floor = max(polygons(self.floor.difference(joined(yards))), key=lambda p: p.area)
            self._note(f"{counted(len(yards), 'closed shape')} without a door taken as outside")
        if not self._points:
            self.doubt = self._doubt(yards)

    def _without_yards(self) -> Polygon | None:
        """Single lines around a building of thick walls are its terrace, ramp or fence."""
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
        if core is self.shell or not is_the_hall or self.walls.thick_share(core) < 0.6:
            return None
        return core

    def _cut_to(self, area: Polygon) -> list[Any]:
        shapely.prepare(area)
        kept = [shape for shape in self.shapes if area.covers(shape)]
        crossing = outlines(s for s in near(self.shapes, area, 0) if not area.covers(s))
        return kept + [p for line in crossing for p in parts(line & area) if p.length > 0]

    def _is_open_air(self, room: Polygon, shell: Polygon, body: Any) -> bool:
        exposed = room.exterior.intersection(grown(shell.exterior, 0.02)).difference(body)
        return bool(exposed.length > 0.4 * room.exterior.length) and not near(self._points, room, 0)

    def _courtyards(self, rooms: list[Polygon]) -> list[Polygon]:
        """Closed shapes that stand free, have no door, and are no rooms by name or size."""
        sketch = self._sketch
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
            is_thick = island.area - within[0].area > 0.18 * island.length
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
        """A layer called an outline's has no rooms on it, unless it has the whole plan."""
        return self._sketch.wall_roles == {"outline"} and not self.walls.gaps

    def _doubt(self, yards: list[Polygon]) -> str | None:
        is_bare = not (self._is_named or self._columns) and self.walls.solid.is_empty
        if is_bare and any(yard.area > 3 * SMALLEST_HALL for yard in yards):
            return "this may be a hall around a courtyard, or a site around a hall"
        if self._holds_a_building():
            return "this may be a hall with a building in it, or a walled yard around a hall"
        lines = self.walls.lines
        around = self.shell.buffer(THICKEST_WALL)
        beyond = 1 - length_within(lines, around) / sum(line.length for line in lines)
        if beyond > 0.55:
            return f"{beyond:.0%} of the walls lie outside the floor that was found"
        if len(near(self._columns, around, 0)) < len(self._columns) * 0.4 > 1:
            return "most of the columns lie outside the floor that was found"
        # Where the outer wall has too wide a gap, only the rooms along it are enclosed.
        closed = joined(self.walls.shells).buffer(0.1)
        loose = [line for line in lines if not closed.covers(line)]
        for group in groups(loose) if loose else ():
            span = hull(group)
            if span.distance(self.shell) < 1 and span.difference(closed).area > self.shell.area:
                return "walls that enclose nothing span more than the floor that was found"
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
        self.notices.append(Notice(text, "inside"))
