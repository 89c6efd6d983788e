"""The Delaunay triangulation of the circles' centres, and its dual, the Voronoi diagram.

Both come from GEOS, which copes with centres on one line and with fewer than three.
"""

import itertools
from collections import defaultdict

import shapely

from flpdesigner.model import Circles, Rect

Point = tuple[float, float]

# Centres are snapped to this share of their extent: GEOS needs clearly distinct points.
RESOLUTION = 1e-9


def delaunay_edges(circles: Circles) -> list[tuple[str, str]]:
    """The pairs of natural neighbours, in the circles' order. Circles on one spot are a pair."""
    sites = _sites(circles)
    edges = [pair for names in sites.values() for pair in itertools.combinations(names, 2)]
    if len(sites) > 1:
        lines = shapely.delaunay_triangles(shapely.multipoints(list(sites)), only_edges=True)
        for a, b in _segments(lines):
            edges += itertools.product(sites[a], sites[b])
    order = {name: i for i, name in enumerate(circles)}
    ordered = ((a, b) if order[a] < order[b] else (b, a) for a, b in edges)
    return sorted(ordered, key=lambda edge: (order[edge[0]], order[edge[1]]))


def voronoi_segments(circles: Circles, floor: Rect) -> list[tuple[Point, Point]]:
    """The borders between the circles' cells, cut off at the walls."""
    sites = _sites(circles)
    if len(sites) < 2:
        return []
    outline = shapely.box(floor.x, floor.y, floor.right, floor.top)
    points = shapely.multipoints(list(sites))
    borders = shapely.voronoi_polygons(points, extend_to=outline, only_edges=True)
    return _segments(shapely.clip_by_rect(borders, *outline.bounds))


def _sites(circles: Circles) -> dict[Point, list[str]]:
    step = RESOLUTION * max((abs(c.x) + abs(c.y) + c.radius for c in circles.values()), default=1)
    sites = defaultdict(list)
    for name, circle in circles.items():
        sites[round(circle.x / step) * step, round(circle.y / step) * step].append(name)
    return sites


def _segments(lines: shapely.Geometry) -> list[tuple[Point, Point]]:
    parts = (part for part in shapely.get_parts(lines) if part.length > 0)
    return [segment for part in parts for segment in itertools.pairwise(part.coords)]
