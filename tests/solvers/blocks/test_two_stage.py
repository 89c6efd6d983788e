import math
import threading
from dataclasses import replace

import pytest

from flpdesigner import load, solve
from flpdesigner.io.bundled import examples
from flpdesigner.model import (
    Circle,
    Department,
    Facility,
    Flow,
    InputError,
    Project,
    Rect,
    Relation,
    RelativePositions,
    Rule,
    is_valid,
)
from flpdesigner.solvers import CirclesMoved, Improved, Settings
from flpdesigner.solvers.blocks.shaping import sdp
from flpdesigner.solvers.blocks.steps import shape_rectangles
from tests.solvers.tight_plants import tight_plant

METHODS = "two-stage", "bpl"
BLOCK_EXAMPLES = [name for name in examples() if not (load(name).rows or load(name).aisles)]


def solve_until(project, method, cost=math.inf):
    """Stops at the first layout that is cheap enough."""
    cancel = threading.Event()

    def watch(event):
        if isinstance(event, Improved) and event.cost <= cost:
            cancel.set()

    return solve(project, method=method, iterations=600, progress=watch, cancel=cancel)


def three_squares(floor_width, **more):
    return Project(
        facility=Facility(floor_width, 4),
        departments=[Department(name, 4, max_aspect=1) for name in "ABC"],
        flows=[Flow("A", "B", 1), Flow("B", "C", 1)],
        **more,
    )


IN_A_ROW = RelativePositions.from_circles(
    "ABC", {name: Circle(1 + i, 2 + i / 10, 1.1) for i, name in enumerate("ABC")}
)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", BLOCK_EXAMPLES)
def test_every_example_gets_a_valid_layout(name, method):
    project = load(name)
    assert is_valid(project, solve_until(project, method).layout)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(4))
def test_every_constraint_and_metric_is_honoured(seed, method):
    project = tight_plant(seed, 8, 0.2, fill=0.75)
    assert is_valid(project, solve_until(project, method).layout)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("pin", [None, Rect(1, 1, 2, 2)])
def test_one_department(pin, method):
    project = Project(facility=Facility(5, 5), departments=[Department("A", 4, fixed=pin)])
    assert solve(project, method=method, iterations=20).status == "optimal"


def test_a_seed_gives_one_layout_and_one_relaxation_is_shown():
    project, events = load("anjos-vannelli-9"), []
    first = solve(project, method="two-stage", iterations=25, threads=1, progress=events.append)
    assert solve(project, method="two-stage", iterations=25, threads=2).layout == first.layout
    kinds = [type(event) for event in events]
    assert kinds[0] is CirclesMoved
    assert CirclesMoved not in kinds[kinds.index(Improved) :]


def test_the_layout_of_two_stage_is_the_sdps(monkeypatch):
    solve_sdp = sdp.solve_sdp

    def raised(*arguments):
        variables, duals = solve_sdp(*arguments)
        variables[1, :3] = 1.25  # Scaled by the departments' side of 2.
        return variables, duals

    monkeypatch.setattr(sdp, "solve_sdp", raised)
    layout = shape_rectangles(three_squares(6), IN_A_ROW).layout
    assert [rect.y for rect in layout.values()] == pytest.approx([1.5] * 3)


@pytest.mark.parametrize("method", METHODS)
def test_the_papers_cost_on_o9(shared, judge, method):
    project = load(shared / "benchmarks" / "block" / "O9.flp.json")
    result = solve_until(project, method, cost=260)
    cost, faults = judge(project.with_layout(result.layout))
    assert not faults
    assert cost <= 260


@pytest.mark.parametrize("stage", ["sdp", "bpl"])
def test_relations_that_fit_are_kept(stage):
    project = replace(three_squares(6), facility=Facility(6, 2))
    result = shape_rectangles(project, IN_A_ROW, settings=Settings(second_stage=stage))
    assert [rect.x for rect in result.layout.values()] == pytest.approx([0, 2, 4], abs=1e-5)
    assert not result.notices


def test_relations_that_do_not_fit_are_repaired_around_the_locks():
    result = shape_rectangles(three_squares(5, rules=[Rule("left_of", "A", "B")]), IN_A_ROW)
    assert result.layout["A"].right <= result.layout["B"].x + 1e-5
    assert "changed to make them fit" in result.notices[0]


def test_a_chain_that_only_the_solver_can_see_is_named():
    # Each lock is possible alone, but A and B cannot be thin enough while C lies above them.
    rules = [Rule("left_of", "A", "B"), Rule("below", "A", "C"), Rule("below", "B", "C")]
    departments = Department("A", 6), Department("B", 6), Department("C", width=2, height=2)
    project = Project(facility=Facility(4, 4.5), departments=departments, rules=rules)
    result = shape_rectangles(project, IN_A_ROW)
    assert result.status == "no_layout"
    assert "too long by" in result.conflict.message
    assert len(result.conflict.departments) == 2
    assert shape_rectangles(result.conflict.remedy.project, IN_A_ROW).conflict != result.conflict


def test_unlocked_relations_that_form_cycles_are_repaired():
    project = tight_plant(0, 7, 0, fill=0.5)
    names = project.names
    cycles = {(names[i], names[(i + k) % 7]): Relation.LEFT_OF for i in range(7) for k in (1, 2, 4)}
    relations = RelativePositions.from_layout(names, project.layout).with_relations(cycles)
    assert is_valid(project, shape_rectangles(project, relations).layout)


def test_a_cycle_of_locks_is_named():
    rules = [Rule("below", a, b) for a, b in ("AB", "BC", "CA")]
    assert "cycle" in shape_rectangles(three_squares(6, rules=rules), IN_A_ROW).conflict.message


def test_relations_of_other_departments_are_refused():
    with pytest.raises(InputError, match="other departments"):
        shape_rectangles(load("hospital"), IN_A_ROW)
