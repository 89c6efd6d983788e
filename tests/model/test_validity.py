import random
from collections import Counter
from dataclasses import replace

import pytest

from flpdesigner.model import (
    Department,
    Facility,
    Flow,
    InputError,
    Project,
    Rect,
    Region,
    Rows,
    Rule,
    check,
    weight_matrix,
)

LAYOUT = {"A": Rect(0, 0, 4, 2), "B": Rect(5, 3, 3, 2)}
PROJECT = Project(
    facility=Facility(10, 6),
    departments=(Department("A", 8, max_aspect=2), Department("B", width=3, height=2)),
    flows=(Flow("A", "B", 2, unit_cost=3), Flow("B", "A", 4), Flow("A", "A", 9)),
    layout=LAYOUT,
)


def kinds(project=PROJECT, **rects):
    return [violation.kind for violation in check(project, LAYOUT | rects).violations]


def with_a(**limits):
    return replace(PROJECT, departments=(Department("A", 8, **limits), PROJECT.departments[1]))


@pytest.mark.parametrize(
    ("metric", "distance"), [("rectilinear", 7.5), ("horizontal", 4.5), ("euclidean", 29.25**0.5)]
)
def test_cost_is_weight_times_distance_between_centres(metric, distance):
    report = check(replace(PROJECT, metric=metric))
    assert report.valid
    assert report.cost == pytest.approx(10 * distance)


def test_weights_add_both_directions():
    assert weight_matrix(PROJECT).tolist() == [[0, 10], [10, 0]]


def test_shapes():
    assert kinds(A=Rect(0, 0, 4, 2.001)) == ["shape"]
    assert kinds(A=Rect(0, 0, 8, 1)) == ["shape"]
    assert kinds(with_a(min_aspect=2.1)) == ["shape"]
    assert kinds(with_a(min_side=2.1)) == ["shape"]
    assert kinds(with_a(min_aspect=2, min_side=2)) == []


def test_a_machine_turns_only_if_it_may():
    rigid = replace(PROJECT.departments[1], rotatable=False)
    turned = Rect(5, 3, 2, 3)
    assert kinds(B=turned) == []
    assert kinds(replace(PROJECT, departments=(PROJECT.departments[0], rigid)), B=turned) == [
        "shape"
    ]


def test_places():
    assert kinds(B=Rect(4, 0, 3, 2)) == []
    assert kinds(B=Rect(4 - 1e-6, 0, 3, 2)) == []
    assert kinds(B=Rect(3.999, 0, 3, 2)) == ["overlap"]
    assert kinds(B=Rect(7.1, 0, 3, 2)) == ["outside"]
    assert kinds(replace(PROJECT, clearance=1)) == []
    assert kinds(replace(PROJECT, clearance=1.1)) == ["overlap"]
    assert kinds(replace(PROJECT, occupied=(Region(3, 1, 2, 2),))) == ["occupied"]
    assert kinds(PROJECT.with_pins({"A": Rect(1, 0, 4, 2)})) == ["moved"]


@pytest.mark.parametrize(
    ("kept", "broken"),
    [
        (Rule("left_of", "A", "B"), Rule("left_of", "B", "A")),
        (Rule("below", "A", "B"), Rule("below", "B", "A")),
        (Rule("apart", "A", "B", gap=1), Rule("apart", "A", "B", gap=1.1)),
        (Rule("on_wall", "A", wall="west"), Rule("on_wall", "A", wall="east")),
        (Rule("on_wall", "A", wall="south"), Rule("on_wall", "B", wall="north")),
    ],
)
def test_rules(kept, broken):
    report = check(replace(PROJECT, rules=(kept, broken)))
    assert [violation.rule for violation in report.violations] == [broken]


def test_a_layout_must_place_exactly_the_departments():
    report = check(PROJECT, {"A": LAYOUT["A"], "C": LAYOUT["B"]})
    assert [(v.kind, v.departments) for v in report.violations] == [
        ("missing", ("B",)),
        ("unknown", ("C",)),
    ]
    with pytest.raises(InputError, match="no layout yet"):
        check(PROJECT.with_layout(None))


def test_in_rows_the_clearance_applies_within_a_row():
    project = replace(PROJECT, facility=None, rows=Rows(2, pitch=2), clearance=1)
    assert kinds(project, B=Rect(0, 2, 3, 2)) == []
    assert kinds(project, B=Rect(4.5, 0, 3, 2)) == ["overlap"]
    assert kinds(project, B=Rect(5, 1, 3, 2)) == ["shape"]
    assert kinds(project, B=Rect(5, 4, 3, 2)) == ["shape"]


def borderline_project(rng):
    """Whole numbers make edges meet, and nudges fall on either side of the tolerance."""
    rows = rng.choice([None, Rows(3, pitch=2)])

    def nudged(value):
        return value + rng.choices([0, 3e-7, -3e-7, 1e-4, -1e-4], [40, 2, 2, 1, 1])[0]

    departments, layout = [], {}
    for name in "ABC":
        width, height = rng.randint(1, 3), 2 if rows else rng.randint(1, 3)
        rect = Rect(rng.randint(0, 9), 2 * rng.randint(0, 2), width, height)
        limit = rng.choice([{"max_aspect": 2}, {"min_aspect": 1.5}, {"min_side": 2}, {}, {}])
        department = rng.choice(
            [
                Department(name, width * height, **limit),
                Department(name, width=width, height=height, rotatable=False),
                Department(name, width=height, height=width, length=width),
            ]
        )
        departments.append(replace(department, fixed=rng.choice([None, rect])))
        layout[name] = Rect(*map(nudged, (rect.x, rect.y, width, height)))
    rules = [Rule("left_of", "A", "B"), Rule("below", "B", "C"), Rule("apart", "A", "C", gap=2)]
    rules += [Rule("on_wall", "A", wall=wall) for wall in ("west", "east", "south", "north")]
    return Project(
        metric=rng.choice(["rectilinear", "euclidean", "horizontal"]),
        clearance=rng.choice([0, 1]),
        facility=None if rows and rng.random() < 0.5 else Facility(11, 6),
        rows=rows,
        departments=departments,
        flows=[Flow(*rng.sample("ABC", 2), rng.random(), rng.randint(1, 3)) for _ in range(3)],
        occupied=[Region(5, 2, 1, 2)] * rng.randint(0, 1),
        rules=rng.sample(rules, rng.randint(0, 1)),
        layout=layout,
    )


def test_an_independent_checker_agrees_on_random_layouts(judge):
    rng, seen = random.Random(1), Counter()
    for _ in range(600):
        project = borderline_project(rng)
        report, (cost, faults) = check(project), judge(project)
        assert len(report.violations) == len(faults), project
        assert report.cost == pytest.approx(cost, rel=1e-12)
        seen.update({violation.kind for violation in report.violations} or {"valid"})
    assert len(seen) == 7
    assert min(seen.values()) > 15
