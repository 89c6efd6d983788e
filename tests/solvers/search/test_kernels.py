import copy

import numpy as np
import pytest

from flpdesigner.solvers.compiled.background import wait_for_kernels
from flpdesigner.solvers.compiled.dice import new_dice
from flpdesigner.solvers.problem import cost_of, to_boxes, to_problem
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.search.hopping.energy import Softness, energy, new_springs, state_of
from flpdesigner.solvers.search.jobs import random_boxes
from flpdesigner.solvers.search.slicing.annealing import Best, Stage, anneal
from flpdesigner.solvers.search.slicing.run import cells_for, tree_for
from flpdesigner.solvers.search.slicing.tree import NO_FOCUS, apply_move, propose
from flpdesigner.solvers.shaping.program import Anchors
from tests.solvers.planted import planted_project

PLAIN = {"pins": 0, "regions": 0, "rules": 0, "machines": 0}


def annealed(project, stage):
    wait_for_kernels(Run(project), "search")
    problem = to_problem(project)
    boxes = to_boxes(project, problem, project.layout)
    best, dice = Best(np.full(2, np.inf), boxes * 0), new_dice(np.random.default_rng(0))
    anneal(problem, tree_for(problem, boxes), cells_for(problem, spread=1), best, dice, stage)
    return problem, boxes, best


def test_a_slicing_layout_is_read_exactly():
    _, boxes, best = annealed(planted_project(20, 0, seed=1, **PLAIN), Stage(0, 0.01, 1.0))
    assert best.boxes == pytest.approx(boxes)


def test_summed_changes_of_cost_equal_the_cost():
    problem, boxes, best = annealed(planted_project(20, 0, 1, **PLAIN), Stage(20_000, 0.01, 0.2))
    assert best.score[0] == 0
    assert best.score[1] == pytest.approx(cost_of(problem, best.boxes), rel=1e-4)
    assert best.score[1] < cost_of(problem, boxes)


@pytest.mark.filterwarnings("ignore:overflow")  # The dice wrap around, here in plain Python.
def test_every_move_on_a_tree_is_undone_exactly():
    problem, rng = to_problem(planted_project(9, 0, seed=2, **PLAIN)), np.random.default_rng(0)
    tree = tree_for(problem, random_boxes(problem, rng))
    dice = new_dice(rng).view(np.uint64)
    for _ in range(300):
        before, (move, _) = copy.deepcopy(tree), propose(tree, dice, NO_FOCUS)
        apply_move(tree, apply_move(tree, move))
        for part in ("children", "parent", "axis", "area"):
            assert getattr(tree, part) == pytest.approx(getattr(before, part))
        apply_move(tree, move)


@pytest.mark.parametrize("metric", range(3))
def test_the_gradient_of_the_soft_energy_matches_differences(metric):
    problem = to_problem(planted_project(7, 0.1, seed=3, clearance=0.5))._replace(metric=metric)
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
