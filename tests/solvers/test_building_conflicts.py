import random
from dataclasses import replace

import pytest

from flpdesigner import (
    Aisles,
    Department,
    Entrance,
    Facility,
    Floor,
    Flow,
    Layout,
    Project,
    Rect,
    Region,
    Rule,
    Vehicle,
    load,
)
from flpdesigner.model import is_valid
from flpdesigner.solvers import find_conflict
from flpdesigner.solvers.blocks.conflicts.access import cut_off
from flpdesigner.solvers.blocks.conflicts.openings import empty_rooms_notice
from flpdesigner.solvers.blocks.conflicts.site import SiteFacts
from flpdesigner.solvers.conflicts import advice_for
from tests.model.building_plants import DOORWAY, LIFT, WORKS, any_building

NORTH_WALL = Region(0, 7, 20, 0.2, "Wall")


def holding(project, *departments, **changes):
    return replace(project, departments=[*project.departments, *departments], **changes)


def driven(width, **changes):
    products = [replace(WORKS.products[0], vehicle="Forklift")]
    vehicles = [Vehicle("Forklift", 2, 40, width=width)]
    return replace(WORKS, vehicles=vehicles, products=products, **changes)


ATTIC = {"facility": Facility(68, 12), "floors": [*WORKS.floors, Floor("Attic", 48, 0, 20, 12, 8)]}
UPSTAIRS = [Rule("within", "Packing", zone="Upper")]
CASES = [
    (
        holding(
            WORKS,
            Department("Paint", area=220),
            Department("Test", area=90),
            occupied=[*WORKS.occupied, NORTH_WALL],
        ),
        "There is 336 m² of floor within reach, but 368.4 m² is needed for 4 departments. "
        "No doorway leads to the room at 10, 9.6 on Ground; cut one into a wall.",
        "Cut a doorway into the room at 10, 9.6 on Ground",
    ),
    (
        holding(WORKS, Department("Kiln", width=14, height=13)),
        "Kiln (14 × 13 m) fits in no room. The largest free rectangle is 20 × 12 m; remove a wall, "
        "or make the department smaller.",
        None,
    ),
    (
        holding(WORKS, Department("Paint", area=130), Department("Test", area=125)),
        "Paint and Test each need at least 125 m², but the rooms hold only 1 of that size. "
        "Join rooms by removing a wall, or split a department.",
        None,
    ),
    (
        replace(WORKS, rules=[Rule("within", "Packing", zone="Attic")], **ATTIC),
        "Coming from Gate, Packing is not within reach. No lift stops on Attic; add a lift or "
        "stairs.",
        "Let Goods lift stop on Attic",
    ),
    (
        replace(WORKS, rules=[Rule("within", "Packing", zone="Attic")], aisles=None, **ATTIC),
        "Coming from Gate, Packing is not within reach. No lift stops on Attic; add a lift or "
        "stairs.",
        "Let Goods lift stop on Attic",
    ),
    (
        holding(WORKS, Department("Kiln", width=9, height=9), lifts=()),
        "There is 96 m² of floor within reach, but 139.4 m² is needed for Store, Packing and Kiln. "
        "No lift stops on Upper; add a lift or stairs. No doorway leads to the room at 10, 9.5 on "
        "Ground; cut one into a wall.",
        None,
    ),
    (
        driven(1.2, lifts=()),
        "There is 0 m² of floor within reach of Forklift, but 58.4 m² is needed for Store and "
        "Packing. Forklift is 1.2 m wide, but the doorway at 3.5, 4.9 on Ground is at most 1 m "
        "wide; widen a doorway, or use another vehicle.",
        "Make Forklift 1 m wide",
    ),
    (
        driven(1, lifts=[replace(LIFT, closed_to=["Forklift"])], rules=UPSTAIRS),
        "Coming from Gate, Packing is not within reach of Forklift. Forklift may not use "
        "Goods lift.",
        "Open Goods lift to Forklift",
    ),
    (
        driven(1, lifts=(), doorways=[replace(DOORWAY, name="Hatch", closed_to=["Forklift"])]),
        "There is 0 m² of floor within reach of Forklift, but 58.4 m² is needed for Store and "
        "Packing. Forklift may not use Hatch on Ground.",
        "Open Hatch on Ground to Forklift",
    ),
]


@pytest.mark.parametrize(("project", "message", "remedy"), CASES, ids=range(len(CASES)))
def test_the_real_cause_is_named_and_its_remedy_mends_it(project, message, remedy):
    conflict = find_conflict(project)
    assert (conflict.message, conflict.remedy and conflict.remedy.text) == (message, remedy)
    assert remedy is None or find_conflict(conflict.remedy.project) is None


def test_an_opening_narrower_than_an_aisle_is_the_likely_cause_but_no_proof():
    project = Project(
        facility=Facility(30, 10),
        occupied=[Region(10, 0, 0.2, 9.1, "Wall")],
        aisles=Aisles(2),
        entrances=[Entrance("Gate", 0, 5)],
        departments=[Department(name, area=60) for name in "AB"],
        flows=[Flow("A", "B", 1)],
    )
    assert find_conflict(project) is None
    assert cut_off(SiteFacts.of(project), 2).message.endswith(
        "The way to the room at 20.1, 5 is narrower than an aisle of 2; put a doorway there, or "
        "choose narrower aisles."
    )


def test_a_room_out_of_reach_gets_a_notice_while_it_is_empty():
    assert empty_rooms_notice(WORKS, WORKS.layout) == (
        "100 m² of floor is left empty. No doorway leads to the room at 10, 9.5 on Ground; cut one "
        "into a wall."
    )
    assert empty_rooms_notice(WORKS, Layout({"Store": Rect(0, 8, 9.6, 4)})) is None


def test_the_advice_names_only_what_the_project_has():
    assert advice_for(WORKS) == "Allow more time, remove a wall, or relax the aisle width."
    plain = Project(facility=Facility(9, 9), departments=[Department("A", area=1)])
    assert advice_for(plain) == "Allow more time, or enlarge the floor."
    assert advice_for(replace(plain, clearance=1).with_pins({"A": Rect(0, 0, 1, 1)})).endswith(
        "or relax the clearance or pins."
    )


def tightened(project, rng):
    """The project with pins and as many rules as its layout happens to keep."""
    names, walls = project.names, ("west", "east", "south", "north")
    rules = [Rule("on_wall", a, wall=wall) for a in names for wall in walls]
    rules += [Rule("within", a, zone=floor.name) for a in names for floor in project.floors]
    for a, b in (rng.sample(names, 2) for _ in range(3)):
        rules += [Rule("apart", a, b, 40), Rule("left_of", a, b), Rule("near", a, b, 4)]
    kept = [rule for rule in rules if is_valid(replace(project, rules=[rule]), project.layout)]
    pins = {name: project.layout[name] for name in names if rng.random() < 0.3}
    aisles = project.aisles and Aisles(2, project.layout.network, automatic=False)
    return replace(project.with_pins(pins), rules=kept, aisles=rng.choice([aisles, project.aisles]))


def test_no_building_that_has_a_layout_is_refused():
    rng = random.Random(5)
    valid = [p for p in (any_building(rng) for _ in range(80)) if is_valid(p, p.layout)]
    assert len(valid) > 15
    assert [find_conflict(tightened(project, rng)) for project in valid] == [None] * len(valid)


def test_no_benchmark_building_is_refused(shared):
    for path in sorted(shared.glob("benchmarks/[bd][ue]*/known/*.json")):
        known = load(path)
        assert find_conflict(known) is find_conflict(known.with_pins(known.layout)) is None, path
