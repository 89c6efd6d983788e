"""The site: what the project is called, how it measures, its floor or rows, what is occupied."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, get_args

from PySide6.QtCore import QEvent, QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QTabWidget, QWidget

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.aisle_settings import AisleSettings
from flpdesigner.gui.panels.balance import BalanceBar
from flpdesigner.gui.panels.column_grid import ColumnGridDialog
from flpdesigner.gui.panels.form import ChoiceField, Field, Form, is_history_key, scrolling
from flpdesigner.gui.panels.on_floors import OnFloors
from flpdesigner.gui.panels.panel import Panel, tool_button
from flpdesigner.gui.panels.regions import RegionSchema
from flpdesigner.gui.panels.sheet.frame import (
    RecordList,
)
from flpdesigner.gui.panels.sheet.record_view import RecordView
from flpdesigner.gui.panels.sheet.schema import Schema
from flpdesigner.gui.panels.sheet.values import SHOWN_DIGITS, Column
from flpdesigner.gui.panels.transport_schemas import AisleSchema, EntranceSchema
from flpdesigner.gui.panels.zones import ZoneSchema
from flpdesigner.gui.widgets import plain_text
from flpdesigner.gui.widgets.notation import value_text
from flpdesigner.gui.widgets.plain_text import sentence
from flpdesigner.gui.widgets.stacking import stack
from flpdesigner.io.tables.options import counted
from flpdesigner.model import InputError, Project, Rows, floor
from flpdesigner.model.parts import Unit
from flpdesigner.solvers.squaring import can_square_up

_METRICS = {
    "rectilinear": "Rectilinear: along x and y",
    "euclidean": "Euclidean: a straight line",
    "horizontal": "Horizontal: along x only",
}
_WIDTH = Column("width", "Floor width", "size", required=True)
_HEIGHT = Column("height", "Floor height", "size", required=True)
_COUNT = Column("count", "Number of rows", "number", required=True, least=1)
_PITCH = Column(
    "pitch", "Row pitch", "size", "From the middle of one row to the next", required=True
)
_HALL = Column("length", "Hall length", "size", "Leave it empty if the rows may be of any length")
_CLEARANCE = Column("clearance", "Clearance", "number", "The least gap between two departments")


class _Notes(QPlainTextEdit):
    """Edits the project as it is typed, so the project's undo serves for it too."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Notes")
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(2)
        self.setFixedHeight(3 * self.fontMetrics().height() + 4)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and is_history_key(event):
            event.ignore()
            return False
        return super().event(event)


class SitePanel(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.name = Field("Name", partial(self._set, "name"), "The title of drawings and reports")
        self.notes = _Notes()
        self._shown_notes = ""
        units = {None: "none"} | {unit: unit for unit in get_args(Unit)}
        self.unit = ChoiceField(
            "Unit", units, "Says what the figures mean; it does not convert them"
        )
        self.distance = ChoiceField(
            "Distance", _METRICS, "Centre to centre. With aisles, only for direct flows"
        )
        self.period = Field(
            "Period",
            partial(self._set_label, "period"),
            "What the flows' amounts are for, such as day",
        )
        self.currency = Field("Currency", partial(self._set_label, "currency"), "Such as € or $")
        self.floor_width = self._field(_WIDTH, partial(_with_floor_side, "width"))
        self.floor_height = self._field(_HEIGHT, partial(_with_floor_side, "height"))
        self.row_count = self._field(_COUNT, _with_row_count)
        self.pitch = self._field(_PITCH, _with_pitch)
        self.hall_length = self._field(_HALL, floor.with_hall_length)
        self.clearance = self._field(_CLEARANCE, lambda p, gap: replace(p, clearance=gap or 0))
        self.square_up = QCheckBox("Square up: straight walls, no gaps")
        self.square_up.setToolTip("Optimise fills one rectangle. Without it, trips can be shorter")
        self.square_up.clicked.connect(self._take_squaring)
        self.balance = BalanceBar()
        self.suggest = tool_button(
            "mdi6.auto-fix", "Suggest a building from the total area", self._suggest, "Suggest size"
        )
        self.shrink = tool_button(
            "mdi6.arrow-collapse-all",
            "Draw the walls in to the layout",
            self._shrink,
            "Shrink to layout",
        )
        self.column_grid = tool_button(
            "mdi6.dots-grid", "Set out columns from their spacing", self._ask_grid, "Columns…"
        )
        self.lists = QTabWidget()
        self._hints: dict[RecordList, str] = {}
        self.regions = self._add_list(
            OnFloors(RegionSchema()), "Occupied", "Floor to keep free", self.column_grid
        )
        self.zones = self._add_list(
            OnFloors(ZoneSchema()), "Zones", "Where rules can keep departments"
        )
        self.entrances = self._add_list(
            OnFloors(EntranceSchema()), "Entrances", "Gates, docks, lifts' doors"
        )
        self.drawn_aisles = self._add_list(
            OnFloors(AisleSchema()), "My aisles", "Aisles that stay as drawn"
        )
        self._unit_labels = [plain_text.label(tone="muted") for _ in range(4)]
        self._form = Form()
        self._lay_out()
        self.notes.textChanged.connect(self._take_notes)
        self.unit.activated.connect(self._take_unit)
        self.distance.activated.connect(self._take_metric)
        document.opened.connect(self._form.revert)

    def refresh(self) -> None:
        project = self.document.project
        size, rows = project.facility, project.rows
        self.name.show_value(project.name, "Untitled")
        if self._shown_notes != project.notes:
            self._shown_notes = project.notes
            with QSignalBlocker(self.notes):
                self.notes.setPlainText(project.notes)
        self.unit.set_value(project.unit)
        self.distance.set_value(project.metric)
        self.period.show_value(project.period or "", "day, week…")
        self.currency.show_value(project.currency or "", "€, $…")
        for field, value in (
            (self.floor_width, size and size.width),
            (self.floor_height, size and size.height),
            (self.row_count, rows and rows.count),
            (self.pitch, rows and rows.pitch),
            (self.hall_length, size and size.width),
            (self.clearance, project.clearance),
        ):
            field.show_value(
                value_text(value, SHOWN_DIGITS + 2), "any" * (field is self.hall_length)
            )
        for label in self._unit_labels:
            label.setText(project.unit or "")
            label.setVisible(project.unit is not None)
        for line, for_rows in self._lines_by_mode:
            self._form.show_line(line, for_rows == bool(rows) and not project.floors)
        self.square_up.setChecked(project.square_up)
        self._form.show_line(self._squaring_line, can_square_up(project))
        self.balance.show_project(project)
        self.suggest.setVisible(not (rows or project.floors))
        self.shrink.setVisible(not project.floors)
        self.column_grid.setVisible(not rows)
        self.suggest.setEnabled(bool(project.departments))
        self.shrink.setEnabled(bool(self.document.report and self.document.report.valid))
        self.aisles.refresh()
        for tab, (records, hint) in enumerate(self._hints.items()):
            self.lists.setTabVisible(
                tab, bool(project.aisles) or records.view is not self.drawn_aisles
            )
            records.refresh(hint)

    def _add_list(
        self, schema: Schema[Any], title: str, hint: str, *buttons: QWidget
    ) -> RecordView:
        records = RecordList(self.document, schema, title, *buttons)
        self.lists.addTab(records, title)
        self._hints[records] = hint
        return records.view

    def _lay_out(self) -> None:
        form, units = self._form, iter(self._unit_labels)
        form.add("Name", self.name)
        form.add("Notes", self.notes)
        form.add("Unit", self.unit)
        form.add("Distance", self.distance)
        self._lines_by_mode = [
            (form.add("Floor", self.floor_width, "×", self.floor_height, next(units)), False),
            (form.add("Rows", self.row_count, "at a pitch of", self.pitch, next(units)), True),
            (form.add("Hall length", self.hall_length, next(units)), True),
        ]
        form.add("Clearance", self.clearance, next(units))
        form.add("Flows per", self.period, "Currency", self.currency)
        self._squaring_line = form.add("", self.square_up)
        self.aisles = AisleSettings(self.document, form)
        form.add("", self.balance)
        form.add("", self.suggest, self.shrink, "")
        stack(self, scrolling(stack(QWidget(), form, self.lists)))
        self.setFocusProxy(self.name)

    def _field(self, column: Column, change: Callable[[Project, Any], Project]) -> Field:
        def take(text: str) -> None:
            value, what = column.read(text), column.title.lower()
            if value is None and column.required:
                raise InputError(f"the {what} cannot be empty")
            self.document.edit(f"Change {what}", change(self.document.project, value))

        return Field(column.title, take, column.tip)

    def _set(self, key: str, value: Any, merge_key: object = None) -> None:
        project = replace(self.document.project, **{key: value})
        self.document.edit(f"Change {key}", project, merge_key=merge_key)

    def _set_label(self, key: str, text: str) -> None:
        self._set(key, text or None)

    def _take_notes(self) -> None:
        self._shown_notes = self.notes.toPlainText()
        self._set("notes", self._shown_notes, merge_key="notes")

    def _take_squaring(self, checked: bool) -> None:
        self.document.edit("Change squaring up", replace(self.document.project, square_up=checked))

    def _take_unit(self) -> None:
        self._set("unit", self.unit.value())

    def _take_metric(self) -> None:
        self._set("metric", self.distance.value())

    def _suggest(self) -> None:
        self._resize_floor("Suggest a building", floor.with_suggested_floor)

    def _shrink(self) -> None:
        self._resize_floor("Shrink the building", floor.shrink_to_layout)

    def _ask_grid(self) -> None:
        self._form.commit()
        dialog = ColumnGridDialog(self.document, self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    def _resize_floor(self, text: str, resize: Callable[[Project], Project]) -> None:
        self._form.commit()
        self._form.revert()
        before = self.document.project
        try:
            after = resize(before)
        except InputError as error:
            self.document.message.emit(sentence(error))
            return
        self.document.edit(text, after)
        if outside := len(before.occupied) - len(after.occupied):
            removed = counted(outside, "occupied region")
            self.document.message.emit(f"Removed {removed} outside the new walls.")
        elif after == before:
            self.document.message.emit("The building has that size already.")


def _with_floor_side(side: str, project: Project, length: float) -> Project:
    assert project.facility is not None
    return replace(project, facility=replace(project.facility, **{side: length}))


def _with_row_count(project: Project, count: float) -> Project:
    assert project.rows is not None
    if not float(count).is_integer():
        raise InputError(f"the number of rows must be a whole number, not {count:g}")
    return floor.with_rows(project, Rows(int(count), project.rows.pitch))


def _with_pitch(project: Project, pitch: float) -> Project:
    assert project.rows is not None
    return floor.with_rows(project, Rows(project.rows.count, pitch))
