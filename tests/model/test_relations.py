import itertools
from dataclasses import replace

from hypothesis import given, settings

from flpdesigner.io import load
from flpdesigner.model import Circle, Rect, Relation, RelativePositions, Rule, check
from tests import strategies

CIRCLES = {"A": Circle(0, 0, 1), "B": Circle(3, 1, 1), "C": Circle(2, 2, 1)}


def test_the_larger_offset_decides_and_ties_go_to_vertical():
    assert RelativePositions.from_circles("ABC", CIRCLES).codes.tolist() == [
        [0, 11, 22],
        [12, 0, 22],
        [21, 21, 0],
    ]


def test_between_rectangles_the_gap_decides_and_not_the_centres():
    layout = {"Long": Rect(0, 0, 20, 1), "Small": Rect(18, 1, 1, 1)}
    relations = RelativePositions.from_layout(list(layout), layout)
    assert relations.relation("Long", "Small") == Relation.BELOW


@settings(max_examples=40)
@given(strategies.layouts("ABCD"))
def test_every_pair_has_opposite_relations(layout):
    layout = layout.with_rects({"D": layout["C"]})
    relations = RelativePositions.from_layout("ABCD", layout)
    for a, b in itertools.permutations("ABCD", 2):
        assert relations.relation(a, b) == relations.relation(b, a).opposite


def test_a_valid_layout_stays_valid_with_its_whole_matrix_locked():
    project = load("machine-shop")
    relations = RelativePositions.from_layout(project.names, project.baseline)
    locks = [
        relations.relation(a, b).as_rule(a, b) for a, b in itertools.combinations(project.names, 2)
    ]
    assert check(replace(project, rules=locks), project.baseline).valid


def test_locks_override_the_picture_on_a_copy():
    read = RelativePositions.from_circles("ABC", CIRCLES)
    locked = read.with_rules([Rule("below", "B", "A"), Rule("apart", "A", "C", gap=1)])
    assert locked.codes.tolist() == [[0, 21, 22], [22, 0, 22], [21, 21, 0]]
    assert read.relation("A", "B") == Relation.LEFT_OF
