"""Runs placements, in the background if they are slow, and commits each as one undo step."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from flpdesigner.gui.canvas.placements import Placement, Wanted
from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets.worker import Worker
from flpdesigner.model import Layout, Project

NO_ROOM = "No valid place was found, so nothing moved. Unpin something, or switch on Move only."


class PlacementRunner(QObject):
    """Moves, drops and settles placements. A late result never overwrites a newer edit."""

    settled = Signal(object)  # Carries the project as it was dropped.
    landed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        # Two threads, so that a move need not wait for a settling that nobody wants any more.
        self._mover, self._settler = Worker(self), Worker(self)
        self._landing: tuple[object, Any] | None = None  # What waits to be dropped, and where.
        self._made: Project | None = None
        self._step: object = None

    @property
    def busy(self) -> bool:
        return self._mover.busy or self._settler.busy

    @property
    def aim(self) -> Any:
        """Where the drop that is still being worked out is wanted, if there is one."""
        return self._landing[1] if self._landing and self._mover.busy else None

    def continues(self, step: object) -> bool:
        """Whether nothing has been edited or undone since the drop that was given this `step`."""
        return self._step is step and self._made is self._document.project

    def move(self, placement: Placement[Wanted], wanted: Wanted, then: Callable[[], None]) -> None:
        if placement.slow:
            self._mover.submit(lambda: placement.move(wanted), lambda _: then())
        else:
            placement.move(wanted)
            then()

    def release(self, text: str, placement: Placement[Wanted], wanted: Wanted) -> None:
        """Drop at the end of a drag, once the placement has caught up with the pointer."""
        if self._mover.busy:
            self._mover.forget()
            self.place(text, placement, wanted)
        else:
            self.drop(text, placement)

    def place(
        self, text: str, placement: Placement[Wanted], wanted: Wanted, step: object = None
    ) -> None:
        """A move and a drop. Of several in quick succession, only the newest waits its turn."""
        landing = self._landing = placement.subject, wanted
        self._made, self._step = self._document.project, step
        placement.slow = placement.live

        def land() -> None:
            if last := self._landing is landing:
                self._landing = None
            if self._document.project is self._made:
                self.drop(text, placement, step, settling=last)
            self.landed.emit()

        self.move(placement, wanted, land)

    def drop(
        self, text: str, placement: Placement[Any], step: object = None, *, settling: bool = True
    ) -> None:
        """Commit the placement and start to settle. Drops with one `step` make one undo step."""
        if (project := placement.applied(self._document.project)) is None:
            self._document.set_preview(None)
            self._document.message.emit(placement.refusal or NO_ROOM)
        else:
            self._step = step or object()
            self._commit(text, project)
            if placement.settle and settling:
                self._settler.submit(placement.settle, partial(self._take_settled, text, placement))
        self.landed.emit()

    def wait_for_drop(self) -> None:
        """Wait for the drop that is still being worked out."""
        while self._landing and self._mover.busy:
            self._mover.wait_for_one()
        self._landing = None

    def abandon(self, *, unless_placing: object = None) -> None:
        """Leave the layout as it was dropped, unsettled."""
        if not (self._landing and self._landing[0] == unless_placing):
            self.wait_for_drop()
            self._mover.forget()
        self._settler.forget()

    def finish(self) -> None:
        """Wait for the floor to settle."""
        self._mover.finish()
        self._settler.finish()

    def _take_settled(
        self, text: str, placement: Placement[Any], result: Layout | Project | None
    ) -> None:
        dropped = self._document.project
        if result and dropped is self._made and self._document.preview is None:
            if isinstance(result, Project):
                settled = replace(dropped, aisles=result.aisles, layout=result.layout)
            else:
                # Settling may find room nearer to the pointer, and then the pins go along.
                pins = {name: result[name] for name in placement.names if name in dropped.pins}
                settled = dropped.with_pins(pins).with_layout(result)
            self._commit(text, settled)
            self.settled.emit(dropped)

    def _commit(self, text: str, project: Project) -> None:
        self._document.edit(text, project, merge_key=self._step)
        self._made = self._document.project
