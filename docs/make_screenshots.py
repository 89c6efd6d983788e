"""Renew docs/guide/images by taking the real window through the guide.

    python docs/make_screenshots.py [SCENE...]

It needs a display; on a server, put xvfb-run before it.
"""

import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise, starmap
from pathlib import Path

import ezdxf
import shapely
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from flpdesigner import check
from flpdesigner.gui.preferences import Preferences
from flpdesigner.gui.shell.window import MainWindow
from flpdesigner.gui.widgets import theme
from flpdesigner.model import Aisles, Entrance, Rect, Region, Rule, Vehicle
from flpdesigner.model.edits import lock_relations
from flpdesigner.solvers.kernel_groups import GROUPS, kernels_loaded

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


def shoot_dialog(name: str) -> None:
    shoot(dialog := QApplication.activeModalWidget(), name)
    dialog.close()


def press(window: MainWindow, command: str) -> None:
    if command in ("optimise", "worth_moving"):
        wait_until(lambda: all(map(kernels_loaded, GROUPS)))
    window.commands[command].trigger()
    wait_until(lambda: window.solving.task is None)
    if window.solving.conflict and command == "optimise":
        raise RuntimeError(window.solving.conflict.message)


def designer(window: MainWindow) -> None:
    window.files.open("factory")
    shoot(window, "designer")


def import_joinery(window: MainWindow) -> None:
    press(window, "new")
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
        period="week",
        currency="€",
        rules=tuple(Rule("on_wall", name, wall="west") for name in ("Goods in", "Dispatch")),
        occupied=(Region(45, 24, 5, 6, "Stairs"),),
    )
    window.document.edit("Describe the Site", project)


def optimise_joinery(window: MainWindow) -> None:
    press(window, "optimise")
    shoot(window, "optimised")


def add_aisles(window: MainWindow) -> None:
    document, truck = window.document, Vehicle("Pallet truck", speed=1, cost_per_hour=30)
    flows = tuple(replace(flow, vehicle=truck.name) for flow in document.project.flows)
    project = replace(document.project, aisles=Aisles(2.5, most=3), vehicles=(truck,), flows=flows)
    document.edit("Add Aisles", replace(project, entrances=(Entrance("Gate", 0, 15),)))
    press(window, "optimise")
    press(window, "site")
    shoot(window, "aisles")
    press(window, "baseline")


def argue(window: MainWindow) -> None:
    document = window.document
    pinned = document.project.with_pins({"Spray booth": Rect(42.5, 0, 7.5, 8)})
    document.edit("Pin and Lock", lock_relations(pinned, [Rule("left_of", "Sawing", "Planing")]))
    press(window, "optimise")
    press(window, "compare")
    shoot_dialog("compare")


def joinery(window: MainWindow) -> None:
    for step in (import_joinery, optimise_joinery, add_aisles, argue):
        step(window)


def building(window: MainWindow) -> None:
    press(window, "new")
    with tempfile.TemporaryDirectory() as folder:
        draw_workshop(path := Path(folder, "workshop.dxf"))
        window.exchange.take([path])
        wait_until(lambda: QApplication.activeModalWidget().building)
        shoot_dialog("building")


def draw_workshop(path: Path) -> None:
    """An invented hall with gates and columns, and three rooms along a corridor."""
    inner = [(28, 0, 28.2, 24), (30.4, 0, 30.6, 24), (30.6, 8, 40, 8.2), (30.6, 16, 40, 16.2)]
    doors = [(30.3, y, 30.7, y + 1) for y in (3, 11, 19)]
    gates = [(-1, 4, 0, 8), (-1, 16, 0, 20), (27.9, 11, 28.3, 13), (28.7, -1, 29.9, 0)]
    outer = shapely.box(-0.4, -0.4, 40.4, 24.4) - shapely.box(0, 0, 40, 24)
    walls = shapely.union_all([outer, *starmap(shapely.box, inner)])
    walls -= shapely.union_all(list(starmap(shapely.box, doors + gates)))
    columns = [shapely.box(x, y, x + 0.4, y + 0.4) for x in (7, 14, 21) for y in (8, 16)]
    drawing = ezdxf.new(units=ezdxf.units.M)
    for layer, shapes in (("A-WALL", shapely.get_parts(walls)), ("S-COLS", columns)):
        for ring in shapely.get_rings(shapes):
            drawing.modelspace().add_lwpolyline(ring.coords, close=True).dxf.layer = layer
    drawing.saveas(path)


def moves(window: MainWindow) -> None:
    window.files.open("factory-today")
    press(window, "worth_moving")
    project = window.document.project
    layouts = [each.layout for each in project.alternatives if each.on_curve]
    few = [layout for layout in layouts if len(check(project, layout).moved) <= 5]
    five = min(few, key=lambda layout: check(project, layout).cost)
    window.document.edit("Show a Point", project.with_layout(five))
    shoot(window, "moves")
    window.panes.drawer.set_open(False)


def floors(window: MainWindow) -> None:
    window.files.open("hospital-floors")
    shoot(window, "floors")


def conflict(window: MainWindow) -> None:
    window.files.open("machine-shop")
    project = window.document.project
    names = [department.name for department in project.departments[:3]]
    cycle = tuple(Rule("left_of", a, b) for a, b in pairwise([*names, names[0]]))
    window.document.edit("Add Rules", replace(project, rules=cycle))
    press(window, "rules")
    shoot(window, "conflict")


SCENES = {each.__name__: each for each in (designer, floors, moves, joinery, conflict, building)}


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
        for name in sys.argv[1:] or SCENES:
            SCENES[name](window)
            window.document.undo_stack.setClean()
        window.close()


if __name__ == "__main__":
    main()
