from dataclasses import replace

import pytest
from PySide6.QtTest import QTest

from flpdesigner.gui.panels import RelationsPanel
from flpdesigner.gui.panels.sheet.model import Place
from flpdesigner.model import Circle, Relation, Rule
from tests.gui.panels.hands import centre, choose, click, keys, paste, press, select, shown


@pytest.fixture
def panel(show):
    return show(RelationsPanel)


@pytest.fixture
def matrix(panel):
    return panel.matrix


def test_cells_read_as_arrows_and_words_or_as_codes(panel, matrix):
    places = Place(0, 1), Place(1, 0), Place(3, 0), Place(0, 3)
    texts = [matrix.sheet.cell(place).text for place in places]
    assert texts == ["← left of", "→ right of", "↑ above", "↓ below"]
    panel.codes.click()
    assert [shown(matrix, *place) for place in places] == ["11", "12", "21", "22"]
    click(matrix, 0, 1)
    keys("b\n")
    assert shown(matrix, 0, 1) == "22"


def test_a_cell_lights_up_its_pair(panel, matrix, document):
    click(matrix, 0, 1)
    assert document.highlight == ("Dock", "Press")
    assert panel.sentence.text() == "Dock is left of Press."
    QTest.mouseMove(matrix.viewport(), centre(matrix, 2, 3))
    assert document.highlight == ("Paint", "Store")
    panel.hide()
    assert document.highlight == ()


def test_a_pair_on_the_floor_lights_up_its_cell(panel, matrix, document):
    document.select(["Store", "Press"])
    assert matrix.current() == (3, 1)
    assert matrix.sheet.cell(Place(1, 3)).fill != matrix.sheet.cell(Place(1, 2)).fill


@pytest.mark.parametrize("how", ["button", "keys", "menu", "code"])
def test_a_changed_entry_is_locked(panel, matrix, document, how):
    click(matrix, 0, 1)
    {
        "button": lambda: press(panel.arrows[Relation.ABOVE]),
        "keys": lambda: keys("a\n"),
        "menu": lambda: choose(matrix, "Keep above"),
        "code": lambda: paste("21"),
    }[how]()
    assert document.project.rules == (Rule("below", "Press", "Dock"),)
    assert shown(matrix, 1, 0) == "below"


def test_the_space_bar_locks_and_unlocks(matrix, document):
    click(matrix, 0, 1)
    keys("<Space>")
    assert document.project.rules == (Rule("left_of", "Dock", "Press"),)
    keys("<Space>")
    assert document.project.rules == ()


def test_a_selection_is_locked_once_a_pair_in_one_step(panel, matrix, document):
    select(matrix, (0, 0), (2, 2))
    press(panel.lock)
    assert (len(document.project.rules), document.undo_stack.count()) == (3, 1)
    click(matrix, 1, 0)
    press(panel.unlock)
    click(matrix, 0, 2)
    keys("<Del>")
    assert document.project.rules == (Rule("left_of", "Press", "Paint"),)


def test_lock_all_keeps_the_layout_valid_and_unlock_all_keeps_other_rules(panel, document, shop):
    walled = replace(shop, rules=(Rule("on_wall", "Dock", wall="west"),))
    document.open(walled)
    press(panel.lock_all)
    assert len(document.project.rules) == 7
    assert document.report.valid
    press(panel.unlock_all)
    assert document.project == walled


def test_solve_again_asks_for_rectangles(panel, document, qtbot):
    with qtbot.waitSignal(document.rectangles_wanted):
        press(panel.solve)


def test_a_cycle_is_marked_explained_and_mended(panel, matrix, document):
    for place in ((0, 1), (1, 2), (2, 0)):
        click(matrix, *place)
        keys("l\n")
    assert "cycle" in panel.conflict.message.text()
    assert matrix.sheet.cell(Place(2, 0)).ink == "error"
    assert not panel.solve.isEnabled()
    press(panel.conflict.buttons[0])
    assert len(document.project.rules) == 2
    assert panel.solve.isEnabled()


def test_entries_can_be_locked_before_there_is_a_layout(panel, matrix, document, shop):
    document.open(shop.with_layout(None))
    click(matrix, 0, 1)
    keys("b\n")
    assert (shown(matrix, 1, 0), shown(matrix, 0, 2)) == ("above", "")


def test_the_matrix_follows_the_circles(matrix, document, qtbot):
    circles = {name: Circle(0, 5 * i, 2) for i, name in enumerate(document.project.names)}
    document.set_circles(circles, "relations")
    qtbot.waitUntil(lambda: shown(matrix, 0, 1) == "below")


def test_row_mode_has_a_matrix_too(matrix, document, line):
    document.open(line)
    assert (shown(matrix, 0, 1), shown(matrix, 2, 0)) == ("left of", "above")
