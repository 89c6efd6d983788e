import contextlib
import random
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMenu, QTextBrowser

from flpdesigner.gui.shell.actions import COMMANDS
from flpdesigner.gui.widgets import theme
from flpdesigner.model import Department, Flow, InputError, Rect, Relation, edits, floor


def menus(window):
    return [QMenu.menuInAction(entry) for entry in window.menuBar().actions()]


def entries(menu):
    for action in menu.actions():
        submenu = QMenu.menuInAction(action)
        yield from entries(submenu) if submenu else [action]


def test_every_command_is_in_a_menu_and_no_key_does_two_things(window):
    listed = {action for menu in menus(window) for action in entries(menu)}
    assert {window.commands[name] for name in COMMANDS} <= listed
    keys = Counter(keys.toString() for action in listed for keys in action.shortcuts())
    assert [key for key, count in keys.items() if count > 1] == []


def test_a_letter_in_an_open_menu_is_not_a_shortcut_of_the_floor(qtbot, window, document):
    window.menuBar().setActiveAction(window.menuBar().actions()[0])
    qtbot.keyClick(QApplication.activePopupWidget(), Qt.Key.Key_N)
    assert document.project.departments == ()


def test_help_lists_the_shortcuts(window):
    window.commands["shortcuts"].trigger()
    assert "Ctrl+E" in window.findChild(QTextBrowser).toPlainText()


def test_the_floor_gets_most_of_a_small_screen(window):
    assert window.minimumSizeHint().width() <= 1024
    assert window.minimumSizeHint().height() <= 600
    assert window.toolbar.button("export").isVisible()
    assert window.panes.canvas.width() > 0.55 * window.width()
    assert window.panes.canvas.height() > 0.8 * window.height()


def test_the_window_is_as_it_was_left(qtbot, window, open_window):
    qtbot.keyClick(window, Qt.Key.Key_0, Qt.KeyboardModifier.AltModifier)
    qtbot.keyClick(window, Qt.Key.Key_F7)
    window.solving.choose(time_limit=30)
    window.close()
    again = open_window()
    assert again.panes.problems.isVisible()
    assert again.panes.tables.isHidden()
    assert again.toolbar.time.currentText() == "30 s"


def test_damaged_settings_are_ignored(open_window, tmp_path):
    (tmp_path / "settings").mkdir()
    (tmp_path / "settings/window.ini").write_text(
        "[General]\ngeometry=7\ntime_limit=soon\n[panels]\ncolumns=x\ntable=99\nshown=a, b\n"
    )
    window = open_window()
    assert window.panes.tables.isVisible()
    assert window.solving.choices.time_limit == 10


def test_dark_and_light(window):
    window.commands["dark"].trigger()
    assert window.grab().toImage().pixelColor(700, 3).lightness() < 80
    assert theme.icon("mdi6.stop").pixmap(16).toImage().pixelColor(8, 8).lightness() > 180
    assert window.preferences.text("theme") == "dark"


def test_a_half_typed_cell_is_saved(qtbot, window, document):
    window.commands["departments"].trigger()
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Home, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClick(QApplication.focusWidget(), "Q")
    qtbot.keyClicks(QApplication.focusWidget(), "uay")
    window.commands["baseline"].trigger()
    assert "Quay" in document.project.baseline


def test_the_window_loads_no_heavy_library():
    heavy = "numba cvxpy pyomo scipy ezdxf openpyxl pyqtgraph".split()  # noqa: SIM905
    script = f"import sys, flpdesigner.gui.app; print([m for m in {heavy} if m in sys.modules])"
    root = Path(__file__).parents[3]
    assert subprocess.check_output([sys.executable, "-c", script], cwd=root).strip() == b"[]"


def random_edit(project, rng, new_name):
    a, b = rng.sample(project.names, 2)
    place = Rect(rng.randrange(14), rng.randrange(8), 6, 4)
    added = (*project.departments, Department(new_name, area=9))
    return rng.choice(
        [
            lambda: edits.rename_departments(project, {a: new_name}),
            lambda: edits.remove_departments(project, [a] if len(project.names) > 2 else []),
            lambda: edits.lock_relations(project, [rng.choice(list(Relation)).as_rule(a, b)]),
            lambda: floor.shrink_to_layout(project),
            lambda: project.with_pins({a: place}),
            lambda: project.with_layout({**(project.layout or {}), a: place}),
            lambda: replace(project, departments=added),
            lambda: replace(project, flows=(*project.flows, Flow(a, b, rng.randrange(99)))),
        ]
    )()


@pytest.mark.parametrize("seed", range(3))
def test_random_edits_undo_to_the_start_and_redo_to_the_end(window, document, shop, seed):
    rng, stack = random.Random(seed), document.undo_stack
    panels = "departments flows site rules alternatives selection matrix costliest problems"
    commands = ["undo", "redo", "rows", "blocks", "keep", "baseline", "clear_baseline"]
    states = {0: shop}
    for step in range(30):
        window.commands[rng.choice(panels.split())].trigger()
        document.select(rng.sample(document.project.names, rng.randrange(3)))
        if rng.random() < 0.4:
            window.commands[rng.choice(commands)].trigger()
        else:
            with contextlib.suppress(InputError):
                document.edit("Edit", random_edit(document.project, rng, f"New {step}"))
        states[stack.index()] = document.project
        QApplication.processEvents()
    assert stack.count() > 8
    for command in ("undo", "redo"):
        while window.commands[command].isEnabled():
            window.commands[command].trigger()
            assert document.project == states[stack.index()]
        assert window.isWindowModified() == (command == "redo")
