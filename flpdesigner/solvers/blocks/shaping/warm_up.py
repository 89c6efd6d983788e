"""Calls every kernel of the second stage once."""

import numpy as np

from flpdesigner.model import Department, Facility, Flow, Project
from flpdesigner.solvers.blocks.problem import Problem, to_problem
from flpdesigner.solvers.blocks.shaping.shaper import Shaper
from flpdesigner.solvers.blocks.shaping.switching import improve


def tiny_problem() -> Problem:
    departments = tuple(Department(name, area=1, max_aspect=2) for name in "abcd")
    flows = (Flow("a", "b", 1), Flow("b", "c", 2))
    return to_problem(Project(facility=Facility(5, 2), departments=departments, flows=flows))


def warm_up() -> None:
    shaper = Shaper(tiny_problem())
    in_a_row = np.ones((4, 4))
    in_a_row[0] = np.arange(4) + 0.5
    improve(shaper, shaper.shape(in_a_row), solves=1)
