"""Tabs that fold down to their titles, so that a small screen is left to the floor."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabWidget, QToolButton

from flpdesigner.gui.widgets import theme

_UNLIMITED = 16_777_215  # Qt's QWIDGETSIZE_MAX.
_LEAST_HEIGHT = 130


class Drawer(QTabWidget):
    """The last widget of a vertical splitter."""

    toggled = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.is_open = True
        self._open_height = 0
        self._handle = QToolButton()
        self._handle.setToolTip("Open or close these panels (F8)")
        self._handle.clicked.connect(self.toggle)
        self.setCornerWidget(self._handle)
        self.tabBarClicked.connect(self._follow_click)

    def toggle(self) -> None:
        self.set_open(not self.is_open)

    def set_open(self, wanted: bool) -> None:
        splitter = self.parentWidget()
        assert isinstance(splitter, QSplitter)
        was_open, self.is_open = self.is_open, wanted
        if was_open and not wanted and self.isVisible():
            self._open_height = self.height()
        closed = self.tabBar().sizeHint().height()
        self.setMinimumHeight(_LEAST_HEIGHT if wanted else closed)
        self.setMaximumHeight(_UNLIMITED if wanted else closed)
        if pages := self.findChild(QStackedWidget):
            pages.setVisible(wanted)
        if wanted != was_open:
            height = (self._open_height or splitter.height() * 36 // 100) if wanted else closed
            splitter.setSizes([splitter.height() - height, height])
        self._handle.setIcon(theme.icon("mdi6.chevron-down" if wanted else "mdi6.chevron-up"))
        self.tabBar().setProperty("folded", not wanted)
        self.tabBar().style().polish(self.tabBar())
        self.toggled.emit()

    def _follow_click(self, index: int) -> None:
        self.set_open(not self.is_open or index != self.currentIndex())
