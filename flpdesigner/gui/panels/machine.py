"""How the selected machine stands, and where its doors are."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.form import ChoiceField, Form
from flpdesigner.gui.panels.sheet.frame import RecordList
from flpdesigner.gui.panels.transport_schemas import DoorSchema
from flpdesigner.gui.widgets.stacking import stack
from flpdesigner.model import Department
from flpdesigner.model.floor import present_place

_TURNS = {turn: f"{turn}°" for turn in (0, 90, 180, 270)}


class MachineDoors(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._schema = document, DoorSchema()
        self.turn = ChoiceField("Turn", _TURNS, "Anticlockwise; choosing one pins the machine")
        self.doors = RecordList(document, self._schema, "Doors")
        self._form = Form()
        self._form.add("Turn", self.turn)
        self.turn.activated.connect(self._take_turn)
        stack(self, self._form, self.doors)

    def show_machine(self, machine: Department | None) -> None:
        project, sheet = self._document.project, self.doors.view.sheet
        if not (machine and machine.width and project.aisles and machine.doors != ()):
            self.hide()
            return
        before, self._schema.machine = self._schema.machine, machine
        if machine.name != before.name:
            sheet.forget_typing()
        self.doors.refresh("Doors: on any aisle")
        place = present_place(project, machine, self._document.preview)
        self._form.setVisible(bool(machine.doors and machine.rotatable and place))
        self.turn.set_value(place and place.turn)
        self.show()

    def _take_turn(self) -> None:
        turn = self.turn.value()
        self._document.keep_preview()
        project = self._document.project
        machine = project.department(self._schema.machine.name)
        place = present_place(project, machine)
        if place is None or place.turn == turn:
            return
        while place.turn != turn:
            place = machine.turned(place)
        floor = project.building.floor_at(place.centre).rect
        x = max(floor.x, min(place.x, floor.right - place.width))
        y = max(floor.y, min(place.y, floor.top - place.height))
        pin = {machine.name: replace(place, x=x, y=y)}
        layout = project.layout and project.layout.with_rects(pin)
        self._document.edit(f"Turn {machine.name}", project.with_pins(pin).with_layout(layout))
