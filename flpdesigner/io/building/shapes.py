"""From loose lines to areas, and from areas to the rectangles that cover them."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

import shapely
from shapely import Polygon

from flpdesigner.io.building.drawing import Line
from flpdesigner.model import Rect

_GAP_SHARE = 1e-4  # Of a layer's extent: ends this close, 5 mm in 50 m, are meant to meet.
_MOST_STRIPS = 12  # For one slanted or round shape. Each rectangle slows the search.


def polygons(geometry: shapely.Geometry) -> list[Polygon]:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return [part for part in parts if isinstance(part, Polygon) and part.area > 0]


def enclosed_faces(lines: Sequence[Line]) -> list[Polygon]:
    """The areas that the lines enclose, whether as closed polylines or as separate strokes."""
    if not lines:
        return []
    strokes = [shapely.LineString(line) for line in lines]
    left, bottom, right, top = shapely.total_bounds(strokes)
    bridges = _bridges(lines, _GAP_SHARE * max(right - left, top - bottom))
    return polygons(shapely.polygonize(shapely.get_parts(shapely.union_all(strokes + bridges))))


def _bridges(lines: Sequence[Line], gap: float) -> list[shapely.LineString]:
    """Short strokes between loose ends that nearly meet."""
    ends = Counter(end for line in lines for end in (line[0], line[-1]))
    loose = [end for end, count in ends.items() if count == 1]
    if not loose:
        return []
    points = shapely.points(loose)
    near = shapely.STRtree(points).query_nearest(points, max_distance=gap or None, exclusive=True)
    return [shapely.LineString((loose[i], loose[j])) for i, j in near.T]


def filled(faces: Iterable[Polygon]) -> list[Polygon]:
    """The faces joined into separate solid shapes, largest first."""
    joined = polygons(shapely.union_all([Polygon(face.exterior) for face in faces]))
    return sorted(joined, key=lambda shape: -shape.area)


def wall_angle(outline: Polygon) -> float:
    """By how many degrees, from -45 to 45, most of the outline is turned from the axes."""
    lengths: dict[float, float] = {}
    exact: dict[float, float] = {}
    for start, end in sorted(pairwise(outline.exterior.coords), key=lambda edge: math.dist(*edge)):
        angle = (math.degrees(math.atan2(end[1] - start[1], end[0] - start[0])) + 45) % 90 - 45
        key = round(angle, 1)
        lengths[key] = lengths.get(key, 0) + math.dist(start, end)
        exact[key] = angle
    most = max(lengths, key=lengths.__getitem__)
    return exact[most] if lengths[most] > outline.length / 2 else 0


def cover(shape: Polygon, step: float) -> list[Rect]:
    """Rectangles that cover the shape: exactly if its edges are square, else in steps."""
    left, bottom, right, top = shape.bounds
    rings = [shape.exterior, *shape.interiors]
    edges = [edge for ring in rings for edge in pairwise(ring.coords)]
    square = [((x0, y0), (x1, y1)) for (x0, y0), (x1, y1) in edges if x0 == x1 or y0 == y1]
    levels = {bottom, top}
    if len(square) == len(edges):
        levels |= {y for edge in edges for _, y in edge}
    elif (strips := min(int(min(right - left, top - bottom) / step), _MOST_STRIPS)) > 1:
        levels |= {y for edge in square if math.dist(*edge) > step for _, y in edge}
        levels |= {bottom + (top - bottom) * i / strips for i in range(1, strips)}
    return _stacked_strips(shape, sorted(levels))


def _stacked_strips(shape: Polygon, levels: list[float]) -> list[Rect]:
    left, _, right, _ = shape.bounds
    boxes: list[list[float]] = []
    open_boxes: dict[tuple[float, float, float], list[float]] = {}  # By left, right and top.
    for low, high in pairwise(levels):
        for piece in polygons(shape.intersection(shapely.box(left, low, right, high))):
            x0, y0, x1, y1 = piece.bounds
            box = open_boxes.pop((x0, x1, y0), None)
            if box is None:
                boxes.append(box := [x0, y0, x1, y1])
            box[3] = y1
            open_boxes[x0, x1, y1] = box
    least = 1e-9 * (right - left)  # Rounding leaves slivers where a level meets a corner.
    return [Rect(a, b, c - a, d - b) for a, b, c, d in boxes if min(c - a, d - b) > least]
