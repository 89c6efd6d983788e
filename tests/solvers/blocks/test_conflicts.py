import subprocess
import sys
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flpdesigner.model import (
    Department,
    Entrance,
    Facility,
    Project,
    Rect,
    Region,
    Rule,
    Zone,
    is_valid,
)
from flpdesigner.solvers import find_conflict
from tests.solvers.planted import with_site_rules
from tests.solvers.tight_plants import tight_plant


def plant(*departments, **site):
    return Project(facility=Facility(10, 10), unit="m", departments=departments, **site)


def square(name, side, at=None):
    return Department(name, width=side, height=side, fixed=at and Rect(*at, side, side))


def left(a, b):
    return Rule("left_of", a, b)


def wall(name, side):
    return Rule("on_wall", name, wall=side)


ABC = square("A", 2), square("B", 2), square("C", 2)
LARGE = square("A", 4), square("B", 4), square("C", 4)
CRANE = {"zones": [Zone("Crane", 0, 0, 5, 5), Zone("Slab", 8, 8, 9, 9), Zone("Yard", 20, 0, 9, 9)]}
GRID = [Region(x, y, 0.5, 0.5, kind="column") for x in range(1, 10) for y in range(1, 10)]


def within(name, zone):
    return Rule("within", name, zone=zone)


# The project, words of the message, the departments concerned, and words of the remedy.
CASES = {
    "area": (plant(Department("A", 70), Department("B", 40)), "110 m²", "", "Enlarge the floor"),
    "area beside overlapping regions": (
        plant(Department("A", 71), occupied=[Region(-5, 0, 7, 10), Region(1, 0, 2, 10)]),
        "only 70 m² outside the occupied",
        "",
        "Enlarge the floor",
    ),
    "area with clearance": (
        plant(*(Department(name, 24) for name in "ABCD"), clearance=1),
        "clearance of 1 m",
        "",
        "Enlarge the floor",
    ),
    "limits": (
        plant(Department("A", 16, min_side=3, min_aspect=4)),
        "at most 2 m",
        "A",
        "least side of A to 2 m",
    ),
    "too long": (plant(Department("A", width=12, height=1)), "does not fit", "A", "10 × 12 m"),
    "not rotatable": (
        replace(
            plant(Department("A", width=2, height=12, rotatable=False)), facility=Facility(20, 5)
        ),
        "not to be turned",
        "A",
        "Let A be turned",
    ),
    "no space between regions": (
        plant(Department("A", 25, max_aspect=1), occupied=[Region(4, 4, 2, 2)]),
        "none of the spaces",
        "A",
        "aspect of 1.57",
    ),
    "pins overlap": (
        plant(square("A", 4, (0, 0)), square("B", 4, (3, 3))),
        "overlap",
        "AB",
        "Unpin",
    ),
    "pin outside": (plant(square("A", 4, (8, 0))), "leaves the floor", "A", "Unpin A"),
    "pin of the wrong size": (
        plant(Department("A", 9, fixed=Rect(0, 0, 2, 2))),
        "has area 4",
        "A",
        "Unpin A",
    ),
    "pins break a rule": (
        plant(square("A", 2, (5, 0)), square("B", 2, (0, 0)), rules=[left("A", "B")]),
        "break the rule",
        "AB",
        "A left of B",
    ),
    "cycle": (
        plant(*ABC, rules=[left("A", "B"), left("B", "C"), left("C", "A")]),
        "cycle",
        "ABC",
        "A left of B",
    ),
    "chain": (
        plant(*LARGE, rules=[Rule("below", "A", "B"), Rule("below", "B", "C")]),
        "needs at least 12 m between the south wall and the north wall",
        "ABC",
        "A below B",
    ),
    "chain from a pin": (
        plant(square("A", 2, (7, 0)), square("B", 2), rules=[left("A", "B")]),
        "between the pinned A and the east wall, where there is room for 1 m",
        "AB",
        "A left of B",
    ),
    "lock beyond a wall": (
        plant(*ABC, rules=[wall("B", "west"), left("A", "B")]),
        "beyond a wall",
        "AB",
        "B on the west wall",
    ),
    "opposite walls": (
        plant(*ABC, rules=[wall("A", "south"), wall("A", "north")]),
        "cannot touch both",
        "A",
        "south wall",
    ),
    "one corner for two": (
        plant(*ABC, rules=[wall(name, side) for name in "AB" for side in ("north", "east")]),
        "north-east corner",
        "AB",
        "A on the north wall",
    ),
    "crowded wall": (
        plant(*LARGE, rules=[wall(name, "west") for name in "ABC"]),
        "12 m of the west wall",
        "ABC",
        "A on the west wall",
    ),
    "blocked wall": (
        plant(*ABC, occupied=[Region(0, 9, 10, 1)], rules=[wall("A", "north")]),
        "longest free stretch is 0 m",
        "A",
        "A on the north wall",
    ),
    "gap": (plant(*ABC, rules=[Rule("apart", "A", "B", gap=7)]), "at most 6 m", "AB", "only 6 m"),
    "two large squares": (plant(square("A", 6), square("B", 6)), "neither", "AB", "12 × 10 m"),
    "a machine among columns": (
        plant(square("A", 2), occupied=GRID),
        "the columns leave",
        "A",
        "Enlarge",
    ),
    "nearer than the clearance": (
        plant(*ABC, clearance=1, rules=[Rule("near", "A", "B", 0.5)]),
        "clearance",
        "AB",
        "Allow 1 m",
    ),
    "too long a touch": (
        plant(*ABC, rules=[Rule("touch", "A", "B", length=3)]),
        "at most 2 m",
        "AB",
        "only 2 m",
    ),
    "zone beyond the walls": (
        plant(*ABC, **CRANE, rules=[within("A", "Yard")]),
        "not on the floor",
        "A",
        "Yard",
    ),
    "small zone": (
        plant(*LARGE, **CRANE, rules=[within("A", "Slab")]),
        "Slab of 2 × 2 m",
        "A",
        "Slab",
    ),
    "full zone": (
        plant(*LARGE, **CRANE, rules=[within(name, "Crane") for name in "AB"]),
        "25 m² free, but 32 m²",
        "AB",
        "A within Crane",
    ),
    "touching across the hall": (
        plant(
            *ABC,
            **CRANE,
            rules=[
                within("A", "Crane"),
                left("C", "B"),
                within("B", "Slab"),
                Rule("touch", "A", "B", length=1),
            ],
        ),
        "cannot all hold",
        "AB",
        "A within Crane",
    ),
    "touching and apart": (
        plant(*ABC, rules=[Rule("apart", "B", "A", 1), Rule("touch", "A", "B", length=1)]),
        "cannot all hold",
        "AB",
        "at least 1",
    ),
    "near a gate in the far wall": (
        plant(
            *ABC,
            entrances=[Entrance("Gate", 10, 5)],
            rules=[wall("A", "west"), Rule("near", "A", "Gate", 7)],
        ),
        "“A at most 7 from Gate”",
        "A",
        "west wall",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_a_conflict_is_explained_and_its_remedy_mends_it(case):
    project, words, names, remedy = CASES[case]
    conflict = find_conflict(project)
    assert words in conflict.message
    assert sorted(conflict.departments) == list(names)
    assert set(conflict.rules) <= set(project.rules)
    assert remedy in conflict.remedy.text
    assert find_conflict(conflict.remedy.project) is None


def test_the_remedy_removes_the_one_rule_that_all_cycles_share():
    rules = [left("A", "B"), left("B", "C"), left("A", "C"), left("C", "A")]
    mended = find_conflict(plant(*ABC, rules=rules)).remedy.project
    assert mended.rules == tuple(rules[:3])


def test_clearance_may_be_kept_across_a_locked_axis():
    departments = Department("A", width=5, height=2), Department("B", width=5, height=2)
    rigid = (replace(d, rotatable=False) for d in departments)
    project = plant(*rigid, clearance=1, rules=[left("A", "B")])
    assert is_valid(project, {"A": Rect(0, 0, 5, 2), "B": Rect(5, 5, 5, 2)})
    assert find_conflict(project) is None


@settings(max_examples=250)
@given(st.integers(0, 10**6), st.integers(1, 12), st.sampled_from([0, 0.2, 1]), st.booleans())
def test_a_project_with_a_layout_is_never_rejected(seed, count, strictness, full):
    project = tight_plant(seed, count, strictness, fill=1 if full else 0.8)
    assert is_valid(project, project.layout)
    assert find_conflict(project) is None


@settings(max_examples=60)
@given(st.integers(0, 10**6), st.integers(2, 9), st.booleans())
def test_site_rules_that_a_layout_keeps_are_never_rejected(seed, count, full):
    project = tight_plant(seed, count, 0.2, fill=1 if full else 0.8)
    spacing = project.facility.width / 5
    assert find_conflict(with_site_rules(project, seed, rules=6, column_spacing=spacing)) is None


def test_columns_do_not_count_against_areas():
    assert find_conflict(plant(Department("A", 100), occupied=GRID)) is None


@settings(max_examples=100)
@given(st.integers(0, 10**6), st.integers(1, 8), st.floats(0.5, 0.99))
def test_remedies_lead_out_of_any_conflict(seed, count, shrink):
    project = tight_plant(seed, count, 0.2)
    floor = project.facility
    project = replace(project, facility=Facility(floor.width * shrink, floor.height))
    for _ in range(40):
        if (conflict := find_conflict(project)) is None:
            return
        project = conflict.remedy.project
    pytest.fail(conflict.message)


def test_no_heavy_library_is_loaded():
    code = (
        "import sys, flpdesigner.solvers.blocks.conflicts;"
        "sys.exit(any(name in sys.modules for name in ('scipy', 'numba', 'cvxpy')))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
