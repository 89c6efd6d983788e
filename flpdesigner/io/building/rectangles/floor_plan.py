"""Turns a settled storey into rectangles: occupied regions, doorways and corridors."""

import math
from collections.abc import Iterable, Iterator
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from flpdesigner.io.building.rectangles.carving import Carver
from flpdesigner.io.building.rectangles.cover import box_of, cover, merged
from flpdesigner.io.building.settling.marks import SettledStorey
from flpdesigner.io.building.settling.openings import NARROWEST_DOOR
from flpdesigner.io.building.shapes import clipped, grown, joined, near, polygons, segments
from flpdesigner.io.tables.options import Caveat, ChoiceNeeded, Setting, counted
from flpdesigner.model import Doorway, Rect, Region
from flpdesigner.model.geometry import Point
from flpdesigner.model.parts import RegionKind
from flpdesigner.model.project import MAX_REGIONS

Line = tuple[Point, ...]

_STEPS_ALONG_FLOOR = 50  # Slanted and round edges are followed in steps of about this fineness,
_OUTSIDE_STEP, _WALL_STEP = 1.0, 0.4  # or finer, down to so many metres.
# Square metres that a rectangle may waste to save others, where there are more than so many.
_THINNING = ((0.1, 400), (0.25, 1500), (1.0, MAX_REGIONS // 4))
MAX_UNDERLAY_POINTS = 100_000
_WALL = "Wall"
_DIGITS = 6  # Significant, of the floor's size: below that, CAD coordinates are noise.
_CRACK = 0.04  # Metres. Spaces with no wider way between them are separate.


class Placing(NamedTuple):
    """Where a storey goes: the `window` of its coordinates, times `scale`, at `x` on the sheet."""

    window: tuple[float, float, float, float]
    scale: float
    x: float = 0

    @property
    def length(self) -> float:
        return max(self.window[2] - self.window[0], self.window[3] - self.window[1])

    @property
    def digits(self) -> int:
        return _DIGITS - math.ceil(math.log10(self.length * self.scale))

    def moved(self, points: np.ndarray) -> np.ndarray:
        on_sheet = (points - self.window[:2]) * self.scale + (self.x, 0)
        return np.round(on_sheet, self.digits) + 0.0  # Not -0.0.

    def rect(self, bounds: Iterable[float]) -> Rect:
        """The rectangle of these bounds on the sheet, without the noise of arithmetic."""
        left, bottom, right, top = (round(float(n), self.digits) + 0.0 for n in bounds)
        return Rect(
            left, bottom, round(right - left, self.digits), round(top - bottom, self.digits)
        )


class _Part(NamedTuple):
    shapes: list[Polygon]
    name: str
    kind: RegionKind | None
    noun: str  # With a place for the plural.


class FloorPlan:
    """One floor of the project. What is free falls into `rooms` and `corridors`, on the sheet."""

    def __init__(self, settled: SettledStorey, placing: Placing) -> None:
        self.settled, self.placing = settled, placing
        self.notices: list[Caveat] = []
        self.rect = placing.rect(placing.moved(np.reshape(placing.window, (2, 2))).ravel())
        self._step = placing.length / _STEPS_ALONG_FLOOR
        self._grid = 10.0**-placing.digits
        regions, walls = self._regions(list(self._parts()))
        self.doorways: list[Doorway] = []
        self.walls = self._with_doorways_cut(regions, walls)
        self.occupied = regions + self.walls
        self.free = self._floor_without(region.rect for region in self.occupied)
        self.free_share = self.free.area / (settled.floor.area * placing.scale**2)
        self.rooms: list[Polygon] = []
        self.corridors: list[Polygon] = []
        self._sort_spaces()

    def on_sheet(self, shape: Any) -> Any:
        return shapely.make_valid(shapely.transform(shape, self.placing.moved))

    def _floor_without(self, rects: Iterable[Rect]) -> Any:
        return box_of(self.rect).difference(self._united(rects), grid_size=self._grid)

    def _united(self, rects: Iterable[Rect]) -> Any:
        boxes = shapely.box(*_boxes(rects).round(self.placing.digits).T)
        return shapely.union_all(boxes, grid_size=self._grid) or Polygon()

    def _parts(self) -> Iterator[_Part]:
        settled, window = self.settled, shapely.box(*self.placing.window)
        outside = clipped([window.difference(settled.floor)], window)
        yield _Part(outside, "Outside", "outside", "part{} of the outline")
        posts: list[Polygon] = []
        for name, shapes, kind in settled.storey.obstructions:
            shapes = clipped(shapes, settled.floor)
            posts += [] if name else shapes
            yield _Part(shapes, name, kind, f"obstacle{{}} in {name!r}" if name else "column{}")
        for face in settled.faces:
            if face.use == "solid":
                yield _Part(clipped([face.shape], settled.floor), face.name, None, "solid face{}")
        boxes = joined([post.envelope for post in posts])
        walls = clipped([wall.difference(boxes) for wall in settled.walls], settled.floor)
        if walls:
            yield _Part(walls, _WALL, None, "wall{}")

    def _regions(self, parts: list[_Part]) -> tuple[list[Region], list[Rect]]:
        """The regions but for the walls, and the walls' rectangles."""
        shapes = [(part, self._moved_shapes(part.shapes)) for part in parts]
        exact = [[self._cover(shape, part) for shape in moved] for part, moved in shapes]
        covers = exact
        for allowed, most in _THINNING:
            if most < _count(covers) < 5 * MAX_REGIONS:
                area = allowed * self.placing.scale**2
                covers = [[merged(rects, area) for rects in of_part] for of_part in exact]
        if _count(covers) > MAX_REGIONS:
            but_walls = _count([c for c, p in zip(covers, parts, strict=True) if p.name != _WALL])
            raise ChoiceNeeded(
                f"the drawing needs {_count(covers):,} occupied regions; "
                f"the limit is {MAX_REGIONS:,}",
                "inner_walls" if but_walls <= MAX_REGIONS else "layer",
            )
        regions, walls = [], []
        for (part, moved), of_part in zip(shapes, covers, strict=True):
            self._note_waste(part, moved, of_part)
            for rects in map(self._rounded, of_part):
                if part.noun == "wall{}":
                    walls += rects
                else:
                    regions += _named(rects, part.name, part.kind)
        return regions, walls

    def _rounded(self, rects: Iterable[Rect]) -> list[Rect]:
        boxes = _boxes(rects).round(self.placing.digits)
        return [self.placing.rect(box) for box in boxes if (box[2:] > box[:2]).all()]

    def _moved_shapes(self, shapes: list[Polygon]) -> list[Polygon]:
        moved = (part for shape in shapes for part in polygons(self.on_sheet(shape)))
        return sorted(moved, key=lambda part: part.bounds)

    def _cover(self, shape: Polygon, part: _Part) -> list[Rect]:
        finest = max(_OUTSIDE_STEP if part.kind else _WALL_STEP, self._step / 10)
        step, metres = (
            min(self._step, finest) * self.placing.scale,
            shape.length / self.placing.scale,
        )
        # Steps may add rectangles in proportion to its length and its corners.
        if part.kind:
            most = 10 + len(segments([shape.simplify(step)])) + int(metres / 8)
        else:
            most = 20 + len(segments([shape])) + int(metres / 3)
        return cover(shape.envelope if part.kind == "column" else shape, step, most)

    def _note_waste(self, part: _Part, shapes: list[Polygon], covers: list[list[Rect]]) -> None:
        wastes = [
            waste
            for shape, rects in zip(shapes, covers, strict=True)
            if (waste := shapely.union_all([*map(box_of, rects)]).area - shape.area)
            > 1e-3 * shape.area
        ]
        if (share := sum(wastes) / self.rect.area) >= 5e-5:
            noun = part.noun.replace("{}", "s" * (len(wastes) > 1), 1)
            self._note(
                f"{len(wastes)} slanted or round {noun} covered by rectangles, "
                f"which take {share:.2%} more of the floor"
            )

    def _with_doorways_cut(self, regions: list[Region], walls: list[Rect]) -> list[Region]:
        placing, digits = self.placing, self.placing.digits
        boxes = _boxes(walls).round(digits), _boxes(r.rect for r in regions).round(digits)
        carver = Carver(*boxes, _boxes([self.rect])[0], placing.scale, digits)
        blocked = 0
        for opening in self.settled.doorways:
            if cut := carver.cut(placing.moved(shapely.get_coordinates(opening.line)[[0, -1]])):
                rect = placing.rect(cut.box)
                along: Literal["x", "y"] = "y" if cut.axis else "x"
                self.doorways.append(Doorway(rect.x, rect.y, rect.width, rect.height, along))
            else:
                blocked += opening.line.length >= NARROWEST_DOOR
        if blocked:
            self._note(f"{counted(blocked, 'opening')} closed, since something stands in the way")
        rects = [placing.rect(box) for box in carver.walls]
        if rects:
            share = sum(r.area for r in rects) / (self.settled.floor.area * placing.scale**2)
            self._note(f"inner walls are kept, and take {share:.2%} of the floor", "inner_walls")
        return _named(sorted(rects, key=lambda rect: (rect.x, rect.y)), _WALL, None)

    def _sort_spaces(self) -> None:
        """Each space is a corridor if most of it lies in faces that are."""
        faces = [face for face in self.settled.faces if face.use == "corridor"]
        ways = self.on_sheet(joined([face.shape for face in faces]))
        named = [(self.on_sheet(face.shape), face.name) for face in faces if face.name]
        half = round(_CRACK * self.placing.scale / 2, self.placing.digits)
        taken = [region.rect for region in self.occupied] + [d.rect for d in self.doorways]
        for core in polygons(self._floor_without(self._widened(taken, half))):
            rects = self._widened(cover(core, half), half)
            whole = self._united(rects).intersection(box_of(self.rect), grid_size=self._grid)
            for space in polygons(whole):
                if space.intersection(ways).area > space.area / 2:
                    self.corridors.append(space)
                    name = next((n for shape, n in named if near([shape], core, 0)), "")
                    self.occupied += _named(self._rounded(cover(space, half)), name, "corridor")
                else:
                    self.rooms.append(space)

    def _widened(self, rects: list[Rect], by: float) -> list[Rect]:
        return [self.placing.rect(box) for box in _boxes(rects) + np.array([-by, -by, by, by])]

    def underlay(self, most_points: int) -> tuple[Line, ...]:
        """The visible lines on and around the floor; the longest, if there are too many."""
        storey, step = self.settled.storey, self._step * self.placing.scale
        lines = storey.view.lines
        moved = shapely.transform(lines, lambda p: self.placing.moved(storey.squaring.from_file(p)))
        around = grown(box_of(self.rect), 4 * step)
        moved = moved[shapely.intersects(around, moved)]
        if most_points < MAX_UNDERLAY_POINTS:  # It must not run over the floor beside it.
            moved = shapely.get_parts(shapely.clip_by_rect(moved, *around.bounds))
        close = shapely.simplify(moved, step / 200)
        by_length = close[np.argsort(-shapely.length(close), kind="stable")]
        kept = by_length[np.cumsum(shapely.get_num_points(by_length)) <= most_points]
        if (left_out := len(lines) - len(kept)) > 0:
            self._note(f"{counted(left_out, 'distant or short line')} left out of the underlay")
        return tuple(tuple(line.coords) for line in kept)

    def _note(self, text: str, setting: Setting | None = None) -> None:
        self.notices.append(Caveat(text, setting))


def _count(covers: list[list[list[Rect]]]) -> int:
    return sum(len(rects) for of_part in covers for rects in of_part)


def _boxes(rects: Iterable[Rect]) -> np.ndarray:
    return np.array([(r.x, r.y, r.right, r.top) for r in rects]).reshape(-1, 4)


def _named(rects: list[Rect], name: str, kind: RegionKind | None) -> list[Region]:
    """Regions, of which only the largest has the name, since one label is enough."""
    largest = max(rects, key=lambda rect: rect.area, default=None)
    return [Region(r.x, r.y, r.width, r.height, name if r is largest else "", kind) for r in rects]
