from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from flpdesigner import io
from flpdesigner.gui.deciding.compare import CompareDialog
from flpdesigner.model import Alternative, Facility, Rect
from flpdesigner.model.candidates import with_findings


@pytest.fixture
def panel(qtbot, window, shop, better):
    """The alternatives: the current layout at 340, and "Option 1" at 300."""
    window.document.open(replace(shop, alternatives=(Alternative("Option 1", better),)))
    panel = window.panes.alternatives
    qtbot.waitUntil(lambda: len(panel.model.rows) == 2)
    return panel


def click(qtbot, panel, row):
    place = panel.view.visualRect(panel.model.index(row)).center()
    qtbot.mouseClick(panel.view.viewport(), Qt.MouseButton.LeftButton, pos=place)


def test_using_an_alternative_keeps_the_layout_it_replaces(qtbot, panel, document, shop, better):
    assert panel.model.figures(1) == ("300 m", "-11.8%", "muted")
    click(qtbot, panel, 1)
    qtbot.keyClick(panel.view, Qt.Key.Key_Return)
    assert document.project.layout == better
    assert [each.layout for each in document.project.alternatives] == [better, shop.layout]


def test_a_named_layout_survives_a_search_and_a_save(
    qtbot, panel, document, shop, better, tmp_path
):
    click(qtbot, panel, 1)
    panel.rename.trigger()
    qtbot.keyClicks(QApplication.focusWidget(), "Plan <B>")
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: panel.model.rows[1].name == "Plan <B>")
    io.save(with_findings(document.project, [shop.layout]), tmp_path / "a.flp.json")
    assert io.load(tmp_path / "a.flp.json").alternatives[0] == Alternative("Plan <B>", better, True)


def test_the_same_layout_found_again_is_listed_once(shop):
    again = shop.layout.with_rects({"Paint": shop.layout["Paint"].moved(1e-7, 0)})
    assert [each.name for each in with_findings(shop, [again]).alternatives] == ["Option 1"]


def test_keep_release_and_remove(qtbot, window, panel, document, shop):
    window.commands["keep"].trigger()
    assert document.project.alternatives[0] == Alternative("Kept 1", shop.layout, True)
    qtbot.waitUntil(lambda: panel.model.rows[0].kept)
    click(qtbot, panel, 0)
    panel.keep.trigger()
    qtbot.waitUntil(lambda: not panel.model.rows[0].kept)
    panel.remove.trigger()
    assert [each.name for each in document.project.alternatives] == ["Option 1"]


def test_the_saving_on_the_baseline(qtbot, window, document, better):
    summary = window.panes.summary
    window.commands["baseline"].trigger()
    document.edit("Move", document.project.with_layout(better))
    qtbot.waitUntil(lambda: summary.saving.text() == "Saves 40 m (11.8%)")
    assert (summary.cost.text(), summary.status.text()) == ("300 m", "Valid, 40% used")
    window.commands["clear_baseline"].trigger()
    qtbot.waitUntil(summary.saving.isHidden)


def test_comparing_names_the_flow_that_differs(window, panel, document, better):
    window.commands["compare"].trigger()
    dialog = window.findChild(CompareDialog)
    assert dialog.verdict.text().startswith("Option 1 costs 40 m less than Current layout")
    assert dialog.flows.topLevelItemCount() == 1
    row = dialog.flows.topLevelItem(0)
    assert [row.text(i) for i in range(5)] == ["Press", "Paint", "120 m", "80 m", "-40 m"]
    dialog.right.use.click()
    assert document.project.layout == better


def test_the_costliest_flow_lights_up_its_pair(window, document):
    table = window.panes.costliest
    window.panes.reveal(table)
    first = table.topLevelItem(0)
    assert [first.text(i) for i in (0, 1, 4, 5, 6)] == ["Dock", "Press", "6 m", "180 m", "52.9%"]
    table.setCurrentItem(first)
    assert document.highlight == ("Dock", "Press")


def test_the_charts_follow_a_search(qtbot, window, puppet, shop, better):
    from flpdesigner.gui.deciding.plots import Charts

    window.panes.load_charts()
    window.panes.reveal(window.panes.charts)
    charts = window.findChild(Charts)
    window.commands["optimise"].trigger()
    puppet.find(shop, shop.layout)
    qtbot.waitUntil(lambda: len(charts.progress.curve.getData()[1]) == 2)
    low, high = charts.progress.viewRange()[1]
    assert low < 0.34 < 0.343 < high < 0.35
    puppet.find(shop, better)
    qtbot.waitUntil(lambda: list(charts.progress.curve.getData()[1]) == [0.34, 0.34, 0.3, 0.3])
    qtbot.waitUntil(lambda: list(charts.flows.points.getData()[1]) == [6, 4, 4])
    assert list(charts.flows.points.getData()[0]) == [30, 20, 10]
    window.commands["rows"].trigger()
    qtbot.waitUntil(lambda: len(charts.progress.curve.getData()[1]) == 0)
    assert not charts.progress.getAxis("left").style["showValues"]


def test_a_stale_layout_is_marked_and_explained(qtbot, window, document, shop):
    summary, problems = window.panes.summary, window.panes.problems
    document.edit("Move", shop.with_layout(shop.layout.with_rects({"Store": Rect(0, 3, 6, 4)})))
    qtbot.waitUntil(lambda: summary.status.text() == "Out of date: 1 problem")
    summary.why.click()
    assert problems.list.item(0).text() == "Dock and Store overlap"
    problems.list.setCurrentRow(0)
    assert document.highlight == ("Dock", "Store")
    document.undo_stack.undo()
    qtbot.waitUntil(lambda: problems.list.item(0).text() == "No problems.")


def test_too_small_a_floor_is_explained_at_once_and_mended(qtbot, window, document, shop):
    problems = window.panes.problems
    window.panes.reveal(problems)
    document.edit("Shrink", replace(shop, facility=Facility(9, 9)))
    qtbot.waitUntil(problems.headline.isVisible)
    assert problems.headline.message.text() == document.conflict.message
    problems.headline.buttons[0].click()
    assert document.conflict is None
