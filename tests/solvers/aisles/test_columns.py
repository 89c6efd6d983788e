from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flpdesigner import (
    Aisle,
    Aisles,
    Department,
    Entrance,
    Facility,
    Flow,
    Layout,
    Project,
    Rect,
    Region,
    check,
    solve,
)
from flpdesigner.solvers.aisles.columns import shut_in
from flpdesigner.solvers.aisles.looks import clutter
from flpdesigner.solvers.aisles.site import to_layout, to_plan, to_site
from flpdesigner.solvers.aisles.tidying import dressed, tidied

# An aisle from the gate, with the two doors at x = 3 and x = 9.
ROW = Project(
    facility=Facility(16, 10),
    aisles=Aisles(2, [Aisle(0, 0, 16, 2, "x")], automatic=False),
    entrances=[Entrance("Gate", 0, 1)],
    departments=[Department(name, area=36, max_aspect=1.1) for name in "AB"],
    flows=[Flow("Gate", "A", 10), Flow("A", "B", 5)],
    layout=Layout({"A": Rect(0, 2, 6, 6), "B": Rect(6, 2, 6, 6)}, ()),
)


def with_column(x, y):
    return replace(ROW, occupied=[Region(x, y, 0.4, 0.4, kind="column")])


def arrays_of(project):
    site = to_site(project)
    return site, to_plan(project, site, project.layout)


@settings(max_examples=40, deadline=None)
@given(st.integers(0, 110), st.integers(20, 28))
def test_the_search_and_the_checker_agree_on_who_is_shut_in(x, y):
    project = with_column(x / 10, y / 10)
    names = [project.names[each.department] for each in shut_in(*arrays_of(project))]
    assert names == [warning.departments[0] for warning in check(project).warnings]


def test_the_finish_moves_a_door_off_its_column_by_no_more_than_it_must():
    project = with_column(8.4, 2)
    site, plan = arrays_of(project)
    finished = tidied(site, plan)
    assert check(project, to_layout(project, site, finished.plan)).warnings
    clear = dressed(site, finished)
    report = check(project, to_layout(project, site, clear))
    assert report.valid
    assert not report.warnings
    assert to_layout(project, site, clear)["B"].centre[0] == pytest.approx(9.8, abs=0.01)
    assert clutter(site, clear) < clutter(site, finished.plan)


def test_the_search_leaves_no_door_on_a_column():
    project = with_column(8.4, 2).with_layout(None)
    layout = solve(project, iterations=3, threads=1).layout
    assert not check(project, layout).warnings
