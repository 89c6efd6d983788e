"""The camera, which zooms and pans. Until the planner does either, it fits the whole floor."""

from PySide6.QtCore import QPointF, QRectF

from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.model import Rect, Rows

MARGIN = 21  # Pixels around the fitted floor: room for the names of entrances.
ZOOM_RANGE = (0.1, 500)  # Relative to the fitted floor.


class Camera:
    def __init__(self) -> None:
        self.room = QRectF(0, 0, 1, 1)
        self._fitted = Viewport()
        self._chosen: Viewport | None = None
        self._bounds: Rect | None = None  # What was fitted.

    @property
    def viewport(self) -> Viewport:
        return self._chosen or self._fitted

    def frame(self, bounds: Rect, room: QRectF, rows: Rows | None, head: float = 0) -> None:
        """Say what "the whole floor" is now, and where it may be drawn.

        While it stays the same and in sight it is left alone, so that nothing jumps under the hand.
        `head` is further pixels to keep free above it.
        """
        self.room = room
        inside = room.adjusted(MARGIN, MARGIN + head, -MARGIN, -MARGIN)
        box = self._fitted.box(bounds)
        same = self._bounds and box.toRect() == self._fitted.box(self._bounds).toRect()
        if not (same and inside.adjusted(-1, -1, 1, 1).contains(box)):
            self._fitted, self._bounds = Viewport.fitting(bounds, inside, rows), bounds

    def refit(self) -> None:
        """Make the next `frame` fit the floor afresh."""
        self._bounds = None

    def fit(self) -> None:
        self._chosen = self._bounds = None

    def shift(self, by: QPointF) -> None:
        self._fitted, self._chosen = (
            self._fitted.panned(by),
            self._chosen and self._chosen.panned(by),
        )

    def pan(self, by: QPointF) -> None:
        self._chosen = self.viewport.panned(by)

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        least, most = (limit * self._fitted.scale for limit in ZOOM_RANGE)
        scale = min(max(self.viewport.scale * factor, least), most)
        self._chosen = self.viewport.zoomed(scale, self.room.center() if about is None else about)

    def reveal(self, rect: Rect) -> None:
        """Bring a rectangle to the middle if it is out of sight."""
        if self._chosen and not self.room.intersects(self._chosen.box(rect)):
            self._chosen = self._chosen.showing(rect.centre, self.room.center())
