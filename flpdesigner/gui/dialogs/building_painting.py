"""Paints an imported floor over its drawing: faces by their use, walls, doorways and names."""

from collections.abc import Iterable

import numpy as np
import shapely
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF, QTransform

from flpdesigner.gui.widgets import theme
from flpdesigner.io.building.options import MarkKind
from flpdesigner.io.building.plan import ImportedBuilding
from flpdesigner.io.building.rectangles.floor_plan import FloorPlan
from flpdesigner.io.building.shapes import outlines
from flpdesigner.io.building.storey import Storey
from flpdesigner.model import Rect


def mark_colour(kind: MarkKind) -> QColor:
    palette = theme.palette()
    name, alpha = {
        "room": (palette.accent, 0.2),
        "corridor": (palette.marking, 0.4),
        "solid": (palette.hatch, 0.9),
        "outside": (palette.hatch, 0.25),
        "doorway": (palette.good, 1),
        "wall": (palette.wall, 1),
    }[kind]
    colour = QColor(name)
    colour.setAlphaF(alpha)
    return colour


def path_of(shapes: Iterable[shapely.Geometry]) -> QPainterPath:
    path = QPainterPath()
    for line in outlines(shapes):
        path.addPolygon(QPolygonF([QPointF(x, y) for x, y in line.coords]))
    return path


def storey_to_file(storey: Storey) -> QTransform:
    origin, east, north = storey.squaring.to_file(np.array([(0, 0), (1, 0), (0, 1)]))
    return QTransform(*(east - origin), *(north - origin), *origin)


def sheet_to_file(plan: FloorPlan) -> QTransform:
    (left, bottom, *_), scale, x = plan.placing
    to_storey = QTransform(1 / scale, 0, 0, 1 / scale, left - x / scale, bottom)
    return to_storey * storey_to_file(plan.settled.storey)


def paint_faces(painter: QPainter, plan: FloorPlan, view: QTransform) -> None:
    painter.setTransform(storey_to_file(plan.settled.storey) * view)
    edge = QColor(theme.palette().accent)
    edge.setAlphaF(0.5)
    painter.setPen(QPen(edge, 0))
    for face in plan.settled.faces:
        if face.use != "wall":
            painter.setBrush(mark_colour(face.use))
            painter.drawPath(path_of([face.shape]))


def paint_parts(
    painter: QPainter, plan: FloorPlan, building: ImportedBuilding, view: QTransform
) -> None:
    """The rectangles that the floor will have, and its names where they fit."""
    palette, transform = theme.palette(), sheet_to_file(plan) * view
    painter.setTransform(transform)

    def paint(rects: Iterable[Rect], colour: QColor, width: float = 0) -> None:
        pen = QPen(colour, width)
        pen.setCosmetic(True)
        painter.setPen(pen)
        painter.setBrush(colour)
        painter.drawRects([_box(rect) for rect in rects])

    solids = [r for r in plan.occupied if not (r.is_outside or r.is_corridor)]
    paint([r.rect for r in solids], mark_colour("solid"))
    paint([r.rect for r in plan.walls], mark_colour("wall"))
    paint([r.rect for r in solids if r.is_column], QColor(palette.highlight))
    paint([doorway.rect for doorway in plan.doorways], mark_colour("doorway"), 2)
    standing = [(d.name, rect) for d, rect in building.standing if plan.rect.holds(rect.centre, 0)]
    painter.setPen(QPen(QColor(palette.zone), 0))
    tint = QColor(palette.zone)
    tint.setAlphaF(0.25)
    painter.setBrush(tint)
    painter.drawRects([_box(rect) for _, rect in standing])
    painter.resetTransform()
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(palette.lift))
    for stop in (s for lift in building.lifts for s in lift.stops if plan.rect.holds(s.point, 0)):
        painter.drawEllipse(transform.map(QPointF(*stop.point)), 4, 4)
    painter.setPen(QColor(palette.text))
    zones = [(z.name, z.rect) for z in building.zones if plan.rect.holds(z.rect.centre, 0)]
    flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
    for name, rect in standing or zones:
        box = transform.mapRect(_box(rect))
        if box.contains(painter.boundingRect(box, flags, name)):
            painter.drawText(box, flags, name)


def _box(rect: Rect) -> QRectF:
    return QRectF(rect.x, rect.y, rect.width, rect.height)
