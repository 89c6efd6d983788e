"""A table with the strip of buttons above it and the count of its mistakes below."""

from typing import Any

from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QWidget

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.panel import tool_button
from flpdesigner.gui.panels.sheet.notes import FaultBar
from flpdesigner.gui.panels.sheet.record_view import RecordView
from flpdesigner.gui.panels.sheet.records import RecordModel
from flpdesigner.gui.panels.sheet.schema import Schema
from flpdesigner.gui.panels.sheet.view import SheetView
from flpdesigner.gui.widgets import plain_text
from flpdesigner.gui.widgets.stacking import stack
from flpdesigner.io.tables.options import counted


def with_fault_bar(view: SheetView[Any]) -> QWidget:
    bar = FaultBar(view.sheet)
    bar.wanted.connect(view.visit)
    frame = stack(QWidget(), view, bar, stretched=0)
    frame.setFocusProxy(view)
    return frame


def caption() -> QLabel:
    """A line of figures that gives way when the panel is narrow."""
    label = plain_text.label(tone="muted")
    label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return label


def strip(label: QLabel, *buttons: QWidget) -> QWidget:
    widget = QWidget()
    widget.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
    layout = QHBoxLayout(widget)
    layout.setContentsMargins(8, 2, 4, 2)
    layout.setSpacing(1)
    layout.addWidget(label, 1)
    for button in buttons:
        layout.addWidget(button)
    return widget


def row_buttons(view: RecordView) -> tuple[QWidget, QWidget]:
    noun = view.sheet.schema.noun
    return (
        tool_button("mdi6.plus", f"Add {'an' if noun[0] in 'aeiou' else 'a'} {noun}", view.add_row),
        tool_button("mdi6.trash-can-outline", f"Delete the selected {noun}s", view.remove_rows),
    )


class RecordList(QWidget):
    """A short list under its count and its buttons, for a panel that has other things too."""

    def __init__(
        self, document: Document, schema: Schema[Any], title: str, *buttons: QWidget
    ) -> None:
        super().__init__()
        self.view = view = RecordView(RecordModel(document, schema), title)
        view.setMinimumHeight(4 * view.down.defaultSectionSize())
        view.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self._count = caption()
        stack(self, strip(self._count, *buttons, *row_buttons(view)), with_fault_bar(view))
        self.setFocusProxy(view)

    def refresh(self, if_empty: str) -> None:
        sheet = self.view.sheet
        sheet.refresh()
        count = len(sheet.schema.records(sheet.project))
        self._count.setText(counted(count, sheet.schema.noun) if count else if_empty)
