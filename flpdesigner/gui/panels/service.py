"""The depths of the service strips round the selected machine."""

from dataclasses import replace
from functools import partial

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.form import Field, Form
from flpdesigner.gui.panels.sheet.values import Column
from flpdesigner.gui.widgets.notation import value_text
from flpdesigner.model import Department
from flpdesigner.model.edits import with_service
from flpdesigner.model.parts import Service
from flpdesigner.model.transport import SIDES, Side

_DEPTH = Column("depth", "Depth of the strip", "number")
_TIP = "The depth of floor to keep free along the {} side of the unturned machine"


class ServiceStrips(Form):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._name = document, ""
        self.fields = {
            side: Field(f"Service strip, {side}", partial(self._take, side), _TIP.format(side))
            for side in SIDES
        }
        self.rows.setContentsMargins(8, 0, 8, 4)
        self.add("Service", "N", self.fields["north"], "S", self.fields["south"])
        self.add("strips", "W", self.fields["west"], "E", self.fields["east"])

    def show_machine(self, machine: Department | None) -> None:
        if machine is None or machine.name != self._name:
            self.commit()
            self.revert()
        self.setVisible(bool(machine and machine.width and not self._document.project.rows))
        if machine:
            self._name = machine.name
            for side, field in self.fields.items():
                field.show_value(
                    value_text(getattr(machine.service or Service(), side) or None), "0"
                )

    def _take(self, side: Side, text: str) -> None:
        project, depth = self._document.project, _DEPTH.read(text) or 0
        if self._name in project.index:
            service = replace(project.department(self._name).service or Service(), **{side: depth})
            edited = with_service(project, self._name, service)
            self._document.edit(f"Change a service strip of {self._name}", edited)
