"""Renew docs/guide/images by taking the real window through the tutorial.

    python docs/make_screenshots.py

It needs a display; on a server, put xvfb-run before it.
"""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from flpdesigner.gui.preferences import Preferences
from flpdesigner.gui.shell.window import MainWindow
from flpdesigner.gui.widgets import theme
from flpdesigner.model import Aisles, Rect, Region, Rule, Vehicle
from flpdesigner.model.edits import lock_relations
from flpdesigner.solvers.kernel_groups import kernels_loaded

GUIDE = Path(__file__).parent / "guide"
SIZE = 1366, 768


def wait(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_until(condition: Callable[[], object]) -> None:
    while not condition():
        wait(50)


def shoot(widget: QWidget, name: str) -> None:
    wait(1000)  # Charts and previews are drawn a little later.
    (GUIDE / "images").mkdir(exist_ok=True)
    if not widget.grab().save(str(GUIDE / "images" / f"{name}.png")):
        raise OSError(f"cannot write {name}.png")


def press(window: MainWindow, command: str) -> None:
    window.commands[command].trigger()
    wait_until(lambda: window.solving.task is None)
    if conflict := window.solving.conflict:
        raise RuntimeError(conflict.message)


def shoot_factory(window: MainWindow) -> None:
    window.files.open("factory")
    shoot(window, "designer")
    window.document.undo_stack.setClean()


def import_joinery(window: MainWindow) -> None:
    window.exchange.take(sorted((GUIDE / "tutorial").glob("*.csv")))
    dialog = QApplication.activeModalWidget()
    dialog.settings.floor_width.setText("50")
    dialog.settings.floor_height.setText("30")
    wait_until(lambda: not dialog.busy)
    shoot(dialog, "import")
    dialog.import_button.click()
    project = replace(
        window.document.project,
        name="Joinery",
        rules=tuple(Rule("on_wall", name, wall="west") for name in ("Goods in", "Dispatch")),
        occupied=(Region(45, 24, 5, 6, "Stairs"),),
    )
    window.document.edit("Describe the Site", project)


def optimise_joinery(window: MainWindow) -> None:
    press(window, "circles")
    shoot(window, "circles")
    press(window, "optimise")
    press(window, "charts")
    shoot(window, "optimised")


def add_aisles(window: MainWindow) -> None:
    document, truck = window.document, Vehicle("Pallet truck", speed=1, cost_per_hour=30)
    flows = tuple(replace(flow, vehicle=truck.name) for flow in document.project.flows)
    project = replace(document.project, aisles=Aisles(2.5, most=3), vehicles=(truck,), flows=flows)
    document.edit("Add Aisles", project)
    press(window, "optimise")
    press(window, "bottom")
    press(window, "site")
    shoot(window, "aisles")
    press(window, "baseline")


def argue(window: MainWindow) -> None:
    document = window.document
    pinned = document.project.with_pins({"Spray booth": Rect(42.5, 0, 7.5, 8)})
    document.edit("Pin and Lock", lock_relations(pinned, [Rule("left_of", "Sawing", "Planing")]))
    press(window, "optimise")
    press(window, "rules")
    press(window, "matrix")
    matrix, index = window.panes.relations.matrix, document.project.index
    matrix.setCurrentIndex(matrix.model().index(index["Sawing"], index["Planing"]))
    shoot(window, "relations")


def shoot_dialogs(window: MainWindow) -> None:
    press(window, "compare")
    shoot(dialog := QApplication.activeModalWidget(), "compare")
    dialog.close()
    window.exchange.export(".dxf")
    dialog = QApplication.activeModalWidget()
    wait_until(lambda: not dialog.busy)
    shoot(dialog, "export")
    dialog.close()


def main() -> None:
    QApplication([])
    theme.apply("light")
    with tempfile.TemporaryDirectory() as folder:
        window = MainWindow(Preferences(Path(folder)))
        window.showNormal()
        window.resize(*SIZE)
        window.panes.restore(window.preferences, *SIZE)
        window.panes.load_charts()
        window.panes.drawer.set_open(True)  # So that folding it gives its room to the floor.
        wait(100)
        window.panes.drawer.set_open(False)
        window.solving.choose(seed=1)
        wait_until(lambda: all(map(kernels_loaded, ("slicing", "shaping", "search", "aisles"))))
        for part in (
            shoot_factory,
            import_joinery,
            optimise_joinery,
            add_aisles,
            argue,
            shoot_dialogs,
        ):
            part(window)
        window.document.undo_stack.setClean()
        window.close()


if __name__ == "__main__":
    main()
