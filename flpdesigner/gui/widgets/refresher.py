"""Redrawing a view no more often than is worth it."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QTimer, SignalInstance
from PySide6.QtWidgets import QWidget

_SHOW = QEvent.Type.Show  # Looking an enum up is slow, and every event of the widget comes by.


class Refresher(QObject):
    """Calls `refresh` once for a burst of signals, and not while the widget is hidden."""

    def __init__(
        self,
        widget: QWidget,
        refresh: Callable[[], None],
        *signals: SignalInstance,
        milliseconds: int = 0,
    ) -> None:
        super().__init__(widget)
        self._widget, self._refresh = widget, refresh
        self._outdated = True
        self._timer = QTimer(self, interval=milliseconds, singleShot=True)
        self._timer.timeout.connect(self.catch_up)
        widget.installEventFilter(self)
        for signal in signals:
            signal.connect(self.request)

    def request(self) -> None:
        self._outdated = True
        if self._widget.isVisible() and not self._timer.isActive():
            self._timer.start()

    def catch_up(self) -> None:
        if self._outdated:
            self._outdated = False
            self._refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == _SHOW:
            self.catch_up()
        return False
