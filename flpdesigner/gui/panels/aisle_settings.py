"""The switch that turns aisles on, and what the solver may lay."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QCheckBox

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.form import ChoiceField, Field, Form
from flpdesigner.gui.panels.sheet.values import Column
from flpdesigner.gui.widgets import plain_text
from flpdesigner.gui.widgets.notation import value_text
from flpdesigner.io.drawing.style import format_length
from flpdesigner.io.tables.options import counted
from flpdesigner.model import Aisles, InputError
from flpdesigner.model.aisle_widths import typical_widths, usual_width

_WIDTH = Column("width", "Aisle width", "size", "The least width of the solver's aisles")
_MOST = Column("most", "Number of aisles", "number", "Besides those that you draw. Empty: any")


class AisleSettings:
    """Lines of the site's form."""

    def __init__(self, document: Document, form: Form) -> None:
        self._document, self._form = document, form
        self._put_away: Aisles | None = None  # Comes back when aisles are turned on again.
        self.switch = QCheckBox("Lay aisles and travel along them")
        self.width = Field(_WIDTH.title, self._take_width, _WIDTH.tip)
        self.typical = ChoiceField("Typical widths", {}, "Start from a typical width")
        self.typical.setPlaceholderText("Typical for…")
        self.most = Field(_MOST.title, self._take_most, _MOST.tip)
        self.only_mine = QCheckBox("Only my aisles")
        self.only_mine.setToolTip("The solver lays none; departments go along those that you draw")
        self._unit = plain_text.label(tone="muted")
        self._remark = plain_text.label(tone="muted", wrap=True)
        self._switch_line = form.add("Aisles", self.switch)
        self._lines = [
            form.add("Width", self.width, self._unit, self.typical),
            form.add(" ", self._remark),
            form.add("At most", self.most, "aisles  ", self.only_mine),
        ]
        self.switch.clicked.connect(self._turn)
        self.typical.activated.connect(self._take_typical)
        self.only_mine.clicked.connect(
            lambda mine: self._change("who lays aisles", automatic=not mine)
        )
        document.opened.connect(self._forget)

    def refresh(self) -> None:
        project = self._document.project
        aisles, widths = project.aisles, typical_widths(project)
        self._form.show_line(self._switch_line, not project.rows)
        for line in self._lines:
            self._form.show_line(line, aisles is not None)
        self.switch.setChecked(aisles is not None)
        if aisles is None:
            return
        self.width.show_value(value_text(aisles.width, 7))
        self._unit.setText(project.unit or "")
        self.typical.offer(
            {w: f"{who}, {format_length(w, project.unit)}" for who, w in widths.items()}
        )
        self.typical.set_value(aisles.width)
        self.typical.setEnabled(bool(widths))
        typical = "Only starting values" if widths else "Typical widths need a unit"
        self._remark.setText(f"{typical}: local rules decide.")
        self.most.show_value(value_text(aisles.most), "any")
        self.most.setEnabled(aisles.automatic)
        self.only_mine.setChecked(not aisles.automatic)

    def _turn(self, on: bool) -> None:
        document, project = self._document, self._document.project
        if on:
            aisles = self._put_away or Aisles(usual_width(project))
            document.edit("Turn Aisles On", replace(project, aisles=aisles))
            return
        self._put_away = project.aisles
        document.edit("Turn Aisles Off", replace(project, aisles=None))
        if project.aisles and project.aisles.fixed:
            drawn = counted(len(project.aisles.fixed), "drawn aisle")
            document.message.emit(
                f"Removed {drawn}. Turning aisles on again, or Undo, restores that."
            )

    def _take_width(self, text: str) -> None:
        if (width := _WIDTH.read(text)) is None:
            raise InputError("the aisle width cannot be empty")
        self._change("aisle width", width=width)

    def _take_typical(self) -> None:
        self.width.revert()
        self._change("aisle width", width=self.typical.value())

    def _take_most(self, text: str) -> None:
        most = _MOST.read(text)
        if most is not None and not float(most).is_integer():
            raise InputError(f"the number of aisles must be a whole number, not {most:g}")
        self._change("number of aisles", most=None if most is None else int(most))

    def _change(self, what: str, **values: Any) -> None:
        project = self._document.project
        if project.aisles:
            aisles = replace(project.aisles, **values)
            self._document.edit(f"Change {what}", replace(project, aisles=aisles))

    def _forget(self) -> None:
        self._put_away = None
