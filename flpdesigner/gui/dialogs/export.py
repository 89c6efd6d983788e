"""Export with a preview, and copy the picture to the clipboard."""

import re
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QGridLayout,
    QMessageBox,
    QWidget,
)

from flpdesigner.gui.dialogs.export_form import ExportForm
from flpdesigner.gui.dialogs.export_preview import PreviewPane
from flpdesigner.gui.document import Document
from flpdesigner.gui.manual import add_help
from flpdesigner.gui.widgets import plain_text
from flpdesigner.io.drawing.style import printable
from flpdesigner.io.export import FORMATS, ExportOptions, Format, export, render
from flpdesigner.model import InputError, Project

if TYPE_CHECKING:
    from flpdesigner.io.export.preview import Preview

_POLL_MILLISECONDS = 20
_PREVIEW_SIDE = 1600  # Pixels: sharp in an enlarged dialog too.
_CLIPBOARD_DPI = 144

# One worker, so that the window answers meanwhile and a preview never races an export.
_worker = ThreadPoolExecutor(1, "export")


def run_export(parent: QWidget, document: Document, suffix: str | None = None) -> "ExportDialog":
    """Open the dialog and return at once. It keeps its choices for the next time."""
    known = (d for d in parent.findChildren(ExportDialog) if d.document is document)
    dialog = next(known, None) or ExportDialog(parent, document)
    if suffix:
        dialog.form.choose_format(suffix)
    dialog.open()
    # Or the button that closed it last time would keep the focus, and take Enter.
    dialog.form.format.setFocus()
    dialog.export_button.setDefault(True)
    dialog.refresh()
    return dialog


def copy_picture(document: Document, options: ExportOptions | None = None) -> None:
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        options = options or ExportOptions(dpi=_CLIPBOARD_DPI)
        picture = render(document.project, FORMATS[".png"], options)
    except InputError as error:
        document.message.emit(f"Nothing was copied: {printable(str(error))}")
    else:
        QApplication.clipboard().setImage(QImage.fromData(picture.data))
        document.message.emit("; ".join(["Copied the picture", *picture.notices]))
    finally:
        QApplication.restoreOverrideCursor()


class ExportDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self.resize(980, 600)
        self.document = document
        self.form, self.preview = ExportForm(), PreviewPane()
        self.caption = plain_text.label(tone="muted", wrap=True)
        self._folder: Path | None = None
        self._job: tuple[Future[Any], Callable[[Future[Any]], None]] | None = None
        # Polled, so that the worker never touches a Qt object that may be gone by then.
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._collect)

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        add_help(self, buttons, "reference/export.md")
        self.export_button = buttons.addButton("&Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.export_button.setProperty("primary", True)
        self.export_button.setDefault(True)
        self.copy_button = buttons.addButton(
            "&Copy picture", QDialogButtonBox.ButtonRole.ActionRole
        )
        self.copy_button.clicked.connect(self._copy)
        buttons.accepted.connect(self._export)
        buttons.rejected.connect(self.reject)

        grid = QGridLayout(self)
        grid.setHorizontalSpacing(16)
        grid.addWidget(self.form, 0, 0, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(self.preview, 0, 1)
        grid.addWidget(self.caption, 1, 1)
        grid.addWidget(buttons, 2, 0, 1, 2)
        grid.setColumnMinimumWidth(0, 260)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(0, 1)
        self.form.changed.connect(self.refresh)
        document.changed.connect(self.refresh)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def refresh(self) -> None:
        # The form is disabled while a file is being written.
        if not (self.isVisible() and self.form.isEnabled()):
            return
        project = self.document.project
        self.form.suit(project, self.document.selected_products)
        try:
            work = partial(_preview, project, FORMATS[self.form.suffix], self.form.options())
        except InputError as error:
            self._refuse(error)
        else:
            self._allow(True)
            self._start(work, self._show_preview)

    def _show_preview(self, future: "Future[Preview]") -> None:
        try:
            preview = future.result()
        except InputError as error:
            self._refuse(error)
        else:
            self.preview.show_content(preview.content)
            self.caption.setText(
                "\n".join([preview.caption, *map(plain_text.capitalised, preview.notices)])
            )

    def _refuse(self, error: InputError) -> None:
        self._drop_job()
        self._allow(False)
        self.preview.show_refusal(plain_text.capitalised(error))
        self.caption.clear()

    def _allow(self, allowed: bool) -> None:
        self.export_button.setEnabled(allowed)
        self.copy_button.setEnabled(allowed and bool(FORMATS[self.form.suffix].options))

    def _copy(self) -> None:
        copy_picture(self.document, FORMATS[self.form.suffix].heeded(self.form.options()))
        self.accept()

    def _export(self) -> None:
        project, options = self.document.project, self.form.options()
        if path := self._ask_for_path():
            self._folder = path.parent
            self.form.setEnabled(False)
            self._allow(False)
            self.caption.setText(f"Writing {path.name}…")
            self._start(partial(export, project, path, options), partial(self._finish, path))

    def _finish(self, path: Path, future: Future[list[str]]) -> None:
        self.form.setEnabled(True)
        try:
            notices = future.result()
        except InputError as error:
            self.refresh()
            parent = self if self.isVisible() else self.parentWidget()
            plain_text.show_error(parent, "Not exported", plain_text.capitalised(error))
        else:
            self.document.message.emit("; ".join([f"Exported {path}", *notices]))
            self.accept()

    def _ask_for_path(self) -> Path | None:
        suffix = self.form.suffix
        kinds = f"{FORMATS[suffix].title} (*{suffix})"
        chosen, _ = QFileDialog.getSaveFileName(self, "Export", str(self._suggested_path()), kinds)
        if not chosen:
            return None
        if Path(chosen).suffix.lower() in FORMATS:
            return Path(chosen)
        path = Path(chosen + suffix)
        return path if not path.exists() or self._may_replace(path) else None

    def _may_replace(self, path: Path) -> bool:
        """The file dialog asked only about the name as it was typed."""
        box = plain_text.message_box(self, "Export", f"{path.name} already exists. Replace it?")
        box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.No)
        box.setDefaultButton(QMessageBox.StandardButton.No)
        return box.exec() == QMessageBox.StandardButton.Yes

    def _suggested_path(self) -> Path:
        path, project = self.document.path, self.document.project
        stem = path.stem.removesuffix(".flp") if path else printable(project.name)
        stem = re.sub(r'[<>:"/\\|?*]', "-", stem)[:60].strip(" .") or "layout"
        mark = " baseline" if self.form.options().baseline else ""
        folder = self._folder or (path.parent if path else Path())
        return folder / f"{stem}{mark}{self.form.suffix}"

    def _start(self, work: Callable[[], Any], then: Callable[[Future[Any]], None]) -> None:
        self._drop_job()
        self._job = _worker.submit(work), then
        self._timer.start()

    def _drop_job(self) -> None:
        if self._job:
            self._job[0].cancel()
        self._job = None
        self._timer.stop()

    def _collect(self) -> None:
        if self._job and self._job[0].done():
            future, then = self._job
            self._drop_job()
            then(future)


def _preview(project: Project, file_format: Format, options: ExportOptions) -> "Preview":
    from flpdesigner.io.export.preview import preview  # Slow to import, so the worker does it.

    return preview(project, file_format, options, _PREVIEW_SIDE)
