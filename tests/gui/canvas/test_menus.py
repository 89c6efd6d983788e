from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence

from flpdesigner.gui.canvas.actions import COMMANDS
from flpdesigner.model import Flow, Rule
from flpdesigner.model.edits import rename_departments


def test_keep_left_of_locks_a_relation_and_choosing_it_again_unlocks_it(hand, document):
    hand.choose("Dock", "Keep Left Of", "Paint")
    assert document.project.rules == (Rule("left_of", "Dock", "Paint"),)
    hand.choose("Dock", "Keep Left Of", "Paint")
    assert document.project.rules == ()


def test_a_new_lock_replaces_the_old_and_marks_the_pair_that_breaks_it(hand, document):
    hand.choose("Dock", "Keep Left Of", "Paint")
    hand.choose("Dock", "Keep Above", "Paint")
    assert document.project.rules == (Rule("below", "Paint", "Dock"),)
    assert hand.surface.faults.marked == {"Dock", "Paint"}


def test_a_wall_replaces_only_the_opposite_wall(hand, document):
    for wall in ("West (left)", "South (bottom)", "East (right)"):
        hand.choose("Dock", "Keep On Wall", wall)
    assert [rule.wall for rule in document.project.rules] == ["south", "east"]


def test_keeping_apart_asks_for_the_gap_and_the_rule_can_be_removed(hand, document):
    hand.choose("Store", "Keep Apart From", "Paint")
    hand.answer("4.5")
    assert document.project.rules == (Rule("apart", "Store", "Paint", gap=4.5),)
    hand.choose("Paint", "Remove Rule", "Store at least 4.5 from Paint")
    assert document.project.rules == ()


def test_the_menu_key_acts_on_the_selection_and_names_stay_text(hand, document, shop):
    document.open(rename_departments(shop, {"Paint": "R&D"}))
    hand.keys("N")
    hand.choose(None, "Flow To", "R&&D")
    hand.answer("7")
    assert document.project.flows[-1] == Flow("Dock", "R&D", 7)


def test_deleting_takes_flows_along(hand, document):
    hand.choose("Dock", "Delete")
    assert document.project.flows == (Flow("Press", "Paint", 20),)


def test_regions_and_the_bare_floor_have_their_own_menus(hand, document, lift):
    hand.choose((15, 9), "Delete")
    assert document.project.occupied == ()
    hand.choose((15, 9), "Move Only")
    assert "move_only" in hand.space.options


def test_every_command_has_its_own_key_and_a_place_in_the_menu_bar(window):
    canvas = window.panes.canvas
    listed = {action.data() for actions in canvas.menu_actions().values() for action in actions}
    assert listed >= set(COMMANDS)
    own = canvas.surface.actions()
    everywhere = Qt.ShortcutContext.WindowShortcut
    actions = [
        a for a in window.findChildren(QAction) if a in own or a.shortcutContext() == everywhere
    ]
    keys = [key.toString() for action in actions for key in action.shortcuts()]
    for command in COMMANDS.values():
        for key in QKeySequence.listFromString(command.keys):
            assert keys.count(key.toString()) == 1, command.text


def test_rows_without_a_hall_offer_no_wall_and_no_turn(hand, document, line):
    document.open(replace(document.project, facility=None))
    menu = hand.menu("Saw")
    texts = {action.text() for action in menu.actions()}
    menu.close()
    assert "Keep Left Of" in texts
    assert not texts & {"Keep On Wall", "Rotate", "Make Wider"}
