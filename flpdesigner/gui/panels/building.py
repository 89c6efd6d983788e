"""The building: its floors, and the lifts and doorways that join its parts."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabWidget

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.building_schemas import DoorwaySchema, FloorSchema, LiftSchema
from flpdesigner.gui.panels.on_floors import OnFloors
from flpdesigner.gui.panels.panel import Panel
from flpdesigner.gui.panels.sheet.frame import RecordList
from flpdesigner.gui.widgets import plain_text
from flpdesigner.gui.widgets.stacking import stack

_HINT = "Draw walls, doorways, corridors and lifts with the tools of the Building menu."
_IN_ROWS = "Rows stand in one open hall. Switch to Blocks for floors and rooms."


class BuildingPanel(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.floors = RecordList(document, FloorSchema(), "Floors")
        self.lifts = RecordList(document, LiftSchema(), "Lifts")
        self.doorways = RecordList(document, OnFloors(DoorwaySchema()), "Doorways")
        self.lists = QTabWidget()
        self.lists.addTab(self.lifts, "Lifts and stairs")
        self.lists.addTab(self.doorways, "Doorways")
        self._hint = plain_text.label(tone="muted", wrap=True)
        self._hint.setContentsMargins(8, 6, 8, 6)
        halves = QSplitter(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        halves.addWidget(self.floors)
        halves.addWidget(self.lists)
        halves.setSizes([200, 300])
        stack(self, self._hint, halves)
        self.setFocusProxy(self.floors)

    def refresh(self) -> None:
        in_rows = self.document.project.rows is not None
        self._hint.setText(_IN_ROWS if in_rows else _HINT)
        for records, hint in (
            (self.floors, ""),
            (self.lifts, "Ways between floors"),
            (self.doorways, "Openings in inner walls"),
        ):
            records.setEnabled(not in_rows)
            records.refresh(hint)
