"""The animation in which departments and aisles glide to their settled places."""

import math
from dataclasses import replace

from PySide6.QtCore import QAbstractAnimation, QEasingCurve, QObject, QVariantAnimation

from flpdesigner.model import Aisle, Layout, Project, Rect

MILLISECONDS = 160


class Glide(QVariantAnimation):
    """Blends from the dropped layout to the settled one, which the document already holds."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._origins = Layout()
        self.setStartValue(0.0)
        self.setEndValue(1.0)
        self.setDuration(MILLISECONDS)
        self.setEasingCurve(QEasingCurve.Type.OutCubic)

    @property
    def running(self) -> bool:
        return self.state() == QAbstractAnimation.State.Running

    def start_from(self, dropped: Project) -> None:
        self._origins = dropped.layout or Layout()
        self.start()

    def towards(self, layout: Layout) -> Layout:
        rects = {name: self._between(self._origins.get(name, r), r) for name, r in layout.items()}
        return Layout(rects, map(self._aisle, layout.network))

    def _aisle(self, aisle: Aisle) -> Aisle:
        """An aisle on its way from the nearest one that ran the same way; they have no names."""
        goal = aisle.rect
        origins = (old.rect for old in self._origins.network if old.along == aisle.along)
        origin = min(origins, key=lambda rect: math.dist(rect.centre, goal.centre), default=goal)
        now = self._between(origin, goal)
        return replace(aisle, x=now.x, y=now.y, width=now.width, height=now.height)

    def _between(self, a: Rect, b: Rect) -> Rect:
        share = self.currentValue()
        pairs = (a.x, b.x), (a.y, b.y), (a.width, b.width), (a.height, b.height)
        x, y, width, height = (start + share * (end - start) for start, end in pairs)
        return Rect(x, y, width, height, b.turn)
