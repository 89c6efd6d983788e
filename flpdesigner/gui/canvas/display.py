"""The widget that paints the workspace, and caches the layers that did not change."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QWidget

from flpdesigner.gui.canvas import tray
from flpdesigner.gui.canvas.faults import Faults, find_faults
from flpdesigner.gui.canvas.glide import Glide
from flpdesigner.gui.canvas.painting.context import PaintContext
from flpdesigner.gui.canvas.painting.legend import legend_picture
from flpdesigner.gui.canvas.painting.marks import Feedback
from flpdesigner.gui.canvas.painting.rulers import RULER_WIDTH, paint_focus
from flpdesigner.gui.canvas.scene import Scene, paint_backdrop, paint_site, site_key
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.gui.widgets import theme
from flpdesigner.io.drawing.building import FLOOR_NAME_ROOM
from flpdesigner.model import Project, bounding_rect

Paint = Callable[[PaintContext, Workspace], None]


class Display(QWidget):
    def __init__(self, space: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self.space = space
        self._faults: Faults | None = None
        self._place = QRect()  # In the window.
        self._glide = Glide(self)
        self._kept: dict[Paint, tuple[object, QPixmap]] = {}
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 160)
        document = space.document
        for signal in (
            document.preview_changed,
            document.circles_changed,
            document.trial_changed,
            space.changed,
        ):
            signal.connect(self.refresh)
        for signal in (
            document.selection_changed,
            document.highlight_changed,
            document.selected_flow_changed,
            document.selected_products_changed,
            document.scenario_in_view_changed,
            space.redrawn,
        ):
            signal.connect(self.update)
        theme.changed.connect(self.refresh)
        document.changed.connect(self._follow_project)
        document.opened.connect(self.fit)
        space.runner.settled.connect(self._glide.start_from)
        self._glide.valueChanged.connect(self._show_glide)

    @property
    def faults(self) -> Faults:
        if self._faults is None:
            self._faults = find_faults(self.space)
        return self._faults

    def feedback(self) -> tuple[Feedback, QPointF] | None:
        """What a gesture shows, and where the pointer is. The view holds still meanwhile."""
        return None

    def hovering(self) -> tuple[Feedback, QPointF]:
        """What the tool in hand shows before any press."""
        return Feedback(), QPointF()

    def fit(self) -> None:
        self.space.camera.fit()
        self.refresh()

    def refresh(self) -> None:
        self._faults = None
        self._glide.stop()
        if self.feedback() is None and not self.space.trial:
            self._frame()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(780, 470)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Fit the floor anew. If only a banner above came or went, it stays put on the screen."""
        before, self._place = self._place, QRect(self.mapTo(self.window(), QPoint()), self.size())
        if (before.bottomLeft(), before.width()) == (self._place.bottomLeft(), self.width()):
            self.space.camera.shift(QPointF(0, before.top() - self._place.top()))
        else:
            self.space.camera.refit()
        self._frame()

    def paintEvent(self, event: QPaintEvent) -> None:
        space = self.space
        feedback, pointer = self.feedback() or self.hovering()
        project, paper = space.project, QColor(space.styling.palette.paper)
        below = project.floors and project.building
        backdrop = self._picture(paint_backdrop, paper, project.underlay, project.unit, below)
        site = self._picture(paint_site, QColor(Qt.GlobalColor.transparent), *site_key(project))
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, backdrop)
            context = self._context(painter)
            gliding = self._glide.running and not space.circles
            shapes = self._glide.towards(space.placed) if gliding else space.shapes
            Scene(context, space, shapes, self.faults, feedback, site, gliding).paint(pointer)
            tray.paint_tray(context, space)
            legend = self._legend()
            painter.drawPixmap(QPointF(0, self.height() - _height(legend)), legend)
            if self.hasFocus():  # Single keys act on the floor only then.
                paint_focus(context)

    def _show_glide(self) -> None:
        self.update()

    def _context(self, painter: QPainter) -> PaintContext:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        return PaintContext(
            painter, self.space.viewport, self.space.styling, self.space.camera.room
        )

    def _picture(self, paint: Paint, background: QColor, *shown: object) -> QPixmap:
        """A cached layer, painted again only when the view or what is `shown` has changed."""
        space, ratio = self.space, self.devicePixelRatioF()
        view = space.viewport, space.camera.room, space.styling.palette, space.options, ratio
        key = shown, space.floor, space.project.rows, view
        if paint not in self._kept or self._kept[paint][0] != key:
            picture = QPixmap(self.size() * ratio)
            picture.setDevicePixelRatio(ratio)
            picture.fill(background)
            with QPainter(picture) as painter:
                paint(self._context(painter), space)
            self._kept[paint] = key, picture
        return self._kept[paint][1]

    def _legend(self) -> QPixmap:
        if "legend" not in self.space.options:
            return QPixmap()
        return legend_picture(self.space.styling, self.width(), self.devicePixelRatioF())

    def _frame(self) -> None:
        space, project = self.space, self.space.project
        foot = tray.HEIGHT * bool(space.waiting) + _height(self._legend())
        room = QRectF(self.rect()).adjusted(RULER_WIDTH, RULER_WIDTH, 0, -foot)
        others = [*(region.rect for region in project.occupied), *space.placed.values()]
        bounds = (
            space.floor if space.document.floor_in_view else bounding_rect([space.floor, *others])
        )
        space.camera.frame(bounds, room, project.rows, FLOOR_NAME_ROOM * bool(project.floors))

    def _follow_project(self, before: Project) -> None:
        now = self.space.project
        if (before.facility, before.rows) != (now.facility, now.rows):
            self.space.camera.fit()
        self.refresh()


def _height(picture: QPixmap) -> float:
    return picture.deviceIndependentSize().height()
