"""A drawing put on a page, in shapes so simple that SVG, PDF and PNG need only paint them."""

from collections.abc import Iterator, Sequence

import shapely

from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.fonts import measure
from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.picture import draw_picture
from flpdesigner.io.drawing.scale import PIXELS_PER_MM
from flpdesigner.io.drawing.shapes import (
    Box,
    Dot,
    Drawing,
    Group,
    Layers,
    Lines,
    Page,
    Pen,
    Polygon,
    Shape,
    Text,
    all_shapes,
    hatching,
)
from flpdesigner.io.drawing.subject import Subject
from flpdesigner.model import InputError, Rect
from flpdesigner.model.geometry import Point

LONGEST_SIDE = 5000 * PIXELS_PER_MM  # PDF readers stop at 200 inches.


def picture_page(subject: Subject, options: ExportOptions) -> Page:
    """The picture on a page of its own size."""
    drawing = draw_picture(subject, options)
    width, height = page_size(drawing)
    if max(width, height) > LONGEST_SIDE:
        metres = style.format_size(width / PIXELS_PER_MM / 1000, height / PIXELS_PER_MM / 1000, "m")
        raise InputError(
            f"at {drawing.scale} the picture would measure {metres}, and 5 m is the limit; "
            "choose a smaller scale"
        )
    background = style.DARK.paper if options.dark else style.LIGHT.floor
    return Page(place(drawing, (0, 0)), width, height, background)


def page_size(drawing: Drawing) -> tuple[float, float]:
    return drawing.extent.width * drawing.scale.zoom, drawing.extent.height * drawing.scale.zoom


def place(drawing: Drawing, corner: Point) -> Layers:
    """The drawing with its upper left corner at `corner`.

    Hatching becomes lines, and both it and the flows are cut where they would cross a name.
    Traffic is solid, so the name of an entrance lies on a patch instead.
    """
    layers: Layers = {
        layer: [
            Group(group.name, [_moved(shape, drawing, corner) for shape in group.shapes])
            for group in groups
        ]
        for layer, groups in drawing.layers.items()
    }
    texts = (shape for shape in all_shapes(layers) if isinstance(shape, Text))
    clearings = shapely.STRtree([_clearing(text) for text in texts if text.anchor == "middle"])
    for layer in layers.keys() & {
        "occupied",
        "flows",
        "legend",
        "service",
        "symbols",
        "unreached",
        "products",
    }:
        layers[layer] = [
            Group(group.name, list(_cleared(group.shapes, clearings))) for group in layers[layer]
        ]
    for layer in layers.keys() & {"entrances", "lifts", "products"}:
        layers[layer] = [Group(group.name, list(_backed(group.shapes))) for group in layers[layer]]
    return layers


def _moved(shape: Shape, drawing: Drawing, corner: Point) -> Shape:
    extent, zoom = drawing.extent, drawing.scale.zoom

    def on_page(x: float, y: float) -> Point:
        return corner[0] + (x - extent.x) * zoom, corner[1] + (extent.top - y) * zoom

    if isinstance(shape, Box):
        rect = shape.rect
        width, height = (max(side * zoom, 1e-6) for side in (rect.width, rect.height))
        return shape._replace(rect=Rect(*on_page(rect.x, rect.top), width, height))
    if isinstance(shape, Lines):
        return shape._replace(paths=[[on_page(*point) for point in path] for path in shape.paths])
    if isinstance(shape, Polygon):
        return shape._replace(corners=[on_page(*point) for point in shape.corners])
    assert isinstance(shape, Dot | Text), "`ScaledPlan` has turned names and pins into these"
    return shape._replace(at=on_page(*shape.at))


def _clearing(text: Text) -> shapely.Polygon:
    x, y = text.at
    corners = [
        (side * size * measure(line) / 2, below + edge * size / 2)
        for line, size, below in text.label.placed_lines()
        for side in (-1, 1)
        for edge in (-1, 1)
    ]
    if text.label.turned:
        corners = [(dy, dx) for dx, dy in corners]
    outline = shapely.MultiPoint([(x + dx, y + dy) for dx, dy in corners]).convex_hull
    return outline.buffer(style.HALO_WIDTH / 2, quad_segs=2)


def _backed(shapes: Sequence[Shape]) -> Iterator[Shape]:
    for shape in shapes:
        if isinstance(shape, Text) and shape.backing:
            corners = list(_clearing(shape).exterior.coords)[:-1]
            yield Polygon(corners, shape.backing, Pen(shape.backing, 0.5))
        yield shape


def _cleared(shapes: Sequence[Shape], clearings: shapely.STRtree) -> Iterator[Shape]:
    for shape in shapes:
        if isinstance(shape, Box) and shape.hatch:
            yield from [shape._replace(hatch=None)] * bool(shape.fill or shape.pen)
            yield _cut(Lines(hatching(shape.rect), shape.hatch), clearings)
        else:
            yield (
                _cut(shape, clearings)
                if isinstance(shape, Lines) and not shape.pen.rounded
                else shape
            )


def _cut(lines: Lines, clearings: shapely.STRtree) -> Lines:
    rest = shapely.MultiLineString(lines.paths)
    reach = lines.pen.width / 2  # Of the line's edges and round ends.
    for index in clearings.query(rest, "dwithin", reach):
        rest = rest.difference(clearings.geometries[index].buffer(reach, quad_segs=1))
    # A piece shorter than the pen is wide would be a stray blob.
    pieces = (piece for piece in shapely.get_parts(rest) if piece.length > lines.pen.width)
    return lines._replace(paths=[list(piece.coords) for piece in pieces])
