import json
from dataclasses import replace

import pytest
from hypothesis import given, settings

from flpdesigner.io.project.file import format_project
from flpdesigner.model import Department, Facility, InputError, Project, Rule
from flpdesigner.model.edits import (
    lock_relations,
    remove_departments,
    rename_departments,
    suggest_facility,
    switch_mode,
    unlock_relations,
)
from tests import strategies

few = settings(max_examples=15)
THREE = Project(facility=Facility(9, 9), departments=[Department(name, 4) for name in "ABC"])


def with_plain_names(project):
    """Names that nothing else in a project's text looks like."""
    return rename_departments(project, {n: f"@department {i}" for i, n in enumerate(project.names)})


@few
@given(strategies.projects())
def test_renaming_reaches_every_mention(project):
    plain = with_plain_names(project)
    assert rename_departments(plain, dict(zip(plain.names, project.names, strict=True))) == project
    renamed = rename_departments(plain, {"@department 0": "New"})
    assert format_project(renamed) == format_project(plain).replace("@department 0", "New")


@few
@given(strategies.projects())
def test_removing_takes_every_mention_and_nothing_else(project):
    plain = with_plain_names(project)
    gone, *others = plain.names
    smaller = remove_departments(plain, [gone])
    assert json.dumps(gone) not in format_project(smaller)
    assert list(smaller.names) == others
    assert list(smaller.flows) == [f for f in plain.flows if gone not in (f.source, f.target)]
    assert list(smaller.rules) == [rule for rule in plain.rules if gone not in rule.names]


def test_names_can_be_swapped_but_not_merged():
    assert rename_departments(THREE, {"A": "B", "B": "A"}).names == ("B", "A", "C")
    with pytest.raises(InputError, match="both called 'B'"):
        rename_departments(THREE, {"A": "B"})


@few
@given(strategies.projects())
def test_switching_mode_and_back_loses_nothing(project):
    other = switch_mode(project)
    back = switch_mode(other)
    assert (other.rows is None) != (project.rows is None)
    assert replace(back, departments=project.departments, parked=project.parked) == project
    assert back.pins == project.pins
    for before, after in zip(project.departments, back.departments, strict=True):
        if project.rows:
            assert after.row_length(project.rows.pitch) == before.row_length(project.rows.pitch)
        else:
            assert after == before


def test_a_lock_replaces_the_lock_of_its_pair_only():
    apart, other = Rule("apart", "A", "B", gap=1), Rule("below", "A", "C")
    project = replace(THREE, rules=(Rule("left_of", "A", "B"), apart, other))
    locked = lock_relations(project, [Rule("below", "B", "A")])
    assert locked.rules == (apart, other, Rule("below", "B", "A"))
    assert unlock_relations(locked, [("A", "B")]).rules == (apart, other)


@pytest.mark.parametrize("scale", [0.01, 1, 1000])
def test_a_suggested_floor_has_some_room_to_spare_in_any_unit(scale):
    floor = suggest_facility([Department(str(i), 30 * scale**2) for i in range(10)])
    assert 0.65 < 300 * scale**2 / (floor.width * floor.height) <= 0.8


def test_a_suggested_floor_holds_the_longest_machine():
    floor = suggest_facility([Department("Line", width=40, height=1, rotatable=False)])
    assert floor.width >= 40
