"""Users' text stays text: Qt would read markup in labels and tooltips, and & in menus."""

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QMessageBox, QWidget

from flpdesigner.gui.widgets import theme


def label(text: str = "", tone: theme.Tone = "text", *, wrap: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setWordWrap(wrap)
    widget.setText(text)
    widget.setProperty("tone", tone)
    return widget


def heading(text: str = "", scale: float = 1) -> QLabel:
    widget = label(text)
    font = widget.font()
    font.setBold(True)
    font.setPointSizeF(font.pointSizeF() * scale)
    widget.setFont(font)
    return widget


def tooltip(text: str) -> str:
    return text and f'<p style="white-space: pre-wrap">{html.escape(text)}</p>'


def menu_text(text: str) -> str:
    """For actions, buttons and tabs."""
    return " ".join(text.split()).replace("&", "&&")


def message_box(parent: QWidget | None, title: str, text: str) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.Warning, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def show_error(parent: QWidget | None, title: str, text: str) -> None:
    """Show a message over the parent, and return without waiting for it to be closed."""
    box = message_box(parent, title, text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def capitalised(message: object) -> str:
    text = str(message)
    return text[:1].upper() + text[1:]


def sentence(message: object) -> str:
    text = capitalised(message)
    return text if text.endswith((".", "?", "?)")) else f"{text}."
