"""When the floor settles, departments glide to their places, so that the eye can follow."""

from collections.abc import Mapping

from PySide6.QtCore import QAbstractAnimation, QEasingCurve, QObject, QVariantAnimation

from flpdesigner.model import Rect

MILLISECONDS = 160


class Glide(QVariantAnimation):
    """Only the picture is delayed; the document already holds the settled layout."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._origins: Mapping[str, Rect] = {}
        self.setStartValue(0.0)
        self.setEndValue(1.0)
        self.setDuration(MILLISECONDS)
        self.setEasingCurve(QEasingCurve.Type.OutCubic)

    def start_from(self, origins: Mapping[str, Rect]) -> None:
        self._origins = origins
        self.start()

    def towards(self, rects: Mapping[str, Rect]) -> Mapping[str, Rect]:
        if self.state() != QAbstractAnimation.State.Running:
            return rects
        share = self.currentValue()
        return {name: _between(self._origins.get(name, r), r, share) for name, r in rects.items()}


def _between(a: Rect, b: Rect, share: float) -> Rect:
    pairs = (a.x, b.x), (a.y, b.y), (a.width, b.width), (a.height, b.height)
    x, y, width, height = (start + share * (end - start) for start, end in pairs)
    return Rect(x, y, width, height, b.turn)
