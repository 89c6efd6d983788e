"""The import's settings. Each appears once a notice or a question concerns it."""

import math
from collections.abc import Iterable
from typing import get_args

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QGridLayout, QHBoxLayout, QWidget

from flpdesigner.gui.dialogs.import_widgets import NumberField
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.gui.widgets.choice import Choice
from flpdesigner.io.tables.options import DEFAULT_WEIGHTS, ImportOptions, Setting
from flpdesigner.model import Facility, InputError, Project
from flpdesigner.model.parts import Unit
from flpdesigner.model.shape_limits import DEFAULT_MAX_ASPECT

_AS_FOUND = {None: "As found"}


class ImportSettings(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.adding = Choice({False: "A new project", True: "The open project"})
        self.unit = Choice(_AS_FOUND | {unit: unit for unit in get_args(Unit)})
        self.table_unit = Choice(_AS_FOUND | {unit: unit for unit in get_args(Unit)})
        self.floor_width = NumberField("The floor's width")
        self.floor_height = NumberField("The floor's height")
        self.decimal = Choice(_AS_FOUND | {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"})
        self.totals = Choice(_AS_FOUND | {True: "The last is one", False: "There are none"})
        self.chart = Choice(_AS_FOUND | {"directed": "Count both", "mirrored": "Count once"})
        self.chart_columns = Choice(_AS_FOUND | {"names": "By name", "position": "By position"})
        self.weights = {
            letter: NumberField(f"The weight of {letter}", f"{weight:g}")
            for letter, weight in DEFAULT_WEIGHTS.items()
        }
        self.negative_apart = QCheckBox("&Keep negative pairs apart")
        self.gap = NumberField("The keep-apart gap", "Suggested")
        self.touch = QCheckBox("A ratings &become touch rules")
        self.touch_length = NumberField("The least length to touch over", "Suggested")
        self.add_missing = QCheckBox("Add &missing departments")
        self.default_area = NumberField("The area where none is given", "Suggested")
        aspects = {n: f"{n:g} to 1" for n in (1.5, 2, 4, 5, 10)} | {math.inf: "No limit"}
        self.max_aspect = Choice({None: f"{DEFAULT_MAX_ASPECT} to 1 (usual)"} | aspects)

        self._form = QFormLayout(self)
        self._form.setContentsMargins(8, 0, 0, 0)
        self._form.addRow("In&to", self.adding)
        self._form.addRow("&Unit", self.unit)
        self._rows: dict[Setting, QWidget] = {}
        rows: list[tuple[Setting, str, QWidget]] = [
            ("facility", "&Floor", self._floor_fields()),
            ("table_unit", "Unit &where none", self.table_unit),
            ("decimal", "Decima&l mark", self.decimal),
            ("totals", "Sum &rows", self.totals),
            ("chart", "A t&o B and B to A", self.chart),
            ("chart_columns", "Match &columns", self.chart_columns),
            ("weights", "", self._weight_fields()),
            ("negative_apart", "", self.negative_apart),
            ("gap", "Keep-apart &gap", self.gap),
            ("touch", "", self.touch),
            ("touch_length", "Touch o&ver", self.touch_length),
            ("add_missing", "", self.add_missing),
            ("default_area", "Area if &none", self.default_area),
            ("max_aspect", "Longest shape", self.max_aspect),
        ]
        for setting, title, field in rows:
            self._rows[setting] = field
            if title:
                self._form.addRow(title, field)
            else:
                self._form.addRow(field)
            self._form.setRowVisible(field, setting == "facility")
        for choice in self.findChildren(Choice):
            choice.currentIndexChanged.connect(self.changed)
        for box in self.findChildren(QCheckBox):
            box.toggled.connect(self.changed)
        for number in self.findChildren(NumberField):
            number.textChanged.connect(self.changed)

    def _floor_fields(self) -> QWidget:
        fields = QWidget()
        fields.setFocusProxy(self.floor_width)
        row = QHBoxLayout(fields)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.floor_width, plain_text.label("×"), self.floor_height):
            row.addWidget(widget)
        return fields

    def _weight_fields(self) -> QWidget:
        fields = QWidget()
        grid = QGridLayout(fields)
        grid.setContentsMargins(0, 4, 0, 4)
        grid.addWidget(plain_text.label("Weights of the ratings"), 0, 0, 1, len(self.weights))
        for column, (letter, field) in enumerate(self.weights.items()):
            grid.addWidget(plain_text.label(letter, "muted"), 1, column)
            grid.addWidget(field, 2, column)
        return fields

    def options(self) -> ImportOptions:
        width, height = self.floor_width.value(), self.floor_height.value()
        if (width is None) != (height is None):
            raise InputError("The floor needs both a width and a height, or neither")
        weights = {letter: field.value() for letter, field in self.weights.items()}
        return ImportOptions(
            decimal=self.decimal.value(),
            totals=self.totals.value(),
            chart=self.chart.value(),
            chart_columns=self.chart_columns.value(),
            weights={letter: value for letter, value in weights.items() if value is not None},
            negative_apart=self.negative_apart.isChecked(),
            gap=self.gap.value(),
            add_missing=self.add_missing.isChecked(),
            default_area=self.default_area.value(),
            max_aspect=self.max_aspect.value(),
            unit=self.unit.value() if self.unit.isEnabled() else None,
            table_unit=self.table_unit.value(),
            touch=self.touch.isChecked(),
            touch_length=self.touch_length.value(),
            companions=False,  # They have tabs of their own, which can be closed.
            facility=None if width is None or height is None else Facility(width, height),
        )

    def reveal(self, settings: Iterable[Setting | None], asked: Setting | None = None) -> None:
        """Show these settings, and mark the one that a question waits for."""
        wanted = {*settings, asked}
        for setting, field in self._rows.items():
            if setting in wanted:
                self._form.setRowVisible(field, True)
            if label := self._form.labelForField(field):
                theme.set_tone(label, "error" if setting == asked else "text")

    def show_floor(self, project: Project) -> None:
        if floor := project.facility:
            self.floor_width.setPlaceholderText(f"{floor.width:g}")
            self.floor_height.setPlaceholderText(f"{floor.height:g}")
