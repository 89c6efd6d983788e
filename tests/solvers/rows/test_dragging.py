from dataclasses import replace

import numpy as np

from flpdesigner.model import Facility, Layout, Rect, Region, Rule, is_valid, layout_cost
from flpdesigner.solvers import solve
from flpdesigner.solvers.rows.dragging import RowDrag
from tests.solvers.rows.problems import machines, tiny_problem

PLANT = machines([2, 2, 2, 3, 3], [("AB", 1), ("BC", 1), ("DE", 1)], facility=Facility(12, 2))


def placed(**spots):
    return Layout(
        (name, Rect(x, row, PLANT.department(name).length, 1)) for name, (x, row) in spots.items()
    )


LAYOUT = placed(A=(2, 0), B=(4, 0), C=(6, 0), D=(2, 1), E=(5, 1))


def drag(name, x, y, project=PLANT, layout=LAYOUT):
    wanted = Rect(x, y, project.department(name).length, 1)
    moved = RowDrag(project, layout, [name]).move({name: wanted})
    assert is_valid(project.with_pins({name: None}), moved)
    return moved


def test_a_machine_goes_to_a_free_spot_in_the_nearest_row():
    assert drag("A", 9, 0.7) == LAYOUT.with_rects(placed(A=(9, 1)))


def test_neighbours_give_way_on_both_sides():
    assert drag("A", 4, 1) == LAYOUT.with_rects(placed(D=(1, 1), A=(4, 1), E=(6, 1)))


def test_a_machine_stops_short_where_its_neighbour_meets_the_wall():
    moved = drag("A", 2.8, 1)
    assert (moved["D"].x, moved["A"].x, moved["E"].x) == (0, 3, 5)


def test_a_jammed_neighbour_hops_over_rather_than_keep_a_machine_far_off():
    moved = drag("A", 1, 1, layout=LAYOUT.with_rects(placed(D=(0, 1))))
    assert (moved["A"].x, moved["D"].x, moved["E"].x) == (1, 3, 6)


def test_a_long_machine_can_take_the_place_at_the_wall():
    layout = LAYOUT.with_rects(placed(A=(0, 0)))
    assert drag("D", -1, 0, layout=layout)["D"] == Rect(0, 0, 3, 1)


def test_a_full_row_takes_a_machine_in_exchange():
    project = machines([3, 3, 3, 3], facility=Facility(6, 2))
    layout = Layout({name: Rect(i % 2 * 3, i // 2, 3, 1) for i, name in enumerate("ABCD")})
    moved = drag("A", 3, 1, project, layout)
    assert (moved["A"], moved["D"]) == (layout["D"], layout["A"])


def test_a_machine_lands_beside_a_region_or_a_pin():
    project = replace(PLANT, occupied=[Region(8, 0, 1, 1)]).with_pins({"E": LAYOUT["E"]})
    assert drag("A", 8, 0, project)["A"].x == 9
    assert drag("A", 6.5, 1, project)["A"].x == 8


def test_a_lock_carries_the_other_machine_along():
    moved = drag("A", 6, 0, replace(PLANT, rules=[Rule("left_of", "A", "E")]))
    assert (moved["A"].x, moved["E"].x) == (6, 8)


def test_a_pinned_machine_can_be_dragged_again():
    assert drag("A", 9, 0, PLANT.with_pins({"A": LAYOUT["A"]}))["A"].x == 9


def test_a_stale_layout_is_mended():
    assert drag("A", 9, 0, layout=placed(A=(2, 0), B=(4, 0), C=(4.5, 0)))["A"].x == 9


def test_moving_back_restores_the_layout():
    gesture = RowDrag(PLANT, LAYOUT, ["A"])
    assert gesture.move({"A": Rect(4, 1, 2, 1)}) != LAYOUT
    assert gesture.move({"A": LAYOUT["A"]}) == LAYOUT


def test_several_machines_move_together():
    wanted = placed(A=(4, 1), B=(6, 1))
    moved = RowDrag(PLANT, LAYOUT, ["A", "B"]).move(wanted)
    assert moved == LAYOUT.with_rects(wanted).with_rects(placed(D=(1, 1), E=(8, 1)))


def test_settling_keeps_the_dragged_machine_and_lowers_the_cost():
    gesture = RowDrag(PLANT, LAYOUT, ["C"])
    moved = gesture.move({"C": Rect(10, 0, 2, 1)})
    settled = gesture.settle()
    assert settled["C"] == moved["C"]
    assert layout_cost(PLANT, settled) < layout_cost(PLANT, moved)


def test_an_impossible_project_gives_no_layout():
    gesture = RowDrag(replace(PLANT, facility=Facility(4, 2)), LAYOUT, ["A"])
    assert gesture.move({"A": LAYOUT["A"]}) is None
    assert gesture.settle() is None


def test_every_move_is_valid_under_any_constraints():
    for seed in range(40):
        project, random = tiny_problem(seed, constrained=True), np.random.default_rng(seed)
        if layout := solve(project, iterations=1, threads=1).layout:
            names = ["A", "B"][: 1 + seed % 2]
            gesture = RowDrag(project, layout, names)
            for dx, dy in random.uniform(-4, 4, (10, 2)):
                moved = gesture.move({name: layout[name].moved(dx, dy) for name in names})
                assert is_valid(project.with_pins(dict.fromkeys(names)), moved), seed
