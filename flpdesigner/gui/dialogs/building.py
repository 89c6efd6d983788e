"""The dialog that takes the building from a DXF drawing."""

from dataclasses import replace
from functools import partial
from itertools import compress
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QGridLayout, QWidget

from flpdesigner.gui.dialogs.building_form import BuildingForm
from flpdesigner.gui.dialogs.building_view import BuildingView, Tracing
from flpdesigner.gui.dialogs.import_reading import outcome
from flpdesigner.gui.dialogs.import_widgets import NoticeList, accept_buttons, start_folder
from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.gui.widgets.worker import Worker
from flpdesigner.io.building.drawing import Drawing, read_drawing
from flpdesigner.io.building.options import BuildingOptions
from flpdesigner.io.building.plan import Building, plan_building, with_building
from flpdesigner.io.drawing.style import format_size
from flpdesigner.io.tables.options import Notice, counted
from flpdesigner.model import InputError
from flpdesigner.model.geometry import Point


def run_building_import(parent: QWidget, document: Document, path: Path | None = None) -> None:
    if path is None:
        title, kinds = "Import the Building", "DXF drawings (*.dxf);;All files (*)"
        name, _ = QFileDialog.getOpenFileName(parent, title, start_folder(document), kinds)
        if not name:
            return
        path = Path(name)
    dialog = BuildingDialog(parent, document, path)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()


def _read(path: Path) -> tuple[Drawing, Tracing]:
    drawing = read_drawing(path)
    _ = drawing.layers  # Sorted here, off the window's thread.
    return drawing, Tracing.of(drawing)


class BuildingDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, path: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import the Building from {path.name}")
        self._window, self._document = parent, document
        self._drawing: Drawing | None = None
        self._points: list[Point] = []
        self._worker = Worker(self)
        self.building: Building | None = None
        self.form, self.preview, self.notices = BuildingForm(), BuildingView(), NoticeList()
        self.status = plain_text.label(wrap=True)
        self._position = plain_text.label(tone="muted")
        buttons, self.import_button = accept_buttons(self, "&Import", "reference/building.md")
        # Cancel has the focus while the drawing is read, and must not take Enter over for that.
        buttons.button(buttons.StandardButton.Cancel).setAutoDefault(False)
        self._lay_out(buttons)

        self.form.changed.connect(self.refresh)
        self.form.tool_changed.connect(self._start_again)
        self.form.entrances.itemChanged.connect(self._show_marks)
        self.preview.clicked.connect(self._take_point)
        self.preview.finished.connect(self._close_outline)
        self.preview.taken_back.connect(self._take_back)
        self.preview.entrance_clicked.connect(self._toggle_entrance)
        self.preview.hovered.connect(self._show_position)
        self.form.setEnabled(False)
        self._wait(f"Reading {path.name}…")
        self._worker.submit(partial(outcome, partial(_read, path)), self._take_drawing)

    def _lay_out(self, buttons: QWidget) -> None:
        self.notices.setFixedHeight(110)
        grid = QGridLayout(self)
        grid.addWidget(self.preview, 0, 0, 1, 2)
        grid.addWidget(self.form, 0, 2, 2, 1)
        grid.addWidget(self.notices, 1, 0, 1, 2)
        grid.addWidget(self.status, 2, 0)
        grid.addWidget(self._position, 2, 1)
        grid.addWidget(buttons, 2, 2, Qt.AlignmentFlag.AlignBottom)
        grid.setRowStretch(0, 1)
        grid.setColumnStretch(0, 1)
        self.resize(1120, 660)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def _take_drawing(self, read: tuple[Drawing, Tracing] | InputError) -> None:
        if isinstance(read, InputError):
            self.reject()
            plain_text.show_error(self._window, "Cannot read the drawing", str(read))
            return
        self._drawing = read[0]
        self.form.show_drawing(read[0])
        self.preview.show_drawing(read[1])
        self.form.setEnabled(True)
        self.form.unit.setFocus()
        self.refresh()

    def refresh(self) -> None:
        if self._drawing is None:
            return
        self._worker.forget()
        self._show_marks()
        if self.preview.tracing_outline or (self.form.tool == "rooms" and not self._points):
            self._take_building(None)
        elif isinstance(options := outcome(self._options), InputError):
            self._take_building(options)
        else:
            self._wait("Finding the floor…")
            work = partial(plan_building, self._drawing, options, self._document.project.unit)
            self._worker.submit(partial(outcome, work), self._take_building)

    def _options(self) -> BuildingOptions:
        options, points = self.form.options(), tuple(self._points)
        if self.form.tool == "inside":
            return replace(options, inside=points[-1] if points else None)
        if self.form.tool == "rooms":
            return replace(options, rooms=points)
        return replace(options, corners=points)

    def _wait(self, text: str) -> None:
        self.import_button.setEnabled(False)
        self._say(text, "muted")

    def _say(self, text: str, tone: theme.Tone) -> None:
        self.status.setText(self._without_file(text))
        theme.set_tone(self.status, tone)

    def _without_file(self, text: str) -> str:
        """The title names it."""
        rest = text.removeprefix(f"{self._drawing.file}: ") if self._drawing else text
        return text if rest == text else rest[:1].upper() + rest[1:]

    def _take_building(self, result: Building | InputError | None) -> None:
        self.building = building = result if isinstance(result, Building) else None
        if building is None:
            self._say(
                str(result or "Mark the floor in the drawing."), "error" if result else "text"
            )
        elif building.doubt:
            self._say(building.doubt.text, "warning")
        else:
            size = format_size(building.facility.width, building.facility.height, building.unit)
            self._say(f"Floor {size}, {counted(len(building.occupied), 'occupied region')}", "text")
        self.notices.show_notices(self._notices(building) if building else ())
        self.import_button.setEnabled(building is not None)
        self.import_button.setText("&Import Anyway" if building and building.doubt else "&Import")
        self.form.show_building(building)
        self.preview.show_building(building)
        self._show_marks()

    def _notices(self, building: Building) -> list[Notice]:
        project = self._document.project
        texts = [self._without_file(notice.text) for notice in building.notices]
        if project.occupied:
            regions = counted(len(project.occupied), "occupied region")
            texts.append(f"The building takes the place of the project's {regions}")
        if project.entrances:
            texts.append("The project's own entrances stay where they are")
        if project.departments and not project.unit:
            texts.append(f"The project's sizes are taken to be in {building.unit}")
        return [Notice(text) for text in texts]

    def _show_marks(self) -> None:
        self.preview.show_marks(self._points, self.form.entrances.ticks())

    def _show_position(self, point: Point) -> None:
        self._position.setText(f"{point[0]:.2f}, {point[1]:.2f}")

    def _start_again(self) -> None:
        self._points = []
        self.preview.tracing_outline = self.form.tool == "corners"
        self.refresh()

    def _take_point(self, point: Point) -> None:
        if self.form.tool == "inside":
            self._points = [point]
        elif self.form.tool == "corners" and not self.preview.tracing_outline:
            return  # It is closed; the right button opens it again.
        elif self.form.tool == "corners" and self._points and self._is_first(point):
            self._close_outline()
            return
        else:
            self._points.append(point)
        self.refresh()

    def _is_first(self, point: Point) -> bool:
        return self.preview.is_at(point, self._points[0])

    def _close_outline(self) -> None:
        if self.preview.tracing_outline and len(self._points) > 2:
            self.preview.tracing_outline = False
            self.refresh()

    def _take_back(self) -> None:
        self._points = self._points[:-1]
        self.preview.tracing_outline = self.form.tool == "corners"
        self.refresh()

    def _toggle_entrance(self, row: int) -> None:
        self.form.entrances.set_tick(row, not self.form.entrances.ticks()[row])
        self.form.lists.setCurrentWidget(self.form.entrances)

    def done(self, result: int) -> None:
        self._worker.forget()
        super().done(result)

    def accept(self) -> None:
        if self.building and not self.busy:
            entrances = tuple(compress(self.building.entrances, self.form.entrances.ticks()))
            project = outcome(
                partial(with_building, self._document.project, self.building, entrances)
            )
            if isinstance(project, InputError):
                self._say(str(project), "error")
                return
            self._document.edit("Import the Building", project)
            super().accept()
