"""The dialog that imports tables. It shows the result before anything is changed."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QSplitter,
    QTabWidget,
    QWidget,
)

from flpdesigner.gui.dialogs.import_preview import ResultPane
from flpdesigner.gui.dialogs.import_reading import (
    Found,
    ReadingQueue,
    find_sources,
    outcome,
    tables_in,
)
from flpdesigner.gui.dialogs.import_settings import ImportSettings
from flpdesigner.gui.dialogs.import_source import SourceEditor
from flpdesigner.gui.dialogs.import_widgets import accept_buttons, start_folder
from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.gui.widgets.worker import Worker
from flpdesigner.io.figures.overview import summary
from flpdesigner.io.tables.importing import Imported, import_sources
from flpdesigner.io.tables.limits import MAX_FILE_BYTES
from flpdesigner.io.tables.options import ChoiceNeeded, ImportOptions
from flpdesigner.io.tables.sheets import TABLE_SUFFIXES
from flpdesigner.io.tables.site import has_site
from flpdesigner.io.tables.sources import Source, belong_to
from flpdesigner.io.tables.table import Table
from flpdesigner.io.text import read_bytes
from flpdesigner.model import InputError, Project

_FILTER = f"Tables ({' '.join('*' + suffix for suffix in TABLE_SUFFIXES)});;All files (*)"
_TYPING_PAUSE_MS = 200
_INVITATION = (
    "Add or drop files with departments, flows, a closeness chart or products, or paste cells."
)


def run_import(
    parent: QWidget,
    document: Document,
    paths: Sequence[Path] = (),
    clipboard: bool = False,
    *,
    may_leave: Callable[[], bool],
) -> None:
    """`may_leave` asks about unsaved work before a new project takes the place of the open one."""
    if not paths and not clipboard:
        paths = _ask_for_files(parent, document)
        if not paths:
            return
    dialog = ImportDialog(parent, document, may_leave)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()
    dialog.add_files(paths)
    if clipboard:
        dialog.paste()


def _ask_for_files(parent: QWidget, document: Document) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(
        parent, "Import Tables", start_folder(document), _FILTER
    )
    return [Path(name) for name in names]


class ImportDialog(QDialog):
    def __init__(
        self, parent: QWidget | None, document: Document, may_leave: Callable[[], bool]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import Tables")
        self.setAcceptDrops(True)
        self._document, self._may_leave = document, may_leave
        self._target_is_chosen = False
        self._pastes = 0
        self.imported: Imported | None = None
        self.editors = QTabWidget(tabsClosable=True, elideMode=Qt.TextElideMode.ElideMiddle)
        self.settings = ImportSettings()
        self.results = ResultPane()
        self.departments, self.flows = self.results.departments, self.results.flows
        self.status = plain_text.label(wrap=True)
        buttons, self.import_button = accept_buttons(self, "&Import", "reference/import.md")
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._slow = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._reading, self._importing = ReadingQueue(self), Worker(self)
        self._imported_into: Project | None = None
        self._accepts_next = self._takes_focus = False
        self._lay_out(buttons)

        self._reading.started.connect(self._show_reading)
        self._reading.finished.connect(self._after_adding)
        self._slow.timeout.connect(lambda: self._say("Working…", "muted"))
        self._pause.timeout.connect(self.refresh)
        self.settings.changed.connect(self._pause.start)
        self.settings.adding.activated.connect(self._keep_target)
        self.editors.tabCloseRequested.connect(self._remove)
        QShortcut(QKeySequence.StandardKey.Paste, self, self.paste)
        QShortcut(QKeySequence.StandardKey.Close, self, self._remove_current)
        self.refresh()

    def _lay_out(self, buttons: QWidget) -> None:
        adding = QHBoxLayout()
        for text, icon, slot in (
            ("&Add Files…", "mdi6.file-table-outline", self._choose_files),
            ("&Paste", "mdi6.content-paste", self.paste),
        ):
            button = QPushButton(theme.icon(icon), text, autoDefault=False)
            button.clicked.connect(slot)
            adding.addWidget(button)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.editors)
        splitter.addWidget(self.results)
        splitter.setSizes([330, 240])
        self.settings.setFixedWidth(280)
        adding.setContentsMargins(8, 0, 0, 8)
        grid = QGridLayout(self)
        grid.addWidget(splitter, 0, 0, 2, 1)
        grid.addLayout(adding, 0, 1)
        grid.addWidget(self.settings, 1, 1)
        grid.addWidget(self.status, 2, 0)
        grid.addWidget(buttons, 2, 1, Qt.AlignmentFlag.AlignBottom)
        grid.setRowStretch(1, 1)
        grid.setColumnStretch(0, 1)
        self.resize(1160, 640)

    @property
    def busy(self) -> bool:
        """Whether what is shown may still change."""
        return self._reading.busy or self._importing.busy or self._pause.isActive()

    def add_files(self, paths: Sequence[Path]) -> None:
        for path in paths:
            self._read(partial(read_bytes, path, MAX_FILE_BYTES), path.name)

    def paste(self) -> None:
        self._pastes += 1
        name = "Clipboard" if self._pastes == 1 else f"Clipboard {self._pastes}"
        text = QGuiApplication.clipboard().text()
        self._read(partial(text.encode, "utf-8-sig", "replace"), name)

    def _choose_files(self) -> None:
        self.add_files(_ask_for_files(self, self._document))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.add_files([Path(u.toLocalFile()) for u in event.mimeData().urls() if u.isLocalFile()])

    def _read(self, load: Callable[[], bytes], name: str) -> None:
        self._reading.add(
            name, lambda: partial(find_sources, load, name, self._sources()), self._add
        )

    def _read_again(self, editor: SourceEditor, encoding: str) -> None:
        def show(tables: list[Table]) -> None:
            if editor in self.source_editors():
                editor.show_tables(tables)

        name = editor.source.table.sheet.file
        work = partial(tables_in, editor.data, name, encoding)
        self._reading.add(name, lambda: work, show)

    def _show_reading(self, name: str) -> None:
        self._importing.forget()
        self._slow.stop()
        self._accepts_next = False
        self.import_button.setEnabled(False)
        self._say(f"Reading {name}…", "muted")

    def _add(self, found: Found) -> None:
        first = self.editors.count()
        for source in found.offered:
            editor = SourceEditor(found.data, found.tables, source)
            editor.changed.connect(self.refresh)
            editor.encoding_chosen.connect(partial(self._read_again, editor))
            self.editors.addTab(editor, plain_text.menu_text(editor.title))
        self.editors.setCurrentIndex(first)

    def _after_adding(self, faults: list[str]) -> None:
        if not self._target_is_chosen:
            self.settings.adding.set_value(belong_to(self._document.project, self._sources()))
        self.refresh()
        self._takes_focus = True
        if faults:
            plain_text.show_error(self, "Cannot read the table", "\n\n".join(faults))

    def _keep_target(self) -> None:
        self._target_is_chosen = True

    def _remove_current(self) -> None:
        self._remove(self.editors.currentIndex())

    def _remove(self, index: int) -> None:
        if editor := self.editors.widget(index):
            self.editors.removeTab(index)
            editor.deleteLater()
            self.refresh()

    def source_editors(self) -> list[SourceEditor]:
        pages = map(self.editors.widget, range(self.editors.count()))
        return [page for page in pages if isinstance(page, SourceEditor)]

    def _sources(self) -> list[Source]:
        return [editor.source for editor in self.source_editors()]

    def _target(self) -> Project | None:
        return self._document.project if self.settings.adding.value() else None

    def refresh(self) -> None:
        self._pause.stop()
        for index, editor in enumerate(self.source_editors()):
            self.editors.setTabText(index, plain_text.menu_text(editor.title))
        target, sources = self._target(), self._sources()
        self.settings.unit.setEnabled(not (target and target.unit and has_site(target)))
        if self._reading.busy:
            return
        options = outcome(self.settings.options) if sources else None
        if isinstance(options, ImportOptions):
            work = partial(import_sources, sources, options, target)
            self._importing.submit(partial(outcome, work), partial(self._take_result, target))
            self._slow.start()
        else:
            self._importing.forget()
            self._take_result(target, options)

    def _say(self, text: str, tone: theme.Tone = "text") -> None:
        self.status.setText(text)
        theme.set_tone(self.status, tone)

    def _take_result(self, target: Project | None, result: Imported | InputError | None) -> None:
        self._slow.stop()
        self.imported = result if isinstance(result, Imported) else None
        self._imported_into = target
        if isinstance(result, InputError):
            asked = result.settings if isinstance(result, ChoiceNeeded) else ()
            self.settings.reveal(asked, asked[0] if asked else None)
            self._say(str(result), "error")
        else:
            self._say(summary(result.project) if result else _INVITATION)
        self._show_result()
        if self._accepts_next:
            # By then a newer job, if one waits, has started.
            QTimer.singleShot(0, self, self._accept_when_current)

    def _show_result(self) -> None:
        self.import_button.setEnabled(self.imported is not None)
        if self._takes_focus:
            self._takes_focus = False
            self.import_button.setFocus()
        self.results.show_result(self.imported)
        if self.imported:
            project, notices = self.imported
            self.settings.reveal(notice.setting for notice in notices)
            self.settings.show_floor(project)

    def done(self, result: int) -> None:
        self._accepts_next = False
        self._reading.forget()
        self._importing.forget()
        super().done(result)

    def accept(self) -> None:
        self._accepts_next = True
        self._accept_when_current()

    def _accept_when_current(self) -> None:
        if not self._accepts_next or self._reading.busy or self._importing.busy:
            return
        # A setting may be half typed, or a search may have changed the project.
        if self._pause.isActive() or self._imported_into is not self._target():
            self.refresh()
            return
        self._accepts_next = False
        if self.imported is None:
            return
        project = self.imported.project
        if self._target() is None:
            if not self._may_leave():
                return
            self._document.open(
                Project(facility=project.facility, rows=project.rows, departments=())
            )
        self._document.edit("Import Tables", project)
        self._document.message.emit(f"Imported: {summary(project)}")
        super().accept()
