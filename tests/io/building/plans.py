"""Invented floor plans, drawn as people draw them. The hall is 30 × 20 m inside."""

from dataclasses import replace

import shapely
from shapely import affinity

from flpdesigner.io.building.dxf.drawing import parse_drawing
from flpdesigner.io.building.options import BuildingOptions
from flpdesigner.io.building.plan import plan_building, with_building
from flpdesigner.model import Aisles, Department, Project
from flpdesigner.model.reach import unreached_rooms
from tests.io.building.drawings import as_bytes, box, new_drawing

HALL = box(0, 0, 30, 20)
# Each takes a piece out of the outer wall.
DOOR, GATE = shapely.box(14, -2, 15, 0), shapely.box(30, 6, 32, 11)


def wall(*cuts, thickness=0.3, inner=(), inside=HALL):
    room = shapely.Polygon(inside)
    ring = room.buffer(thickness, join_style="mitre").difference(room)
    whole = shapely.union_all([ring, *(shapely.box(*piece) for piece in inner)])
    return whole.difference(shapely.union_all(cuts))


class Plan:
    """Takes metres, and draws millimetres, turned by `angle` and rounded."""

    def __init__(self, angle=0, origin=(0, 0)):
        self.document, self.space = new_drawing(units=4)
        self._angle, self._origin = angle, origin

    def at(self, x, y):
        point = affinity.rotate(shapely.Point(x, y), self._angle, (0, 0))
        return round(1000 * (point.x + self._origin[0])), round(1000 * (point.y + self._origin[1]))

    def line(self, *points, layer="WALL", close=False, **attributes):
        points = [self.at(*point) for point in points]
        self.space.add_lwpolyline(points, close=close, dxfattribs={"layer": layer, **attributes})
        return self

    def loop(self, points, layer="WALL", **attributes):
        return self.line(*points, layer=layer, close=True, **attributes)

    def loops(self, area, layer="WALL"):
        for ring in shapely.get_rings(shapely.get_parts(area)):
            self.loop(ring.coords[:-1], layer)
        return self

    def strokes(self, area, layer="WALL", longer_than=0):
        for ring in shapely.get_rings(shapely.get_parts(area)):
            for start, end in zip(ring.coords[:-1], ring.coords[1:], strict=True):
                if shapely.LineString([start, end]).length > longer_than:
                    self.space.add_line(self.at(*start), self.at(*end), {"layer": layer})
        return self

    def hatch(self, area, layer="WALL"):
        hatch = self.space.add_hatch(dxfattribs={"layer": layer})
        for ring in shapely.get_rings(shapely.get_parts(area)):
            hatch.paths.add_polyline_path([self.at(*point) for point in ring.coords], flags=0)
        return self

    def circle(self, x, y, radius, layer="WALL"):
        self.space.add_circle(self.at(x, y), 1000 * radius, {"layer": layer})
        return self

    def swing(self, x, y, width, inwards=True, layer="WALL"):
        """Of a door in a wall along x, hinged at its left jamb."""
        start = self._angle + (0 if inwards else -90)
        self.space.add_arc(
            self.at(x, y), 1000 * width, start, start + 90, dxfattribs={"layer": layer}
        )
        return self.line((x, y), (x, y + (width if inwards else -width)), layer=layer)

    def text(self, x, y, text):
        self.space.add_text(text, dxfattribs={"insert": self.at(x, y)})
        return self

    def columns(self, layer="COLUMNS"):
        """Two, of 0.32 m² together."""
        return self.loop(box(9.8, 9.8, 0.4, 0.4), layer).loop(box(19.8, 9.8, 0.4, 0.4), layer)

    def axes(self, layer):
        for x in (0, 10, 20, 30):
            self.line((x, -3), (x, 23), layer=layer).circle(x, 23.5, 0.5, layer)
        for y in (0, 10, 20):
            self.line((-3, y), (33, y), layer=layer).circle(-3.5, y, 0.5, layer)
        return self

    def read(self, **options):
        drawing = parse_drawing(as_bytes(self.document), "hall.dxf")
        return plan_building(drawing, BuildingOptions(**options))


def solids(building):
    return [region for region in building.occupied if not region.is_corridor]


def free_floor(building):
    taken = [shapely.box(r.x, r.y, r.rect.right, r.rect.top) for r in solids(building)]
    floor = shapely.box(0, 0, building.facility.width, building.facility.height)
    return floor.difference(shapely.union_all(taken))


def offices(plan=None, thick=0.2, passage=1.8, door=1.0):
    """Six rooms south of a passage, and a hall north of it. Each has one door."""
    half, south, north = thick / 2, 8, 8 + passage + thick
    inner = [(0, y - half, 30, y + half) for y in (south, north)]
    inner += [(x - half, 0, x + half, south) for x in range(5, 30, 5)]
    doors = [shapely.box(x + 1, south - half, x + 1 + door, south + half) for x in range(0, 30, 5)]
    doors.append(shapely.box(20, north - half, 20 + door, north + half))
    return (plan or Plan()).loops(
        wall(*(d.buffer(1e-6) for d in doors), inner=inner).simplify(1e-4)
    )


def as_project(building, entrances=()):
    return with_building(Project(facility=building.facility, departments=()), building, entrances)


def unreached(building):
    """The rooms of 6 m² or more that the model finds no way to, with aisles of 1.2 m."""
    departments = [Department("Any", area=6)]
    project = replace(as_project(building), aisles=Aisles(1.2), departments=departments)
    return unreached_rooms(project)
