"""Makes a storey of a footprint: its faces with their names, walls, columns and obstacles."""

from collections import Counter
from collections.abc import Iterator
from itertools import filterfalse
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon

from flpdesigner.io.building.dxf.doors import openings_in
from flpdesigner.io.building.dxf.enclosure import Enclosure
from flpdesigner.io.building.dxf.footprint import Footprint
from flpdesigner.io.building.dxf.labels import room_names
from flpdesigner.io.building.dxf.machines import Blocks
from flpdesigner.io.building.dxf.obstacles import WIDEST_COLUMN, closed_shapes, columns_among
from flpdesigner.io.building.dxf.symbols import without_swings
from flpdesigner.io.building.shapes import (
    LINE_THICKNESS,
    are_parallel,
    clipped,
    is_column,
    is_narrower,
    joined,
    near,
    outlines,
    polygons,
    sides,
)
from flpdesigner.io.building.storey import DrawnMachine, Face, PlanView, Shaft, Solids, Storey
from flpdesigner.io.building.words import role_of
from flpdesigner.io.tables.options import Caveat, counted

_THINNEST_POST = 0.2  # Metres. A thinner piece between two gaps is wall.
_LONGEST_TICK = 0.3
_THICKEST_GAP = 0.4  # A thinner face in a gap belongs to the wall, and is no room to mark.
_SHAFTS = {"stairs": "Stairs", "lift": "Lift"}


def storey_of(found: Footprint, view: PlanView, blocks: Blocks) -> Storey:
    """The storey. What had to be left out is added to the footprint's notices."""
    sketch = found.sketch
    walls = _walls(found.walls)
    posts = columns_among(found.shapes, found.walls)
    posts += closed_shapes(sketch.column_symbols, of_columns=True)
    obstructions: list[Solids] = []
    for layer, shapes in sketch.obstacles.items():
        if role_of(layer) in ("wall", "partition"):
            more = Enclosure(without_swings(shapes)[0])
            walls += _walls(more)
            posts += columns_among(shapes, more)
        else:
            obstructions += _obstructions(found, layer, shapes)
    pieces = clipped([wall for wall in walls if isinstance(wall, Polygon)], found.floor)
    posts += [piece for piece in pieces if sides(piece)[0] >= _THINNEST_POST and is_column(piece)]
    obstructions.insert(0, Solids("", polygons(joined(posts)), "column"))
    if found.everything is not found.walls:  # The planner may yet take a yard in.
        walls += [wall for wall in _walls(found.everything) if not found.shell.intersects(wall)]
    columns = [shape for part in obstructions if part.kind == "column" for shape in part.shapes]
    return Storey(
        view=view,
        squaring=sketch.squaring,
        shell=found.shell,
        faces=_faces(found),
        walls=walls,
        openings=openings_in(found, columns),
        obstructions=obstructions,
        shafts=[
            Shaft(shape, _SHAFTS[role])
            for part in obstructions
            if (role := role_of(part.name)) in _SHAFTS
            for shape in part.shapes
        ],
        machines=list(_machines(found, blocks)),
    )


def _walls(enclosure: Enclosure) -> list[Any]:
    """The thick walls and the single lines, but for ticks that mark a jamb or a point."""
    ends = Counter(line.coords[i] for line in enclosure.lines for i in (0, -1))
    gaps = shapely.STRtree([gap.line for gap in enclosure.gaps])

    def is_tick(line: LineString) -> bool:
        if line.length > _LONGEST_TICK or min(ends[line.coords[0]], ends[line.coords[-1]]) > 1:
            return False
        beside = gaps.geometries[gaps.query(line, "dwithin", LINE_THICKNESS)]
        return not any(are_parallel(line, gap) for gap in beside)

    return [*polygons(enclosure.solid), *filterfalse(is_tick, enclosure.single_lines)]


def _faces(found: Footprint) -> list[Face]:
    shapely.prepare([found.floor, found.shell])
    areas = [gap.area for gap in found.walls.gaps if is_narrower(gap.area, _THICKEST_GAP)]
    gaps = joined([area for area in areas if isinstance(area, Polygon)])
    shapely.prepare(gaps)
    rooms = [room for room in found.walls.rooms if not gaps.contains(room.representative_point())]
    known = set(map(id, rooms))
    texts = found.sketch.drawing.texts
    in_file = [shapely.transform(room, found.sketch.squaring.to_file) for room in rooms]
    holes = [Polygon(ring) for ring in found.floor.interiors]
    beside = shapely.difference(np.array(rooms, dtype=object), joined(holes))
    is_in = shapely.contains(found.floor, shapely.point_on_surface(beside))
    faces = [
        Face(room, "room" if inside else "outside", name)
        for room, inside, name in zip(rooms, is_in, room_names(in_file, texts), strict=True)
    ]
    faces += [Face(face, "wall") for face in found.walls.faces if id(face) not in known]
    if found.everything is not found.walls:
        beyond = (room.difference(found.shell) for room in found.everything.rooms)
        taken = joined([shell for shell in found.walls.shells if shell is not found.shell])
        parts = (part for area in beyond for part in polygons(area) if part.area > 1)
        faces += [Face(p, "outside") for p in parts if not taken.contains(p.representative_point())]
    return [*(Face(hole, "outside") for hole in holes), *faces]


def _obstructions(found: Footprint, layer: str, lines: list[Any]) -> Iterator[Solids]:
    role, where = role_of(layer), f"on layer {layer!r}"
    shapes = closed_shapes(lines, of_columns=role == "column")
    if loose := len(lines) - len(near(lines, shapely.MultiPolygon(shapes), 1e-3)):
        found.notices.append(Caveat(f"{counted(loose, 'line')} {where} enclosing no area left out"))
    if beyond := len(shapes) - len(near(shapes, found.shell, 0)):
        text = f"{counted(beyond, 'obstacle')} {where} beyond the floor left out"
        found.notices.append(Caveat(text))
    if layer.casefold() == "outside":  # As we export it.
        yield Solids(layer, shapes, "outside")
        return

    def is_post(shape: Polygon) -> bool:
        if role == "column":
            return sides(shape)[1] <= WIDEST_COLUMN
        return role is None and is_column(shape)

    yield Solids(layer, list(filter(is_post, shapes)), "column")
    yield Solids(layer, [shape for shape in shapes if not is_post(shape)])


def _machines(found: Footprint, blocks: Blocks) -> Iterator[DrawnMachine]:
    for block, strokes in blocks.items():
        drawn = [stroke for stroke in strokes if not stroke.dashed] or strokes
        lines = shapely.transform(outlines(s.shape for s in drawn), found.sketch.placed)
        if found.shell.contains(shapely.box(*shapely.total_bounds(lines)).centroid):
            angle = block.angle - found.sketch.squaring.angle
            yield DrawnMachine(block.label or block.name, list(lines), angle)
