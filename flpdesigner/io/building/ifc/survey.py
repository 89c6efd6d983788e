"""Surveys an IFC model: cuts a plan through each of its levels. Lengths are in metres."""

from collections.abc import Iterator
from statistics import median
from typing import Any, get_args

import numpy as np
import shapely
from shapely import LineString, Polygon

from flpdesigner.io.building.ifc.elements import Element, IfcModel, Kind, Level
from flpdesigner.io.building.settling.openings import NARROWEST_DOOR
from flpdesigner.io.building.shapes import (
    clipped,
    filled,
    grown,
    is_column,
    joined,
    near,
    opened,
    outlines,
    polygons,
)
from flpdesigner.io.building.squaring import EdgeLines, main_direction
from flpdesigner.io.building.storey import (
    Face,
    FileSurvey,
    Opening,
    PlanView,
    Shaft,
    Solids,
    Squaring,
    Storey,
)
from flpdesigner.io.building.units import METRES
from flpdesigner.io.building.words import shaft_named
from flpdesigner.io.tables.options import Caveat, some
from flpdesigner.model import InputError

_CUT = 1.2  # The height above a level at which its plan is cut.
_THRESHOLD = 0.75  # An opening whose sill is higher is a window or a hatch.
_HEADROOM = 2.0
_LOWEST_STOREY = 2.0  # Levels that are nearer than this to the one below are no storeys.
_DOOR_PLAY = 0.3
_JOINT = 0.06  # Walls and spaces with less between them meet.
_SMALLEST_ROOM = 2  # Square metres.


def survey_model(model: IfcModel) -> FileSurvey:
    metres = METRES[model.unit]
    outline = [
        part for e in model.elements if e.kind in ("wall", "space") for part in e.shape.geoms
    ]
    anchor = shapely.get_coordinates(max(outline, key=lambda shape: shape.length))[0] / metres
    squaring = Squaring(metres, main_direction(outline), tuple(anchor.tolist()))
    elements = _squared(model.elements, squaring)
    levels = model.levels or [Level("", min(element.bottom for element in elements))]
    found: list[tuple[Storey, bool]] = []
    for level in levels:
        below = found[-1][0].elevation if found else None
        is_storey = below is None or level.elevation - below >= _LOWEST_STOREY
        cut = _cut(elements, _floor_height(elements, level))
        if is_storey and (storey := _storey(model.file, squaring, level, cut)):
            found.append((storey, any(not shaft_named(space.name) for space in cut["space"])))
    if not found:
        raise InputError(f"{model.file}: no storey has spaces, or walls that enclose a room")
    storeys = [storey for storey, _ in found]
    proposed = [i for i, (_, has_spaces) in enumerate(found) if has_spaces]
    notices = []
    if empty := [repr(x.name) for x in levels if x.name not in {s.name for s in storeys}]:
        notices.append(Caveat(f"levels without rooms of their own are left out: {some(empty)}"))
    if model.unread:
        kinds = some(f"{count} × {kind}" for kind, count in model.unread.most_common())
        notices.append(Caveat(f"not read: {kinds}"))
    return FileSurvey(
        model.file, model.unit, metres, storeys, proposed or [*range(len(found))], notices
    )


def _squared(elements: list[Element], squaring: Squaring) -> list[Element]:
    shapes = np.array([element.shape for element in elements], dtype=object)
    shapes = shapely.transform(shapes, lambda points: squaring.from_file(points / squaring.metres))
    shapes = shapely.simplify(shapes, 0.001)
    edge_lines = EdgeLines([part for shape in shapes for part in polygons(shape)])
    shapes = shapely.make_valid(shapely.transform(shapes, edge_lines.snapped), method="structure")
    return [
        e._replace(shape=shape) for e, shape in zip(elements, shapes, strict=True) if shape.area
    ]


def _floor_height(elements: list[Element], level: Level) -> float:
    """The height at which most of a level's spaces begin, which may be above the level itself."""
    bottoms = [e.bottom for e in elements if e.kind == "space"]
    return median([z for z in bottoms if abs(z - level.elevation) <= _CUT] or [level.elevation])


def _cut(elements: list[Element], elevation: float) -> dict[Kind, list[Element]]:
    """The elements of each kind that a level's plan shows."""
    cut: dict[Kind, list[Element]] = {kind: [] for kind in get_args(Kind)}
    for element in elements:
        bottom, top = element.bottom - elevation, element.top - elevation
        if element.kind in ("door", "opening"):
            is_shown = bottom <= _THRESHOLD and top > _CUT
        elif element.kind == "stairs":  # Those that start here, and those that arrive.
            is_shown = bottom < _CUT and top > -_THRESHOLD and top - bottom > _CUT
        elif element.kind == "steps":  # One can walk under the others, or over them.
            is_shown = abs(top) < _HEADROOM
            element = element._replace(top=top)
        elif element.kind == "space" and shaft_named(element.name):
            is_shown = bottom <= _CUT < top
        elif element.kind == "space":  # A hall that rises through this level has no floor here.
            is_shown = -_CUT <= bottom <= _CUT
        else:
            is_shown = bottom <= _CUT < top
        if is_shown:
            cut[element.kind].append(element)
    return cut


def _storey(
    file: str, squaring: Squaring, level: Level, cut: dict[Kind, list[Element]]
) -> Storey | None:
    shapes = {kind: [p for e in found for p in polygons(e.shape)] for kind, found in cut.items()}
    walls = _closed_up(joined(shapes["wall"]))
    built = _closed_up(joined([walls, *shapes["space"], *shapes["column"], *shapes["door"]]))
    shell = shapely.MultiPolygon(filled(built))
    openings = [_opening(s, walls) for s in shapes["door"] + near(shapes["opening"], walls, 0)]
    openings = [opening for opening in openings if opening.line.length >= NARROWEST_DOOR]
    stairs = joined(shapes["stairs"])
    arriving = [e.shape for e in cut["steps"] if e.top < -_THRESHOLD]
    faces = [*_spaces(cut["space"], walls)]
    doors = [opening.line for opening in openings]
    hollows = []  # Of ducts, and of the casings of columns.
    for rest in polygons(opened(shell.difference(built), _JOINT)):
        is_room = near(doors, rest, _DOOR_PLAY) or (
            rest.area >= _SMALLEST_ROOM and not cut["space"]
        )
        is_well = cut["space"] and (rest & stairs).area > rest.area / 2 and near(arriving, rest, 0)
        name = "Stairs" if is_well else ""
        if is_room or rest.area >= _SMALLEST_ROOM:
            faces.append(Face(rest, "room" if is_room else "solid", name))
        else:
            hollows.append(grown(rest, _JOINT / 10))
    if not any(face.use == "room" and not shaft_named(face.name) for face in faces):
        return None
    # In a room of their own, stairs are circulation. Elsewhere they stand in the way.
    stairwells = joined([face.shape for face in faces if shaft_named(face.name)])
    shafts = [Shaft(p, "Stairs") for e in cut["stairs"] for p in polygons(e.shape.convex_hull)]
    shafts += [Shaft(shape, "Lift") for shape in shapes["lift"]]
    pieces = polygons(joined([walls, *hollows]))
    posts = [*shapes["column"], *filter(is_column, pieces)]
    obstructions = [Solids("", polygons(joined(posts)), "column")]
    spaces = joined(shapes["space"])
    steps = [e.shape if e.top > _JOINT else e.shape.difference(spaces) for e in cut["steps"]]
    for name, parts in ("Stairs", steps), ("Lift", shapes["lift"]):
        solid = filled(opened(_closed_up(joined(parts)), _JOINT))
        obstructions.append(Solids(name, [s for s in solid if (s & stairwells).area < s.area / 2]))
    drawn = outlines(
        [
            *polygons(walls),
            *(p for k in shapes if k not in ("wall", "stairs", "opening") for p in shapes[k]),
        ]
    )
    return Storey(
        view=PlanView(file, shapely.transform(np.array(drawn, dtype=object), squaring.to_file)),
        squaring=squaring,
        shell=shell,
        faces=faces,
        walls=pieces,
        openings=openings,
        obstructions=obstructions,
        shafts=shafts,
        name=level.name,
        elevation=level.elevation,
    )


def _closed_up(area: Any) -> Any:
    return shapely.set_precision(grown(grown(area, _JOINT / 2), -_JOINT / 2), 1e-6)


def _spaces(spaces: list[Element], walls: Any) -> Iterator[Face]:
    """The spaces without the walls, and without the smaller spaces that they overlap."""
    spaces = sorted(spaces, key=lambda space: space.shape.area)
    tree = shapely.STRtree([space.shape for space in spaces])
    for i, space in enumerate(spaces):
        smaller = [spaces[k].shape for k in tree.query(space.shape, "intersects") if k < i]
        own = space.shape.difference(joined([walls.intersection(space.shape.envelope), *smaller]))
        parts = sorted(polygons(opened(own, _JOINT)), key=lambda part: -part.area)
        yield from (Face(part, "room", "" if n else space.name) for n, part in enumerate(parts))


def _opening(shape: Polygon, walls: Any) -> Opening:
    """The line along the wall through a door's box, which may be deeper than it is wide."""
    inside = max(clipped([shape], walls), key=lambda part: part.area, default=shape)
    a, b, c, d, _ = shapely.get_coordinates(shapely.oriented_envelope(inside))
    lines = LineString([(a + d) / 2, (b + c) / 2]), LineString([(a + b) / 2, (c + d) / 2])
    across, along = sorted(lines, key=lambda line: line.length)
    return Opening(shapely.set_precision(along, 1e-6), "door", across.length)
