"""What stands on the floor before any department does: walls, columns and occupied regions."""

from collections.abc import Iterator

from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.shapes import Box, Group, LayerName, Name, Pen
from flpdesigner.model import Project, Rect, Region
from flpdesigner.model.geometry import Point
from flpdesigner.model.remodelling.walls import is_wall

PAINTING_ORDER: tuple[LayerName, ...] = "outside", "corridors", "occupied", "columns", "inner_walls"


def regions(project: Project) -> Iterator[tuple[LayerName, Region]]:
    """Each occupied region, with the layer that it is drawn on."""
    for region in project.occupied:
        if region.is_column:
            yield "columns", region
        elif region.is_outside:
            yield "outside", region
        elif region.is_corridor:
            yield "corridors", region
        else:
            yield "inner_walls" if is_wall(region, project.unit) else "occupied", region


def region_group(layer: LayerName, region: Region, palette: style.Palette) -> Group:
    if layer == "occupied":
        name = Name(region.rect, region.name, style.swatch(palette.occupied, palette))
        return Group(region.name, [hatched(region.rect, palette), name])
    fill = {"outside": palette.paper, "corridors": palette.corridor}.get(layer, palette.wall)
    return Group(region.name, [solid(region.rect, fill)])


def solid(rect: Rect, colour: str) -> Box:
    """With an edge in the same colour, so that it shows however thin it is."""
    return Box(rect, colour, Pen(colour, style.EDGE_WIDTH))


def hatched(rect: Rect, palette: style.Palette) -> Box:
    pen = Pen(palette.hatch, style.EDGE_WIDTH)
    return Box(rect, palette.occupied, pen, pen._replace(width=0.6))


def ring(r: Rect) -> list[Point]:
    """The rectangle's outline as a closed line."""
    return [(r.x, r.y), (r.right, r.y), (r.right, r.top), (r.x, r.top), (r.x, r.y)]
