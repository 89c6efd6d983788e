"""The dialog that takes the building from a DXF drawing."""

from pathlib import Path
from typing import get_args

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFileDialog,
    QFormLayout,
    QGridLayout,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from flpdesigner.gui.dialogs.import_widgets import NoticeList, accept_buttons, start_folder
from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.gui.widgets.choice import Choice
from flpdesigner.io.building.drawing import Drawing, read_drawing
from flpdesigner.io.building.plan import (
    Building,
    BuildingOptions,
    likely_obstacles,
    likely_outlines,
    plan_building,
    with_building,
)
from flpdesigner.io.drawing.style import format_size
from flpdesigner.io.tables.options import Notice, counted
from flpdesigner.model import InputError
from flpdesigner.model.parts import Unit

_MARGIN = 24


def run_building_import(parent: QWidget, document: Document, path: Path | None = None) -> None:
    if path is None:
        title, kinds = "Import the Building", "DXF drawings (*.dxf);;All files (*)"
        name, _ = QFileDialog.getOpenFileName(parent, title, start_folder(document), kinds)
        if not name:
            return
        path = Path(name)
    try:
        drawing = read_drawing(path)
    except InputError as error:
        plain_text.show_error(parent, "Cannot read the drawing", str(error))
        return
    dialog = BuildingDialog(parent, document, drawing)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()


class BuildingDialog(QDialog):
    def __init__(self, parent: QWidget | None, document: Document, drawing: Drawing) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import the Building from {drawing.file}")
        self._document, self._drawing = document, drawing
        self.building: Building | None = None
        self.outline = Choice({layer: layer for layer in drawing.layers})
        self.outline.set_value(likely_outlines(drawing)[0])
        self.obstacles = QListWidget()
        likely = likely_obstacles(drawing)
        for layer in drawing.layers:
            state = Qt.CheckState.Checked if layer in likely else Qt.CheckState.Unchecked
            QListWidgetItem(layer, self.obstacles).setCheckState(state)
        self.unit = Choice({unit: unit for unit in get_args(Unit)})
        self.unit.setPlaceholderText("Choose")
        self.unit.set_value(drawing.unit)
        self.underlay = QCheckBox("&Keep the drawing under the floor")
        self.underlay.setChecked(True)
        self.preview = _Preview()
        self.notices = NoticeList()
        self.status = plain_text.label(wrap=True)
        buttons, self.import_button = accept_buttons(self, "&Import")
        self._lay_out(buttons)
        self.outline.currentIndexChanged.connect(self.refresh)
        self.unit.currentIndexChanged.connect(self.refresh)
        self.obstacles.itemChanged.connect(self.refresh)
        self.underlay.toggled.connect(self.refresh)
        self.refresh()

    def _lay_out(self, buttons: QWidget) -> None:
        side = QWidget()
        side.setFixedWidth(270)
        form = QFormLayout(side, rowWrapPolicy=QFormLayout.RowWrapPolicy.WrapAllRows)
        form.setContentsMargins(8, 0, 0, 0)
        form.addRow("The drawing's &unit", self.unit)
        form.addRow("Layer of the &outline", self.outline)
        form.addRow("&Layers of obstacles", self.obstacles)
        form.addRow(self.underlay)
        self.notices.setFixedHeight(110)
        grid = QGridLayout(self)
        grid.addWidget(self.preview, 0, 0)
        grid.addWidget(side, 0, 1, 2, 1)
        grid.addWidget(self.notices, 1, 0)
        grid.addWidget(self.status, 2, 0)
        grid.addWidget(buttons, 2, 1, Qt.AlignmentFlag.AlignBottom)
        grid.setRowStretch(0, 1)
        grid.setColumnStretch(0, 1)
        self.resize(1000, 620)

    def refresh(self) -> None:
        items = map(self.obstacles.item, range(self.obstacles.count()))
        options = BuildingOptions(
            outline=self.outline.value(),
            obstacles=tuple(i.text() for i in items if i.checkState() == Qt.CheckState.Checked),
            drawing_unit=self.unit.value(),
            underlay=self.underlay.isChecked(),
        )
        try:
            self.building = plan_building(self._drawing, options, self._document.project.unit)
        except InputError as error:
            self.building = None
            self.status.setText(str(error))
            self.notices.clear()
        else:
            floor, regions = self.building.facility, len(self.building.occupied)
            size = format_size(floor.width, floor.height, self.building.unit)
            self.status.setText(f"Floor {size}, {counted(regions, 'occupied region')}")
            self.notices.show_notices(self.building.notices + self._effects(self.building))
        theme.set_tone(self.status, "text" if self.building else "error")
        self.import_button.setEnabled(self.building is not None)
        self.preview.show_building(self.building)

    def _effects(self, building: Building) -> list[Notice]:
        project, effects = self._document.project, []
        if project.occupied:
            regions = counted(len(project.occupied), "occupied region")
            effects.append(Notice(f"The building takes the place of the project's {regions}"))
        if project.departments and not project.unit:
            effects.append(Notice(f"The project's sizes are taken to be in {building.unit}"))
        return effects

    def accept(self) -> None:
        if self.building:
            project = with_building(self._document.project, self.building)
            self._document.edit("Import the Building", project)
            super().accept()


class _Preview(QWidget):
    def __init__(self) -> None:
        super().__init__(minimumWidth=320, minimumHeight=200)
        self._building: Building | None = None
        self._lines: list[QPolygonF] = []

    def show_building(self, building: Building | None) -> None:
        self._building = building
        lines = building.lines if building else ()
        self._lines = [QPolygonF([QPointF(x, y) for x, y in line]) for line in lines]
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = theme.palette()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(palette.paper))
            painter.setPen(QColor(theme.colours().border))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            if self._building is None:
                return
            width, height = self._building.facility.width, self._building.facility.height
            scale = min(
                (self.width() - 2 * _MARGIN) / width, (self.height() - 2 * _MARGIN) / height
            )
            painter.translate(
                (self.width() - scale * width) / 2, (self.height() + scale * height) / 2
            )
            painter.scale(scale, -scale)
            painter.setPen(QPen(QColor(palette.wall), 0))
            painter.setBrush(QColor(palette.floor))
            painter.drawRect(QRectF(0, 0, width, height))
            painter.setPen(QPen(QColor(palette.hatch), 0))
            painter.setBrush(QColor(palette.occupied))
            painter.drawRects(
                [QRectF(r.x, r.y, r.width, r.height) for r in self._building.occupied]
            )
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(palette.accent), 0))
            for line in self._lines:
                painter.drawPolyline(line)
