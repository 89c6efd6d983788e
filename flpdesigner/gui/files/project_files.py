"""New, Open and Save, with the questions that keep work from being lost."""

import contextlib
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from flpdesigner import io
from flpdesigner.gui.document import Document
from flpdesigner.gui.files.autosave import Autosave, Slot
from flpdesigner.gui.preferences import Preferences
from flpdesigner.gui.solving import Solving
from flpdesigner.gui.widgets import plain_text
from flpdesigner.io.bundled import SUFFIX
from flpdesigner.model import InputError, Project
from flpdesigner.model.edits import suggest_facility

Button = QMessageBox.StandardButton

_PROJECTS = f"Projects (*{SUFFIX} *.json)"
_OPENABLE = f"{_PROJECTS};;Benchmark text (*.txt);;All files (*)"


def empty_project() -> Project:
    return Project(unit="m", facility=suggest_facility(()), departments=(), square_up=True)


class Files(QObject):
    noticed = Signal(object)  # What the reader of the open file assumed or left out.

    def __init__(
        self, window: QWidget, document: Document, solving: Solving, preferences: Preferences
    ) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._solving, self._preferences = solving, preferences
        self.autosave = Autosave(document, solving, preferences.autosave_folder)
        self._stamp: int | None = None  # Of the file when it was last read or written here.

    def new(self) -> bool:
        if leaving := self.may_leave():
            self._document.open(empty_project())
        return leaving

    def choose_and_open(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", str(self._folder()), _OPENABLE)
        if name:
            self.open(name)

    def open(self, source: str | Path) -> bool:
        """Open a project, benchmark text or an example. One that cannot be read changes nothing."""
        try:
            loaded = io.read_project(source)
            edited = not self._document.undo_stack.isClean() or self._solving.task
            if not self.may_leave():
                return False
            if edited:  # The planner may just have saved to this very file.
                loaded = io.read_project(source)
        except InputError as error:
            plain_text.show_error(self._window, "Cannot open the file", _sentence(error))
            return False
        self._document.open(loaded.project, loaded.path and loaded.path.absolute())
        self._note_file()
        self.noticed.emit(loaded.notices)
        return True

    def save(self) -> bool:
        path = self._document.path
        if path is None:
            return self.save_as()
        if _stamp(path) not in (self._stamp, None):
            question = f"{path.name} was changed by another window or program. Replace it?"
            if not self._confirm("Save", question):
                return self.save_as()
        return self.save_to(path)

    def save_as(self) -> bool:
        stem = "".join(c if c.isalnum() or c in " -_" else " " for c in self._document.title[:60])
        start = self._document.path or self._folder() / f"{stem.strip() or 'Untitled'}{SUFFIX}"
        name, _ = QFileDialog.getSaveFileName(self._window, "Save As", str(start), _PROJECTS)
        if not name:
            return False
        path = Path(name)
        if path.suffix.lower() != ".json":
            path = Path(name.removesuffix(".flp") + SUFFIX)
            question = f"{path.name} already exists. Replace it?"
            if _stamp(path) is not None and not self._confirm("Save", question):
                return False
        return self.save_to(path)

    def save_to(self, path: Path) -> bool:
        try:
            io.save(self._document.project, path)
        except InputError as error:
            advice = "Your work is still open, and the file is as it was. Try Save As elsewhere."
            plain_text.show_error(self._window, "Cannot save", f"{_sentence(error)}\n\n{advice}")
            return False
        self._document.mark_saved(path.absolute())
        self._note_file()
        self._document.message.emit(f"Saved {path}")
        return True

    def may_leave(self) -> bool:
        """Ask about unsaved work, which includes what a running search has found."""
        self._solving.finish()
        if self._document.undo_stack.isClean():
            return True
        question = f"Save the changes to “{self._document.title}”?"
        buttons = Button.Save | Button.Discard | Button.Cancel
        answer = self._ask("Unsaved work", question, buttons, Button.Save)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def offer_recovery(self) -> bool:
        """Offer what killed windows left, until the planner takes one. False if there is none."""
        found = False
        with contextlib.closing(self.autosave.orphans()) as orphans:
            for slot in orphans:
                found = True
                if self._recover(slot):
                    break
        return found

    def _recover(self, slot: Slot) -> bool:
        try:
            project = io.read_project(slot.file).project
        except InputError as error:
            question = f"Unsaved work was found but cannot be read. {error}\n\nDelete it?"
            if self._confirm("Recover", question):
                slot.discard()
            return False
        origin = slot.origin
        name = project.name or (origin.name if origin else "Untitled")
        box = plain_text.message_box(
            self._window,
            "Recover",
            f"flpdesigner ended while “{name}” had unsaved work.\n"
            f"A copy from {slot.written:%d %B, %H:%M} was kept.",
        )
        box.setIcon(QMessageBox.Icon.Question)
        recover = box.addButton("&Recover", QMessageBox.ButtonRole.AcceptRole)
        discard = box.addButton("&Discard", QMessageBox.ButtonRole.DestructiveRole)
        box.addButton("&Later", QMessageBox.ButtonRole.RejectRole)
        box.setDefaultButton(recover)
        box.exec()
        box.deleteLater()
        if box.clickedButton() is discard:
            slot.discard()
        if box.clickedButton() is not recover or not self.may_leave():
            return False
        self.autosave.adopt(slot)
        self._document.open(project, origin)
        self._document.undo_stack.resetClean()
        # If the file was saved after this copy was made, Save must ask before replacing it.
        stamp = origin and _stamp(origin)
        self._stamp = stamp if stamp and stamp <= (_stamp(slot.file) or 0) else None
        self._document.message.emit("Recovered. The work is not saved yet.")
        return True

    def _note_file(self) -> None:
        if path := self._document.path:
            self._stamp = _stamp(path)
            self._preferences.set_recent_files([path, *self._preferences.recent_files()])

    def _folder(self) -> Path:
        known = [self._document.path, *self._preferences.recent_files()]
        return next((path.parent for path in known if path), Path())

    def _confirm(self, title: str, question: str) -> bool:
        return self._ask(title, question, Button.Yes | Button.No, Button.No) == Button.Yes

    def _ask(self, title: str, text: str, buttons: Button, default: Button) -> Button:
        box = plain_text.message_box(self._window, title, text)
        box.setStandardButtons(buttons)
        box.setDefaultButton(default)
        answer = Button(box.exec())
        box.deleteLater()
        return answer


def _stamp(path: Path) -> int | None:
    try:
        return path.stat().st_mtime_ns
    except OSError:
        return None


def _sentence(error: InputError) -> str:
    text = str(error)
    return f"C{text[1:]}." if text.startswith("cannot") else text
