"""The dialog that takes the building from DXF drawings or an IFC model."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import compress
from pathlib import Path
from typing import Any, get_args

import shapely
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QFileDialog, QGridLayout, QProgressBar, QWidget

from flpdesigner.gui.dialogs.building_clicks import Clicks
from flpdesigner.gui.dialogs.building_form import BuildingForm, Extent
from flpdesigner.gui.dialogs.building_view import BuildingView, tracing_of
from flpdesigner.gui.dialogs.import_reading import outcome
from flpdesigner.gui.dialogs.import_widgets import NoticeList, accept_buttons, start_folder
from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.gui.widgets.worker import Worker
from flpdesigner.io.building.dxf.drawing import DxfDrawing
from flpdesigner.io.building.files import BuildingFile, read_building_file
from flpdesigner.io.building.options import MarkKind
from flpdesigner.io.building.plan import ImportedBuilding, plan_building, with_building
from flpdesigner.io.building.storey import Progress
from flpdesigner.io.building.units import planning_unit
from flpdesigner.io.drawing.style import format_size
from flpdesigner.io.tables.options import Caveat, ChoiceNeeded, counted
from flpdesigner.model import InputError
from flpdesigner.model.geometry import Point

_FILTER = "DXF drawings and IFC models (*.dxf *.ifc *.ifczip);;All files (*)"


def run_building_import(parent: QWidget, document: Document, *paths: Path) -> None:
    if chosen := paths or _ask_for_files(parent, document):
        dialog = BuildingDialog(parent, document, chosen)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()


def _ask_for_files(parent: QWidget, document: Document) -> list[Path]:
    title = "Import the Building"
    names, _ = QFileDialog.getOpenFileNames(parent, title, start_folder(document), _FILTER)
    return [Path(name) for name in names]


def _read(paths: Sequence[Path], progress: Progress) -> list[BuildingFile]:
    files = [read_building_file(path, progress) for path in paths]
    for file in files:
        if isinstance(
            file, DxfDrawing
        ):  # Both are kept, and are made here, off the window's thread.
            _ = file.layers, tracing_of(file.view)
    return files


class _Abandoned(BaseException):
    """Ends work whose result nobody waits for. A reader would take an Exception for damage."""


@dataclass
class _Watch:
    """The progress of one job, which the worker writes and the window reads."""

    doing: str
    share: float | None = None
    is_abandoned: bool = False

    def __call__(self, doing: str, share: float | None) -> None:
        if self.is_abandoned:
            raise _Abandoned
        self.doing, self.share = doing, share


class BuildingDialog(QDialog):
    """Shows the proposed floors over the drawing, and plans them anew after every choice."""

    def __init__(self, parent: QWidget, document: Document, paths: Sequence[Path]) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import the Building from {paths[0].name}")
        self._window, self._document = parent, document
        self._files: list[BuildingFile] = []
        self._clicks = Clicks()
        self._worker, self._watch = Worker(self), _Watch("")
        self.building: ImportedBuilding | None = None
        self._last: ImportedBuilding | None = None  # It stays in view while there is none.
        self._refusal = ""  # Why the last click was not taken.
        self.form, self.preview, self.notices = BuildingForm(), BuildingView(), NoticeList()
        self.status = plain_text.label(wrap=True)
        self.progress = QProgressBar(textVisible=False)
        self._position = plain_text.label(tone="muted")
        self._ticker = QTimer(self, interval=100)
        buttons, self.import_button = accept_buttons(self, "&Import", "reference/building.md")
        # Cancel has the focus while the drawing is read, and must not take Enter over for that.
        buttons.button(buttons.StandardButton.Cancel).setAutoDefault(False)
        self._lay_out(buttons)

        self._ticker.timeout.connect(self._show_progress)
        self.form.changed.connect(self.refresh)
        self.form.tool_changed.connect(self._take_tool)
        self.form.entrances.itemChanged.connect(self._show_marks)
        self.form.floors.currentRowChanged.connect(self._show_plan)
        self.form.add_file.clicked.connect(lambda: self.add_files(_ask_for_files(self, document)))
        self.preview.clicked.connect(self._take_point)
        self.preview.finished.connect(self._close_outline)
        self.preview.taken_back.connect(self._take_back)
        self.preview.entrance_clicked.connect(self._toggle_entrance)
        self.preview.hovered.connect(self._show_position)
        self.add_files(paths)

    def _lay_out(self, buttons: QWidget) -> None:
        self.progress.setFixedSize(160, 10)
        self.notices.setFixedHeight(110)
        grid = QGridLayout(self)
        grid.addWidget(self.preview, 0, 0, 1, 3)
        grid.addWidget(self.form, 0, 3, 2, 1)
        grid.addWidget(self.notices, 1, 0, 1, 3)
        for column, widget in enumerate((self.status, self.progress, self._position)):
            grid.addWidget(widget, 2, column)
        grid.addWidget(buttons, 2, 3, Qt.AlignmentFlag.AlignBottom)
        grid.setRowStretch(0, 1)
        grid.setColumnStretch(0, 1)
        self.resize(1200, 660)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def _start(
        self, doing: str, work: Callable[[Progress], Any], then: Callable[..., None]
    ) -> None:
        self._stop()
        self._watch = _Watch(doing)
        self.import_button.setEnabled(False)
        self._worker.submit(partial(outcome, partial(work, self._watch)), then)
        self._ticker.start()
        self._show_progress()

    def _stop(self) -> None:
        self._worker.forget()
        self._watch.is_abandoned = True
        self._ticker.stop()
        self.progress.hide()

    def _show_progress(self) -> None:
        self._say(f"{self._watch.doing}…", "muted")
        self.progress.setMaximum(0 if self._watch.share is None else 100)
        self.progress.setValue(round(100 * (self._watch.share or 0)))
        self.progress.show()

    def add_files(self, paths: Sequence[Path]) -> None:
        if paths:
            self.form.setEnabled(False)
            self._start(f"Reading {paths[0].name}", partial(_read, paths), self._take_files)

    def _take_files(self, read: list[BuildingFile] | InputError) -> None:
        self._stop()
        if isinstance(read, InputError):
            if not self._files:
                self.reject()
            parent = self if self._files else self._window
            plain_text.show_error(parent, "Cannot read the building", str(read))
        else:
            self._files += read
            self.form.show_files(self._files)
            if isinstance(first := self._files[0], DxfDrawing) and not self._last:
                self.preview.show_drawing(first.view)
        if self._files:
            self.form.setEnabled(True)
            self.form.unit.setFocus()
            self.refresh()

    def refresh(self) -> None:
        if not self.form.isEnabled():
            return
        self._show_marks()
        unit = self._document.project.unit
        self.form.show_unit(unit or planning_unit(self.form.unit.value() or "m"))
        options = outcome(partial(self.form.options, self._clicks.measured))
        if isinstance(options, InputError):
            self._take_building(options)
        elif self._clicks.is_incomplete or options.floors == ():
            self._take_building(None)
        else:
            floors = list(options.floors or (self._last.plans if self._last else ()))
            options = self._clicks.added_to(options, floors)
            work = partial(plan_building, tuple(self._files), options, unit)
            self._start("Finding the floor", work, self._take_building)

    def _say(self, text: str, tone: theme.Tone) -> None:
        self.status.setText(self._without_file(text))
        theme.set_tone(self.status, tone)

    def _without_file(self, text: str) -> str:
        """The text without the file's name before it, where the title has that."""
        if len(self._files) == 1:
            text = text.removeprefix(f"{self._files[0].file}: ")
            text = text.removeprefix(f"{self._files[0].file}, ")
        is_named = any(text.startswith(file.file) for file in self._files)
        return text if is_named else plain_text.capitalised(text)

    def _take_building(self, result: ImportedBuilding | InputError | None) -> None:
        self._stop()
        if isinstance(result, ChoiceNeeded) and result.setting == "mark" and self._clicks.marks:
            self._clicks.marks.pop()
            self._refusal = str(result)
            self.refresh()
            return
        self.building = building = result if isinstance(result, ImportedBuilding) else None
        self._last = building or self._last
        if building is None:
            hint = "Mark the floor in the drawing, or tick one in the list."
            self._say(str(result or hint), "error" if result else "text")
        elif self._refusal or building.doubt:
            self._say(self._refusal or (building.doubt.text if building.doubt else ""), "warning")
        else:
            self._say(_summary(building), "text")
        self._refusal = ""
        self.notices.show_notices(self._notices(building) if building else ())
        self.import_button.setEnabled(building is not None)
        self.import_button.setText("&Import Anyway" if building and building.doubt else "&Import")
        self.form.show_building(building)
        self._show_plan()

    def _show_plan(self) -> None:
        number = self.form.plan_in_view
        if self._last and number:
            self.preview.show_drawing(self._last.candidates[number - 1].storey.view)
        self.preview.show_building(self.building)
        self._show_marks()

    def _notices(self, building: ImportedBuilding) -> list[Caveat]:
        project = self._document.project
        texts = [self._without_file(notice.text) for notice in building.notices]
        if project.occupied or project.floors:
            regions = counted(len(project.occupied), "occupied region")
            more = ", and of its floors, doorways and lifts" * bool(
                project.floors or project.doorways
            )
            texts.append(f"The building takes the place of the project's {regions}{more}")
        if building.standing and (project.layout or project.baseline):
            texts.append("Today's plant takes the place of the project's layout and baseline")
        if project.entrances:
            texts.append("The project's own entrances stay where they are")
        if project.departments and not project.unit:
            texts.append(f"The project's sizes are taken to be in {building.unit}")
        return [Caveat(text) for text in texts]

    def _show_marks(self) -> None:
        tool = self.form.tool
        self.preview.tracing_outline = self._clicks.is_tracing
        self.preview.snaps = self._clicks.is_tracing or tool in ("measure", "align")
        self.preview.lights_faces = tool in ("room", "corridor", "solid", "outside", "rooms")
        self.preview.takes_entrances = tool in ("inside", "rooms", "room", "corridor")
        self.preview.show_marks(self._clicks.shown(tool), self.form.entrances.ticks())

    def _show_position(self, point: Point) -> None:
        self._position.setText(f"{point[0]:.2f}, {point[1]:.2f}")

    def _take_tool(self) -> None:
        self._clicks.take_tool(self.form.tool)
        self._replan()

    def _replan(self) -> None:
        if self.form.tool in get_args(Extent):
            self.form.forget_floors()
        self.refresh()

    def _take_point(self, point: Point) -> None:
        clicks = self._clicks
        if clicks.is_tracing and clicks.points and self.preview.is_at(point, clicks.points[0]):
            self._close_outline()
            return
        plan = self._plan_at(point)
        if plan is None and self.form.tool in get_args(MarkKind):
            self._say("Click on a floor that is ticked in the list.", "warning")
            return
        clicks.add(self.form.tool, point, plan)
        self._replan()

    def _plan_at(self, point: Point) -> int | None:
        """The number of the nearest floor in view."""
        storeys = {n: p.settled.storey for n, p in (self._last.plans if self._last else {}).items()}
        distances = {
            number: shapely.distance(storey.shell, storey.squaring.point(point))
            for number, storey in storeys.items()
            if storey.view is self.preview.drawing
        }
        return min(distances, key=distances.__getitem__, default=None)

    def _close_outline(self) -> None:
        if self._clicks.is_tracing and len(self._clicks.points) > 2:
            self._clicks.is_tracing = False
            self.refresh()

    def _take_back(self) -> None:
        self._clicks.take_back(self.form.tool)
        self._replan()

    def _toggle_entrance(self, row: int) -> None:
        self.form.entrances.set_tick(row, not self.form.entrances.ticks()[row])
        self.form.lists.setCurrentWidget(self.form.entrances)

    def done(self, result: int) -> None:
        self._stop()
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


def _summary(building: ImportedBuilding) -> str:
    rect = next(iter(building.plans.values())).rect
    size = format_size(rect.width, rect.height, building.unit)
    counts = (
        (len(building.occupied), "occupied region"),
        (len(building.doorways), "doorway"),
        (len(building.zones), "named room"),
        (len(building.standing), "department"),
    )
    floors = f"{len(building.floors)} floors of" if building.floors else "Floor"
    return ", ".join([f"{floors} {size}", *(counted(*count) for count in counts if count[0])])
