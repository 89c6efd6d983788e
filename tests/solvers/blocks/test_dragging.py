import math
import random

import pytest

from flpdesigner.model import Department, Facility, Layout, Project, Rect, Region, check
from flpdesigner.solvers.dragging import start_drag
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.waiting import wait_for_kernels
from tests.solvers.planted import planted_project


def drag_of(project, name):
    for group in ("shaping", "search"):
        wait_for_kernels(Run(project), group)
    return start_drag(project, project.layout, [name])


def squares(floor, occupied=()):
    return Project(
        facility=floor,
        occupied=occupied,
        departments=[Department(name, width=2, height=2) for name in "ABC"],
        layout={name: Rect(2 * i, 0, 2, 2) for i, name in enumerate("ABC")},
    )


def test_only_those_in_the_way_move():
    project = squares(Facility(10, 2))
    layout = drag_of(project, "B").move({"B": Rect(2.5, 0, 2, 2)})
    assert layout["B"] == Rect(2.5, 0, 2, 2)
    assert [layout[name].x for name in "AC"] == pytest.approx([0, 4.5], abs=1e-6)


def test_on_a_full_floor_it_lands_in_the_nearest_possible_place():
    layout = drag_of(squares(Facility(6, 2)), "A").move({"A": Rect(3.6, 0, 2, 2)})
    assert layout["A"].x == pytest.approx(4, abs=1e-6)


def test_it_stops_beside_an_occupied_region():
    project = squares(Facility(12, 2), [Region(9, 0, 3, 2)])
    assert drag_of(project, "C").move({"C": Rect(8, 0, 2, 2)})["C"].x == pytest.approx(7, abs=1e-6)


def test_a_stale_layout_is_mended_on_the_way():
    project = squares(Facility(10, 4))
    project = project.with_layout(Layout((name, Rect(1, 1, 2, 2)) for name in "ABC"))
    assert check(project, drag_of(project, "A").move({"A": Rect(0, 0, 2, 2)})).valid


@pytest.mark.parametrize(("count", "spare"), [(12, 0), (15, 0.05), (25, 0.3), (90, 0.3)])
def test_every_picture_is_valid_and_dragging_back_restores_the_layout(count, spare):
    project, rng = planted_project(count, spare, seed=count), random.Random(count)
    name, floor = project.names[-1], project.facility
    drag, home = drag_of(project, name), project.layout[name]
    for _ in range(6):
        wanted = Rect(
            rng.random() * floor.width, rng.random() * floor.height, home.width, home.height
        )
        dropped = drag.move({name: wanted})
        assert check(project, dropped).valid
    settled = check(project.with_pins({name: dropped[name]}), drag.settle())
    assert settled.valid
    assert settled.cost <= check(project, dropped).cost * (1 + 1e-6)
    back = drag.move({name: home})
    assert max(math.dist(back[n].centre, project.layout[n].centre) for n in back) < 1e-4
