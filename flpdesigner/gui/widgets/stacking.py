"""Widgets laid edge to edge."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget


def stack(parent: QWidget, *widgets: QWidget, stretched: int = -1) -> QWidget:
    """Fill `parent` from the top. The widget at `stretched` takes the spare height."""
    column = QVBoxLayout(parent)
    column.setSpacing(0)
    column.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        column.addWidget(widget, int(widget is widgets[stretched]))
    return parent


def split(upper: QWidget, lower: QWidget, share: float) -> QSplitter:
    """One widget over another, with a handle between. The upper gets `share` of the height."""
    splitter = QSplitter(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
    splitter.addWidget(upper)
    splitter.addWidget(lower)
    splitter.setSizes([round(1000 * share), round(1000 * (1 - share))])
    return splitter
