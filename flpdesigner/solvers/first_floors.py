"""A first floor for the departments that have none, so that the circles can start."""

from collections import defaultdict
from collections.abc import Mapping

from flpdesigner.model import Project, Rect
from flpdesigner.model.building.parts import Floor
from flpdesigner.solvers.one_floor import floors_of

CROWDED = 0.7  # Of a floor's free area. Up to this, the floor in view takes them all.


def first_floors(project: Project, layout: Mapping[str, Rect], viewed: Floor) -> dict[str, Floor]:
    """Floors are filled equally, the lowest first, each with what has most traffic with it."""
    building, known = project.building, floors_of(project, layout)
    waiting = [name for name in project.names if name not in known]
    areas = {department.name: department.block_area for department in project.departments}
    free, used = defaultdict[Floor, float](float), defaultdict[Floor, float](float)
    for space in building.spaces:
        free[building.floors[space.floor]] += space.area
    for name, floor in known.items():
        used[floor] += areas[name]
    if not free or used[viewed] + sum(areas[name] for name in waiting) <= CROWDED * free[viewed]:
        return dict.fromkeys(waiting, viewed)
    known |= {gate.name: building.floor_at(gate.point) for gate in project.entrances}
    ties, fill = _ties(project), sum(areas.values()) / sum(free.values())
    *lower, top = sorted(free, key=lambda floor: floor.elevation)
    chosen = {}
    for floor in lower:
        pulls = {
            name: sum(weight for other, weight in ties[name].items() if known.get(other) == floor)
            for name in waiting
        }
        while waiting:
            name = max(waiting, key=pulls.__getitem__)
            if used[floor] + areas[name] / 2 > fill * free[floor]:
                break
            waiting.remove(name)
            chosen[name] = floor
            used[floor] += areas[name]
            pulls |= {other: pulls.get(other, 0) + weight for other, weight in ties[name].items()}
    return chosen | dict.fromkeys(waiting, top)


def _ties(project: Project) -> Mapping[str, Mapping[str, float]]:
    """What each pair of places costs for a unit of distance."""
    ties = {name: defaultdict[str, float](float) for name in project.places}
    for flow in project.resulting_flows:
        ties[flow.source][flow.target] += project.weight(flow)
        ties[flow.target][flow.source] += project.weight(flow)
    return ties
