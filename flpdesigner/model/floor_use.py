"""How a layout uses each floor, and which spare floor is wasted."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

import shapely

from flpdesigner.model.building.building import Building
from flpdesigner.model.building.obstacles import Blocks, boxes_of
from flpdesigner.model.building.parts import Floor
from flpdesigner.model.geometry import TOLERANCE, Rect
from flpdesigner.model.project import Project

# In aisle widths. Floor that is exactly an aisle wide, or borders one over that length, counts.
_HALF_AISLE, _RIM, _SHARED = 0.499, 0.001, 0.9


class FloorSplit(NamedTuple):
    """Areas that add up to the floor inside the outer walls.

    With aisles on, corridors and doorways count as aisles; otherwise they are occupied.
    """

    departments: float
    aisles: float
    occupied: float
    spare: float


def union_of(rects: Iterable[Rect]) -> shapely.Geometry:
    return shapely.union_all(shapely.box(*boxes_of(rects).T))


def floor_split(project: Project, layout: Mapping[str, Rect], floor: Floor) -> FloorSplit:
    """Where things overlap, the floor is counted once."""
    whole = floor.rect
    placed = tuple(rect for rect in layout.values() if _meet(rect, whole))
    aisles = tuple(a.rect for a in project.aisles_of(layout) if _meet(a.rect, whole))
    return _split(project.building, whole, placed, aisles)


@lru_cache(maxsize=32)  # A drag changes one floor or two.
def _split(
    building: Building, whole: Rect, placed: tuple[Rect, ...], aisles: tuple[Rect, ...]
) -> FloorSplit:
    ways = [*aisles]
    if building.parts.aisle_width:
        ways += [o.rect for o in building.obstacles if not o.blocks & Blocks.SERVICE]
    areas, rest = [], union_of([whole]) - union_of(building.outside)
    for rects in (placed, ways, (obstacle.rect for obstacle in building.obstacles)):
        shape = union_of(rect for rect in rects if _meet(rect, whole))
        areas.append((rest & shape).area)
        rest -= shape
    noise = TOLERANCE * whole.area
    return FloorSplit(*(area if area > noise else 0.0 for area in (*areas, rest.area)))


def _meet(a: Rect, b: Rect) -> bool:
    return a.x < b.right and b.x < a.right and a.y < b.top and b.y < a.top


def wasted_floor(project: Project, layout: Mapping[str, Rect]) -> shapely.Geometry:
    """The spare floor that is narrower than an aisle, or that no aisle borders."""
    assert project.aisles is not None
    aisles = union_of(aisle.rect for aisle in project.aisles_of(layout))
    spare = project.building.free_floor - union_of(layout.values()) - aisles
    return spare - usable_part(spare, aisles, project.aisles.width)


def usable_part(
    spare: shapely.Geometry, aisles: shapely.Geometry, width: float
) -> shapely.Geometry:
    """The pieces of spare floor that are at least an aisle wide, and border one."""
    core = spare.buffer(-_HALF_AISLE * width, join_style="mitre")
    pieces = shapely.get_parts(core.buffer(_HALF_AISLE * width, join_style="mitre"))
    near = aisles.buffer(_RIM * width, join_style="mitre")
    shared = shapely.area(shapely.intersection(pieces, near))
    return shapely.multipolygons(pieces[shared >= _SHARED * _RIM * width**2])
