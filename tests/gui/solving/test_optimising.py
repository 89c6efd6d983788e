from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog

from flpdesigner.gui.dialogs.advanced import AdvancedDialog
from flpdesigner.model import Circle, Facility, Flow, InputError, Rect
from flpdesigner.model.candidates import with_shown
from flpdesigner.solvers import CirclesMoved, Conflict, Notice, Remedy, Settings
from tests.gui.driving import answer, wait_until_idle


@pytest.fixture
def searching(qtbot, window, puppet, shop, better):
    """The window in the middle of a search that has found `better`."""
    qtbot.mouseClick(window.toolbar.button("optimise"), Qt.MouseButton.LeftButton)
    puppet.find(shop, better)
    qtbot.waitUntil(lambda: window.document.preview == better)
    return window


def circles_at(shop, x):
    return {name: Circle(x + i, 5, 2) for i, name in enumerate(shop.names)}


def test_the_circles_move_before_the_rectangles_appear(qtbot, window, puppet, shop, better):
    document, seen = window.document, []
    document.circles_changed.connect(
        lambda: document.circles and seen.append((document.step, document.circles["Dock"].x))
    )
    puppet.send(CirclesMoved(circles_at(shop, 0)))
    puppet.send(CirclesMoved(circles_at(shop, 10)))
    puppet.find(shop, better)
    puppet.end(shop, better)
    window.commands["optimise"].trigger()
    wait_until_idle(qtbot, window)
    assert seen[0][0] == "circles"
    assert seen[-1][0] == "rectangles"
    assert [x for _, x in seen] == sorted(x for _, x in seen)
    assert document.project.layout == better


def test_taking_hold_of_a_circle_ends_the_search(qtbot, window, puppet, shop, monkeypatch):
    monkeypatch.setattr("flpdesigner.gui.solving.replay.SECONDS", 60)
    puppet.send(CirclesMoved(circles_at(shop, 0)))
    window.commands["optimise"].trigger()
    qtbot.waitUntil(lambda: window.document.step == "circles")
    window.document.pin_circles(["Dock"])
    wait_until_idle(qtbot, window)
    assert (window.document.step, window.document.project) == ("circles", shop)


def test_a_search_is_one_undo_step_with_its_alternatives(qtbot, searching, puppet, shop, better):
    other = better.with_rects({"Store": Rect(12, 0, 6, 4)})
    assert searching.document.project == shop
    puppet.end(shop, better, alternatives=(other,))
    wait_until_idle(qtbot, searching)
    project = searching.document.project
    assert [each.layout for each in project.alternatives] == [better, other, shop.layout]
    assert searching.document.undo_stack.count() == 1
    searching.commands["undo"].trigger()
    assert searching.document.project == shop


@pytest.mark.parametrize("deaf", [False, True])
def test_stop_keeps_the_best_so_far(qtbot, searching, puppet, shop, better, deaf):
    puppet.deaf = deaf
    qtbot.keyClick(searching, Qt.Key.Key_Escape)
    wait_until_idle(qtbot, searching)
    assert searching.document.project.layout == better
    assert not searching.commands["stop"].isEnabled()
    puppet.end(shop, shop.layout)
    assert puppet.returned.wait(5)
    qtbot.wait(40)
    assert searching.document.project.layout == better


def test_a_late_result_never_overwrites_an_edit(qtbot, searching, puppet, shop, better):
    edited = replace(shop, flows=(Flow("Dock", "Paint", 7),))
    puppet.deaf = True
    searching.document.edit("Edit", edited)
    puppet.end(shop, better)
    assert puppet.returned.wait(5)
    qtbot.wait(40)
    assert (searching.document.project, searching.document.preview) == (edited, None)
    searching.panes.banner.buttons[0].click()
    assert searching.document.project == with_shown(edited, better)


def test_an_interrupted_search_stays_on_offer_through_further_edits(qtbot, searching, shop, better):
    for amount in (7, 8):
        searching.document.edit("Edit", replace(shop, flows=(Flow("Dock", "Paint", amount),)))
    qtbot.waitUntil(lambda: searching.panes.banner.buttons != [])
    searching.panes.banner.buttons[0].click()
    assert searching.document.project.layout == better
    assert searching.document.project.flows[0].amount == 8
    assert searching.solving.conflict is None


def test_a_new_colour_lets_the_search_go_on(searching, shop):
    departments = [replace(department, colour="#4477aa") for department in shop.departments]
    searching.document.edit("Colour", replace(shop, departments=departments))
    assert searching.solving.task is not None


def test_an_edit_beside_the_problem_lets_the_search_go_on(qtbot, searching, puppet, shop, better):
    searching.document.edit("Rename", replace(shop, name="Works"))
    puppet.end(shop, better)
    wait_until_idle(qtbot, searching)
    assert (searching.document.project.name, searching.document.project.layout) == ("Works", better)


def test_opening_a_file_during_a_search(qtbot, searching, puppet):
    answer("Discard")
    assert searching.files.open("warehouse")
    opened = searching.document.project
    assert puppet.returned.wait(5)
    qtbot.wait(40)
    assert searching.document.project is opened
    assert searching.document.preview is None


def test_quitting_during_a_search_asks_about_what_it_found(searching, puppet, better):
    answer("Cancel")
    assert not searching.close()
    assert searching.document.project.layout == better
    answer("Discard")
    assert searching.close()
    assert puppet.returned.is_set()


def test_undo_during_a_search_takes_back_only_the_search(searching, shop):
    searching.commands["undo"].trigger()
    assert searching.solving.task is None
    assert searching.document.project == shop


def test_a_solver_that_crashes_is_reported_and_its_best_kept(
    qtbot, searching, puppet, better, caplog
):
    puppet.send(ZeroDivisionError("<b>oops</b>"))
    wait_until_idle(qtbot, searching)
    qtbot.waitUntil(searching.panes.banner.isVisible)
    assert "ZeroDivisionError: <b>oops</b>" in searching.panes.banner.message.text()
    assert "ZeroDivisionError" in caplog.text
    assert searching.document.project.layout == better


def test_a_refusal_is_shown_without_alarm(qtbot, window, puppet, caplog):
    puppet.send(InputError("this method cannot honour rules"))
    window.commands["optimise"].trigger()
    qtbot.waitUntil(window.panes.banner.isVisible)
    assert window.panes.banner.message.text() == "Cannot solve: this method cannot honour rules"
    assert not caplog.text


def test_no_layout_is_explained_and_mended_with_one_click(qtbot, window, puppet, shop):
    wider = replace(shop, facility=Facility(30, 12))
    puppet.end(shop, conflict=Conflict("Too tight.", ("Dock",), remedy=Remedy("Widen", wider)))
    window.commands["optimise"].trigger()
    qtbot.waitUntil(window.panes.banner.isVisible)
    assert window.document.highlight == ("Dock",)
    window.panes.banner.buttons[0].click()
    assert window.document.project == wider
    qtbot.waitUntil(window.panes.banner.isHidden)


@pytest.mark.parametrize(("method", "replaced"), [("auto", False), ("bpl", True)])
def test_only_a_named_method_replaces_a_cheaper_layout(
    qtbot, window, puppet, shop, better, method, replaced
):
    window.document.open(shop.with_layout(better))
    window.solving.choose(method=method)
    puppet.end(shop, shop.layout)
    window.commands["optimise"].trigger()
    wait_until_idle(qtbot, window)
    project = window.document.project
    assert project.layout == (shop.layout if replaced else better)
    assert {each.layout for each in project.alternatives} == {shop.layout, better}


def test_bound_gap_proof_and_notices_are_shown(qtbot, searching, puppet, shop, better):
    summary = searching.panes.summary
    puppet.send(Notice("Too large to prove."))
    puppet.end(shop, better, bound=270)
    qtbot.waitUntil(lambda: summary.proof.text() == "Lower bound 270 m, gap 10.0%")
    assert searching.solving.notices == ["Too large to prove."]
    puppet.end(shop, better, bound=300, status="optimal")
    searching.commands["improve"].trigger()
    qtbot.waitUntil(lambda: summary.proof.text() == "Proven optimal")
    searching.document.edit("Edit", replace(searching.document.project, flows=shop.flows[:2]))
    qtbot.waitUntil(summary.proof.isHidden)


def test_the_choices_reach_the_solver(qtbot, window, puppet, shop):
    window.commands["advanced"].trigger()
    dialog = window.findChild(AdvancedDialog)
    dialog.method.set_value("two-stage")
    dialog.time.setText("7,5")
    dialog.seed.setValue(4)
    dialog.alpha.setText("-1")
    dialog.accept()
    assert "α must be above 0" in dialog.fault.text()
    dialog.alpha.setText("1.5")
    dialog.accept()
    assert dialog.result() == QDialog.DialogCode.Accepted
    assert window.toolbar.time.currentText() == "7.5 s"
    window.commands["improve"].trigger()
    qtbot.waitUntil(lambda: bool(puppet.calls))
    assert puppet.calls[0] == {
        "method": "two-stage",
        "time_limit": 7.5,
        "seed": 4,
        "threads": None,
        "start": shop.layout,
        "settings": Settings(alpha=1.5),
    }
