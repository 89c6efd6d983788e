import math

import pytest

from flpdesigner.model import Facility, Rect, Region, Rule
from flpdesigner.solvers import solve
from flpdesigner.solvers.rows.conflicts import find_row_conflict
from tests.solvers.rows.problems import brute_force, machines, tiny_problem

HALL = Facility(10, 2)
CASES = {
    "a length of 12, and the hall has 10": machines([6, 6, 6], facility=HALL),
    "a length of 11.5,": machines([11.5, 1], facility=HALL),
    "a length of 10.5,": machines([5, 5, 5, 5], facility=HALL, clearance=0.5),
    "a length of 13,": machines([7, 7], facility=HALL, occupied=[Region(4, 0, 2, 2)]),
    "one row takes 1": machines([1], facility=Facility(10, 0.5)),
    "has no east wall": machines([1], rules=[Rule("on_wall", "A", wall="east")]),
    "the rows end at 2 and that wall is at 2.5": machines(
        [1], facility=Facility(9, 2.5), rules=[Rule("on_wall", "A", wall="north")]
    ),
    "A is not in a row": machines([1]).with_pins({"A": Rect(0, 0.5, 1, 1)}),
    "A and B overlap": machines([2, 2]).with_pins({"A": Rect(0, 0, 2, 1), "B": Rect(1, 0, 2, 1)}),
    "form a cycle": machines([1, 1], rules=[Rule("left_of", "A", "B"), Rule("left_of", "B", "A")]),
    "need a hall 12 long: A left of B": machines(
        [6, 6], facility=HALL, rules=[Rule("left_of", "A", "B")]
    ),
    "A below B; B below C": machines(
        [1, 1, 1], rules=[Rule("below", "A", "B"), Rule("below", "B", "C")]
    ),
    "with B pinned": machines([3, 3], rules=[Rule("left_of", "A", "B")]).with_pins(
        {"B": Rect(1, 0, 3, 1)}
    ),
    "Only one machine of each row": machines(
        [1, 1, 1], rules=[Rule("on_wall", name, wall="west") for name in "ABC"]
    ),
}


@pytest.mark.parametrize("words", CASES)
def test_a_conflict_is_explained_and_its_remedy_works(words):
    conflict = solve(CASES[words], iterations=1).conflict
    assert words in conflict.message
    assert solve(conflict.remedy.project, iterations=1).layout


def test_a_problem_with_a_layout_is_never_called_impossible():
    problems = [tiny_problem(seed, constrained=True) for seed in range(100, 220)]
    refused = [project for project in problems if find_row_conflict(project)]
    assert len(refused) > 10
    assert all(brute_force(project) == math.inf for project in refused)
