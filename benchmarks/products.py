"""Measure the window with very many products: opening the file, and changing one volume.

    python benchmarks/products.py [--products 5000] [--steps 20] [--departments 60] [--aisles]

It needs a display; on a server, put xvfb-run before it. The exit status is 1 if a target is missed.
"""

import argparse
import math
import random
import statistics
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from window import Figure, pause, time_to_window

import flpdesigner
from flpdesigner import (
    Aisle,
    Aisles,
    Department,
    Facility,
    Layout,
    Product,
    Project,
    Rect,
    Scenario,
)
from flpdesigner.gui.panels.sheet.model import Place
from flpdesigner.gui.preferences import Preferences
from flpdesigner.gui.shell.interpreter import favour_the_window
from flpdesigner.gui.shell.window import MainWindow
from flpdesigner.gui.widgets import theme

SIDE, AISLE = 6, 2
OPENINGS, CHANGES = 3, 15
VOLUME_COLUMN = 1


def invented_plant(options: argparse.Namespace) -> Project:
    """Square departments in rows along aisles. Routes are random, so most pairs have flows."""
    chance, across = random.Random(0), math.ceil(math.sqrt(options.departments))
    names = [f"Cell {number}" for number in range(1, options.departments + 1)]
    rects = {
        name: Rect(AISLE + k % across * SIDE, AISLE + k // across * (SIDE + AISLE), SIDE, SIDE)
        for k, name in enumerate(names)
    }
    width, height = AISLE + across * SIDE, rects[names[-1]].top
    aisles = [Aisle(0, y - AISLE, width, AISLE, "x") for y in sorted({r.y for r in rects.values()})]
    products = [
        Product(f"Part {k}", tuple(chance.sample(names, options.steps)), chance.randint(1, 500), 20)
        for k in range(options.products)
    ]
    scenarios = [
        Scenario(str(year), volumes={p.name: chance.randint(1, 500) for p in products[CHANGES:]})
        for year in (2030, 2031, 2032)
    ]
    project = Project(
        unit="m",
        facility=Facility(width, height),
        departments=tuple(Department(name, area=SIDE**2, max_aspect=2) for name in names),
        products=tuple(products),
        scenarios=tuple(scenarios),
        layout=Layout(rects),
    )
    if not options.aisles:
        return project
    network = [*aisles, Aisle(0, 0, AISLE, height, "y")]
    return replace(project, aisles=Aisles(AISLE), layout=Layout(rects, network))


def time_to_new_cost(window: MainWindow, row: int) -> float:
    """From the Enter that ends a typed volume until the cost and the floor are painted."""
    table, cost = window.panes.products.table, window.panes.summary.cost
    table.visit(Place(row, VOLUME_COLUMN))
    QTest.keyClicks(table, "9")
    QTest.keyClicks(table.editor(), "000000")
    pause(0.3)
    before, began = cost.text(), time.perf_counter()
    QTest.keyClick(table.editor(), Qt.Key.Key_Return)
    while cost.text() == before:
        QApplication.processEvents()
    QApplication.processEvents()
    return time.perf_counter() - began


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--products", type=int, default=5000)
    parser.add_argument("--steps", type=int, default=20, help="of each route")
    parser.add_argument("--departments", type=int, default=60)
    parser.add_argument("--aisles", action="store_true")
    options = parser.parse_args()
    _application = QApplication(sys.argv[:1])
    favour_the_window()
    theme.apply("light")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        flpdesigner.save(invented_plant(options), file := Path(folder, "products.flp.json"))
        starts = [time_to_window(str(file)) for _ in range(OPENINGS)]
        window = MainWindow(Preferences(Path(folder, "settings")))
        window.showNormal()
        window.resize(1366, 768)
        window.document.open(flpdesigner.load(file))
        window.commands["products"].trigger()
        pause(1)
        changes = [time_to_new_cost(window, row) for row in range(CHANGES)]
        window.document.undo_stack.setClean()
        window.close()
    figures = (
        Figure("Start to first picture", starts, statistics.median, 3000),
        Figure("Changed volume to new cost", changes, statistics.median, 100),
    )
    print("| What | Samples | Median, ms | Worst, ms | Target |\n|---|--:|--:|--:|---|")
    print(*figures, sep="\n")
    return int(any(figure.missed for figure in figures))


if __name__ == "__main__":
    sys.exit(main())
