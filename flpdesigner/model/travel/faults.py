"""The checker's part for aisles."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from flpdesigner.model.geometry import Aisle, Rect
from flpdesigner.model.project import Project
from flpdesigner.model.travel.doors import PlacedDoor
from flpdesigner.model.travel.routes import Routes, routes_of
from flpdesigner.model.violation import Violation


def aisle_violations(project: Project, layout: Mapping[str, Rect]) -> Iterator[Violation]:
    if not (routes := routes_of(project, layout)):
        return
    assert project.aisles is not None
    yield from _own_aisles(project, routes.aisles[len(project.aisles.fixed) :])
    yield from obstructions(project, routes.aisles, layout)
    unreached = list(_unreached(project, layout, routes))
    yield from unreached
    for piece in routes.pieces[1:]:
        message = f"The {piece[0]} does not join the other aisles"
        yield Violation("aisle", message, (), aisles=tuple(piece))
    if not unreached and len(routes.pieces) == 1:
        yield from one_way_machines(project)


def _own_aisles(project: Project, network: Sequence[Aisle]) -> Iterator[Violation]:
    settings = project.aisles
    assert settings is not None
    if len(network) > settings.allowed:
        limit = f"the limit is {settings.allowed}" if settings.automatic else "none is allowed"
        message = f"The layout has {len(network)} aisles that you did not draw; {limit}"
        yield Violation("aisle", message, (), aisles=tuple(network))
    for aisle in network:
        if aisle.breadth < settings.width - project.slack:
            message = f"The {aisle} is {aisle.breadth:.6g} wide; {settings.width:g} is needed"
            yield Violation("aisle", message, (), aisles=(aisle,))


def obstructions(
    project: Project, aisles: Sequence[Aisle], layout: Mapping[str, Rect]
) -> Iterator[Violation]:
    """Aisles that leave the floor, or run into a department or an occupied region."""
    floor, slack = project.facility, project.slack
    assert floor is not None
    names = [name for name in project.names if name in layout]
    rects = [*(layout[name] for name in names), *(region.rect for region in project.occupied)]
    left, bottom, right, top = np.reshape([(r.x, r.y, r.right, r.top) for r in rects], (-1, 4)).T
    for aisle in aisles:
        box = aisle.rect
        if max(-box.x, -box.y, box.right - floor.width, box.top - floor.height) > slack:
            yield Violation("aisle", f"The {aisle} leaves the floor", (), aisles=(aisle,))
        gaps = np.max([left - box.right, box.x - right, bottom - box.top, box.y - top], axis=0)
        for k in np.flatnonzero(gaps < -slack).tolist():
            if k < len(names):
                message, who = f"{names[k]} stands in the {aisle}", tuple(names[k : k + 1])
            else:
                message, who = f"The {aisle} runs through {project.occupied[k - len(names)]}", ()
            yield Violation("aisle", message, who, aisles=(aisle,))


def _unreached(project: Project, layout: Mapping[str, Rect], routes: Routes) -> Iterator[Violation]:
    with_doors = {way.name for way in routes.doors}
    faults = [(_door_words(project, way), way.name) for way in routes.doors if not way.aisles]
    faults += [
        (d.name, d.name)
        for d in project.departments
        if d.doors is None and d.name in layout and d.name not in with_doors
    ]
    for what, name in dict.fromkeys(faults):
        who = (name,) if name in project.index else ()
        yield Violation("unreached", f"No aisle reaches {what}", who)


def _door_words(project: Project, way: PlacedDoor) -> str:
    if way.side is None:
        return f"the entrance {way.name}"
    if way.use != "both":
        return f"the {way.use} door of {way.name}"
    only = len(project.department(way.name).doors or ()) == 1
    return f"the door of {way.name}" if only else f"the {way.side} door of {way.name}"


def one_way_machines(project: Project) -> Iterator[Violation]:
    """Machines whose listed doors all lead in, though a flow leaves them, or the reverse."""
    uses = {d.name: {door.use for door in d.doors} for d in project.departments if d.doors}
    for flow in project.resulting_flows:
        if flow.source != flow.target and project.is_routed(flow):
            for name, use in ((flow.source, "out"), (flow.target, "in")):
                if name in uses and not uses[name] & {use, "both"}:
                    message = f"The flow from {flow.source} to {flow.target} has no route"
                    yield Violation("unreached", f"{message}: {name} has no {use} door", (name,))
