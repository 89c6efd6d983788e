"""The choices of the building dialog."""

from collections.abc import Collection, Iterable
from typing import Literal, get_args

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QListWidget,
    QListWidgetItem,
    QRadioButton,
    QTabWidget,
    QWidget,
)

from flpdesigner.gui.dialogs.import_widgets import NumberField
from flpdesigner.gui.widgets import plain_text
from flpdesigner.gui.widgets.choice import Choice
from flpdesigner.io.building.drawing import Drawing
from flpdesigner.io.building.options import BuildingOptions, Layers, layers_to_try
from flpdesigner.io.building.plan import Building
from flpdesigner.io.drawing.style import format_length
from flpdesigner.model.drawing_place import DrawingUnit

Tool = Literal["inside", "rooms", "corners"]

_TOOLS: dict[Tool, tuple[str, str]] = {
    "inside": ("The &building", "If the blue floor is wrong, click inside the hall."),
    "rooms": ("Only some &rooms", "Click each room; right-click to undo."),
    "corners": ("An &outline that I draw", "Click the corners, and then the first again."),
}


class TickList(QListWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSpacing(2)
        # A linked drawing's layers differ only at their ends.
        self.setTextElideMode(Qt.TextElideMode.ElideLeft)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def offer(self, texts: Iterable[str]) -> None:
        with QSignalBlocker(self):
            self.clear()
            for text in texts:
                QListWidgetItem(text, self).setCheckState(Qt.CheckState.Unchecked)

    def ticks(self) -> list[bool]:
        return [self.item(i).checkState() == Qt.CheckState.Checked for i in range(self.count())]

    def ticked(self) -> tuple[str, ...]:
        return tuple(self.item(i).text() for i, tick in enumerate(self.ticks()) if tick)

    def set_tick(self, row: int, tick: bool) -> None:
        self.item(row).setCheckState(Qt.CheckState.Checked if tick else Qt.CheckState.Unchecked)

    def show_ticked(self, texts: Collection[str]) -> None:
        with QSignalBlocker(self):
            for row in range(self.count()):
                self.set_tick(row, self.item(row).text() in texts)


class BuildingForm(QWidget):
    changed = Signal()
    tool_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setFixedWidth(300)
        self.unit = Choice({unit: unit for unit in get_args(DrawingUnit)})
        self.unit.setPlaceholderText("Choose")
        self.widest_door = NumberField("The widest door", "Automatic")
        self.tools = {tool: QRadioButton(text) for tool, (text, _) in _TOOLS.items()}
        self.tools["inside"].setChecked(True)
        self._hint = plain_text.label(_TOOLS["inside"][1], "muted", wrap=True)
        self.walls, self.obstacles = TickList("Layers of walls"), TickList("Layers of obstacles")
        self.entrances = TickList("Entrances")
        self.lists = QTabWidget()
        self.inner_walls = QCheckBox("Keep inner &walls")
        self.inner_walls.setChecked(True)
        self.all_entrances = QCheckBox("Add all &entrances")
        self.underlay = QCheckBox("&Keep the drawing under the floor")
        self.underlay.setChecked(True)
        self._door_caption = plain_text.label("Widest door")
        self._stated_unit: DrawingUnit | None = None
        self._chosen: set[TickList] = set()  # Until then, a list shows what was guessed.
        self._accepted: set[tuple[float, ...]] = set()
        self._spots: list[tuple[float, ...]] = []
        self._lay_out()

        self.unit.currentIndexChanged.connect(self.changed)
        self.widest_door.textChanged.connect(self.changed)
        self.inner_walls.toggled.connect(self.changed)
        self.underlay.toggled.connect(self.changed)
        self.walls.itemChanged.connect(self._choose_layers)
        self.obstacles.itemChanged.connect(self._choose_layers)
        self.entrances.itemChanged.connect(self._note_entrances)
        self.all_entrances.clicked.connect(self._tick_all_entrances)
        for button in self.tools.values():
            button.clicked.connect(self._take_tool)

    def _lay_out(self) -> None:
        self.lists.addTab(self.walls, "Walls")
        self.lists.addTab(self.obstacles, "Obstacles")
        self.lists.addTab(self.entrances, "Entrances")
        form = QFormLayout(self)
        form.setContentsMargins(8, 0, 0, 0)
        form.addRow("The drawing's &unit", self.unit)
        form.addRow(self._door_caption, self.widest_door)
        form.addRow(plain_text.label("The floor is"))
        boxes = self.inner_walls, self.all_entrances, self.underlay
        for widget in (*self.tools.values(), self._hint, self.lists, *boxes):
            form.addRow(widget)

    @property
    def tool(self) -> Tool:
        return next(tool for tool, button in self.tools.items() if button.isChecked())

    def show_drawing(self, drawing: Drawing) -> None:
        self.walls.offer(drawing.layers)
        self.obstacles.offer(drawing.layers)
        self._show_layers(layers_to_try(drawing, BuildingOptions())[0])
        with QSignalBlocker(self.unit):
            self.unit.set_value(drawing.unit)
        self._stated_unit = drawing.unit

    def show_building(self, building: Building | None) -> None:
        offered = building.entrances if building else ()
        self._spots, texts = [], []
        if building:
            self._show_layers(building.layers)
            self._door_caption.setText(f"Widest door ({building.unit})")
            for entrance, width in offered:
                spot = building.place.to_drawing(*entrance.point)
                self._spots.append(tuple(round(x / building.place.scale, 1) for x in spot))
                texts.append(f"{entrance.name}, {format_length(width, building.unit)} wide")
        self.entrances.offer(texts)
        kept = zip(texts, self._spots, strict=True)
        takes_all = self.all_entrances.isChecked()
        self.entrances.show_ticked({t for t, spot in kept if takes_all or spot in self._accepted})
        self.lists.setTabText(2, f"Entrances ({len(offered)})" if offered else "Entrances")
        self.all_entrances.setEnabled(bool(offered))

    def options(self) -> BuildingOptions:
        """Raises InputError for a width that cannot be read."""
        unit = self.unit.value()
        return BuildingOptions(
            outline=self.walls.ticked() if self.walls in self._chosen else None,
            obstacles=self.obstacles.ticked() if self.obstacles in self._chosen else None,
            drawing_unit=None if unit == self._stated_unit else unit,
            underlay=self.underlay.isChecked(),
            inner_walls=self.inner_walls.isChecked(),
            widest_door=self.widest_door.value(),
        )

    def _show_layers(self, layers: Layers) -> None:
        for shown, names in ((self.walls, layers.walls), (self.obstacles, layers.obstacles)):
            if shown not in self._chosen:
                shown.show_ticked(names)

    def _choose_layers(self, item: QListWidgetItem) -> None:
        """A layer holds walls or obstacles, not both."""
        edited, other = self.walls, self.obstacles
        if item.listWidget() is other:
            edited, other = other, edited
        self._chosen.add(edited)
        other.show_ticked(set(other.ticked()) - set(edited.ticked()))
        self.changed.emit()

    def _take_tool(self) -> None:
        self._hint.setText(_TOOLS[self.tool][1])
        self.tool_changed.emit()

    def _note_entrances(self) -> None:
        ticks = self.entrances.ticks()
        self._accepted = {spot for spot, tick in zip(self._spots, ticks, strict=True) if tick}
        self.all_entrances.setChecked(all(ticks))

    def _tick_all_entrances(self, tick: bool) -> None:
        for row in range(self.entrances.count()):
            self.entrances.set_tick(row, tick)
