import math
from dataclasses import FrozenInstanceError, replace

import pytest

from flpdesigner.model import Department, Facility, Flow, InputError, Project, Rect, Rows, Rule

PROJECT = Project(
    facility=Facility(9, 9), departments=(Department("Saw", 4), Department("Oven", 9))
)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Department(" ", 1), "needs a name"),
        (lambda: Department("A"), "needs an area"),
        (lambda: Department("A", 0), "the area of 'A' must be above 0"),
        (lambda: Department("A", math.nan), "the area of 'A' must be a number"),
        (lambda: Department("A", 4, width=2), "not both"),
        (lambda: Department("A", 4, max_aspect=2, min_aspect=3), "max_aspect of 'A' must be at"),
        (lambda: Department("A", 4, colour="red"), "must look like #"),
        (lambda: Flow("A", "B", -1), "must be at least 0"),
        (lambda: Rect(0, math.inf, 1, 1), "y must be a number"),
        (lambda: Rows(0), "number of rows must be at least 1"),
        (lambda: Rule("apart", "A", "B"), "needs 'gap'"),
        (lambda: Rule("on_wall", "A", "B", wall="west"), "takes no 'b'"),
        (lambda: Rule("below", "A", "A"), "names 'A' twice"),
        (lambda: replace(PROJECT, facility=None), "needs a 'facility' or 'rows'"),
        (lambda: replace(PROJECT, unit="yd"), "the unit must be one of"),
        (lambda: replace(PROJECT, flows=[Flow("Saw", "oven", 1)]), "did you mean 'Oven'"),
        (lambda: replace(PROJECT, rules=[Rule("below", "Saw", "Kiln")]), "rule 1 names an unknown"),
        (lambda: replace(PROJECT, departments=PROJECT.departments * 2), "both called 'Saw'"),
        (lambda: replace(PROJECT, departments=[Department("A", length=2)]), "'A' needs an area"),
        (lambda: replace(PROJECT, departments=PROJECT.departments * 501), "the limit is 1,000"),
    ],
)
def test_a_project_that_makes_no_sense_cannot_be_made(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_a_project_does_not_change_with_what_it_was_made_from():
    flows, layout = [Flow("Saw", "Oven", 1)], {"Saw": Rect(0, 0, 2, 2)}
    project = replace(PROJECT, flows=flows, layout=layout)
    flows.clear()
    layout.clear()
    assert (len(project.flows), len(project.layout)) == (1, 1)
    with pytest.raises(FrozenInstanceError):
        project.clearance = 1


def test_pins_are_set_and_freed_on_a_copy():
    pinned = PROJECT.with_pins({"Saw": Rect(0, 0, 2, 2)})
    assert (list(pinned.pins), list(PROJECT.pins)) == (["Saw"], [])
    assert pinned.with_pins({"Saw": None}) == PROJECT


def test_the_length_in_a_row_is_the_length_else_the_width_else_the_area_over_the_pitch():
    assert Department("A", width=5, height=1, length=7).row_length(2) == 7
    assert Department("A", width=5, height=1).row_length(2) == 5
    assert Department("A", area=12).row_length(2) == 6
