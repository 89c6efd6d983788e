from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flpdesigner import Department, Service
from flpdesigner.solvers.aisles.site import to_site
from flpdesigner.solvers.buildings.fits import at_doorstep, fits_into, free_rectangles
from tests.solvers.buildings.small_buildings import wing, with_departments

SIDE = 5
SPANS = list(combinations(range(SIDE + 1), 2))
BOXES = [(west, south, east, north) for (west, east), (south, north) in product(SPANS, SPANS)]


def overlap(a, b):
    return all(a[k] < b[k + 2] and b[k] < a[k + 2] for k in (0, 1))


def holds(a, b):
    return all(a[k] <= b[k] and b[k + 2] <= a[k + 2] for k in (0, 1))


@settings(max_examples=50)
@given(st.lists(st.sampled_from(BOXES), max_size=4), st.integers(1, 2))
def test_the_free_rectangles_are_those_that_trying_all_finds(obstacles, least_side):
    empty = [
        box
        for box in BOXES
        if min(box[2] - box[0], box[3] - box[1]) >= least_side
        and not any(overlap(box, obstacle) for obstacle in obstacles)
    ]
    maximal = [a for a in empty if not any(b != a and holds(b, a) for b in empty)]
    found = free_rectangles(
        np.array([[0.0, 0, SIDE, SIDE]]), np.array(obstacles, float), least_side
    )
    assert sorted(map(tuple, found.tolist())) == sorted(maximal)


def site_with(**department):
    return to_site(with_departments(wing(), Department("A", **department)))


@pytest.mark.parametrize(
    ("department", "fits"),
    [
        ({"area": 18, "max_aspect": 2}, True),
        ({"area": 18, "max_aspect": 1.9}, False),
        ({"area": 18.1}, False),
        ({"area": 12, "min_side": 3.1}, False),
        ({"width": 3, "height": 6}, True),
        ({"width": 3, "height": 6, "rotatable": False}, False),
        ({"width": 3, "height": 5, "service": Service(north=1)}, True),
        ({"width": 3, "height": 5, "service": Service(east=0.5)}, False),
    ],
)
def test_what_fits_a_room_of_6_by_3(department, fits):
    site = site_with(**department)
    assert fits_into(site, np.array([[6, 3]]) / site.unit)[0] == fits


def against_the_first_doorway(**department):
    """The room reaches from (0, 0) to (5.8, 7), and the doorway's middle is at (3, 7)."""
    site = site_with(**department)
    stop = np.abs(site.given[:2].T * site.unit - (3, 7)).sum(axis=1).argmin()
    legs, plan = at_doorstep(site, stop, np.array([[0, 0, 5.8, 7]]) / site.unit)
    return legs[0] * site.unit, plan[:4, 0] * site.unit


def test_a_department_spreads_along_the_wall_while_it_stays_centred_on_the_doorway():
    leg, box = against_the_first_doorway(area=28, max_aspect=3)
    assert (leg, *box) == pytest.approx((2.5, 0.2, 2, 5.8, 7))


def test_a_machine_turns_its_long_side_to_the_doorway():
    leg, box = against_the_first_doorway(width=2, height=4)
    assert (leg, *box) == pytest.approx((1, 1, 5, 5, 7))


def test_one_that_is_too_large_has_no_place_there():
    assert against_the_first_doorway(area=41)[0] == np.inf
