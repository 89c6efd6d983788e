from dataclasses import replace

import pytest

from flpdesigner import Aisle, Aisles, InputError, Layout, Rect, Region, Vehicle, figures
from flpdesigner.model.baseline import with_baseline
from tests.model.aisle_plants import DRIVEN, MAIN, RECTS, SHOP

CUT_OFF = {**RECTS, "Packing": Rect(0, 8.5, 8, 4.5)}


def test_routes_traffic_and_floor():
    found = figures(SHOP)
    assert [flow["distance"] for flow in found["flows"]] == [8, 17, 13]
    assert found["flows"][0]["route"] == [[0, 6.5], [4, 6.5], [4, 2.5]]
    assert [(s["length"], s["trips"]) for s in found["stretches"]] == [
        (4, 1),
        (7, 10),
        (2, 110),
        (3, 100),
    ]
    assert found["floor"] == {"departments": 92, "aisles": 60, "occupied": 0, "spare": 108}
    assert (found["baseline"], found["saving"], found["why_no_saving"]) == (None, None, None)
    with pytest.raises(InputError, match="no layout"):
        figures(SHOP.with_layout(None))


def test_the_floor_is_counted_once_and_only_inside_the_walls():
    regions = [Region(1, 1, 1, 1, kind="column"), Region(0, 10, 3, 3, kind="outside")]
    crossed = replace(
        SHOP,
        occupied=[*regions, Region(18, 0, 2, 2)],
        aisles=Aisles(3, [Aisle(8, 5, 3, 8, "y")]),
    )
    assert figures(crossed)["floor"] == {
        "departments": 92,
        "aisles": 75,
        "occupied": 4,
        "spare": 80,
    }


def test_hours_and_money_include_the_handling_and_the_cost_does_not():
    found = figures(replace(DRIVEN, vehicles=[*DRIVEN.vehicles, Vehicle("Idle", 1, 1)]))
    hours = (1478 / 2 + 111 * 40) / 3600
    expected = {"trips": 111, "distance": 1478, "hours": hours, "money": 36 * hours}
    assert found["vehicles"] == {"Forklift": pytest.approx(expected)}
    assert found["cost"] == pytest.approx(7.39)
    assert found["baseline"]["vehicles"]["Forklift"]["distance"] == 1578
    assert found["saving"] == {"cost": pytest.approx(0.5), "at_least": False}


def test_a_baseline_without_aisles_gives_no_saving():
    found = figures(replace(SHOP, baseline=Layout(CUT_OFF)))
    assert (found["saving"], found["why_no_saving"]) == (None, "the baseline has no aisles")


def test_a_flow_with_no_route_is_named_and_counted_direct():
    broken = Layout(CUT_OFF, [MAIN])
    found = figures(replace(SHOP, baseline=broken))
    assert found["baseline"]["no_route"] == [["Press", "Packing"]]
    assert found["saving"] == {"cost": 100 * (15.25 - 13), "at_least": True}
    found = figures(replace(SHOP, baseline=SHOP.layout), broken)
    assert (found["no_route"], found["saving"]) == ([["Press", "Packing"]], None)


def test_the_baseline_keeps_the_aisles_it_was_traced_with():
    traced = replace(SHOP, aisles=Aisles(3, [MAIN], automatic=False), layout=Layout(RECTS))
    traced = with_baseline(traced, traced.layout)
    # The second would be a short cut, but it runs through today's store.
    for redrawn in ((), (Aisle(0, 2, 10, 3, "x"), Aisle(7, 2, 3, 6, "y"))):
        project = replace(traced, aisles=Aisles(3, redrawn))
        assert figures(project)["baseline"]["cost"] == 1478
