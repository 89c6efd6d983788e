"""Pulling a service strip out of a machine's side."""

from dataclasses import replace

from flpdesigner.gui.canvas import item_commands, shapes
from flpdesigner.gui.canvas.gestures.gesture import Gesture, Pointer, handle_cursor
from flpdesigner.gui.canvas.painting.marks import Feedback
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.io.drawing import style
from flpdesigner.model import Project
from flpdesigner.model.edits import with_service
from flpdesigner.model.parts import Service
from flpdesigner.model.transport import SIDES

STEPS_IN_A_GRID_STEP = 5  # A strip is shallow, so the grid itself would be too coarse.
HINT = "Drag a handle out to keep a service strip free along that side."


class PullStrip(Gesture):
    def __init__(self, space: Workspace, start: Pointer, handle: shapes.Handle) -> None:
        super().__init__(space, start)
        ((self._name, rect),) = space.selected.items()
        machine = space.project.department(self._name)
        self._service, self._handle = machine.service or Service(), handle
        # A machine that lies crosswise gets its turn with its first strip.
        turn = replace(machine, service=Service(1)).facing(rect).turn
        self._side = SIDES[(shapes.SIDE_HANDLES.index(handle) - turn // 90) % 4]
        self.cursor = handle_cursor(handle)

    def click(self) -> None:
        self.document.message.emit(HINT)

    def begin(self) -> None:
        self.space.grabbed.emit()

    def move(self, pointer: Pointer) -> None:
        (dx, dy), project = self.offset(pointer), self.document.project
        depth = getattr(self._service, self._side) + dx * self._handle[0] + dy * self._handle[1]
        step = self.space.viewport.grid_step / STEPS_IN_A_GRID_STEP
        self._depth = max(0, round(round(depth / step) * step, 9))
        words = f"Service strip, {style.format_length(self._depth, project.unit)}"
        self.feedback = Feedback(caption=words if self._depth else "No service strip")
        self.space.show_trial(self._changed(project))

    def finish(self) -> None:
        self.cancel()
        item_commands.edit(self.space, f"Change a service strip of {self._name}", self._changed)

    def cancel(self) -> None:
        self.space.show_trial(None)

    def _changed(self, project: Project) -> Project:
        return with_service(
            project, self._name, replace(self._service, **{self._side: self._depth})
        )
