"""The strip under the floor that holds the departments without a rectangle."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt

from flpdesigner.gui.canvas.painting import text
from flpdesigner.gui.canvas.painting.context import PaintContext, ink, pen
from flpdesigner.gui.canvas.workspace import Workspace

HEIGHT = 34
GAP = 6
WIDEST_CHIP = 150
TITLE = "Not placed:"
LONGEST_REST = "+1000 more"


class Chip(NamedTuple):
    """A department's button in the tray."""

    name: str
    text: str
    box: QRectF


def chip_at(space: Workspace, pixel: QPointF) -> str | None:
    return next((chip.name for chip in chips(space) if chip.box.contains(pixel)), None)


def chips(space: Workspace) -> list[Chip]:
    """The chips that fit. One that is selected, in a table for instance, is always among them."""
    waiting, strip = space.waiting, _strip(space)
    shown = _lined_up(waiting, strip)
    hidden = set(waiting[len(shown) :]).intersection(space.document.selection)
    if hidden:
        return _lined_up(sorted(waiting, key=lambda name: name not in hidden), strip)
    return shown


def paint_tray(context: PaintContext, space: Workspace) -> None:
    if not (waiting := space.waiting):
        return
    painter, palette, strip, shown = context.painter, context.palette, _strip(space), chips(space)
    painter.fillRect(strip, ink(palette.floor))
    context.use(pen(palette.hatch, opacity=0.7))
    painter.drawLine(QLineF(strip.topLeft(), strip.topRight()).translated(0, 0.5))
    painter.setFont(text.font(text.CAPTION_SIZE))
    painter.setPen(ink(palette.muted))
    inside = strip.adjusted(text.CAPTION_PADDING, 0, -text.CAPTION_PADDING, 0)
    painter.drawText(inside, Qt.AlignmentFlag.AlignVCenter, TITLE)
    if rest := len(waiting) - len(shown):
        alignment = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight
        painter.drawText(inside, alignment, f"+{rest} more")
    for chip in shown:
        text.paint_chip(context, chip.box, chip.text, context.styling.swatches[chip.name])
        if chip.name in space.document.selection:
            context.use(pen(palette.accent, 2))
            painter.drawRoundedRect(chip.box, 4, 4)


def _strip(space: Workspace) -> QRectF:
    room = space.camera.room
    return QRectF(0, room.bottom(), room.right(), HEIGHT)


def _lined_up(names: Sequence[str], strip: QRectF) -> list[Chip]:
    left, top = text.caption_width(TITLE), strip.center().y() - text.CAPTION_HEIGHT / 2
    lined_up = []
    for name in names:
        label = text.shortened(name, WIDEST_CHIP)
        box = QRectF(left, top, text.caption_width(label), text.CAPTION_HEIGHT)
        reserved = GAP if name == names[-1] else text.caption_width(LONGEST_REST)
        if box.right() > strip.right() - reserved:
            break
        lined_up.append(Chip(name, label, box))
        left = box.right() + GAP
    return lined_up
