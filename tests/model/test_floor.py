from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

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
    Underlay,
    check,
    is_valid,
)
from flpdesigner.model.drawing_place import DrawingPlace
from flpdesigner.model.floor import (
    fitted_place,
    floor_balance,
    shrink_to_layout,
    with_rows,
    with_suggested_floor,
)

PLANT = Project(
    facility=Facility(30, 20),
    departments=(Department("A", 24, fixed=Rect(5, 3, 6, 4)), Department("B", 16)),
    flows=(Flow("A", "B", 2),),
    occupied=(Region(11, 0, 2, 20, "Wall"), Region(12, 18, 4, 4, "Stairs")),
    layout={"A": Rect(5, 3, 6, 4), "B": Rect(13, 3, 4, 4)},
    underlay=Underlay(lines=(((5, 3), (6, 3)),)),
)
LINE = Project(
    rows=Rows(2, 2),
    facility=Facility(10, 4),
    departments=(Department("A", length=3, fixed=Rect(1, 2, 3, 2)), Department("B", length=4)),
    occupied=(Region(8, 0.5, 1, 1),),
    layout={"A": Rect(1, 2, 3, 2), "B": Rect(2, 0, 4, 2)},
)


def test_the_balance_counts_occupied_floor_once_and_only_indoors():
    assert floor_balance(PLANT) == (40, 40 + 6, 600)


def test_the_balance_of_rows_is_in_lengths():
    assert floor_balance(LINE) == (7, 1, 20)
    assert floor_balance(replace(LINE, facility=None)).floor is None


def test_shrinking_moves_everything_together():
    shrunk = shrink_to_layout(PLANT)
    assert shrunk.facility == Facility(12, 4)
    assert shrunk.occupied == (Region(6, 0, 2, 4, "Wall"),)
    assert shrunk.underlay.lines == (((0, 0), (1, 0)),)
    assert check(shrunk) == check(PLANT)


def test_shrinking_a_hall_keeps_its_rows():
    shrunk = shrink_to_layout(LINE)
    assert shrunk.facility == Facility(5, 4)
    assert check(shrunk).valid


def test_a_suggested_floor_holds_the_pins_and_regions():
    assert with_suggested_floor(PLANT).facility == Facility(16, 22)


def test_machines_keep_their_rows_when_the_pitch_changes():
    wider = with_rows(LINE, Rows(3, 5))
    assert (wider.pins["A"], wider.facility) == (Rect(1, 5, 3, 5), Facility(10, 15))
    assert check(wider).valid


def test_a_row_with_a_pin_cannot_be_removed():
    with pytest.raises(InputError, match="A is pinned in row 2"):
        with_rows(LINE, Rows(1, 2))


@given(area=st.floats(9, 100), most=st.floats(1, 4), side=st.floats(0, 3))
def test_a_fitted_place_is_valid_and_keeps_to_its_walls(area, most, side):
    department = Department("A", area, max_aspect=most, min_side=side)
    walls = Rule("on_wall", "A", wall="east"), Rule("on_wall", "A", wall="south")
    project = Project(facility=Facility(30, 20), departments=(department,), rules=walls)
    assert is_valid(project, {"A": fitted_place(project, department, Rect(20, 0, 10, 2))})


def test_shrinking_keeps_the_floor_where_it_lies_in_its_drawing():
    project = Project(
        facility=Facility(30, 20),
        departments=(Department("Store", area=40),),
        layout={"Store": Rect(2, 3, 8, 5)},
        drawing=DrawingPlace("mm", 1000, 500, 700, 90),
    )
    assert project.drawing.to_drawing(2, 3) == pytest.approx((-2500, 2700))
    assert shrink_to_layout(project).drawing.to_drawing(0, 0) == pytest.approx((-2500, 2700))
