from dataclasses import replace

import pytest

from flpdesigner import Aisle, Aisles, Department, Door, Entrance, Facility, Rect, Region, solve
from flpdesigner.solvers import find_conflict
from tests.model.aisle_plants import MAIN, SHOP
from tests.solvers.aisles.planted import plant_with_aisles

DRAWN = replace(SHOP, aisles=Aisles(3, [MAIN]))
INLET = Department("Press", width=4, height=3, doors=[Door("south", use="in")])
CASES = {
    "Too little floor is left for the aisles": replace(
        SHOP, facility=Facility(10, 9.5), entrances=(), flows=()
    ),
    "reach the entrance Gate: Store is pinned in the way": SHOP.with_pins(
        {"Store": Rect(0, 4, 8, 5)}
    ),
    "reach the south door of Press: it is off the floor or too near a wall": SHOP.with_pins(
        {"Press": Rect(10, 1, 4, 3)}
    ),
    "aisle at y = 6.5 runs through the column at 9, 6": replace(
        DRAWN, occupied=[Region(9, 6, 0.4, 0.4, kind="column")]
    ),
    "Store stands in the west–east aisle": DRAWN.with_pins({"Store": Rect(5, 4, 8, 5)}),
    "Press has no out door": replace(SHOP, departments=[*SHOP.departments[::2], INLET]),
    "No aisle reaches the entrance Gate, and the search may lay no others": replace(
        SHOP, aisles=Aisles(3, [Aisle(4, 5, 16, 3, "x")], automatic=False)
    ),
    "No aisle is drawn": replace(SHOP, aisles=Aisles(3, most=0), entrances=(), flows=()),
}


@pytest.mark.parametrize("words", CASES)
def test_the_cause_is_named_and_its_remedy_gives_a_layout(words):
    result = solve(CASES[words], iterations=10)
    assert words in result.conflict.message
    assert solve(result.conflict.remedy.project, iterations=10).layout


def test_an_entrance_in_a_corner():
    conflict = find_conflict(replace(SHOP, entrances=[Entrance("Gate", 0, 1)]))
    assert "Gate: it is off the floor or too near a wall. Move the entrance" in conflict.message


def test_a_search_that_fails_blames_the_floor():
    squares = [Department(name, width=5, height=5) for name in "ABCD"]
    project = replace(SHOP, facility=Facility(11, 11), departments=squares, flows=(), entrances=())
    conflict = solve(project, iterations=10).conflict
    assert "take 83% of the free floor, which leaves little for the aisles" in conflict.message
    assert solve(conflict.remedy.project, iterations=10).layout


@pytest.mark.parametrize("seed", range(12))
def test_a_plant_that_has_a_layout_has_no_conflict(seed):
    limits = {"spare": 0, "drawn": seed % 4, "most": True, "l_shaped": seed % 2}
    assert find_conflict(plant_with_aisles(9 + 3 * seed, seed, **limits)) is None
