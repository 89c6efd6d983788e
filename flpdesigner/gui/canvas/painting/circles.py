"""The first stage's circles, with their Delaunay triangulation and Voronoi diagram."""

from PySide6.QtCore import QLineF, QRectF

from flpdesigner.gui.canvas.painting.context import PaintContext, ink, pen
from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.model import Circle, Circles, Rect
from flpdesigner.solvers.blocks.circles.diagrams import delaunay_edges, voronoi_segments

SQRT_2 = 2**0.5


def circle_box(viewport: Viewport, circle: Circle) -> QRectF:
    return viewport.box(Rect.around(circle.x, circle.y, 2 * circle.radius, 2 * circle.radius))


def inner_square(circle: Circle) -> Rect:
    """The square inside a circle, which holds its name and its pin."""
    return Rect.around(circle.x, circle.y, SQRT_2 * circle.radius, SQRT_2 * circle.radius)


def paint_discs(context: PaintContext, circles: Circles) -> None:
    """Paint the circles translucent and largest first, because they overlap while they relax."""
    for name, circle in sorted(circles.items(), key=lambda item: -item[1].radius):
        swatch = context.styling.swatches[name]
        context.use(pen(swatch.edge), ink(swatch.fill, 0.85))
        context.painter.drawEllipse(circle_box(context.viewport, circle))


def paint_rings(context: PaintContext, circles: Circles, colour: str, width: float) -> None:
    context.use(pen(colour, width))
    for circle in circles.values():
        context.painter.drawEllipse(circle_box(context.viewport, circle))


def paint_delaunay(context: PaintContext, circles: Circles) -> None:
    centres = {name: context.viewport.pixel(c.x, c.y) for name, c in circles.items()}
    context.use(pen(context.palette.good, opacity=0.9))
    context.painter.drawLines([QLineF(centres[a], centres[b]) for a, b in delaunay_edges(circles)])


def paint_voronoi(context: PaintContext, circles: Circles, floor: Rect) -> None:
    pixel = context.viewport.pixel
    context.use(pen(context.palette.wall, opacity=0.7, dashed=True))
    segments = voronoi_segments(circles, floor)
    context.painter.drawLines([QLineF(pixel(*a), pixel(*b)) for a, b in segments])
