"""Pictures of a layout that cannot be edited: a view for comparing, and thumbnails."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QWidget

from flpdesigner.gui.canvas.painting.context import PaintContext
from flpdesigner.gui.canvas.painting.marks import paint_outlines
from flpdesigner.gui.canvas.painting.plan import paint_labels, paint_layers
from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.gui.widgets import theme
from flpdesigner.io.drawing import site, style
from flpdesigner.io.drawing.building import rim
from flpdesigner.io.drawing.floor import body_rect
from flpdesigner.io.drawing.shapes import Pen
from flpdesigner.io.drawing.styling import Styling
from flpdesigner.model import Layout, Project, Rect, bounding_rect
from flpdesigner.model.geometry import only

_IN_THUMBNAILS = {"floor", "departments", "aisles", "walls", *site.PAINTING_ORDER}


class LayoutView(QWidget):
    """A layout fitted into the widget, with its names and main flows."""

    def __init__(
        self, project: Project, layout: Mapping[str, Rect] | None, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.setMinimumSize(160, 120)
        self.show_layout(project, layout)
        theme.changed.connect(self.update)

    def show_layout(
        self, project: Project, layout: Mapping[str, Rect] | None, marked: tuple[str, ...] = ()
    ) -> None:
        """Show a layout with the `marked` departments outlined, such as those that differ."""
        self._project, self._rects, self._marked = project, _known(project, layout), marked
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(480, 360)

    def paintEvent(self, event: QPaintEvent) -> None:
        project, rects = self._project, self._rects
        with QPainter(self) as painter:
            margin = max(8, rim(project))
            context = _fitted_context(painter, project, rects, QRectF(self.rect()), margin)
            contents = context.contents(rects, style.floor_rect(project, rects))
            pinned = [name for name, pin in project.pins.items() if rects.get(name) == pin]
            layers = contents.layers(pinned, contents.lines.main_lines)
            paint_labels(context, paint_layers(context, layers))
            marked = (body_rect(project, rects[name]) for name in self._marked if name in rects)
            paint_outlines(context, map(context.viewport.box, marked), context.palette.highlight, 2)


def thumbnail(
    project: Project, layout: Mapping[str, Rect] | None, size: QSize, ratio: float = 1
) -> QPixmap:
    """A small picture of a layout. `size` is in logical pixels; `ratio` is the screen's."""
    picture = QPixmap(size * ratio)
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    rects = _known(project, layout)
    with QPainter(picture) as painter:
        room = QRectF(0, 0, size.width(), size.height())
        context = _fitted_context(painter, project, rects, room, margin=2)
        if project.aisles:  # Their pale colour would not show at this size.
            palette = context.palette
            blue = palette.traffic
            palette = replace(palette, aisle=blue, fixed_aisle=blue, corridor=blue)
            context = context._replace(styling=Styling(project, palette))
        contents = context.contents(rects, style.floor_rect(project, rects))
        layers = contents.layers(wall=Pen(context.palette.wall, style.EDGE_WIDTH))
        # Marks that keep their size in pixels would bury so small a picture.
        paint_layers(context, {name: layers[name] for name in layers if name in _IN_THUMBNAILS})
    return picture


def _known(project: Project, layout: Mapping[str, Rect] | None) -> Layout:
    return only(project.names, layout or {})


def _fitted_context(
    painter: QPainter, project: Project, rects: Mapping[str, Rect], room: QRectF, margin: float
) -> PaintContext:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    bounds = bounding_rect([style.floor_rect(project, rects), *rects.values()])
    inside = room.adjusted(margin, margin, -margin, -margin)
    viewport = Viewport.fitting(bounds, inside, project.rows)
    return PaintContext(painter, viewport, Styling(project, theme.palette()), room)
