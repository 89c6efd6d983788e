"""The choices of the building dialog."""

from collections.abc import Collection, Iterable, Sequence
from itertools import compress
from typing import Literal, get_args

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QGridLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QRadioButton,
    QTabWidget,
    QWidget,
)

from flpdesigner.gui.dialogs.building_painting import mark_colour
from flpdesigner.gui.dialogs.import_widgets import NumberField
from flpdesigner.gui.widgets import plain_text
from flpdesigner.gui.widgets.choice import Choice
from flpdesigner.io.building.dxf.drawing import DxfDrawing
from flpdesigner.io.building.dxf.layers import layers_to_try
from flpdesigner.io.building.files import BuildingFile
from flpdesigner.io.building.options import BuildingOptions, MarkKind
from flpdesigner.io.building.plan import ImportedBuilding
from flpdesigner.io.drawing.style import format_length
from flpdesigner.model.drawing_place import DrawingUnit

Extent = Literal["inside", "rooms", "corners"]
Tool = Literal[Extent, MarkKind, "measure", "align"]

_UNDO = " The right button takes back the last click."
_TOOLS: dict[Tool, tuple[str, str]] = {
    "room": ("Room", "Click a face to make it a room, where departments may stand."),
    "corridor": ("Corridor", "Click a face to make it a corridor, for trips only."),
    "solid": ("Solid", "Click a face to fill it, as a shaft."),
    "outside": ("Outside", "Click a face to leave it out of the floor."),
    "doorway": ("Doorway", "Click a wall to open a doorway in it."),
    "wall": ("Wall", "Click a doorway to wall it up."),
    "inside": ("The &building", "If the blue floor is wrong, click inside the hall."),
    "rooms": ("Only some &rooms", "Click each room of the floor."),
    "corners": ("An &outline", "Click the floor's corners, and then the first again."),
    "measure": ("A known &length", "Click its two ends, and enter how long it really is."),
    "align": ("A point to line &up", "On each floor, click a point that lies above the others'."),
}
_NUMBER = Qt.ItemDataRole.UserRole


class TickList(QListWidget):
    """A list of texts, each with a tick box."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSpacing(2)
        # A linked drawing's layers differ only at their ends.
        self.setTextElideMode(Qt.TextElideMode.ElideLeft)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(60)

    def offer(self, texts: Iterable[str]) -> None:
        with QSignalBlocker(self):
            self.clear()
            for number, text in enumerate(texts, 1):
                item = QListWidgetItem(text, self)
                item.setCheckState(Qt.CheckState.Unchecked)
                item.setData(_NUMBER, number)

    def ticks(self) -> list[bool]:
        return [self.item(i).checkState() == Qt.CheckState.Checked for i in range(self.count())]

    def ticked(self) -> tuple[str, ...]:
        return tuple(self.item(i).text() for i, tick in enumerate(self.ticks()) if tick)

    def numbers(self) -> list[int]:
        """Where each row was in the offer, from 1."""
        return [self.item(row).data(_NUMBER) for row in range(self.count())]

    def set_tick(self, row: int, tick: bool) -> None:
        self.item(row).setCheckState(Qt.CheckState.Checked if tick else Qt.CheckState.Unchecked)

    def show_ticked(self, texts: Collection[str]) -> None:
        with QSignalBlocker(self):
            for row in range(self.count()):
                self.set_tick(row, self.item(row).text() in texts)


class BuildingForm(QWidget):
    """The drawing's size, what a click does, the lists to tick, and what to take along."""

    changed = Signal()
    tool_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setFixedWidth(350)
        self.unit = Choice({unit: unit for unit in get_args(DrawingUnit)})
        self.unit.setPlaceholderText("Choose")
        self.unit.set_value(None)
        self.scale = NumberField("The scale", "1")
        self.real_length = NumberField("The real length")
        self.widest_door = NumberField("The widest door", "Automatic")
        self.storey_height = NumberField("The storey height", "Automatic")
        self.tools = {tool: QRadioButton(text) for tool, (text, _) in _TOOLS.items()}
        self.tools["inside"].setChecked(True)
        self._hint = plain_text.label(_TOOLS["inside"][1] + _UNDO, "muted", wrap=True)
        self.walls, self.obstacles = TickList("Layers of walls"), TickList("Layers of obstacles")
        self.entrances, self.floors = TickList("Entrances"), TickList("Floors")
        self.add_file = QPushButton("&Add a File…", autoDefault=False)
        self.lists = QTabWidget()
        self.inner_walls = QCheckBox("Keep inner &walls")
        self.underlay = QCheckBox("&Keep the drawing")
        self.all_entrances = QCheckBox("Add all &entrances")
        self.machines = QCheckBox("Blocks are &machines")
        self.spaces = QCheckBox("Named rooms are &departments")
        self.inner_walls.setChecked(True)
        self.underlay.setChecked(True)
        self._captions = {
            field: (plain_text.label(text), text)
            for field, text in (
                (self.widest_door, "Widest door"),
                (self.real_length, "Real length"),
                (self.storey_height, "Storey height"),
            )
        }
        self._stated_unit: DrawingUnit | None = None
        self._chosen: set[TickList] = set()  # Until then, a list shows what was proposed.
        self._plans: list[str] = []
        self._accepted: set[tuple[float, ...]] = set()
        self._spots: list[tuple[float, ...]] = []
        self._lay_out()
        self._connect()

    def _lay_out(self) -> None:
        self.machines.setToolTip("Named blocks become machines, standing there as today's plant")
        self.spaces.setToolTip("Named rooms become departments, standing there as today's plant")
        self.floors.setToolTip("Tick the floors, and drag them so that the lowest comes first")
        self.floors.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self._hint.setMinimumHeight(2 * self._hint.fontMetrics().lineSpacing())
        storeys = QWidget()
        grid = QGridLayout(storeys)
        grid.setContentsMargins(0, 0, 0, 4)
        grid.addWidget(self.floors, 0, 0, 1, 3)
        height = self._captions[self.storey_height][0]
        height.setIndent(6)
        for column, widget in enumerate((height, self.storey_height, self.add_file)):
            grid.addWidget(widget, 1, column)
        self.lists.addTab(storeys, "Floors")
        self.lists.addTab(self.walls, "Walls")
        self.lists.addTab(self.obstacles, "Obstacles")
        self.lists.addTab(self.entrances, "Entrances")
        for kind in get_args(MarkKind):
            swatch = QPixmap(14, 14)
            swatch.fill(mark_colour(kind))
            self.tools[kind].setIcon(QIcon(swatch))
        tools = list(self.tools.values())
        self._form = form = QFormLayout(self, verticalSpacing=5)
        form.setContentsMargins(8, 0, 0, 0)
        self._size = _in_columns([self.unit, plain_text.label("at 1 :"), self.scale], 3)
        self._size.setHorizontalSpacing(6)
        self.scale.setMinimumWidth(60)
        form.addRow("Drawn in", self._size)
        form.addRow(self._captions[self.widest_door][0], self.widest_door)
        form.addRow(plain_text.label("A click marks"))
        form.addRow(_in_columns(tools[:6], 3))
        form.addRow(_in_columns(tools[6:], 2))
        form.addRow(self._hint)
        form.addRow(self._captions[self.real_length][0], self.real_length)
        form.setRowVisible(self.real_length, False)
        form.addRow(self.lists)
        boxes = [self.inner_walls, self.all_entrances, self.underlay, self.machines]
        form.addRow(_in_columns(boxes, 2))
        form.addRow(self.spaces)

    def _connect(self) -> None:
        self.unit.currentIndexChanged.connect(self.changed)
        for field in (self.scale, *self._captions):
            field.textChanged.connect(self.changed)
        for box in (self.inner_walls, self.underlay, self.machines, self.spaces):
            box.toggled.connect(self.changed)
        self.walls.itemChanged.connect(self._choose_layers)
        self.obstacles.itemChanged.connect(self._choose_layers)
        self.floors.itemChanged.connect(self._choose_floors)
        self.floors.model().rowsMoved.connect(self._choose_floors)
        self.entrances.itemChanged.connect(self._note_entrances)
        self.all_entrances.clicked.connect(self._tick_all_entrances)
        for button in self.tools.values():
            button.clicked.connect(self._take_tool)

    @property
    def tool(self) -> Tool:
        return next(tool for tool, button in self.tools.items() if button.isChecked())

    @property
    def plan_in_view(self) -> int | None:
        item = self.floors.currentItem()
        return item.data(_NUMBER) if item else None

    def show_files(self, files: Sequence[BuildingFile]) -> None:
        """Offer the drawings' layers and unit. A model has neither to choose."""
        drawings = [file for file in files if isinstance(file, DxfDrawing)]
        self._chosen.clear()
        for shown in self.walls, self.obstacles:
            shown.offer(sorted({layer for drawing in drawings for layer in drawing.layers}))
            self.lists.setTabVisible(self.lists.indexOf(shown), bool(drawings))
        for row in self._size, self.widest_door:
            self._form.setRowVisible(row, bool(drawings))
        for widget in self.tools["measure"], self.machines:
            widget.setEnabled(bool(drawings))
        if drawings:
            self._show_layers(*layers_to_try(drawings[0], BuildingOptions())[0])
        if drawings and self.unit.value() is None:
            with QSignalBlocker(self.unit):
                self.unit.set_value(drawings[0].unit)
            self._stated_unit = drawings[0].unit

    def show_unit(self, unit: str) -> None:
        for caption, text in self._captions.values():
            caption.setText(f"{text} ({unit})")

    def show_building(self, building: ImportedBuilding | None) -> None:
        offered = building.entrances if building else ()
        self._spots, texts = [], []
        if building:
            surveys = building.surveys
            walls = {layer for survey in surveys for layer in survey.walls}
            self._show_layers(walls, {layer for survey in surveys for layer in survey.obstacles})
            self._show_floors(building)
            for entrance, width, _ in offered:
                spot = building.place.to_drawing(*entrance.point)
                self._spots.append(tuple(round(x / building.place.scale, 1) for x in spot))
                texts.append(f"{entrance.name}, {format_length(width, building.unit)} wide")
        self.entrances.offer(texts)
        kept = zip(texts, self._spots, strict=True)
        takes_all = self.all_entrances.isChecked()
        self.entrances.show_ticked({t for t, spot in kept if takes_all or spot in self._accepted})
        self.lists.setTabText(3, f"Entrances ({len(offered)})" if offered else "Entrances")
        self.all_entrances.setEnabled(bool(offered))

    def _show_floors(self, building: ImportedBuilding) -> None:
        plans = [str(candidate) for candidate in building.candidates]
        if plans != self._plans:
            self._plans = plans
            self.floors.offer(plans)
        self.floors.show_ticked({plans[number - 1] for number in building.plans})
        if self.plan_in_view is None:
            with QSignalBlocker(self.floors):
                self.floors.setCurrentRow(self.floors.numbers().index(next(iter(building.plans))))
        for widget in self.storey_height, self.tools["align"]:
            widget.setEnabled(len(building.plans) > 1)

    def forget_floors(self) -> None:
        """Let the import propose the floors again, since the plans will be others."""
        self._chosen.discard(self.floors)

    def options(self, drawn_length: float | None) -> BuildingOptions:
        """The options but for the clicked points. Raises InputError for an unreadable number."""
        unit, real = self.unit.value(), self.real_length.value()
        ticked = tuple(compress(self.floors.numbers(), self.floors.ticks()))
        self.scale.setEnabled(not (drawn_length and real))
        return BuildingOptions(
            outline=self.walls.ticked() if self.walls in self._chosen else None,
            obstacles=self.obstacles.ticked() if self.obstacles in self._chosen else None,
            drawing_unit=None if unit == self._stated_unit else unit,
            scale=self.scale.value(),
            known_length=(drawn_length, real) if drawn_length and real is not None else None,
            underlay=self.underlay.isChecked(),
            inner_walls=self.inner_walls.isChecked(),
            widest_door=self.widest_door.value(),
            floors=ticked if self.floors in self._chosen else None,
            storey_height=self.storey_height.value(),
            machines=self.machines.isChecked(),
            spaces=self.spaces.isChecked(),
        )

    def _show_layers(self, walls: Collection[str], obstacles: Collection[str]) -> None:
        for shown, names in ((self.walls, walls), (self.obstacles, obstacles)):
            if shown not in self._chosen:
                shown.show_ticked(names)

    def _choose_layers(self, item: QListWidgetItem) -> None:
        """Take the planner's tick, and remove it from the other list."""
        edited, other = self.walls, self.obstacles
        if item.listWidget() is other:
            edited, other = other, edited
        self._chosen.add(edited)
        other.show_ticked(set(other.ticked()) - set(edited.ticked()))
        self.forget_floors()
        self.changed.emit()

    def _choose_floors(self) -> None:
        self._chosen.add(self.floors)
        self.changed.emit()

    def _take_tool(self) -> None:
        self._hint.setText(_TOOLS[self.tool][1] + _UNDO)
        self._form.setRowVisible(self.real_length, self.tool == "measure")
        self.tool_changed.emit()

    def _note_entrances(self) -> None:
        ticks = self.entrances.ticks()
        self._accepted = {spot for spot, tick in zip(self._spots, ticks, strict=True) if tick}
        self.all_entrances.setChecked(all(ticks))

    def _tick_all_entrances(self, tick: bool) -> None:
        for row in range(self.entrances.count()):
            self.entrances.set_tick(row, tick)


def _in_columns(widgets: Sequence[QWidget], count: int) -> QGridLayout:
    grid = QGridLayout()
    grid.setVerticalSpacing(3)
    for i, widget in enumerate(widgets):
        grid.addWidget(widget, *divmod(i, count))
    return grid
