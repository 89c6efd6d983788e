"""A drawing's outline and obstacles as a floor with occupied regions."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from flpdesigner.io.building.drawing import Drawing, Line
from flpdesigner.io.building.shapes import cover, enclosed_faces, filled, polygons, wall_angle
from flpdesigner.io.tables.options import ChoiceNeeded, Notice, Setting, counted, some
from flpdesigner.io.tables.words import plain
from flpdesigner.model import Facility, InputError, Project, Region, Underlay
from flpdesigner.model.errors import did_you_mean
from flpdesigner.model.parts import METRES_PER_UNIT, Unit
from flpdesigner.model.project import MAX_REGIONS

_OUTLINE_WORDS = ("outline", "facility", "building", "boundary", "perimeter", "floor", "wall")
_OBSTACLE_WORDS = ("obstacle", "occupied", "column", "cols", "pillar", "stair", "shaft")
_PLANNING_UNIT: dict[Unit, Unit] = {"mm": "m", "cm": "m", "m": "m", "in": "ft", "ft": "ft"}

_INNER_WALL_SHARE = 0.75  # A loop inside the outline that holds this much of it is the inner wall.
_STEPS_ALONG_FLOOR = 50  # Slanted and round edges are followed in steps of about this fineness.
_DIGITS = 6  # Significant, of the floor's size: below that, CAD coordinates are noise.
_MAX_UNDERLAY_POINTS = 100_000
_PLAUSIBLE_METRES = (2, 5000)


@dataclass(frozen=True, kw_only=True)
class BuildingOptions:
    """None leaves a matter to be read from the drawing."""

    outline: str | None = None
    obstacles: tuple[str, ...] | None = None
    drawing_unit: Unit | None = None
    underlay: bool = True


class Building(NamedTuple):
    unit: Unit
    facility: Facility
    occupied: tuple[Region, ...]
    lines: tuple[Line, ...]
    notices: list[Notice]


def likely_outlines(drawing: Drawing) -> list[str]:
    """The layers that could be the outline: the only one, or those with the most telling name."""
    for word in _OUTLINE_WORDS:
        if named := [layer for layer in drawing.layers if word in plain(layer)]:
            return named
    return list(drawing.layers)


def likely_obstacles(drawing: Drawing) -> list[str]:
    return [layer for layer in drawing.layers if any(w in plain(layer) for w in _OBSTACLE_WORDS)]


def plan_building(drawing: Drawing, options: BuildingOptions, unit: Unit | None = None) -> Building:
    """Lengths come in `unit`; by default in metres or feet, whichever the drawing is nearer to."""
    drawn_in = options.drawing_unit or drawing.unit
    if drawn_in is None:
        raise ChoiceNeeded(f"{drawing.file} does not say what unit it is drawn in", "drawing_unit")
    unit = unit or _PLANNING_UNIT[drawn_in]
    outline_layer, obstacle_layers = _layers(drawing, options)
    planner = _Planner(drawing, outline_layer, METRES_PER_UNIT[drawn_in] / METRES_PER_UNIT[unit])
    if options.outline is None or options.obstacles is None:
        obstacles = f"the obstacles from {some(map(repr, obstacle_layers))}"
        obstacles = obstacles if obstacle_layers else "no layer holds obstacles"
        planner.note(f"the outline is from layer {outline_layer!r}, and {obstacles}", "layer")
    floor = planner.facility
    if not _PLAUSIBLE_METRES[0] <= floor.width * METRES_PER_UNIT[unit] <= _PLAUSIBLE_METRES[1]:
        size = f"{floor.width:g} × {floor.height:g} {unit}"
        planner.note(
            f"the floor measures {size}; is the drawing really in {drawn_in}?", "drawing_unit"
        )
    regions = planner.outside()
    for layer in obstacle_layers:
        regions += planner.obstacles(layer)
    if len(regions) > MAX_REGIONS:
        raise ChoiceNeeded(
            f"{drawing.file}: these layers need {len(regions):,} occupied regions; "
            f"the limit is {MAX_REGIONS:,}",
            "layer",
        )
    lines = planner.underlay() if options.underlay else ()
    return Building(unit, floor, tuple(regions), lines, planner.notices)


def with_building(project: Project, building: Building) -> Project:
    """The building takes the place of the floor and its occupied regions."""
    underlay = project.underlay
    if building.lines:
        underlay = replace(underlay or Underlay(), lines=building.lines)
    elif underlay:
        underlay = replace(underlay, lines=()) if underlay.image else None
    return replace(
        project,
        unit=building.unit,
        facility=building.facility,
        occupied=building.occupied,
        underlay=underlay,
    )


def _layers(drawing: Drawing, options: BuildingOptions) -> tuple[str, list[str]]:
    known = {layer.casefold(): layer for layer in drawing.layers}
    listed = some(map(repr, drawing.layers), 20)

    def find(name: str) -> str:
        if name.casefold() not in known:
            hint = did_you_mean(name, drawing.layers)
            message = f"{drawing.file} has no lines on a layer {name!r}{hint}; it has {listed}"
            raise ChoiceNeeded(message, "layer")
        return known[name.casefold()]

    outlines = likely_outlines(drawing) if options.outline is None else [find(options.outline)]
    if len(outlines) > 1:
        raise ChoiceNeeded(f"{drawing.file}: which layer is the outline? It has {listed}", "layer")
    chosen = (
        likely_obstacles(drawing) if options.obstacles is None else map(find, options.obstacles)
    )
    return outlines[0], [layer for layer in dict.fromkeys(chosen) if layer != outlines[0]]


class _Planner:
    """Brings the drawing into floor coordinates, square to the axes with the corner at (0, 0)."""

    def __init__(self, drawing: Drawing, outline_layer: str, scale: float) -> None:
        self._drawing, self._outline_layer = drawing, outline_layer
        self.notices: list[Notice] = []
        if drawing.repaired:
            self.note("it has errors, which were passed over; compare the result with the drawing")
        if drawing.unread:
            self.note(f"not read: {some(f'{n} × {kind}' for kind, n in drawing.unread.items())}")
        outline = self._find_outline(enclosed_faces(drawing.layers[outline_layer]))
        angle = wall_angle(outline)
        if abs(angle) > 0.01:
            self.note(f"the drawing was turned by {-angle:.3g}° to square its walls with the floor")
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        self._matrix = scale * np.array([[cos, -sin], [sin, cos]])
        corners = shapely.get_coordinates(outline) @ self._matrix
        self._origin = corners.min(axis=0)
        size = corners.max(axis=0) - self._origin
        self._digits = _DIGITS - math.ceil(math.log10(size.max()))
        self._step = float(size.max()) / _STEPS_ALONG_FLOOR
        self._outline = shapely.union_all(self._moved_shapes([outline]))
        if self._outline.is_empty:
            raise InputError(f"{drawing.file}: the outline on {outline_layer!r} has no area")
        self.facility = Facility(*self._outline.bounds[2:])
        self._floor = shapely.box(0, 0, self.facility.width, self.facility.height)

    def note(self, text: str, setting: Setting | None = None) -> None:
        self.notices.append(Notice(f"{self._drawing.file}: {text}", setting))

    def _find_outline(self, faces: list[Polygon]) -> Polygon:
        layer = self._outline_layer
        if not faces:
            raise ChoiceNeeded(
                f"{self._drawing.file}: the lines on layer {layer!r} enclose no area; "
                "close the outline, across its doors too, or choose another layer",
                "layer",
            )
        shell, *others = filled(faces)
        if others:
            self.note(f"the largest of {len(others) + 1} outlines on layer {layer!r} is the floor")
        inner = [face for face in faces if shell.contains_properly(face)]
        if inner and (rooms := filled(inner)[0]).area > _INNER_WALL_SHARE * shell.area:
            self.note("the outline has an inner and an outer line; the floor is within the inner")
            shell, inner = rooms, [face for face in inner if rooms.contains_properly(face)]
        if islands := filled(inner):
            self.note(
                f"{counted(len(islands), 'closed shape')} inside the outline taken as occupied"
            )
        return shell.difference(shapely.union_all(islands)) if islands else shell

    def _moved(self, points: np.ndarray) -> np.ndarray:
        return np.round(points @ self._matrix - self._origin, self._digits) + 0.0  # Not -0.0.

    def _moved_shapes(self, shapes: Sequence[Polygon]) -> list[Polygon]:
        moved = shapely.make_valid(shapely.transform(np.array(shapes, dtype=object), self._moved))
        return polygons(shapely.GeometryCollection(list(moved)))

    def outside(self) -> list[Region]:
        notches = polygons(self._floor.difference(self._outline))
        return self._regions(notches, "Outside", "part", "of the outline")

    def obstacles(self, layer: str) -> list[Region]:
        lines = self._drawing.layers[layer]
        shapes = filled(enclosed_faces(lines))
        touching = shapely.STRtree(shapes).query(
            [shapely.LineString(x) for x in lines], "intersects"
        )
        if loose := len(lines) - len(set(touching[0])):
            self.note(f"{counted(loose, 'line')} on layer {layer!r} enclosing no area left out")
        cut = [polygons(shape.intersection(self._floor)) for shape in self._moved_shapes(shapes)]
        if beyond := cut.count([]):
            self.note(f"{counted(beyond, 'obstacle')} on layer {layer!r} beyond the floor left out")
        inside = [part for parts in cut for part in parts]
        return self._regions(inside, layer, "obstacle", f"on layer {layer!r}")

    def _regions(self, shapes: list[Polygon], name: str, noun: str, where: str) -> list[Region]:
        regions, inexact, lost = [], 0, 0.0
        for shape in sorted(shapes, key=lambda shape: shape.bounds):
            rects = cover(shape, self._step)
            extra = sum(rect.area for rect in rects) - shape.area
            if extra > 1e-6 * shape.area:
                inexact, lost = inexact + 1, lost + extra
            largest = max(rects, key=lambda rect: rect.area, default=None)  # One label is enough.
            for rect in rects:
                x, y, width, height = (float(f"{number:.12g}") for number in astuple(rect)[:4])
                regions.append(Region(x, y, width, height, name if rect is largest else ""))
        if inexact:
            self.note(
                f"{counted(inexact, f'slanted or round {noun}')} {where} covered by rectangles, "
                f"which take {lost / self._floor.area:.2%} more of the floor"
            )
        return regions

    def underlay(self) -> tuple[Line, ...]:
        """The visible lines on and around the floor; the longest, if there are too many."""
        drawing = self._drawing
        shown = [x for name, xs in drawing.layers.items() if name not in drawing.hidden for x in xs]
        lines = [shapely.LineString(line) for line in shown]
        moved = shapely.transform(np.array(lines, dtype=object), self._moved)
        near = moved[shapely.dwithin(moved, self._floor, 5 * self._step)]
        near = shapely.simplify(near, self._step / 200)
        by_length = near[np.argsort(-shapely.length(near), kind="stable")]
        kept = by_length[np.cumsum(shapely.get_num_points(by_length)) <= _MAX_UNDERLAY_POINTS]
        if len(kept) < len(lines):
            left_out = counted(len(lines) - len(kept), "distant or short line")
            self.note(f"{left_out} left out of the underlay")
        return tuple(tuple(line.coords) for line in kept)
