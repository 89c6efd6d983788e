"""Small invented buildings with room to spare, and the demands that planners make of them.

Each holds the departments A to H and has the entrance Gate, a wide way and a narrow one.
"""

from dataclasses import replace
from itertools import pairwise

from flpdesigner import (
    Aisles,
    Department,
    Door,
    Doorway,
    Entrance,
    Facility,
    Floor,
    Flow,
    Lift,
    Project,
    Rect,
    Region,
    Rule,
    Service,
    Stop,
    Vehicle,
    Zone,
)

NAMES = "ABCDEFGH"
WALL = 0.2


def _filled(areas, **site):
    flows = [Flow(a, b, 20 - 2 * k) for k, (a, b) in enumerate(pairwise(["Gate", *NAMES]))]
    return Project(
        unit="m",
        aisles=Aisles(2),
        departments=[
            Department(name, area=area, max_aspect=3)
            for name, area in zip(NAMES, areas, strict=True)
        ],
        flows=[*flows, Flow("H", "Gate", 5), Flow("B", "F", 4), Flow("A", "G", 3)],
        vehicles=[Vehicle("Forklift", 1, 3600, width=1.6)],
        **site,
    )


def wall_with_doorways(along, at, start, end, openings):
    """The pieces of a wall that is passed `along` an axis, and its doorways: (start, width)."""

    def box(low, high):
        return (at, low, WALL, high - low) if along == "x" else (low, at, high - low, WALL)

    edges = [start, *(edge for low, width in openings for edge in (low, low + width)), end]
    pieces = zip(edges[::2], edges[1::2], strict=True)
    return (
        [Region(*box(low, high), "Wall") for low, high in pieces if high > low],
        [Doorway(*box(low, low + width), along) for low, width in openings],
    )


def storeys():
    """Two open floors, of which neither holds everything. No forklift takes the stairs."""
    return _filled(
        [50, 40, 45, 30, 35, 50, 25, 40],
        facility=Facility(44, 15),
        floors=[Floor("Ground", 0, 0, 20, 15), Floor("Upper", 24, 0, 20, 15, elevation=4)],
        lifts=[
            Lift("Lift", [Stop(20, 7), Stop(44, 7)], boarding=10),
            Lift("Stairs", [Stop(5, 15), Stop(29, 15)], vertical=2, closed_to=["Forklift"]),
        ],
        entrances=[Entrance("Gate", 0, 7)],
    )


def halls():
    """Two halls behind a fire wall, which has a gate and a door too narrow for the forklift."""
    walls, doorways = wall_with_doorways("x", 20, 0, 15, [(2, 3), (11, 1)])
    return _filled(
        [50, 40, 45, 30, 35, 50, 25, 40],
        facility=Facility(40, 15),
        occupied=walls,
        doorways=doorways,
        entrances=[Entrance("Gate", 0, 11)],
    )


def rooms_along_a_corridor(x, widths, depth=7):
    """Rooms of these widths on both sides, from `x` on. The last two have narrow doorways."""
    occupied, doorways = [Region(x, depth + WALL, sum(widths), 2, kind="corridor")], []
    for wall, y in ((depth, 0), (depth + WALL + 2, depth + 2 * WALL + 2)):
        left = x
        for k, width in enumerate(widths, 1):
            opening = left + 2, 1 if k == len(widths) else 2
            pieces, doorway = wall_with_doorways("y", wall, left, left + width, [opening])
            occupied, doorways, left = occupied + pieces, doorways + doorway, left + width
            if k < len(widths):
                occupied.append(Region(left - WALL, y, WALL, depth, "Wall"))
    return occupied, doorways


def wing():
    """Ten rooms along a corridor, in which the entrance lies."""
    occupied, doorways = rooms_along_a_corridor(0, [6, 12, 7, 6, 6])
    return _filled(
        [30, 24, 28, 16, 20, 30, 12, 24],
        facility=Facility(37, 16.4),
        occupied=occupied,
        doorways=doorways,
        entrances=[Entrance("Gate", 0, 8.2)],
    )


def wings():
    """Two floors of six rooms each, with the lift and the stairs at the corridors' ends."""
    below, above = rooms_along_a_corridor(0, [6, 12, 6]), rooms_along_a_corridor(28, [12, 6, 6])
    return _filled(
        [30, 24, 28, 16, 20, 30, 12, 24],
        facility=Facility(52, 16.4),
        floors=[Floor("Ground", 0, 0, 24, 16.4), Floor("Upper", 28, 0, 24, 16.4, elevation=4)],
        occupied=below[0] + above[0],
        doorways=below[1] + above[1],
        lifts=[
            Lift("Lift", [Stop(24, 8.2), Stop(52, 8.2)], boarding=10),
            Lift("Stairs", [Stop(1, 8.2), Stop(29, 8.2)], vertical=2, closed_to=["Forklift"]),
        ],
        entrances=[Entrance("Gate", 0, 8.2)],
    )


def suite():
    """Four rooms one behind the other, so that trips to the last cross all the others."""
    occupied, doorways = [], []
    for at, opening in ((10, 1), (20, 9), (30, 5)):
        pieces, doorway = wall_with_doorways("x", at, 0, 13, [(opening, 2)])
        occupied, doorways = occupied + pieces, doorways + doorway
    return _filled(
        [30, 24, 28, 16, 20, 30, 12, 24],
        facility=Facility(40, 13),
        occupied=occupied,
        doorways=doorways,
        entrances=[Entrance("Gate", 0, 6)],
    )


BUILDINGS = {make.__name__: make for make in (storeys, halls, wing, wings, suite)}


def with_departments(project, *changed):
    by_name = {department.name: department for department in changed}
    return replace(project, departments=[by_name.get(d.name, d) for d in project.departments])


def _machine(name, **more):
    return Department(name, width=4, height=2.5, **more)


def _ruled(*rules):
    return lambda project: replace(project, rules=rules)


def _within(project):
    """The two that trade most, at opposite ends of the building."""
    width, height = project.facility.width, project.facility.height
    zones = [Zone("West", 0, 0, 12, height), Zone("East", width - 12, 0, 12, height)]
    rules = [Rule("within", "A", zone="East"), Rule("within", "B", zone="West")]
    return replace(project, zones=zones, rules=rules)


def _pinned(project):
    """In the south-east corner, away from any doorway."""
    corner = Rect(project.facility.width - 4, 0, 4, 2.5)
    return with_departments(project, _machine("C", fixed=corner))


def _with_flows(project, **changes):
    flows = [replace(f, **changes) if k % 2 else f for k, f in enumerate(project.flows)]
    return replace(project, flows=flows)


def _without_an_entrance(project):
    flows = [flow for flow in project.flows if "Gate" not in (flow.source, flow.target)]
    return replace(project, entrances=(), flows=flows)


ONE_WAY = [Door("south", 0.25, "in"), Door("south", 0.75, "out")]
DEMANDS = {
    "nothing": lambda project: project,
    "forklifts": lambda project: _with_flows(project, vehicle="Forklift"),
    "direct flows": lambda project: _with_flows(project, direct=True),
    "no flows": lambda project: replace(project, flows=()),
    "no entrance": _without_an_entrance,
    "clearance": lambda project: replace(project, clearance=0.8),
    "straight lines": lambda project: replace(project, metric="euclidean"),
    "a pin": _pinned,
    "listed doors": lambda project: with_departments(
        project, _machine("B", doors=[Door("north")]), _machine("E", doors=ONE_WAY)
    ),
    "no doors": lambda project: with_departments(project, _machine("D", doors=())),
    "service strips": lambda project: with_departments(
        project, *(_machine(name, service=Service(north=1.2, east=0.8)) for name in "BDG")
    ),
    "within": _within,
    "touch": _ruled(Rule("touch", "D", "G", length=2)),
    "near": _ruled(Rule("near", "A", "H", gap=3), Rule("near", "E", "Gate", gap=6)),
    "apart": _ruled(Rule("apart", "A", "B", gap=12), Rule("apart", "H", "Gate", gap=15)),
    "on a wall": _ruled(Rule("on_wall", "G", wall="east"), Rule("on_wall", "B", wall="any")),
    "in order": _ruled(Rule("left_of", "H", "A"), Rule("below", "C", "D")),
}
