"""What stays put while departments move: the floor, grid, aisles and occupied regions."""

from PySide6.QtCore import QLineF, QRectF

from flpdesigner.gui.canvas.painting.context import PaintContext, ink, pen
from flpdesigner.gui.canvas.painting.text import paint_label
from flpdesigner.gui.canvas.viewport import multiples
from flpdesigner.io.drawing import style
from flpdesigner.model import Rect


def paint_floor(context: PaintContext, floor: Rect) -> None:
    context.painter.fillRect(context.viewport.box(floor), ink(context.palette.floor))


def paint_grid(context: PaintContext, floor: Rect) -> None:
    viewport, step = context.viewport, context.viewport.grid_step
    box = viewport.box(floor) & context.visible
    if box.isEmpty():
        return
    (left, bottom), (right, top) = viewport.point(box.bottomLeft()), viewport.point(box.topRight())
    xs = (viewport.pixel(x, 0).x() for x in multiples(step, left, right))
    levels = [] if context.project.rows else multiples(step, bottom, top)
    ys = (viewport.pixel(0, y).y() for y in levels)
    lines = [QRectF(x, box.top(), 0, box.height()) for x in xs]
    lines += [QRectF(box.left(), y, box.width(), 0) for y in ys]
    context.use(pen(context.palette.grid))
    context.painter.drawLines(
        [QLineF(r.topLeft(), r.bottomRight()) for r in map(context.crisp, lines)]
    )


def paint_aisles(context: PaintContext, floor: Rect) -> None:
    for aisle in style.aisle_bands(context.project, floor):
        box = context.viewport.box(aisle) & context.visible.adjusted(0, -1e6, 0, 1e6)
        context.painter.fillRect(box, ink(context.palette.aisle))
        context.use(pen(context.palette.hatch, dashed=True))
        context.painter.drawLine(
            QLineF(box.left(), box.center().y(), box.right(), box.center().y())
        )


def paint_region(context: PaintContext, rect: Rect, name: str) -> None:
    painter, palette = context.painter, context.palette
    box = context.crisp(context.viewport.box(rect))
    seen = box & context.visible
    if seen.isEmpty():
        return
    context.use(pen(palette.hatch), ink(palette.occupied))
    painter.drawRect(box)
    painter.save()
    painter.setClipRect(seen)
    context.use(pen(palette.hatch, opacity=0.6))
    top, bottom = seen.top(), seen.bottom()
    sums = multiples(style.HATCH_SPACING, seen.left() + top, seen.right() + bottom)
    painter.drawLines([QLineF(total - top, top, total - bottom, bottom) for total in sums])
    painter.restore()
    if name:
        paint_label(context, box, name, style.swatch(palette.occupied, palette))


def paint_regions(context: PaintContext, *, named: bool = True) -> None:
    for region in context.project.occupied:
        paint_region(context, region.rect, region.name if named else "")


def paint_walls(context: PaintContext, floor: Rect, width: float = style.WALL_WIDTH) -> None:
    """Rows without a hall have no walls, only an extent."""
    palette = context.palette
    context.use(pen(palette.wall, width) if context.project.facility else pen(palette.hatch))
    with context.sharp():
        context.painter.drawRect(context.viewport.box(floor))
