"""Products and scenarios as the methods see them, and "Will it hold?"."""

import json
import threading
from dataclasses import replace
from itertools import pairwise, permutations

import pytest

import flpdesigner
from flpdesigner import (
    Aisles,
    Department,
    Facility,
    Flow,
    InputError,
    Moves,
    Product,
    Project,
    Rect,
    Rows,
    Scenario,
    Vehicle,
    solve,
    will_it_hold,
)
from flpdesigner.io.figures.headline import headline_value
from flpdesigner.io.figures.robustness import robustness_table, verdict
from flpdesigner.model.robustness import in_scenario
from flpdesigner.solvers.dragging import start_drag
from flpdesigner.solvers.methods import BLOCK_METHODS

CELLS = [(x, y) for x in range(3) for y in range(2)]
ROUTES = {"Pump": "ABCDEF", "Valve": "FCAEB", "Fan": "DAFBD"}
LOADS = {"Pump": 2, "Valve": 5, "Fan": 1}
VOLUMES = {
    "Pumps": {"Pump": 90, "Valve": 10, "Fan": 1},
    "Valves": {"Pump": 4, "Valve": 300, "Fan": 2},
    "Fans": {"Pump": 6, "Valve": 20, "Fan": 40},
}
WEIGHTS = {"Pumps": 2, "Valves": 1, "Fans": 1}


@pytest.fixture
def grid():
    """Six equal machines that fill a floor of 3 × 2."""
    return Project(
        facility=Facility(3, 2),
        departments=[Department(name, width=1, height=1) for name in "ABCDEF"],
        products=[Product(name, list(route), 1, LOADS[name]) for name, route in ROUTES.items()],
        scenarios=[Scenario(name, WEIGHTS[name], each) for name, each in VOLUMES.items()],
    )


def on_paper(places, scenario):
    if scenario is None:
        return sum(weight * on_paper(places, name) for name, weight in WEIGHTS.items()) / 4
    return sum(
        volume / LOADS[name] * sum(abs(p - q) for p, q in zip(places[a], places[b], strict=True))
        for name, volume in VOLUMES[scenario].items()
        for a, b in pairwise(ROUTES[name])
    )


def test_each_layout_is_the_best_of_all_arrangements_and_is_priced_in_every_scenario(grid):
    study = will_it_hold(grid, iterations=30, threads=1)
    every = [dict(zip("ABCDEF", cells, strict=True)) for cells in permutations(CELLS)]
    assert list(study.layouts) == [None, *VOLUMES]
    for target, layout in study.layouts.items():
        places = {name: rect.centre for name, rect in layout.items()}
        assert study.costs[target] == pytest.approx({s: on_paper(places, s) for s in study.layouts})
        assert study.costs[target][target] == pytest.approx(min(on_paper(p, target) for p in every))
    assert study.project.layout == study.layouts[None]

    table = robustness_table(study.project)
    assert table.header == ["Layout", "Pumps", "Valves", "Fans", "Mix", "Worst extra (%)"]
    name, *costs, worst = table.rows[0]
    assert name == "Best for the mix"
    assert costs == pytest.approx([study.costs[None][s] for s in (*VOLUMES, None)])
    extra = max(study.costs[None][s] / study.costs[s][s] - 1 for s in VOLUMES)
    assert worst == round(100 * extra, 1) > 0
    assert f"at most {extra:.1%} more" in verdict(study.project)


def as_listed(project):
    flows = [Flow(f.source, f.target, f.amount) for f in project.resulting_flows]
    return replace(project, flows=flows, products=(), scenarios=())


def in_order(project):
    return {name: Rect(x, y, 1, 1) for name, (x, y) in zip(project.names, CELLS, strict=True)}


@pytest.mark.parametrize(
    ("method", "changes"),
    [
        *((method, {}) for method in BLOCK_METHODS),
        ("auto", {"rows": Rows(1), "facility": None}),
        ("auto", {"aisles": Aisles(0.5), "facility": Facility(8, 6)}),
        ("auto", {"moves": Moves(most=2)}),
    ],
)
def test_every_method_takes_products_as_it_takes_their_flows(grid, method, changes):
    project = replace(grid, baseline=in_order(grid) if "moves" in changes else None, **changes)
    ours, listed = (
        solve(each, method=method, iterations=30 if project.aisles else 2, threads=1)
        for each in (project, as_listed(project))
    )
    assert ours.cost == pytest.approx(listed.cost)
    assert ours.cost > 0


def test_a_row_model_takes_products():
    machines = [Department(name, length=2) for name in "ABC"]
    project = Project(rows=Rows(1), departments=machines, products=[Product("P", [*"ACB"], 6, 2)])
    result = solve(project, method="milp", iterations=50, threads=1)
    assert (result.status, result.cost) == ("optimal", pytest.approx(12))


@pytest.mark.parametrize("rows", [None, Rows(2)])
def test_a_drop_settles_by_the_products_flows(grid, rows):
    project = replace(grid, rows=rows, facility=Facility(5, 2), layout=in_order(grid))
    settled = []
    for each in (project, as_listed(project), replace(project, products=(), scenarios=())):
        drag = start_drag(each, each.layout, ["A"])
        drag.move({"A": Rect(4, 1, 1, 1)})
        settled.append(flpdesigner.check(project, drag.settle()).cost)
    assert max(settled[:2]) < settled[2]


def test_the_table_is_in_the_headline_s_money_and_counts_a_scenario_s_own_flow(grid):
    project = replace(
        grid,
        vehicles=[Vehicle("Truck", speed=1, cost_per_hour=36, handling=20)],
        products=[replace(product, vehicle="Truck") for product in grid.products],
        flows=[Flow("A", "F", 7, vehicle="Truck", scenario="Fans")],
        layout=in_order(grid),
        currency="€",
    )
    table = robustness_table(project)
    views = [*(in_scenario(project, name) for name in VOLUMES), project]
    assert table.header[0] == "Layout (€)"
    assert table.rows[0][1:] == pytest.approx([headline_value(v, project.layout) for v in views])


def test_asking_again_replaces_the_layouts_and_never_does_worse(grid):
    first = will_it_hold(grid, iterations=10, threads=1)
    again = will_it_hold(first.project, iterations=1, seed=5, threads=1)
    assert len(again.project.alternatives) == 4
    assert all(again.costs[s][s] <= first.costs[s][s] for s in first.costs)


def test_a_stop_keeps_the_layouts_so_far(grid):
    cancel = threading.Event()
    study = will_it_hold(
        grid, iterations=2, threads=1, cancel=cancel, progress=lambda s: s.layouts and cancel.set()
    )
    assert list(study.layouts) == [None]
    assert verdict(study.project) == ""


def test_it_says_why_it_cannot_compare(grid):
    with pytest.raises(InputError, match="at least two scenarios"):
        will_it_hold(replace(grid, scenarios=grid.scenarios[:1]))
    study = will_it_hold(replace(grid, facility=Facility(2, 2)), iterations=1)
    assert study.conflict
    assert not study.layouts


def test_the_command_saves_the_layouts_and_shows_the_one_asked_for(grid, tmp_path, capsys):
    from flpdesigner.cli import main

    flpdesigner.save(grid, source := tmp_path / "grid.flp.json")
    output = tmp_path / "out.flp.json"
    flags = ["--iterations", "3", "--threads", "1", "--show", "Fans", "--json"]
    with pytest.raises(SystemExit, match="0"):
        main(["scenarios", str(source), "-o", str(output), *flags])
    layouts = json.loads(capsys.readouterr().out)["layouts"]
    assert [each["best_in"] for each in layouts] == [None, *VOLUMES]
    assert flpdesigner.check(flpdesigner.load(output)).cost == pytest.approx(layouts[-1]["cost"])
