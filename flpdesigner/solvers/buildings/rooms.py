"""The rooms that the search lays out one by one: the building's spaces, parted at narrow necks."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely

from flpdesigner.model import Project
from flpdesigner.model.building.spaces import rectangles_of
from flpdesigner.solvers.aisles.arrays import HIGH, WAY, Floats, Ints, Site
from flpdesigner.solvers.buildings.fits import free_rectangles, is_machine
from flpdesigner.solvers.buildings.router import Router, Terminal

ANY_EDGE = 0b1111
SIMPLE_WALLS = 12  # A room that takes more rectangles than this to outline is intricate.


def room_shapes(project: Project) -> Iterator[shapely.Polygon]:
    """The outline of each room: a space, or a part of one from which no aisle can pass on."""
    aisles, slack = project.aisles, project.slack
    given = [*project.pins.values(), *(aisle.rect for aisle in aisles.fixed)] if aisles else []
    boxes = [shapely.box(r.x, r.y, r.right, r.top) for r in given]
    for space in project.building.spaces:
        shape = space.shape
        if not (aisles and aisles.allowed and len(space.cutouts)):
            yield shape
            continue
        reach = aisles.width / 2 - slack / 100
        cores = shapely.get_parts(shape.buffer(-reach, join_style="mitre"))
        if len(cores) < 2 or any((box & shape).area for box in boxes):
            yield shape
            continue
        for core in sorted(cores, key=lambda core: -core.area):
            wide = _on_lines_of(space.shape, core.buffer(reach, join_style="mitre"), slack) & shape
            shape -= wide
            yield from (part for part in shapely.get_parts(wide) if part.area > reach**2)


def _on_lines_of(model: shapely.Polygon, shape: shapely.Polygon, slack: float) -> shapely.Geometry:
    """The shape without the rounding errors of a buffer, where it runs along the model's edges."""
    lines = [np.unique(values) for values in shapely.get_coordinates(model).T]

    def snap(points: Floats) -> Floats:
        for axis, known in enumerate(lines):
            nearest = known[np.abs(points[:, axis, None] - known).argmin(axis=1)]
            rounded = np.round(points[:, axis] / slack * 10) * slack / 10
            points[:, axis] = np.where(np.abs(nearest - points[:, axis]) < slack, nearest, rounded)
        return points

    return shapely.make_valid(shapely.transform(shape, snap))


class Room:
    """A room in the site's scale. Its nodes are its entrances and stops."""

    def __init__(self, site: Site, shape: shapely.Polygon, columns: Floats, items: Ints) -> None:
        """`items` are the pinned departments, nodes and fixed aisles that lie in it."""
        self._site, self.shape = site, shape
        self.box = np.array(shape.bounds) / site.unit
        self.area, self.perimeter = shape.area / site.unit**2, shape.length / site.unit
        self.nodes = items[(site.n <= items) & (items < site.first_aisle)]
        self.pinned, self.drawn = items[items < site.n], items[items >= site.first_aisle]
        cutouts = rectangles_of(shapely.box(*shape.bounds) - shape)
        self.walls = np.vstack([cutouts / site.unit, site.given[:WAY, self.pinned].T])
        overlap = np.minimum(
            columns[:, HIGH:] - self.box[:HIGH], self.box[HIGH:] - columns[:, :HIGH]
        )
        self.columns = columns[overlap.min(axis=1) > 0]

    @property
    def is_intricate(self) -> bool:
        return len(self.walls) > SIMPLE_WALLS

    @cached_property
    def router(self) -> Router:
        site, terminals = self._site, []
        for node in self.nodes.tolist():
            place, point = site.places[node], site.given[:HIGH, node]
            if node < site.first_stop:
                terminals.append(Terminal(point, site.width, ANY_EDGE))
            else:
                terminals.append(Terminal(point, place["need"], place["edges"]))
        return Router(self.box, np.vstack([self.walls, self.columns]), site.width, terminals)

    @cached_property
    def rectangles(self) -> tuple[Floats, Floats]:
        """The largest free rectangles: for areas, which may enclose columns, and for machines."""
        site = self._site
        walls, least = np.vstack([self.walls, site.given[:WAY, self.drawn].T]), site.sizes.min()
        enclosing = free_rectangles(self.box[None], walls, least)
        if not len(self.columns) or not is_machine(site).any():
            return enclosing, enclosing
        return enclosing, free_rectangles(enclosing, self.columns, least)
