"""A mark on the floor for each rule of the selected department."""

from collections import Counter
from collections.abc import Collection, Mapping

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt

from flpdesigner.gui.canvas.painting.context import PaintContext, ink, pen
from flpdesigner.gui.canvas.painting.text import font, measure
from flpdesigner.model import Rect, Rule

BADGE, FIGURES = 16, 11  # Pixels.
ASIDE = 0.25  # Where along an edge a badge sits: between the handles.
BAR = 5  # Pixels, for an edge that must be met.


def paint_rule_marks(
    context: PaintContext,
    name: str,
    rects: Mapping[str, Rect],
    broken: Collection[Rule | None],
) -> None:
    project, viewport = context.project, context.viewport
    rules = {k: rule for k, rule in enumerate(project.rules, 1) if name in rule.names}
    boxes = {n: viewport.box(rects[n]) for r in rules.values() for n in r.names if n in rects}
    boxes |= {e.name: QRectF(at := viewport.pixel(*e.point), at) for e in project.entrances}
    badges = []
    for number, rule in rules.items():
        if boxes.keys() >= set(rule.names):
            colour = context.palette.error if rule in broken else context.palette.good
            other = boxes[rule.a if rule.b == name else rule.b] if rule.b else None
            at = _mark(context, rule, name, boxes[name], other, colour)
            badges.append((at, f"{number}{'!' * (rule in broken)}", colour))
    stacked = Counter[tuple[int, int]]()
    for at, text, colour in badges:
        spot = round(at.x() / BADGE), round(at.y() / BADGE)
        _paint_badge(context, at + QPointF(0, stacked[spot] * BADGE), text, colour)
        stacked[spot] += 1


def _paint_badge(context: PaintContext, centre: QPointF, text: str, colour: str) -> None:
    box = QRectF(0, 0, max(BADGE, FIGURES * measure(text) + BADGE / 2), BADGE)
    box.moveCenter(centre)
    context.use(pen(context.palette.floor), ink(colour))
    context.painter.drawRoundedRect(box, BADGE / 2, BADGE / 2)
    context.painter.setFont(font(FIGURES))
    context.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def _mark(
    context: PaintContext, rule: Rule, name: str, own: QRectF, other: QRectF | None, colour: str
) -> QPointF:
    """Paint one rule's mark, and return the place for its badge."""
    painter, viewport = context.painter, context.viewport
    context.use(pen(colour, 2))
    if other is None and rule.zone:
        zone = viewport.box(context.project.zone_rects[rule.zone])
        painter.drawRect(zone)
        return QPointF(zone.center().x(), zone.bottom())
    if other is None:
        return _mark_wall(context, rule, own, colour)
    link = QLineF(_nearest(own, other.center()), _nearest(other, own.center()))
    painter.drawLine(link)
    if rule.gap is not None:
        across, up = rule.gap * viewport.scale, rule.gap * viewport.y_scale
        context.use(pen(colour, 1.2, dashed=True))
        painter.drawRect(other.adjusted(-across, -up, across, up) & _floor(context))
        return link.center()
    if rule.length is not None:
        ends = _nearest(own, other.topLeft()), _nearest(own, other.bottomRight())
        context.use(pen(colour, BAR))
        painter.drawLine(*ends)
        return QLineF(*ends).pointAt(ASIDE)
    _mark_limit(context, rule, name, own, other, colour)
    return link.center()


def _mark_limit(
    context: PaintContext, rule: Rule, name: str, own: QRectF, other: QRectF, colour: str
) -> None:
    """The line that a lock forbids it to cross."""
    both, first = own | other, rule.a == name
    context.use(pen(colour, 1.5, dashed=True))
    if rule.kind == "left_of":
        x = other.left() if first else other.right()
        context.painter.drawLine(QLineF(x, both.top(), x, both.bottom()))
    else:
        y = other.bottom() if first else other.top()
        context.painter.drawLine(QLineF(both.left(), y, both.right(), y))


def _mark_wall(context: PaintContext, rule: Rule, own: QRectF, colour: str) -> QPointF:
    """A bar on the wall that it must meet; for any wall, on the nearest."""
    project, box, floor = context.project, context.viewport.box, _floor(context)
    bars = {
        "west": QLineF(floor.left(), own.top(), floor.left(), own.bottom()),
        "east": QLineF(floor.right(), own.top(), floor.right(), own.bottom()),
        "south": QLineF(own.left(), floor.bottom(), own.right(), floor.bottom()),
        "north": QLineF(own.left(), floor.top(), own.right(), floor.top()),
    }
    outside = map(box, project.building.outside)
    faces = (QLineF(_nearest(r, own.topLeft()), _nearest(r, own.bottomRight())) for r in outside)

    def link_to(bar: QLineF) -> QLineF:
        return QLineF(_nearest(own, bar.center()), bar.center())

    walls = [*bars.values(), *(face for face in faces if face.length() > 1)]
    bar = bars.get(rule.wall or "") or min(walls, key=lambda bar: link_to(bar).length())
    context.painter.drawLine(link_to(bar))
    context.use(pen(colour, BAR))
    context.painter.drawLine(bar)
    return bar.pointAt(ASIDE)


def _floor(context: PaintContext) -> QRectF:
    """Rows without a hall run on to the east and the north."""
    if size := context.project.facility:
        return context.viewport.box(Rect(0, 0, size.width, size.height))
    origin, far = context.viewport.pixel(0, 0), context.visible.topRight()
    return QRectF(origin, far).normalized()


def _nearest(box: QRectF, point: QPointF) -> QPointF:
    x, y = (
        min(max(point.x(), box.left()), box.right()),
        min(max(point.y(), box.top()), box.bottom()),
    )
    return QPointF(x, y)
