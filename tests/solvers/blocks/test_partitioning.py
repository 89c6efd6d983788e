import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flpdesigner import load, solve
from flpdesigner.model import Department, Facility, Project, check, is_valid
from flpdesigner.solvers.blocks.partitioning.annealing import matrix_shape, new_partition
from flpdesigner.solvers.blocks.partitioning.cuts import DUMMY, METHOD_A, METHOD_B, METHOD_C, decode
from flpdesigner.solvers.blocks.problem import to_layout, to_problem
from tests.solvers.tight_plants import tight_plant

METHODS = "partition-a", "partition-b", "partition-c"


def test_the_matrix_follows_the_floors_proportions():
    assert matrix_shape(9, np.array([10.0, 8.0])) == (4, 4)
    assert matrix_shape(8, np.array([4.0, 2.0])) == (5, 2)


def test_method_a_takes_the_direction_that_breaks_fewer_limits():
    departments = [
        Department(name, area, max_aspect=1) for name, area in zip("ABC", (4, 1, 1), strict=True)
    ]
    project = Project(facility=Facility(3, 2), departments=departments)
    problem = to_problem(project)
    partition = new_partition(problem, METHOD_A, np.random.default_rng(0))
    partition.matrix[:] = DUMMY
    partition.matrix[0, 0], partition.matrix[1, 0], partition.matrix[1, 1] = 0, 1, 2
    assert decode(partition) == 0
    assert to_layout(project, problem, partition.cells)["C"].centre == pytest.approx((2.5, 1.5))


@settings(max_examples=40)
@given(st.integers(0, 10**6))
def test_cells_tile_the_floor_and_b_and_c_break_no_more_than_a(seed):
    project = load("kim-kim-9")
    problem, broken = to_problem(project), {}
    for method in (METHOD_A, METHOD_B, METHOD_C):
        partition = new_partition(problem, method, np.random.default_rng(seed))
        broken[method] = decode(partition)
        faults = check(project, to_layout(project, problem, partition.cells)).violations
        assert len(faults) == broken[method]
        assert all("aspect" in fault.message for fault in faults)
    assert max(broken[METHOD_B], broken[METHOD_C]) <= broken[METHOD_A]


@pytest.mark.parametrize("method", METHODS)
def test_the_papers_example_on_any_number_of_threads(method):
    project = load("kim-kim-9")
    one, two = (solve(project, method=method, iterations=2, threads=k) for k in (1, 2))
    assert is_valid(project, one.layout)
    assert one.layout == two.layout


@pytest.mark.parametrize("seed", range(3))
def test_every_constraint_is_honoured(seed):
    project = tight_plant(seed, 1 + 4 * seed, 0.2, fill=0.75)
    assert is_valid(project, solve(project, method="partition-c", iterations=2).layout)


def test_a_plant_with_spare_floor_pins_and_obstacles():
    project = load("hospital")
    assert is_valid(project, solve(project, method="partition-b", iterations=1).layout)
