"""Lights up on the floor the departments that a table's cell is about."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QModelIndex, QObject

from flpdesigner.gui.panels.sheet.model import Place, place_of
from flpdesigner.gui.panels.sheet.view import SheetView

_MOVES = (QEvent.Type.FocusIn, QEvent.Type.FocusOut, QEvent.Type.Leave, QEvent.Type.Hide)


class FloorLight(QObject):
    """Follows the pointer, or else the cursor while the table has the keyboard."""

    def __init__(self, view: SheetView[Any], names: Callable[[Place], tuple[str, ...]]) -> None:
        super().__init__(view)
        self._view, self._names = view, names
        self._lit: tuple[str, ...] = ()
        view.setMouseTracking(True)
        view.installEventFilter(self)
        view.entered.connect(self._follow_pointer)
        view.viewportEntered.connect(self._follow_cursor)
        view.selectionModel().currentChanged.connect(self._follow_cursor)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _MOVES:
            self._follow_cursor()
        return False

    def _follow_pointer(self, index: QModelIndex) -> None:
        self._light(place_of(index))

    def _follow_cursor(self) -> None:
        view = self._view
        self._light(
            view.current() if view.isVisible() and (view.hasFocus() or view.editor()) else None
        )

    def _light(self, place: Place | None) -> None:
        """What another view has lit is not put out."""
        document, before = self._view.sheet.document, self._lit
        self._lit = self._names(place) if place else ()
        if self._lit or document.highlight == before:
            document.set_highlight(self._lit)
