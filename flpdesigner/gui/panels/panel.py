"""What every panel shares: it follows the document, but only while it can be seen."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QToolButton, QWidget

from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets import theme


class Panel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        document.changed.connect(self.refresh_if_visible)

    def refresh(self) -> None:
        raise NotImplementedError

    def refresh_if_visible(self) -> None:
        if self.isVisible():
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()


def finish_typing() -> None:
    """Take in a half-typed cell or field. Toolbars and shortcuts do not move the focus."""
    widget = QApplication.focusWidget()
    if isinstance(widget, QLineEdit) and widget.isModified():
        widget.clearFocus()


def tool_button(icon: str, tip: str, slot: Callable[[], object], text: str = "") -> QToolButton:
    button = QToolButton()
    button.setIcon(theme.icon(icon))
    button.setIconSize(QSize(16, 16))
    button.setToolTip(tip)
    button.setAccessibleName(text or tip)
    if text:
        button.setText(text)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.clicked.connect(lambda: slot())
    return button
