import itertools
from dataclasses import replace

import numpy as np
import pytest

from flpdesigner.model import (
    Department,
    Entrance,
    Facility,
    Flow,
    Layout,
    Project,
    Rect,
    Rule,
    Zone,
    check,
)
from flpdesigner.solvers import solve
from flpdesigner.solvers.blocks.problem import WIDTH, X, Y, cost_of, to_boxes, to_problem
from flpdesigner.solvers.blocks.search.grid.run import anneal_grid
from flpdesigner.solvers.blocks.search.grid.terms import rule_terms
from flpdesigner.solvers.blocks.search.hopping.energy import Softness, energy, new_springs, state_of
from flpdesigner.solvers.blocks.search.hopping.tuning import TUNING
from flpdesigner.solvers.blocks.search.hopping.windows import window_at
from flpdesigner.solvers.blocks.search.jobs import random_boxes
from flpdesigner.solvers.blocks.search.slicing.annealing import TreeStage
from flpdesigner.solvers.blocks.search.slicing.bays import in_bays
from flpdesigner.solvers.blocks.shaping.program import NO_ANCHORS
from flpdesigner.solvers.pace import Pace
from tests.solvers.blocks.search.test_kernels import PLAIN, annealed
from tests.solvers.planted import large_project, planted_project, ruled_project


def lattice(columns, rows, **parts):
    """Unit squares that fill the floor, each with a flow to its neighbours in a lattice."""
    places = list(itertools.product(range(columns), range(rows)))
    pairs = [
        (a, b) for a, b in itertools.combinations(places, 2) if np.abs(np.subtract(a, b)).sum() == 1
    ]
    return Project(
        facility=Facility(columns, rows),
        departments=[Department(f"{x},{y}", area=1) for x, y in places],
        flows=[Flow(f"{a[0]},{a[1]}", f"{b[0]},{b[1]}", 1) for a, b in pairs],
        **parts,
    )


def with_all_flows(count):
    project, rng = planted_project(count, 0, seed=1, **PLAIN), np.random.default_rng(0)
    pairs = itertools.combinations(project.names, 2)
    return replace(project, flows=[Flow(a, b, rng.uniform(1, 9)) for a, b in pairs])


def ordered(project):
    """The best of three runs, since one may freeze with a fold in it."""
    problem, rng = to_problem(project), np.random.default_rng(0)
    runs = [anneal_grid(problem, random_boxes(problem, rng), Pace(0.02), rng) for _ in range(3)]
    boxes = min(runs, key=lambda boxes: cost_of(problem, boxes))
    return dict(zip(project.names, (boxes[:WIDTH].T * problem.unit).tolist(), strict=True))


def pinned_corner(project):
    first, *others = project.departments
    return replace(project, departments=[replace(first, fixed=Rect(0, 0, 1, 1)), *others])


def fed_at_the_corner(project):
    gate = Entrance("Gate", 0, 0)
    return replace(project, entrances=[gate], flows=[*project.flows, Flow("Gate", "0,0", 5)])


def ruled(*rules, **parts):
    return lambda project: replace(project, rules=rules, **parts)


@pytest.mark.parametrize(
    "anchored",
    [
        pinned_corner,
        fed_at_the_corner,
        ruled(Rule("on_wall", "0,0", wall="west"), Rule("on_wall", "3,3", wall="north")),
        ruled(Rule("left_of", "0,0", "5,0"), Rule("below", "2,0", "2,3")),
        ruled(Rule("within", "0,0", zone="Corner"), zones=[Zone("Corner", 0, 0, 2, 2)]),
    ],
)
def test_the_grid_finds_a_lattice_the_way_round_that_it_is_anchored(anchored):
    for name, centre in ordered(anchored(lattice(6, 4))).items():
        assert centre == pytest.approx([int(part) + 0.5 for part in name.split(",")])


def test_the_grid_keeps_partners_apart_where_a_rule_says_so():
    centres = ordered(lattice(6, 4, rules=[Rule("apart", "2,1", "3,1", gap=3)]))
    assert abs(centres["2,1"][X] - centres["3,1"][X]) >= 4


def test_a_valid_layout_misses_no_rule_of_the_grid_and_a_random_one_does():
    project = ruled_project(20, 0.1, seed=1)
    problem = to_problem(project)

    def shortfalls(boxes):
        centres = np.pad(boxes[:WIDTH], ((0, 0), (0, 1)))
        return [
            t.shortfall(centres[:, t.item] - centres[:, t.other])
            for t in rule_terms(problem, boxes)
        ]

    assert shortfalls(to_boxes(project, problem, project.layout)) == pytest.approx(
        [0] * 12, abs=1e-9
    )
    assert np.count_nonzero(shortfalls(random_boxes(problem, np.random.default_rng(0)))) > 8


def test_a_move_within_a_window_changes_its_energy_as_it_does_the_plants():
    project = ruled_project(64, 0.1, seed=2, column_spacing=7, clearance=0.5)
    problem, rng = to_problem(project), np.random.default_rng(0)
    before = to_boxes(project, problem, project.layout)
    firmness = new_springs(problem, NO_ANCHORS).firmness

    def level(part, boxes, order=slice(None)):
        springs = new_springs(part, NO_ANCHORS)
        springs.firmness[:] = firmness[order]
        state = state_of(part, springs, boxes)
        return sum(energy(part, springs, Softness(20.0, 0.3), state, np.zeros_like(state)))

    for middle in rng.random((12, 2)) * problem.floor:
        window, corner = window_at(problem, before, middle)
        assert window.problem.n == TUNING.window
        assert len(window.order) < len(problem.area)
        after, shift = before.copy(), np.append(corner, [0, 0])[:, None]
        after[:WIDTH, window.order[: TUNING.window]] += rng.uniform(-0.15, 0.15, (2, TUNING.window))
        old, new = (
            level(window.problem, window.inside(boxes - shift), window.order)
            for boxes in (before, after)
        )
        assert new - old == pytest.approx(level(problem, after) - level(problem, before))


def test_a_large_plant_ends_well_below_the_layout_that_it_was_cut_from():
    project = large_project(150, seed=1)
    result = solve(project.with_layout(None), iterations=150)
    assert check(project, result.layout).valid
    assert result.cost < 0.95 * check(project).cost


@pytest.mark.parametrize("project", [large_project(80, seed=2), with_all_flows(40)])
def test_the_layout_of_a_large_plant_does_not_depend_on_the_threads(project):
    one, many = (solve(project.with_layout(None), iterations=45, threads=n) for n in (1, 3))
    assert check(project, one.layout).valid
    assert one.layout == many.layout


@pytest.mark.parametrize(
    "change",
    [{"flows": []}, {"metric": "horizontal"}, {"facility": Facility(3000, 2000)}],
    ids=["no flows", "horizontal", "vast floor"],
)
def test_odd_large_plants_get_a_layout(change):
    project = replace(planted_project(70, 0.2, seed=1, rules=0), layout=None, **change)
    assert check(project, solve(project, iterations=15).layout).valid


def test_bays_tile_the_floor_in_the_order_of_the_centres():
    project = lattice(8, 8)
    problem, rng = to_problem(project), np.random.default_rng(1)
    boxes = random_boxes(problem, rng)
    cells = in_bays(problem, boxes, rng)
    axis = min((X, Y), key=lambda axis: len(set(cells[axis])))
    assert 4 <= len(set(cells[axis])) <= 7
    assert (np.diff(cells[axis, np.argsort(boxes[axis])]) >= 0).all()
    rects = {
        n: Rect(x - w / 2, y - h / 2, w, h)
        for n, (x, y, w, h) in zip(project.names, cells.T.tolist(), strict=True)
    }
    assert check(project, Layout(rects)).valid


def test_screened_swaps_gain_more_than_blind_moves_alone():
    project = planted_project(40, 0, seed=3, near=0, **PLAIN)
    problem, _, blind = annealed(project, TreeStage(1500, 1e-4, 0.2))
    _, _, screened = annealed(project, TreeStage(1500, 1e-4, 0.2, screened=0.5))
    assert screened.score[1] == pytest.approx(cost_of(problem, screened.boxes), rel=1e-4)
    assert screened.score[1] < blind.score[1]
