"""The checker's part for aisles, and for the ways through doorways and lifts."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from flpdesigner.model.building.obstacles import Blocks, boxes_of, near_pairs
from flpdesigner.model.building.parts import Doorway
from flpdesigner.model.cost import flow_distances
from flpdesigner.model.geometry import Aisle, Rect, gap
from flpdesigner.model.project import Project
from flpdesigner.model.travel.doors import PlacedDoor
from flpdesigner.model.travel.routes import Routes, routes_of
from flpdesigner.model.violation import Violation

DOOR_DEPTH = 0.25  # In aisle widths. A column further behind a door can be driven around.


def aisle_violations(project: Project, layout: Mapping[str, Rect]) -> Iterator[Violation]:
    if not (routes := routes_of(project, layout)):
        return
    assert project.aisles is not None
    yield from _own_aisles(project, routes.aisles[len(project.aisles.fixed) :])
    yield from obstructions(project, routes.aisles, layout)
    faults = list(_unreached(project, layout, routes))
    for aisles, _ in routes.pieces[1:]:
        if aisles:
            others = "other aisles" if routes.pieces[0].aisles else "building's ways"
            message = f"The {project.building.words_for(aisles[0])} does not join the {others}"
            faults.append(Violation("aisle", message, (), aisles=tuple(aisles)))
    faults = faults or list(one_way_machines(project))
    # In one network, only a doorway or lift that is closed to its vehicle can stop a flow.
    if not faults and any(project.building.access.values()):
        faults = list(flows_without_way(project, layout))
    yield from faults


def flows_without_way(project: Project, layout: Mapping[str, Rect]) -> Iterator[Violation]:
    lost = np.flatnonzero(flow_distances(project, layout).no_route).tolist()
    flows = (project.resulting_flows[k] for k in lost)
    for source, target, vehicle in dict.fromkeys((f.source, f.target, f.vehicle) for f in flows):
        message = f"No way is open from {source} to {target}" + f" for {vehicle}" * bool(vehicle)
        names = tuple(name for name in (source, target) if name in project.index)
        yield Violation("unreached", message, names)


def _own_aisles(project: Project, network: Sequence[Aisle]) -> Iterator[Violation]:
    settings = project.aisles
    assert settings is not None
    if len(network) > settings.allowed:
        limit = f"the limit is {settings.allowed}" if settings.automatic else "none is allowed"
        message = f"The layout has {len(network)} aisles that you did not draw; {limit}"
        yield Violation("aisle", message, (), aisles=tuple(network))
    for aisle in network:
        if aisle.breadth < settings.width - project.slack:
            words = project.building.words_for(aisle)
            message = f"The {words} is {aisle.breadth:.6g} wide; {settings.width:g} is needed"
            yield Violation("aisle", message, (), aisles=(aisle,))


def obstructions(
    project: Project, aisles: Sequence[Aisle], layout: Mapping[str, Rect]
) -> Iterator[Violation]:
    """Aisles that leave the floor, or run into a department or an obstacle."""
    building, words = project.building, project.building.words_for
    names, boxes = [n for n in project.names if n in layout], boxes_of(a.rect for a in aisles)
    faults: list[tuple[int, str, tuple[str, ...]]] = [
        (i, f"The {words(aisles[i])} leaves the floor", ())
        for i in np.flatnonzero(~building.on_a_floor(boxes)).tolist()
    ]
    faults += [
        (i, f"{names[k]} stands in the {words(aisles[i])}", (names[k],))
        for i, k in near_pairs(boxes, boxes_of(layout[name] for name in names), 0)
        if gap(aisles[i].rect, layout[names[k]]) < -project.slack
    ]
    faults += [
        (i, f"The {words(aisles[i])} runs through {words(building.obstacles[k].part)}", ())
        for i, k in building.overlaps(boxes, Blocks.AISLES)
    ]
    for i, message, who in sorted(dict.fromkeys(faults), key=lambda fault: fault[0]):
        yield Violation("aisle", message, who, aisles=(aisles[i],))


def _unreached(project: Project, layout: Mapping[str, Rect], routes: Routes) -> Iterator[Violation]:
    with_doors = {door.name for door in routes.doors}
    nothing = "No aisle or doorway reaches" if project.doorways else "No aisle reaches"
    faults = {
        f"No aisle reaches {_door_words(project, door)}": door.name
        for door in routes.doors
        if not door.is_reached
    }
    faults |= {
        f"{nothing} {d.name}": d.name
        for d in project.departments
        if d.doors is None and d.name in layout and d.name not in with_doors
    }
    # A place on a stray aisle is not named, since that aisle is.
    joined = {name for k, p in enumerate(routes.pieces) if p.aisles or not k for name in p.places}
    for door in routes.doors:
        if door.stop is not None and door.name not in joined:
            joined.add(door.name)
            part = project.building.stops[door.stop].part
            words = project.building.words_for(part) if isinstance(part, Doorway) else part.name
            what = "its corridor" if door.side is None else words
            faults[f"{door.name} is cut off: no way leads on from {what} to the rest"] = door.name
    for message, name in faults.items():
        yield Violation("unreached", message, (name,) if name in project.index else ())


def _door_words(project: Project, way: PlacedDoor) -> str:
    if way.side is None:
        return f"the entrance {way.name}"
    if way.use != "both":
        return f"the {way.use} door of {way.name}"
    only = len(project.department(way.name).doors or ()) == 1
    return f"the door of {way.name}" if only else f"the {way.side} door of {way.name}"


def doors_on_columns(project: Project, layout: Mapping[str, Rect]) -> Iterator[Violation]:
    """Warnings of departments with a column in each of their doors, which are an aisle wide."""
    if not (project.aisles and project.building.columns and (routes := routes_of(project, layout))):
        return
    building, half = project.building, project.aisles.width / 2
    doors = [door for door in routes.doors if door.side]
    reach = half, DOOR_DEPTH * project.aisles.width
    sizes = np.array([reach if d.side in ("south", "north") else reach[::-1] for d in doors])
    points = np.array([door.point for door in doors])
    openings = np.hstack([points - sizes, points + sizes]).reshape(-1, 4)
    columns = {
        i: obstacle.part
        for i, k in building.overlaps(openings, Blocks.MACHINES)
        if not (obstacle := building.obstacles[k]).blocks & Blocks.AREAS
        and doors[i].stop is None
        and gap(obstacle.rect, layout[doors[i].name]) < -project.slack
    }
    clear = {door.name for i, door in enumerate(doors) if i not in columns}
    for name, column in {doors[i].name: column for i, column in columns.items()}.items():
        if name not in clear:
            message = f"The door of {name} is blocked by {building.words_for(column)}"
            yield Violation("door", message, (name,))


def one_way_machines(project: Project) -> Iterator[Violation]:
    """Machines whose listed doors all lead in, though a flow leaves them, or the reverse."""
    uses = {d.name: {door.use for door in d.doors} for d in project.departments if d.doors}
    uses = {name: use for name, use in uses.items() if use in ({"in"}, {"out"})}
    for flow in project.resulting_flows if uses else ():
        if flow.source != flow.target and project.is_routed(flow):
            for name, use in ((flow.source, "out"), (flow.target, "in")):
                if name in uses and use not in uses[name]:
                    message = f"The flow from {flow.source} to {flow.target} has no route"
                    yield Violation("unreached", f"{message}: {name} has no {use} door", (name,))
