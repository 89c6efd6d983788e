"""Driving the main window: its dialogs, and a solver that does as it is told."""

import queue
import threading

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from flpdesigner.model import layout_cost
from flpdesigner.solvers import Improved, Result


def answer(*buttons):
    """Press these buttons in the next message boxes. The list returned receives their texts."""
    texts, waiting = [], list(buttons)
    timer = QTimer(QApplication.instance(), interval=1)

    def press():
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            texts.append(box.text())
            wanted = waiting.pop(0)
            if not waiting:
                timer.stop()
                timer.deleteLater()
            labelled = {button.text().replace("&", ""): button for button in box.buttons()}
            # Platforms word the standard buttons differently.
            (labelled.get(wanted) or box.button(QMessageBox.StandardButton[wanted])).click()

    timer.timeout.connect(press)
    timer.start()
    return texts


def shown_message(window):
    """The text of the message box over the window, which is then closed."""
    [box] = [box for box in window.findChildren(QMessageBox) if box.isVisible()]
    text = box.text()
    box.close()
    return text


def wait_until_idle(qtbot, window):
    qtbot.waitUntil(lambda: window.solving.task is None, timeout=120_000)


class Puppet:
    """Stands in for `solve`. It reports, returns or raises what the test sends it."""

    def __init__(self):
        self.calls = []
        self.deaf = False  # Whether it ignores Stop.
        self.returned = threading.Event()
        self._orders = queue.SimpleQueue()

    def find(self, project, layout):
        self.send(Improved(layout, layout_cost(project, layout), 0.01))

    def end(self, project, layout=None, **fields):
        cost = layout and layout_cost(project, layout)
        status = "feasible" if layout else "no_layout"
        usual = dict(status=status, bound=None, seconds=0.1, iterations=1, method="auto", seed=0)  # noqa: C408
        self.send(Result(layout=layout, cost=cost, **(usual | fields)))

    def send(self, order):
        self._orders.put(order)

    def __call__(self, project, *, progress, cancel, **options):
        self.calls.append(options)
        try:
            while self.deaf or not (cancel.is_set() and self._orders.empty()):
                try:
                    order = self._orders.get(timeout=0.005)
                except queue.Empty:
                    continue
                if isinstance(order, Exception):
                    raise order
                if isinstance(order, Result):
                    return order
                progress(order)
        finally:
            self.returned.set()
