from dataclasses import replace

from flpdesigner import Department, Entrance, Facility, Flow, Project, load, save, solve
from flpdesigner.model.edits import remove_departments, rename_departments, switch_mode
from flpdesigner.model.products import Product

GATED = Project(
    facility=Facility(9, 9),
    departments=[Department(name, 4) for name in "ABC"],
    entrances=[Entrance("Gate", 0, 3)],
    flows=[Flow("A", "B", 1), Flow("Gate", "A", 2), Flow("B", "C", 3), Flow("C", "Gate", 4)],
    products=[Product("Pump", ("Gate", "A", "C", "Gate"), 10)],
)


def test_rows_leave_the_entrances_out_and_blocks_get_them_back_from_the_file(tmp_path):
    rows = switch_mode(GATED)
    assert [flow.amount for flow in rows.flows] == [1, 3]
    assert rows.products[0].route == ("A", "C")
    assert solve(rows, iterations=1, threads=1).layout
    save(rows, tmp_path / "rows.flp.json")
    back = switch_mode(load(tmp_path / "rows.flp.json"))
    assert (back.flows, back.products) == (GATED.flows, GATED.products)


def test_parked_flows_follow_the_edits_made_in_rows():
    rows = remove_departments(rename_departments(switch_mode(GATED), {"A": "Saw"}), ["C"])
    back = switch_mode(rows)
    assert back.flows == (Flow("Saw", "B", 1), Flow("Gate", "Saw", 2))
    assert back.products[0].route == ("Gate", "Saw", "Gate")


def test_a_route_changed_in_rows_keeps_its_way_in_and_out():
    rows = switch_mode(GATED)
    rows = replace(rows, products=(replace(rows.products[0], route=("B", "A")),))
    assert switch_mode(rows).products[0].route == ("Gate", "B", "A", "Gate")
