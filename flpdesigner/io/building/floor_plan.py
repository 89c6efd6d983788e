"""A site in the project's terms: rectangles in its unit, from the floor's lower left corner."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import astuple
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from flpdesigner.io.building.cover import cover, merged
from flpdesigner.io.building.drawing import Drawing
from flpdesigner.io.building.enclosure import Enclosure
from flpdesigner.io.building.entrances import on_edge_of, openings_of
from flpdesigner.io.building.layers import role_of
from flpdesigner.io.building.obstacles import built, closed_shapes, columns_among, on_floor
from flpdesigner.io.building.shapes import joined, near, outlines, polygons, segments, sides
from flpdesigner.io.building.site import Site
from flpdesigner.io.building.sketch import Sketch
from flpdesigner.io.building.symbols import is_column, without_swings
from flpdesigner.io.tables.options import ChoiceNeeded, Notice, Setting, counted
from flpdesigner.model import Entrance, Facility, Rect, Region
from flpdesigner.model.geometry import Point
from flpdesigner.model.parts import RegionKind
from flpdesigner.model.project import MAX_REGIONS

Line = tuple[Point, ...]

_STEPS_ALONG_FLOOR = 50  # Slanted and round edges are followed in steps of about this fineness,
_OUTSIDE_STEP, _WALL_STEP = 1.0, 0.4  # or finer, down to so many metres.
# Square metres that a rectangle may waste to save others, where there are more than so many.
_THINNING = ((0.25, 200), (0.6, 600), (2.0, MAX_REGIONS))
_WALL = "Wall"
_DIGITS = 6  # Significant, of the floor's size: below that, CAD coordinates are noise.
_MAX_UNDERLAY_POINTS = 100_000


class Offered(NamedTuple):
    entrance: Entrance
    width: float


class _Part(NamedTuple):
    shapes: list[Polygon]
    name: str
    kind: RegionKind | None
    noun: str  # With a place for the plural.


class FloorPlan:
    """`scale` is the project's units in one of the sketch's."""

    def __init__(self, sketch: Sketch, site: Site, scale: float, inner_walls: bool) -> None:
        self._sketch, self._site, self._scale = sketch, site, scale
        self.notices: list[Notice] = []
        self.origin = np.array(site.floor.bounds[:2])
        length = sides(site.floor)[1]
        self._digits = _DIGITS - math.ceil(math.log10(length * scale))
        self._step = length / _STEPS_ALONG_FLOOR
        self.facility = Facility(*self._moved(np.array(site.floor.bounds[2:])).tolist())
        self._box = shapely.box(0, 0, self.facility.width, self.facility.height)
        self._columns: list[Polygon] = []
        self.occupied = self._regions(list(self._parts(inner_walls)))
        taken = _united(region.rect for region in self.occupied)
        free = self._box.difference(taken, grid_size=10.0**-self._digits)
        self.free_share = free.area / (site.floor.area * scale**2)
        self.entrances = () if free.is_empty else tuple(self._entrances(free))

    def _moved(self, points: np.ndarray) -> np.ndarray:
        return np.round((points - self.origin) * self._scale, self._digits) + 0.0  # Not -0.0.

    def _parts(self, inner_walls: bool) -> Iterator[_Part]:
        site, floor = self._site, self._site.floor
        outside = on_floor([floor.envelope.difference(floor)], floor.envelope)
        yield _Part(outside, "Outside", "outside", "part{} of the outline")
        walls = built(site.walls, floor)
        posts = columns_among(site.shapes, site.walls)
        posts += closed_shapes(self._sketch.column_symbols, of_columns=True)
        for layer, shapes in self._sketch.obstacles.items():
            if role_of(layer) in ("wall", "partition"):
                more = Enclosure(without_swings(shapes)[0])
                walls += built(more, floor)
                posts += columns_among(shapes, more)
            else:
                yield from self._obstacles(layer, shapes)
        posts += filter(is_column, [wall for wall in walls if sides(wall)[0] >= 0.2])
        self._columns += posts
        posts = on_floor([joined(posts)], floor)
        yield _Part(posts, "", "column", "column{}")
        walls = on_floor([joined(walls).difference(joined([p.envelope for p in posts]))], floor)
        if walls and inner_walls:
            area = sum(wall.area for wall in walls) / floor.area
            self._note(f"inner walls are kept, and take {area:.2%} of the floor", "inner_walls")
            yield _Part(walls, _WALL, None, "wall{}")

    def _obstacles(self, layer: str, lines: list[Any]) -> Iterator[_Part]:
        role, where = role_of(layer), f"on layer {layer!r}"
        shapes = closed_shapes(lines, of_columns=role == "column")
        if loose := len(lines) - len(near(lines, shapely.MultiPolygon(shapes), 1e-3)):
            self._note(f"{counted(loose, 'line')} {where} enclosing no area left out")
        if beyond := len(shapes) - len(near(shapes, self._site.shell, 0)):
            self._note(f"{counted(beyond, 'obstacle')} {where} beyond the floor left out")
        are_columns = [
            sides(shape)[1] <= 2.5 if role == "column" else role is None and is_column(shape)
            for shape in shapes
        ]
        kinds: tuple[RegionKind | None, ...] = "column", None
        for kind in kinds:
            chosen = [s for s, c in zip(shapes, are_columns, strict=True) if c == bool(kind)]
            self._columns += chosen if kind else []
            kind = "outside" if layer.casefold() == "outside" else kind  # As we export it.
            yield _Part(on_floor(chosen, self._site.floor), layer, kind, "obstacle{} " + where)

    def _regions(self, parts: list[_Part]) -> tuple[Region, ...]:
        shapes = [(part, self._moved_shapes(part.shapes)) for part in parts]
        exact = [[self._cover(shape, part) for shape in moved] for part, moved in shapes]
        covers = exact
        for allowed, most in _THINNING:
            if most < _count(covers) < 5 * MAX_REGIONS:
                area = allowed * self._scale**2
                covers = [[merged(rects, area) for rects in of_part] for of_part in exact]
        if _count(covers) > MAX_REGIONS:
            but_walls = _count([c for c, p in zip(covers, parts, strict=True) if p.name != _WALL])
            raise ChoiceNeeded(
                f"the drawing needs {_count(covers):,} occupied regions; "
                f"the limit is {MAX_REGIONS:,}",
                "inner_walls" if but_walls <= MAX_REGIONS else "layer",
            )
        regions = []
        for (part, moved), of_part in zip(shapes, covers, strict=True):
            self._note_waste(part, moved, of_part)
            for rects in of_part:
                largest = max(rects, key=lambda rect: rect.area, default=None)
                for rect in rects:
                    x, y, width, height = (float(f"{n:.12g}") for n in astuple(rect)[:4])
                    name = part.name if rect is largest else ""  # One label is enough.
                    regions.append(Region(x, y, width, height, name, part.kind))
        return tuple(regions)

    def _moved_shapes(self, shapes: list[Polygon]) -> list[Polygon]:
        moved = (shapely.make_valid(shapely.transform(shape, self._moved)) for shape in shapes)
        return sorted((part for shape in moved for part in polygons(shape)), key=lambda p: p.bounds)

    def _cover(self, shape: Polygon, part: _Part) -> list[Rect]:
        finest = max(_OUTSIDE_STEP if part.kind else _WALL_STEP, self._step / 6)
        step = min(self._step, finest) * self._scale
        # Steps may add rectangles in proportion to its length and its corners.
        if part.kind:
            most = (
                10
                + len(segments([shape.simplify(step)]))
                + min(int(shape.length / self._scale / 10), 40)
            )
        else:
            most = 20 + len(segments([shape])) + min(int(shape.length / self._scale / 4), 150)
        return cover(shape.envelope if part.kind == "column" else shape, step, most)

    def _note_waste(self, part: _Part, shapes: list[Polygon], covers: list[list[Rect]]) -> None:
        wastes = [
            waste
            for shape, rects in zip(shapes, covers, strict=True)
            if (waste := _united(rects).area - shape.area) > 1e-3 * shape.area
        ]
        if wastes:
            noun = part.noun.replace("{}", "s" * (len(wastes) > 1), 1)
            self._note(
                f"{len(wastes)} slanted or round {noun} covered by rectangles, "
                f"which take {sum(wastes) / self._box.area:.2%} more of the floor"
            )

    def _entrances(self, free: Any) -> Iterator[Offered]:
        for number, opening in enumerate(openings_of(self._site, self._sketch, self._columns), 1):
            spot = on_edge_of(free, shapely.transform(opening.middle, self._moved))
            x, y = (round(value, self._digits) + 0.0 for value in spot)
            width = float(f"{opening.width * self._scale:.3g}")
            yield Offered(Entrance(f"Entrance {number}", x, y), width)

    def underlay(self, drawing: Drawing) -> tuple[Line, ...]:
        """The visible lines on and around the floor; the longest, if there are too many."""
        lines = np.array(outlines(stroke.shape for stroke in drawing.shown), dtype=object)
        moved = shapely.transform(lines, lambda points: self._moved(self._sketch.turned(points)))
        step = self._step * self._scale
        close = shapely.simplify(moved[shapely.dwithin(moved, self._box, 5 * step)], step / 200)
        by_length = close[np.argsort(-shapely.length(close), kind="stable")]
        kept = by_length[np.cumsum(shapely.get_num_points(by_length)) <= _MAX_UNDERLAY_POINTS]
        if left_out := len(lines) - len(kept):
            self._note(f"{counted(left_out, 'distant or short line')} left out of the underlay")
        return tuple(tuple(line.coords) for line in kept)

    def _note(self, text: str, setting: Setting | None = None) -> None:
        self.notices.append(Notice(text, setting))


def _count(covers: list[list[list[Rect]]]) -> int:
    return sum(len(rects) for of_part in covers for rects in of_part)


def _united(rects: Iterable[Rect]) -> Any:
    return shapely.union_all([shapely.box(r.x, r.y, r.right, r.top) for r in rects])
