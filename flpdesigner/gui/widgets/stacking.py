"""Widgets laid edge to edge."""

from PySide6.QtWidgets import QVBoxLayout, QWidget


def stack(parent: QWidget, *widgets: QWidget, stretched: int = -1) -> QWidget:
    """Fill `parent` from the top. The widget at `stretched` takes the spare height."""
    column = QVBoxLayout(parent)
    column.setSpacing(0)
    column.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        column.addWidget(widget, int(widget is widgets[stretched]))
    return parent
