"""The line at the bottom: what just happened, what is running, and what to do next."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar

from flpdesigner.gui.document import Document
from flpdesigner.gui.solving import Solving
from flpdesigner.gui.widgets import plain_text
from flpdesigner.solvers import kernel_groups, waiting

_MESSAGE_MILLISECONDS = 10_000
_STEPS = 1000
_NEXT_STEP = {
    "circles": "Press Circles for another arrangement, or go on to Relations.",
    "relations": "Change or lock entries under Relative positions, then press Rectangles.",
    "rectangles": "Not what you want? Drag a department, lock a relation, or try an alternative.",
}


class StatusBar(QStatusBar):
    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__(sizeGripEnabled=False)
        self._document, self._solving = document, solving
        self.hint = plain_text.label(tone="muted")
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setContentsMargins(4, 0, 8, 0)
        self.compiling = plain_text.label("Compiling the fast solvers, once", "warning")
        self.progress = QProgressBar(maximum=_STEPS, textVisible=False)
        self.progress.setMaximumWidth(180)
        self.addWidget(self.hint, 1)
        self.addPermanentWidget(self.compiling)
        self.addPermanentWidget(self.progress)
        self.compiling.hide()
        self._ticker = QTimer(self, interval=200)
        self._ticker.timeout.connect(self._refresh)
        self._kernel_watch = QTimer(self, interval=500, singleShot=True)
        self._kernel_watch.timeout.connect(self.prepare_kernels)
        document.message.connect(self._say)
        document.changed.connect(self.clearMessage)  # It may no longer be true.
        for signal in (solving.changed, document.circles_changed):
            signal.connect(self._refresh)
        self._refresh()

    def prepare_kernels(self) -> None:
        """First the project's compiled solvers, with a word while they lack, then all others."""
        project = self._document.project
        meanwhile = waiting.WAITING if project.aisles else waiting.COMPILING
        self.compiling.setToolTip(plain_text.tooltip(meanwhile))
        self.compiling.setVisible(kernel_groups.prepare_kernels(project))
        if not kernel_groups.prepare_the_rest(project):
            self._kernel_watch.start()

    def _say(self, text: str) -> None:
        self.showMessage(" ".join(text.split()), _MESSAGE_MILLISECONDS)

    def _refresh(self) -> None:
        task = self._solving.task
        self.progress.setVisible(task is not None)
        if task is None:
            self._ticker.stop()
            self.hint.setText(self._next_step())
            return
        if not self._ticker.isActive():
            self._ticker.start()
            self.clearMessage()
        limit, seconds = task.time_limit, min(task.search_seconds, task.time_limit or 0)
        self.progress.setMaximum(_STEPS if limit else 0)
        self.progress.setValue(int(_STEPS * seconds / limit) if limit else 0)
        clock = f"  {seconds:.0f} of {limit:g} s" if limit else ""
        self.hint.setText("  ·  ".join([task.activity + clock, *task.notices[-1:]]))

    def _next_step(self) -> str:
        document = self._document
        if not document.project.departments:
            return "Type or paste departments into the table, or drop a spreadsheet here."
        if document.conflict:
            return "No layout can exist until the conflict is mended; see Problems."
        if document.step == "rectangles" and not (document.report and document.report.valid):
            return "Press Optimise to find a valid layout."
        return _NEXT_STEP[document.step]
