"""What the dialogs for tables, buildings and underlays have in common."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPushButton,
)

from flpdesigner.gui.document import Document
from flpdesigner.gui.manual import add_help
from flpdesigner.gui.widgets import theme
from flpdesigner.gui.widgets.notation import read_number
from flpdesigner.io.tables.options import Caveat
from flpdesigner.model import InputError


class NumberField(QLineEdit):
    def __init__(self, what: str, placeholder: str = "") -> None:
        super().__init__(placeholderText=placeholder)
        self.setAccessibleName(what)
        self._what = what

    def value(self) -> float | None:
        try:
            return read_number(self.text()) if self.text().strip() else None
        except InputError as error:
            raise InputError(f"{self._what}: {error}") from None


class NoticeList(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Notices")
        self.setWordWrap(True)
        self.setSpacing(2)
        self.setIconSize(QSize(16, 16))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)

    def show_notices(self, notices: Iterable[Caveat]) -> None:
        self.clear()
        icon = theme.icon("mdi6.information-outline", "muted")
        for notice in notices:
            self.addItem(QListWidgetItem(icon, notice.text))


def accept_buttons(dialog: QDialog, text: str, topic: str) -> tuple[QDialogButtonBox, QPushButton]:
    """Help on the topic, Cancel, and the default button that accepts."""
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel, dialog)
    accept = buttons.addButton(text, QDialogButtonBox.ButtonRole.AcceptRole)
    accept.setDefault(True)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    add_help(dialog, buttons, topic)
    return buttons, accept


def start_folder(document: Document) -> str:
    return str(document.path.parent if document.path else Path())
