"""Whatever the project, every method returns a layout that the checker accepts, or says why not."""

from dataclasses import replace

import pytest

from flpdesigner.model import Department, Facility, Flow, InputError, Project, Rect, check
from flpdesigner.model.edits import switch_mode
from flpdesigner.solvers import solve
from flpdesigner.solvers.methods import BLOCK_METHODS
from tests.solvers.tight_plants import tight_plant


def plant(areas, floor, flows=(), **limits):
    return Project(
        facility=Facility(*floor),
        departments=[Department(str(i), area=area, **limits) for i, area in enumerate(areas)],
        flows=[Flow(str(a), str(b), 1 + a) for a, b in flows],
    )


CORNER_CASES = {
    "one department": plant([6], (3, 2)),
    "no flows": plant([1, 2, 3, 4], (4, 4), max_aspect=3),
    "disconnected flows": plant([2] * 5, (4, 4), [(0, 1), (2, 3)], max_aspect=2),
    "a full floor": plant([4, 4, 2, 2], (4, 3), [(0, 1), (1, 2), (2, 3)], max_aspect=4),
    "areas far apart": plant([1e4, 1, 100, 1], (130, 110), [(0, 1), (1, 3), (2, 3)], max_aspect=3),
    "everything fixed": plant([4, 4], (4, 3), [(0, 1)]).with_pins(
        {"0": Rect(0, 0, 2, 2), "1": Rect(2, 1, 2, 2)}
    ),
}


@pytest.mark.parametrize("method", BLOCK_METHODS)
@pytest.mark.parametrize("case", CORNER_CASES)
def test_corner_cases_get_a_valid_layout(case, method):
    project = CORNER_CASES[case]
    result = solve(project, method=method, iterations=8)
    assert check(project, result.layout).valid
    assert result.cost == check(project, result.layout).cost


@pytest.mark.parametrize("case", CORNER_CASES)
def test_corner_cases_get_a_valid_layout_in_rows(case):
    project = switch_mode(CORNER_CASES[case])
    assert check(project, solve(project, iterations=3).layout).valid


@pytest.mark.parametrize("method", BLOCK_METHODS)
@pytest.mark.parametrize("seed", range(8))
def test_random_projects_get_a_valid_layout_or_a_reason(seed, method):
    project = tight_plant(seed, 2 + seed, strictness=0.3, fill=[1, 0.9, 0.6][seed % 3])
    if seed % 4 == 3:  # Now it may be impossible.
        project = replace(project, clearance=project.facility.width / 8)
    result = solve(project.with_layout(None), method=method, iterations=2, seed=seed)
    if result.layout:
        assert all(check(project, layout).valid for layout in (result.layout, *result.alternatives))
    else:
        assert result.status == "no_layout"
        assert len(result.conflict.message) > 20


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "milp"}, "the method for blocks must be one of auto"),
        ({"time_limit": 0}, "the time limit must be above 0"),
        ({"threads": 0}, "the number of threads must be at least 1"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(CORNER_CASES["no flows"], **arguments)
