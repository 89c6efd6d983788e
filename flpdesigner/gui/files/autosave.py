"""A copy of unsaved work that outlives the process."""

import contextlib
import logging
import os
import shutil
import uuid
from collections.abc import Generator
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import datetime
from pathlib import Path

from filelock import FileLock
from PySide6.QtCore import QObject, QTimer, Signal

from flpdesigner import io
from flpdesigner.gui.document import Document
from flpdesigner.gui.errors import describe
from flpdesigner.gui.solving import Solving
from flpdesigner.io.atomic import remove_file, write_atomically
from flpdesigner.model import InputError, Project
from flpdesigner.model.candidates import with_findings

_AFTER_EDIT_MILLISECONDS = 400
_AFTER_IMPROVEMENT_MILLISECONDS = 2000
_AFTER_FAILURE_MILLISECONDS = 5000

_log = logging.getLogger(__name__)


class Slot:
    """One window's folder. The system frees its lock when the process ends, however it ends."""

    def __init__(self, folder: Path) -> None:
        self.file = folder / "work.flp.json"
        self._folder, self._origin = folder, folder / "origin"
        self._lock = FileLock(folder.with_suffix(".lock"), timeout=0, thread_local=False)

    @property
    def origin(self) -> Path | None:
        """The file that the work belongs to."""
        with contextlib.suppress(OSError, ValueError):
            if name := self._origin.read_bytes():
                return Path(os.fsdecode(name))
        return None

    @property
    def written(self) -> datetime:
        return datetime.fromtimestamp(self.file.stat().st_mtime)

    def claim(self) -> None:
        """Raises OSError if a running window has it."""
        if not self._lock.is_locked:
            self._folder.parent.mkdir(parents=True, exist_ok=True)
            self._lock.acquire()

    def release(self) -> None:
        self._lock.release()

    def write(self, project: Project, origin: Path | None) -> None:
        self.claim()
        self._folder.mkdir(exist_ok=True)
        write_atomically(self._origin, os.fsencode(origin or ""))
        io.save(project, self.file)

    def discard(self) -> None:
        remove_file(self.file)  # Or the next start would offer it.
        shutil.rmtree(self._folder, ignore_errors=True)
        self.release()
        with contextlib.suppress(OSError):
            Path(self._lock.lock_file).unlink()


class Autosave(QObject):
    """Writes soon after an edit or a better layout, on a thread, as big projects take long."""

    failed = Signal(str)
    _stale = Signal()  # From the writer's thread.

    def __init__(self, document: Document, solving: Solving, folder: Path) -> None:
        super().__init__(document)
        self._document, self._solving, self._folder = document, solving, folder
        self._slot = Slot(folder / uuid.uuid4().hex)
        self._writer = ThreadPoolExecutor(1, "autosave")
        self._writing: Future[None] | None = None
        self._failing = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._update)
        self._stale.connect(self._after_failure)
        solving.changed.connect(self._after_edit)
        solving.improved.connect(self._after_improvement)
        solving.began.connect(self._update)  # At once: a solver may take the process with it.
        document.saved.connect(self._update)
        document.opened.connect(self._warn_anew)

    def orphans(self) -> Generator[Slot, None, None]:
        """The work that killed windows left, newest first; each is claimed while it is offered."""
        found = []
        with contextlib.suppress(OSError):
            found = sorted(self._folder.glob("*/"), key=os.path.getmtime, reverse=True)
        for slot in map(Slot, found):
            try:
                slot.claim()
            except OSError:
                continue
            try:
                if slot.file.exists():
                    yield slot
                else:
                    slot.discard()
            finally:
                if slot is not self._slot:
                    slot.release()

    def adopt(self, slot: Slot) -> None:
        """Go on in a recovered slot, so that its work is never without a copy."""
        self._writer.submit(self._slot.discard)
        self._slot = slot

    def close(self) -> None:
        """The work is saved, or the planner has let it go."""
        self._timer.stop()
        self._timer.blockSignals(True)
        self._writer.shutdown()
        self._slot.discard()

    def leave(self) -> None:
        """The program must end without asking: keep the work for the next start."""
        self._update()
        self._timer.blockSignals(True)
        self._writer.shutdown()
        self._slot.release()

    def _warn_anew(self) -> None:
        self._failing = False

    def _after_edit(self) -> None:
        self._update_within(_AFTER_EDIT_MILLISECONDS)

    def _after_improvement(self) -> None:
        self._update_within(_AFTER_IMPROVEMENT_MILLISECONDS)

    def _after_failure(self) -> None:
        self._update_within(_AFTER_FAILURE_MILLISECONDS)

    def _update_within(self, milliseconds: int) -> None:
        if not (self._timer.isActive() and self._timer.remainingTime() <= milliseconds):
            self._timer.start(milliseconds)

    def _update(self) -> None:
        if self._writing:
            self._writing.cancel()  # If it has not begun, it is out of date.
        document, task = self._document, self._solving.task
        project = document.project
        if task and task.best:
            project = with_findings(project, [task.best.layout])
        elif document.undo_stack.isClean():
            self._writing = self._writer.submit(self._slot.discard)
            return
        self._writing = self._writer.submit(self._write, self._slot, project, document.path)

    def _write(self, slot: Slot, project: Project, origin: Path | None) -> None:
        try:
            slot.write(project, origin)
        except (OSError, InputError) as error:
            if not self._failing:
                _log.warning("Autosave failed: %s", error)
                self.failed.emit(describe(error))
            self._failing = True
            self._stale.emit()
        else:
            self._failing = False
