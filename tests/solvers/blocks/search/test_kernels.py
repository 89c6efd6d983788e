import copy
from functools import partial

import numpy as np
import pytest

from flpdesigner.solvers.blocks.problem import cost_of, to_boxes, to_problem
from flpdesigner.solvers.blocks.search.hopping.energy import Softness, energy, new_springs, state_of
from flpdesigner.solvers.blocks.search.jobs import random_boxes
from flpdesigner.solvers.blocks.search.slicing.annealing import Best, TreeStage, anneal
from flpdesigner.solvers.blocks.search.slicing.run import cells_for, tree_for
from flpdesigner.solvers.blocks.search.slicing.tree import NO_FOCUS, apply_move, propose
from flpdesigner.solvers.blocks.shaping.program import Anchors
from flpdesigner.solvers.compiled.random_numbers import new_stream
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.waiting import wait_for_kernels
from tests.solvers.planted import planted_project, ruled_project

PLAIN = {"pins": 0, "regions": 0, "rules": 0, "machines": 0}


def annealed(project, stage):
    wait_for_kernels(Run(project), "search")
    problem = to_problem(project)
    boxes = to_boxes(project, problem, project.layout)
    best, stream = Best(np.full(2, np.inf), boxes * 0), new_stream(np.random.default_rng(0))
    anneal(problem, tree_for(problem, boxes), cells_for(problem, spread=1), best, stream, stage)
    return problem, boxes, best


def test_a_slicing_layout_is_read_exactly():
    _, boxes, best = annealed(planted_project(20, 0, seed=1, **PLAIN), TreeStage(0, 0.01, 1.0))
    assert best.boxes == pytest.approx(boxes)


def test_summed_changes_of_cost_equal_the_cost():
    problem, boxes, best = annealed(
        planted_project(20, 0, 1, **PLAIN), TreeStage(20_000, 0.01, 0.2)
    )
    assert best.score[0] == 0
    assert best.score[1] == pytest.approx(cost_of(problem, best.boxes), rel=1e-4)
    assert best.score[1] < cost_of(problem, boxes)


def test_summed_changes_include_flows_to_entrances():
    problem, _, best = annealed(ruled_project(12, 0.1, 1, pins=0), TreeStage(5000, 0.01, 0.2))
    assert best.score[1] == pytest.approx(cost_of(problem, best.boxes), rel=1e-4)


@pytest.mark.filterwarnings("ignore:overflow")  # The stream wrap around, here in plain Python.
def test_every_move_on_a_tree_is_undone_exactly():
    problem, rng = to_problem(planted_project(9, 0, seed=2, **PLAIN)), np.random.default_rng(0)
    tree = tree_for(problem, random_boxes(problem, rng))
    stream = new_stream(rng).view(np.uint64)
    for _ in range(300):
        before, (move, _) = copy.deepcopy(tree), propose(tree, stream, NO_FOCUS)
        apply_move(tree, apply_move(tree, move))
        for part in ("children", "parent", "axis", "area"):
            assert getattr(tree, part) == pytest.approx(getattr(before, part))
        apply_move(tree, move)


@pytest.mark.parametrize("metric", range(3))
@pytest.mark.parametrize("plant", [planted_project, partial(ruled_project, column_spacing=4)])
def test_the_gradient_of_the_soft_energy_matches_differences(plant, metric):
    problem = to_problem(plant(7, 0.1, seed=3, clearance=0.5))._replace(metric=metric)
    rng = np.random.default_rng(metric)
    springs = new_springs(problem, Anchors(random_boxes(problem, rng), rng.random(problem.n)))
    state = state_of(problem, springs, random_boxes(problem, rng))
    step = rng.normal(size=state.shape) * ~problem.fixed
    state += 0.1 * step
    gradient, scratch = np.zeros_like(state), np.zeros_like(state)

    def level(at, into):
        return sum(energy(problem, springs, Softness(20.0, 0.3), at, into))

    level(state, gradient)
    difference = (level(state + 1e-7 * step, scratch) - level(state - 1e-7 * step, scratch)) / 2e-7
    assert (gradient * step).sum() == pytest.approx(difference, rel=1e-5)
