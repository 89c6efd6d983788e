"""Putting departments where the planner wants them, as one undo step."""

from collections.abc import Callable, Collection, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from flpdesigner.gui.document import Document
from flpdesigner.model import Layout, Project, Rect
from flpdesigner.model.edits import remove_departments
from flpdesigner.solvers.dragging import start_drag

NO_ROOM = "No valid place was found, so nothing moved. Unpin something, or switch on Move only."
POLL_MILLISECONDS = 10


class Placement:
    """Departments on their way to a new place. The others stay, and nothing new is pinned."""

    def __init__(self, placed: Layout, names: Collection[str]) -> None:
        self.names = tuple(names)
        self.layout: Layout | None = None
        self.settle: Callable[[], Layout | None] | None = None
        self._placed = placed

    def move(self, wanted: Mapping[str, Rect]) -> None:
        self.layout = self._placed.with_rects(wanted)

    def applied(self, project: Project, layout: Layout) -> Project:
        pins = {name: layout[name] for name in self.names if self._pins(project, name)}
        return project.with_pins(pins).with_layout(layout)

    def _pins(self, project: Project, name: str) -> bool:
        return project.department(name).fixed is not None


class LivePlacement(Placement):
    """The others make room, `layout` is the last valid one, and what is dropped is pinned."""

    def __init__(self, project: Project, placed: Layout, names: Collection[str]) -> None:
        super().__init__(placed, names)
        if waiting := [name for name in project.names if name not in placed]:
            project = remove_departments(project, waiting)
        self._drag = start_drag(project, placed, self.names)
        self.settle = self._drag.settle

    def move(self, wanted: Mapping[str, Rect]) -> None:
        self.layout = self._drag.move(wanted) or self.layout

    def _pins(self, project: Project, name: str) -> bool:
        return True


class _Settling(NamedTuple):
    future: Future[Layout | None]
    text: str


class Placer(QObject):
    """Commits placements, and lets the rest of the floor settle around them in the background."""

    settled = Signal(object)  # Carries the layout as it was dropped.

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._worker: ThreadPoolExecutor | None = None
        self._settling: _Settling | None = None
        self._made: Project | None = None
        self._step: object = None
        # Polled, so that the worker never touches a Qt object that may be gone by then.
        self._timer = QTimer(self, interval=POLL_MILLISECONDS)
        self._timer.timeout.connect(self._collect)

    @property
    def settling(self) -> bool:
        return self._settling is not None

    def continues(self, step: object) -> bool:
        """Whether nothing has been edited or undone since the drop that was given this `step`."""
        return self._step is step and self._made is self._document.project

    def drop(self, text: str, placement: Placement, step: object = None) -> None:
        """Drops with the same `step` make one undo step."""
        self.abandon()
        if placement.layout is None:
            self._document.set_preview(None)
            self._document.message.emit(NO_ROOM)
            return
        self._step = step or object()
        self._commit(text, placement.applied(self._document.project, placement.layout))
        if placement.settle:
            self._worker = self._worker or ThreadPoolExecutor(1, "settle")
            self._settling = _Settling(self._worker.submit(placement.settle), text)
            self._timer.start()

    def abandon(self) -> None:
        """Leave the layout as it was dropped."""
        if self._settling:
            self._settling.future.cancel()
        self._settling = None
        self._timer.stop()

    def finish(self) -> None:
        """Wait for the floor to settle, and let the worker thread go."""
        if self._settling:
            wait([self._settling.future])
            self._collect()
        if self._worker:
            self._worker.shutdown()
            self._worker = None

    def _collect(self) -> None:
        settling = self._settling
        if settling is None or not settling.future.done():
            return
        self.abandon()
        layout, document = settling.future.result(), self._document
        if layout and document.project is self._made and document.preview is None:
            dropped = document.project.layout
            self._commit(settling.text, document.project.with_layout(layout))
            self.settled.emit(dropped)

    def _commit(self, text: str, project: Project) -> None:
        self._document.edit(text, project, merge_key=self._step)
        self._made = self._document.project
