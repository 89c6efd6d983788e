from dataclasses import replace

import pytest

from flpdesigner import (
    Aisle,
    Aisles,
    Department,
    Entrance,
    Facility,
    Project,
    Region,
    check,
)
from flpdesigner.solvers.aisles.site import to_layout, to_site
from flpdesigner.solvers.buildings.packing import pack
from flpdesigner.solvers.buildings.part import Part
from flpdesigner.solvers.buildings.survey import Survey

# A stub of an aisle leads in, and two thin walls make it wind.
MAZE = Project(
    facility=Facility(30, 16),
    aisles=Aisles(2, [Aisle(0, 7, 4, 2, "x")]),
    entrances=[Entrance("Gate", 0, 8)],
    occupied=[Region(10, 0, 0.2, 12, "Wall"), Region(20, 4, 0.2, 12, "Wall")],
    departments=[Department(f"D{k}", area=12 + 2 * k, max_aspect=3) for k in range(8)],
)
MACHINES = [
    Department("Press", width=4, height=3),
    Department("Lathe", width=3, height=2, rotatable=False),
    Department("Tank", width=2, height=2, doors=()),
]


def packed(project):
    site = to_site(project)
    survey = Survey(project, site)
    part, no_trunk = Part(survey, site.given, [0]), site.given[:, :0]
    plan, left_over = pack(part, survey.rooms[0], no_trunk, survey.clearance)
    plan = part.furnishing(plan).put_into(survey, site.given)
    return to_layout(project, site, plan), [project.departments[i].name for i in left_over]


@pytest.mark.parametrize(
    "changes",
    [{}, {"clearance": 0.5}, {"departments": [*MAZE.departments[:5], *MACHINES]}],
    ids=["areas", "clearance", "machines"],
)
def test_packing_alone_gives_a_valid_layout_among_walls(changes):
    project = replace(MAZE, **changes)
    layout, left_over = packed(project)
    assert not left_over
    assert not check(project, layout).violations


def test_it_names_who_does_not_fit():
    too_wide = Department("Oven", width=11, height=11)
    assert packed(replace(MAZE, departments=[too_wide, *MAZE.departments]))[1] == ["Oven"]
