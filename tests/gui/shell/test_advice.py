"""The banner's advice on a first layout."""

from dataclasses import replace

from PySide6.QtWidgets import QToolButton

from flpdesigner import Entrance, Layout, Rect
from flpdesigner.solvers import Notice
from tests.gui.driving import wait_until_idle


def wait_for_banner(qtbot, window, words):
    banner = window.panes.banner
    qtbot.waitUntil(lambda: banner.isVisible() and words in banner.message.text())
    return banner


def test_one_click_limits_a_strip_and_searches_again(qtbot, window, document, shop, puppet):
    unlimited = [replace(d, max_aspect=None) for d in shop.departments]
    stripe = shop.layout.with_rects({"Store": Rect(0, 4, 16, 1.5)})
    document.edit("Stripe", replace(shop, departments=unlimited, layout=stripe))
    wait_for_banner(qtbot, window, "Store is a strip of 16 × 1.5 m")
    assert window.panes.problems.count == 1
    document.edit("Rename", replace(document.project, name="Later"))
    qtbot.wait(50)
    window.panes.banner.buttons[0].click()
    puppet.end(shop, shop.layout)
    wait_until_idle(qtbot, window)
    project = document.project
    assert (project.name, project.departments) == ("Later", shop.departments)
    assert (project.layout, window.panes.problems.count) == (shop.layout, 0)


def test_turning_aisles_on_asks_for_an_entrance_and_then_offers_aisles(qtbot, window, document):
    window.panes.site.aisles.switch.click()
    wait_for_banner(qtbot, window, "no entrance").buttons[0].click()
    assert window.panes.canvas.space.tool == "entrance"
    document.edit("Gate", replace(document.project, entrances=[Entrance("Gate", 0, 10)]))
    wait_for_banner(qtbot, window, "no aisles yet").findChild(QToolButton).click()
    document.edit("Rename", replace(document.project, name="Later"))
    qtbot.wait(50)
    assert window.panes.banner.isHidden()
    assert window.panes.canvas.space.tool == "select"


def test_without_flows_there_is_nothing_to_optimise(qtbot, window, document, shop, puppet):
    document.edit("No Flows", replace(shop, flows=(), layout=None))
    window.commands["optimise"].trigger()
    puppet.end(document.project, shop.layout, status="optimal")
    wait_for_banner(qtbot, window, "nothing to optimise").buttons[0].click()
    assert window.panes.flows.isVisible()


def test_a_mirror_image_neither_replaces_the_layout_nor_is_a_problem(qtbot, window, shop, puppet):
    mirrored = Layout((name, replace(r, x=20 - r.right)) for name, r in shop.layout.items())
    window.commands["optimise"].trigger()
    puppet.send(Notice("A relation was changed."))
    puppet.end(shop, mirrored)
    wait_until_idle(qtbot, window)
    project = window.document.project
    assert [project.layout, *(each.layout for each in project.alternatives)] == [shop.layout] * 2
    assert window.panes.problems.count == 0
