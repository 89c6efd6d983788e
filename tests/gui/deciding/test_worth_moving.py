import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF, Qt

from flpdesigner import MoveCurve, Moves, Rect
from flpdesigner.gui.deciding.worth_moving import WorthMoving
from flpdesigner.model.figures import Figures
from flpdesigner.model.move_curve import points_of, with_curve


@pytest.fixture
def today(shop):
    departments = tuple(replace(d, move_cost=500) for d in shop.departments)
    return replace(shop, departments=departments, baseline=shop.layout)


@pytest.fixture
def closer(shop):
    """Costs 300, with Paint moved."""
    return shop.layout.with_rects({"Paint": Rect(6, 4, 6, 4)})


@pytest.fixture
def panel(window, today):
    window.document.open(today)
    window.panes.load_charts()
    window.panes.reveal(window.panes.moves)
    return window.findChild(WorthMoving)


def click_point(qtbot, chart, x, y):
    place = chart.mapFromScene(chart.getViewBox().mapViewToScene(QPointF(x, y)))
    qtbot.mouseClick(chart.viewport(), Qt.MouseButton.LeftButton, pos=place)


def test_a_point_can_be_shown_while_the_search_goes_on(
    qtbot, monkeypatch, window, panel, today, closer
):
    points = tuple(points_of(today, [Figures(today, today.layout), Figures(today, closer)]))

    def search(project, *, progress, cancel: threading.Event, **_):
        progress(curve := MoveCurve(with_curve(project, points), points))
        cancel.wait()
        return curve

    monkeypatch.setattr("flpdesigner.gui.solving.controller.worth_moving", search)
    window.commands["worth_moving"].trigger()
    qtbot.waitUntil(lambda: len(panel.chart.curve) == 2)
    panel.chart.grab()  # Painting settles where the points lie.
    click_point(qtbot, panel.chart, 1, 100 * points[1].share)
    assert window.document.project.layout == closer
    assert window.solving.task
    qtbot.mouseClick(panel.limits.ask, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: not window.solving.task and panel.list.topLevelItemCount() == 1)
    assert panel.headline.text() == "1 department moves, for 500; saves 40 m (11.8%)."
    assert [each.layout for each in window.document.project.alternatives] == [today.layout, closer]


def test_limits_are_typed_and_raised_for_a_point_beyond_them(qtbot, window, panel, today, closer):
    document = window.document
    document.open(
        with_curve(today, points_of(today, [Figures(today, today.layout), Figures(today, closer)]))
    )
    for field, text in ((panel.limits.most, "0"), (panel.limits.budget, "900")):
        qtbot.keyClicks(field, text)
        qtbot.keyClick(field, Qt.Key.Key_Return)
    assert document.project.moves == Moves(0, 900)
    qtbot.waitUntil(lambda: len(panel.chart.curve) == 2)
    qtbot.keyClick(panel.chart, Qt.Key.Key_Right)
    assert (document.project.layout, document.project.moves) == (closer, Moves(1, 900))
    qtbot.waitUntil(lambda: "1 moved, of at most 1" in window.panes.summary.moves.text())


def test_a_rough_baseline_is_named_and_straightened(qtbot, window, panel, today):
    rough = today.baseline.with_rects({"Paint": Rect(11.98, 0, 6, 4)})
    window.document.open(replace(today, baseline=rough))
    qtbot.waitUntil(lambda: "Press and Paint overlap" in panel.limits.remark.text())
    qtbot.mouseClick(panel.limits.straighten, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: not panel.limits.straighten.isVisible(), timeout=120_000)
    assert window.document.project.baseline["Paint"].x == pytest.approx(12)


def test_without_a_baseline_it_says_what_is_needed(qtbot, window, panel, shop):
    window.document.open(shop)
    window.commands["worth_moving"].trigger()
    qtbot.waitUntil(lambda: "Set as Baseline" in panel.limits.remark.text())
    assert not (window.solving.task or panel.limits.ask.isEnabled())
