"""The main window: it makes the parts, and looks after opening, dropping and closing."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QMainWindow

from flpdesigner.gui.document import Document
from flpdesigner.gui.files.exchange import Exchange
from flpdesigner.gui.files.project_files import Files, empty_project
from flpdesigner.gui.preferences import Preferences
from flpdesigner.gui.shell.actions import Parts
from flpdesigner.gui.shell.advice import Advice
from flpdesigner.gui.shell.menus import Actions
from flpdesigner.gui.shell.panes import Panes
from flpdesigner.gui.shell.status_bar import StatusBar
from flpdesigner.gui.shell.toolbar import ToolBar
from flpdesigner.gui.solving import Solving

_FIRST_SIZE = QSize(1680, 1000)


class MainWindow(QMainWindow):
    def __init__(self, preferences: Preferences, document: Document | None = None) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.preferences = preferences
        self.document = document = document or Document(empty_project(), self)
        self.solving = solving = Solving(document, self)
        self.files = Files(self, document, solving, preferences)
        self.exchange = Exchange(self, document, self.files)
        self.panes = panes = Panes(document, solving, self)
        parts = Parts(self, document, solving, self.files, self.exchange, panes, preferences)
        self.commands = Actions(parts)
        self.toolbar = ToolBar(self.commands, solving)
        self.status = StatusBar(document, solving)
        self.advice = Advice(parts, self.commands)
        self.addToolBar(self.toolbar)
        self.setCentralWidget(panes)
        self.setStatusBar(self.status)
        for signal in (document.changed, document.saved, document.history_changed):
            signal.connect(self._show_title)
        self._restore()
        self._show_title()
        self.commands.refresh()
        panes.canvas.setFocus()

    def warm_up(self) -> None:
        """Load what the first picture did not need."""
        self.panes.load_charts()
        self.solving.warm_up()
        self.status.prepare_kernels()

    def end_unasked(self) -> None:
        """The system wants the program gone; unsaved work is left for the next start."""
        self.panes.finish_editing()
        self.solving.finish()
        self.files.autosave.leave()
        self.solving.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.panes.finish_editing()
        if not self.files.may_leave():
            event.ignore()
            return
        self._remember()
        self.hide()
        self.solving.close()
        self.files.autosave.close()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Not a shortcut, so that Esc cancels a drag or a cell first.
        if event.key() == Qt.Key.Key_Escape and self.solving.task:
            self.solving.stop()
        else:
            super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _local_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = _local_files(event.mimeData())
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        self.panes.finish_editing()
        # Later, because the file manager waits until this returns, and dialogs may follow.
        QTimer.singleShot(0, self, lambda: self.exchange.take(paths))

    def _show_title(self) -> None:
        title, path = " ".join(self.document.title.split()), self.document.path
        if path and path.name != title:
            title += f" ({path.name})"
        # Qt puts the mark of unsaved work at [*], and reads [*][*] as those three characters.
        self.setWindowTitle(f"{title.replace('[*]', '[*][*]')}[*] — flpdesigner")
        self.setWindowModified(not self.document.undo_stack.isClean())

    def _restore(self) -> None:
        geometry = self.preferences.value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize()))
            if self.size() != _FIRST_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.panes.restore(self.preferences, self.width(), self.height())
        seconds = self.preferences.text("time_limit")
        if seconds.isdecimal() and int(seconds):
            self.solving.choose(time_limit=float(seconds))

    def _remember(self) -> None:
        self.preferences.setValue("geometry", self.saveGeometry())
        self.preferences.setValue("time_limit", f"{self.solving.choices.time_limit:.0f}")
        self.panes.remember(self.preferences)
        self.preferences.sync()


def _local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
