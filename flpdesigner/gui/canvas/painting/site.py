"""What stays put while departments move: the floor, grid, aisles and occupied regions."""

from PySide6.QtCore import QLineF, QRectF

from flpdesigner.gui.canvas.painting.easel import Easel, ink, pen
from flpdesigner.gui.canvas.painting.text import paint_label
from flpdesigner.gui.canvas.viewport import multiples
from flpdesigner.io.drawing import style
from flpdesigner.model import Rect


def paint_floor(easel: Easel, floor: Rect) -> None:
    easel.painter.fillRect(easel.viewport.box(floor), ink(easel.palette.floor))


def paint_grid(easel: Easel, floor: Rect) -> None:
    viewport, step = easel.viewport, easel.viewport.grid_step
    box = viewport.box(floor) & easel.visible
    if box.isEmpty():
        return
    (left, bottom), (right, top) = viewport.point(box.bottomLeft()), viewport.point(box.topRight())
    xs = (viewport.pixel(x, 0).x() for x in multiples(step, left, right))
    levels = [] if easel.project.rows else multiples(step, bottom, top)
    ys = (viewport.pixel(0, y).y() for y in levels)
    lines = [QRectF(x, box.top(), 0, box.height()) for x in xs]
    lines += [QRectF(box.left(), y, box.width(), 0) for y in ys]
    easel.use(pen(easel.palette.grid))
    easel.painter.drawLines([QLineF(r.topLeft(), r.bottomRight()) for r in map(easel.crisp, lines)])


def paint_aisles(easel: Easel, floor: Rect) -> None:
    for aisle in style.aisle_bands(easel.project, floor):
        box = easel.viewport.box(aisle) & easel.visible.adjusted(0, -1e6, 0, 1e6)
        easel.painter.fillRect(box, ink(easel.palette.aisle))
        easel.use(pen(easel.palette.hatch, dashed=True))
        easel.painter.drawLine(QLineF(box.left(), box.center().y(), box.right(), box.center().y()))


def paint_region(easel: Easel, rect: Rect, name: str) -> None:
    painter, palette = easel.painter, easel.palette
    box = easel.crisp(easel.viewport.box(rect))
    seen = box & easel.visible
    if seen.isEmpty():
        return
    easel.use(pen(palette.hatch), ink(palette.occupied))
    painter.drawRect(box)
    painter.save()
    painter.setClipRect(seen)
    easel.use(pen(palette.hatch, opacity=0.6))
    top, bottom = seen.top(), seen.bottom()
    sums = multiples(style.HATCH_SPACING, seen.left() + top, seen.right() + bottom)
    painter.drawLines([QLineF(total - top, top, total - bottom, bottom) for total in sums])
    painter.restore()
    if name:
        paint_label(easel, box, name, style.swatch(palette.occupied, palette))


def paint_regions(easel: Easel, *, named: bool = True) -> None:
    for region in easel.project.occupied:
        paint_region(easel, region.rect, region.name if named else "")


def paint_walls(easel: Easel, floor: Rect, width: float = style.WALL_WIDTH) -> None:
    """Rows without a hall have no walls, only an extent."""
    palette = easel.palette
    easel.use(pen(palette.wall, width) if easel.project.facility else pen(palette.hatch))
    with easel.sharp():
        easel.painter.drawRect(easel.viewport.box(floor))
