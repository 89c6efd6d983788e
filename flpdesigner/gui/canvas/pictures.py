"""Pictures of a layout that cannot be edited: a view for comparing, and thumbnails."""

from collections.abc import Mapping

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QWidget

from flpdesigner.gui import theme
from flpdesigner.gui.canvas.painting import departments, flows, marks, site
from flpdesigner.gui.canvas.painting.easel import Easel, Look
from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.io.drawing import style
from flpdesigner.model import Project, Rect, bounding_rect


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
        """`marked` departments are outlined, such as those that differ from another layout."""
        self._project, self._rects, self._marked = project, _known(project, layout), marked
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(480, 360)

    def paintEvent(self, event: QPaintEvent) -> None:
        project, rects = self._project, self._rects
        with QPainter(self) as painter:
            easel = _fitted_easel(painter, project, rects, QRectF(self.rect()), margin=8)
            boxes = _paint_plan(easel, rects, detailed=True)
            flows.paint_flows(easel, rects, easel.look.main_lines, easel.palette.flow)
            departments.paint_names(easel, boxes, easel.look.swatches)
            for name, pin in project.pins.items():
                if rects.get(name) == pin:
                    departments.paint_pin(easel, boxes[name])
            marked = (box for name, box in boxes.items() if name in self._marked)
            marks.paint_outlines(easel, marked, easel.palette.highlight, 2)


def thumbnail(
    project: Project, layout: Mapping[str, Rect] | None, size: QSize, ratio: float = 1
) -> QPixmap:
    """`size` is in logical pixels, and `ratio` is the screen's device pixel ratio."""
    picture = QPixmap(size * ratio)
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    rects = _known(project, layout)
    with QPainter(picture) as painter:
        room = QRectF(0, 0, size.width(), size.height())
        _paint_plan(_fitted_easel(painter, project, rects, room, margin=2), rects, detailed=False)
    return picture


def _known(project: Project, layout: Mapping[str, Rect] | None) -> dict[str, Rect]:
    return {name: rect for name, rect in (layout or {}).items() if name in project.index}


def _fitted_easel(
    painter: QPainter, project: Project, rects: Mapping[str, Rect], room: QRectF, margin: float
) -> Easel:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    bounds = bounding_rect([style.floor_rect(project, rects), *rects.values()])
    inside = room.adjusted(margin, margin, -margin, -margin)
    viewport = Viewport.fitting(bounds, inside, project.rows)
    return Easel(painter, viewport, Look(project, theme.palette()), room)


def _paint_plan(easel: Easel, rects: Mapping[str, Rect], *, detailed: bool) -> departments.Boxes:
    floor = style.floor_rect(easel.project, rects)
    boxes = departments.body_boxes(easel.project, easel.viewport, rects)
    site.paint_floor(easel, floor)
    site.paint_aisles(easel, floor)
    site.paint_regions(easel, named=detailed)
    departments.paint_bodies(easel, boxes, easel.look.swatches)
    site.paint_walls(easel, floor, style.WALL_WIDTH if detailed else style.EDGE_WIDTH)
    return boxes
