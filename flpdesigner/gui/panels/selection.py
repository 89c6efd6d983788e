"""The inspector of the selected departments. What is typed here goes to all of them."""

import math
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPixmap
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QWidget

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.department_schema import DepartmentSchema
from flpdesigner.gui.panels.form import ChoiceField, Field, Form, scrolling
from flpdesigner.gui.panels.machine import MachineDoors
from flpdesigner.gui.panels.panel import Panel, tool_button
from flpdesigner.gui.panels.regions import position_column
from flpdesigner.gui.panels.service import ServiceStrips
from flpdesigner.gui.panels.sheet.record_view import choose_colour
from flpdesigner.gui.panels.sheet.schema import Reviser
from flpdesigner.gui.panels.sheet.values import SHOWN_DIGITS, Column
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.gui.widgets.notation import value_text
from flpdesigner.gui.widgets.refresher import Refresher
from flpdesigner.gui.widgets.stacking import stack
from flpdesigner.io.drawing import style
from flpdesigner.io.tables.options import counted
from flpdesigner.model import Department, InputError, Layout, Project, Rect
from flpdesigner.model.building.parts import Floor
from flpdesigner.model.floor import fitted_place, present_place
from flpdesigner.model.geometry import TOLERANCE
from flpdesigner.model.remodelling.floors import floor_named, offset, own_place
from flpdesigner.model.remodelling.spans import pushed_into

_SCHEMA = DepartmentSchema()
_TITLES = {
    "name": "Name",
    "area": "Area",
    "max_area": "Max area",
    "width": "Fixed width",
    "height": "Fixed height",
    "length": "Length",
    "min_aspect": "Squarest shape",
    "max_aspect": "Longest shape",
    "min_side": "Min side",
}
_ROW = Column("y", "Row", "number", least=1)
_PINS = "; typing it pins the department there"
_STATES = {(True,): Qt.CheckState.Checked, (False,): Qt.CheckState.Unchecked}


class SelectionPanel(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.fields = {key: Field(title, partial(self._set, key)) for key, title in _TITLES.items()}
        self.left = Field("X", partial(self._move, "x"), f"Its left edge{_PINS}")
        self.bottom = Field("Y", partial(self._move, "y"), f"Its lower edge{_PINS}")
        self.row = Field("Row", partial(self._move, "row"), f"Its row, from the bottom{_PINS}")
        self.floor = ChoiceField("Floor", {}, "Choosing a floor pins the department there")
        self.floor.activated.connect(self._take_floor)
        self.flags = {"pinned": QCheckBox("Pinned"), "rotatable": QCheckBox("May turn")}
        self.flags["no_aisle"] = QCheckBox("Needs no aisle")
        self.machine = MachineDoors(document)
        self.service = ServiceStrips(document)
        self.colour = tool_button("mdi6.palette-outline", "Choose a colour", self._choose_colour)
        self.status = plain_text.label(tone="error", wrap=True)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.hint = plain_text.label(
            "Select a department to see and change it.", "muted", wrap=True
        )
        self._shown: tuple[str, ...] = ()
        self._editing = False
        self._form = Form()
        self._lay_out()
        for key, box in self.flags.items():
            box.clicked.connect(partial(self._tick, key))
        document.selection_changed.connect(self.refresh_if_visible)
        Refresher(self, self.refresh, document.preview_changed, milliseconds=200)
        document.opened.connect(self._form.revert)
        theme.changed.connect(self.refresh_if_visible)

    def refresh(self) -> None:
        if self._editing:
            return
        if self.document.selection != self._shown:
            self._leave()
        project, names = self.document.project, self._shown
        self._form.setVisible(bool(names))
        self.hint.setVisible(not names)
        single = project.department(names[0]) if len(names) == 1 else None
        self.machine.show_machine(single)
        self.service.show_machine(single)
        project = self.document.project  # A half-typed depth may have been taken in.
        if not names:
            return
        chosen = [project.department(name) for name in names]
        self._show_values(project, chosen)
        self._show_place(project, chosen[0] if len(chosen) == 1 else None)
        rows, free = bool(project.rows), any(department.area for department in chosen)
        shown = {"blocks": not rows, "limits": free and not rows, "rows": rows}
        shown |= {"place": len(names) == 1, "aisles": bool(project.aisles)}
        shown["floor"] = len(names) == 1 and bool(project.floors)
        for when, line in self._lines:
            self._form.show_line(line, shown[when])
        self.row.setVisible(rows)
        self.bottom.setVisible(not rows)
        self.flags["rotatable"].setVisible(not rows and not all(d.area for d in chosen))
        swatch = QPixmap(self.colour.iconSize())
        swatch.fill(QColor(self._fill()))
        self.colour.setIcon(swatch)

    def _leave(self) -> None:
        """Half-typed text belongs to the departments that it was typed for."""
        if self._shown and set(self._shown) <= self.document.project.index.keys():
            self._form.commit()
        self._shown = self.document.selection
        self._form.revert()

    def _lay_out(self) -> None:
        form, fields = self._form, self.fields
        form.rows.setVerticalSpacing(3)
        form.add("", fields["name"], self.colour)
        self._between = plain_text.label(tone="muted")
        self._lines = [
            ("blocks", form.add("Area", fields["area"])),
            ("blocks", form.add("Size", fields["width"], "×", fields["height"])),
            ("rows", form.add("Length", fields["length"])),
            ("limits", form.add("Shape", fields["min_aspect"], "to", fields["max_aspect"], ": 1")),
            ("limits", form.add("Min side", fields["min_side"])),
            ("limits", form.add("Max area", fields["max_area"])),
            ("floor", form.add("Floor", self.floor)),
            ("place", form.add("At x", self.left, self._between, self.bottom, self.row)),
        ]
        form.add("", self.flags["pinned"], self.flags["rotatable"])
        self._lines.append(("aisles", form.add("", self.flags["no_aisle"])))
        form.rows.addRow(self.status)
        self.hint.setContentsMargins(8, 6, 8, 6)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignTop)
        stack(self, scrolling(stack(QWidget(), self.hint, form, self.service, self.machine)))
        self.setFocusProxy(fields["name"])

    def _show_values(self, project: Project, chosen: list[Department]) -> None:
        preview = self.document.preview
        for key, field in self.fields.items():
            texts = {value_text(_SCHEMA.value(d, key), SHOWN_DIGITS + 2) for d in chosen}
            if len(texts) > 1:
                several = counted(len(chosen), "department") if key == "name" else "mixed"
                field.show_value("", several)
            else:
                field.show_value(texts.pop(), _placeholder(project, chosen, key, preview))
        self.fields["name"].setReadOnly(len(chosen) > 1)
        for key, box in self.flags.items():
            values = tuple({_SCHEMA.value(d, key) for d in chosen} - {None})
            box.setTristate(False)
            box.setCheckState(_STATES.get(values, Qt.CheckState.PartiallyChecked))
        self.status.hide()

    def _show_place(self, project: Project, department: Department | None) -> None:
        place = present_place(project, department, self.document.preview) if department else None
        x, y = own_place(project, (place.x, place.y), place.centre) if place else (None, None)
        self.left.show_value(_rounded(x))
        self.bottom.show_value(_rounded(y))
        self.floor.offer({floor.name: floor.name for floor in project.floors})
        self.floor.set_value(place and project.building.floor_at(place.centre).name)
        row = place and project.rows and round(place.y / project.rows.pitch) + 1
        self.row.show_value(value_text(row))
        self._between.setText("row" if project.rows else "y")

    def _fill(self) -> str:
        return style.department_swatches(self.document.project, theme.palette())[
            self._shown[0]
        ].fill

    def _choose_colour(self) -> None:
        choose_colour(self, self._fill(), partial(self._set, "colour"))

    def _tick(self, key: str) -> None:
        try:
            self._set(key, value_text(self.flags[key].isChecked()))
        except InputError as error:
            self.refresh()
            self.status.setText(str(error))
            self.status.show()

    def _set(self, key: str, text: str) -> None:
        if key == "pinned":
            self.document.keep_preview()
        project = self.document.project
        reviser = Reviser(_SCHEMA, project, _SCHEMA.columns(project))
        revised = {}
        for name in self._shown:
            row = reviser.revise(project.department(name), {key: text}, project.index)
            for fault in row.faults.values():
                raise InputError(f"{name}: {fault.message}" if self._shown[1:] else fault.message)
            assert row.record is not None
            revised[name] = row.record
        records = tuple(revised.get(d.name, d) for d in project.departments)
        changes = [(project.department(name), new) for name, new in revised.items()]
        edited = _SCHEMA.store(project, records, changes)
        # A new name drops out of the selection, which would hide this form under the planner.
        self._editing, selected = True, self.document.selection
        self.document.edit(f"Edit {counted(len(revised), 'department')}", edited)
        self._shown = tuple(new.name for new in revised.values())
        self.document.select(revised[name].name if name in revised else name for name in selected)
        self._editing = False
        self.refresh()

    def _move(self, key: str, text: str) -> None:
        self.document.keep_preview()
        project = self.document.project
        department = project.department(self._shown[0])
        value = (_ROW if key == "row" else position_column(key)).read(text)
        if value is None:
            raise InputError("the position cannot be empty; untick Pinned to free the department")
        if rows := key == "row" and project.rows:
            if value not in range(1, rows.count + 1):
                raise InputError(f"the row must be a whole number from 1 to {rows.count}")
            key, value = "y", (value - 1) * rows.pitch
        place, floor = _place_and_floor(project, department)
        _require_on_floor(project, floor, place, key, value)
        self._pin(department.name, replace(place, **{key: getattr(floor, key) + value}))

    def _take_floor(self) -> None:
        name = self.floor.value()
        self.document.keep_preview()
        project = self.document.project
        place, floor = _place_and_floor(project, project.department(self._shown[0]))
        if target := floor_named(project, name):
            place = place.moved(*offset(floor, target))
            corner = pushed_into(place, target.rect)
            self._pin(self._shown[0], replace(place, x=corner.x, y=corner.y))

    def _pin(self, name: str, place: Rect) -> None:
        project = self.document.project
        layout = project.layout and project.layout.with_rects({name: place})
        self.document.edit(f"Pin {name}", project.with_pins({name: place}).with_layout(layout))


def _place_and_floor(project: Project, department: Department) -> tuple[Rect, Floor]:
    first = project.building.floors[0]
    start = present_place(project, department) or Rect(first.x, first.y, 1, 1)
    return fitted_place(project, department, start), project.building.floor_at(start.centre)


def _require_on_floor(project: Project, floor: Floor, place: Rect, axis: str, value: float) -> None:
    side = "width" if axis == "x" else "height"
    room = getattr(floor, side) if project.facility else math.inf
    if value < 0 or value + getattr(place, side) > room * (1 + TOLERANCE):
        limit = f"from 0 to {room - getattr(place, side):.8g}" if project.facility else "0 or more"
        raise InputError(f"to stay on the floor, {axis} must be {limit}")


def _rounded(value: float | None) -> str:
    """A solver's 1e-9 is 0 to a planner."""
    return value_text(value and round(value, 6), SHOWN_DIGITS)


def _placeholder(project: Project, chosen: list[Department], key: str, shown: Layout | None) -> str:
    """What an empty field amounts to: no limit, or a figure that follows from the others."""
    if key in ("min_aspect", "max_aspect", "min_side"):
        return "1" if key == "min_aspect" else "any"
    if len(chosen) > 1 or key == "max_area":
        return "does not grow" * (key == "max_area")
    if key in ("width", "height"):
        place = present_place(project, chosen[0], shown)
        return _rounded(getattr(place, key)) if place else "any"
    implied = _SCHEMA.implied(project, chosen[0], key)
    return implied if isinstance(implied, str) else _rounded(implied)
