"""Pictures of a layout that cannot be edited: a view for comparing, and thumbnails."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QWidget

from flpdesigner.gui.canvas.painting.context import PaintContext
from flpdesigner.gui.canvas.painting.marks import paint_outlines
from flpdesigner.gui.canvas.painting.plan import paint_labels, paint_layers
from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.gui.widgets import theme
from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.building import rim, side_rim
from flpdesigner.io.drawing.floor import body_rect, floor_cells, floor_rects
from flpdesigner.io.drawing.shapes import Layers, Pen
from flpdesigner.io.drawing.styling import Styling
from flpdesigner.model import Layout, Project, Rect, bounding_rect
from flpdesigner.model.geometry import only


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
        pinned = [name for name, pin in project.pins.items() if rects.get(name) == pin]
        margins = max(8, side_rim(project)), max(8, rim(project))
        with QPainter(self) as painter:
            styling = Styling(project, theme.palette())
            for context, floor in _fitted_floors(
                painter, styling, rects, QRectF(self.rect()), *margins
            ):
                contents = context.contents(rects, floor)
                layers = contents.layers(pinned, contents.lines.main_lines)
                paint_labels(context, paint_layers(context, layers))
                shown = contents.shown
                marked = (body_rect(project, shown[name]) for name in self._marked if name in shown)
                paint_outlines(
                    context, map(context.viewport.box, marked), context.palette.highlight, 2
                )


def thumbnail(
    project: Project, layout: Mapping[str, Rect] | None, size: QSize, ratio: float = 1
) -> QPixmap:
    """A small picture of a layout. `size` is in logical pixels; `ratio` is the screen's."""
    picture = QPixmap(size * ratio)
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    rects, palette = _known(project, layout), theme.palette()
    # At this size pale aisles would not show, and dark walls would bury the rooms.
    blue = palette.traffic
    palette = (
        replace(palette, aisle=blue, fixed_aisle=blue, corridor=blue) if project.aisles else palette
    )
    outer = Pen(palette.wall, style.EDGE_WIDTH)
    styling = Styling(project, replace(palette, wall=palette.hatch))
    with QPainter(picture) as painter:
        room = QRectF(0, 0, size.width(), size.height())
        for context, floor in _fitted_floors(painter, styling, rects, room, 2, 2):
            contents = context.contents(rects, floor)
            fixed = contents.site(outer)
            under: Layers = {name: fixed[name] for name in ("corridors", "inner_walls")}
            over: Layers = {
                name: fixed[name] for name in ("outside", "occupied", "columns", "walls")
            }
            departments: Layers = {"departments": contents.departments(())["departments"]}
            aisles: Layers = {"aisles": contents.aisles()["aisles"]}
            paint_layers(context, contents.ground() | under | departments | aisles | over)
    return picture


def _known(project: Project, layout: Mapping[str, Rect] | None) -> Layout:
    return only(project.names, layout or {})


def _fitted_floors(
    painter: QPainter,
    styling: Styling,
    rects: Mapping[str, Rect],
    room: QRectF,
    side: float,
    top: float,
) -> Iterator[tuple[PaintContext, Rect]]:
    """Each floor with a context for its part of the room. `side` and `top` are margins."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    project, inside = styling.project, room.adjusted(side, top, -side, -side)
    floors = floor_rects(project, rects)
    if not project.floors:
        viewport = Viewport.fitting(bounding_rect([*floors, *rects.values()]), inside, project.rows)
        yield PaintContext(painter, viewport, styling, room), floors[0]
        return
    space = Rect(inside.x(), inside.y(), max(1, inside.width()), max(1, inside.height()))
    zoom, middles = floor_cells(floors, space, (2 * side, top + side))
    for floor, middle in zip(floors, middles, strict=True):
        cell = Rect.around(*middle, floor.width * zoom, floor.height * zoom)
        viewport = Viewport.fitting(floor, QRectF(cell.x, cell.y, cell.width, cell.height), None)
        yield PaintContext(painter, viewport, styling, room), floor
