"""Putting departments where the planner wants them, as one undo step."""

import time
from collections.abc import Callable, Collection, Mapping
from functools import cached_property, partial

from PySide6.QtCore import QObject, Signal

from flpdesigner.gui.canvas.worker import Worker
from flpdesigner.gui.document import Document
from flpdesigner.model import Layout, Project, Rect
from flpdesigner.model.edits import remove_departments
from flpdesigner.solvers.dragging import Drag, start_drag
from flpdesigner.solvers.kernel_groups import kernels_loaded

NO_ROOM = "No valid place was found, so nothing moved. Unpin something, or switch on Move only."
SLOW_SECONDS = 0.04  # For a move, twice running.


class Placement:
    """Departments on their way to a new place. The others stay, and nothing new is pinned."""

    def __init__(self, placed: Layout, names: Collection[str]) -> None:
        self.names = tuple(names)
        self.layout: Layout | None = None
        self.settle: Callable[[], Layout | None] | None = None
        self.slow = False  # Whether moves must run in the background, for the pointer's sake.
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
        waiting = [name for name in project.names if name not in placed]
        self._project = remove_departments(project, waiting) if waiting else project
        self._seconds = 0.0  # Of the last move.
        self.slow = not (project.rows or kernels_loaded("shaping"))
        self.settle = lambda: self._drag.settle()

    @cached_property
    def _drag(self) -> Drag:
        return start_drag(self._project, self._placed, self.names)

    def move(self, wanted: Mapping[str, Rect]) -> None:
        began = time.perf_counter()
        self.layout = self._drag.move(wanted) or self.layout
        before, self._seconds = self._seconds, time.perf_counter() - began
        self.slow = self.slow or min(before, self._seconds) > SLOW_SECONDS

    def _pins(self, project: Project, name: str) -> bool:
        return True


class Placer(QObject):
    """Moves and commits placements. No result that comes late overwrites a newer edit."""

    settled = Signal(object)  # Carries the layout as it was dropped.

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._worker = Worker(self)
        self._landing = False  # A drop waits for its last move.
        self._made: Project | None = None
        self._step: object = None

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def continues(self, step: object) -> bool:
        """Whether nothing has been edited or undone since the drop that was given this `step`."""
        return self._step is step and self._made is self._document.project

    def move(
        self, placement: Placement, wanted: Mapping[str, Rect], then: Callable[[], None]
    ) -> None:
        if placement.slow:
            self._worker.submit(lambda: placement.move(wanted), lambda _: then())
        else:
            placement.move(wanted)
            then()

    def release(self, text: str, placement: Placement, wanted: Mapping[str, Rect]) -> None:
        """Drop at the end of a drag, once the placement has caught up with the pointer."""
        project, self._landing = self._document.project, self._worker.busy

        def land() -> None:
            self._landing = False
            if self._document.project is project:
                self.drop(text, placement)

        if self._landing:
            self._worker.forget()
            self.move(placement, wanted, land)
        else:
            land()

    def drop(self, text: str, placement: Placement, step: object = None) -> None:
        """Drops with the same `step` make one undo step."""
        if placement.layout is None:
            self._document.set_preview(None)
            self._document.message.emit(NO_ROOM)
            return
        self._step = step or object()
        self._commit(text, placement.applied(self._document.project, placement.layout))
        if placement.settle:
            self._worker.submit(placement.settle, partial(self._take_settled, text))

    def abandon(self) -> None:
        """Leave the layout as it was dropped, unsettled."""
        if self._landing:
            self._landing = False
            self._worker.wait_for_one()
        self._worker.forget()

    def finish(self) -> None:
        """Wait for the floor to settle."""
        self._worker.finish()

    def _take_settled(self, text: str, layout: Layout | None) -> None:
        dropped = self._document.project
        if layout and dropped is self._made and self._document.preview is None:
            self._commit(text, dropped.with_layout(layout))
            self.settled.emit(dropped.layout)

    def _commit(self, text: str, project: Project) -> None:
        self._document.edit(text, project, merge_key=self._step)
        self._made = self._document.project
