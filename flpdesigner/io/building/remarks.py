"""What an import tells the planner about the floors that it has made."""

from collections.abc import Iterator, Sequence

import shapely

from flpdesigner.io.building.options import BuildingOptions
from flpdesigner.io.building.rectangles.cover import box_of
from flpdesigner.io.building.rectangles.fittings import Standing
from flpdesigner.io.building.rectangles.floor_plan import FloorPlan
from flpdesigner.io.building.shapes import groups, near
from flpdesigner.io.tables.options import Caveat, counted, some
from flpdesigner.model import Floor, Lift

_LEAST_FREE, _LEAST_FREE_AS_CHOSEN = 0.4, 0.1
_SMALLEST_ROOM = 6  # Square metres. A smaller one without a door is a shaft, and no loss.
_TOUCH = 1e-3  # Metres.


def too_full(plan: FloorPlan, options: BuildingOptions) -> Iterator[Caveat]:
    """The question whether the right layers were read, if little of the floor is free."""
    is_chosen = options.obstacles is not None or options.marks
    if plan.free_share < (_LEAST_FREE_AS_CHOSEN if is_chosen else _LEAST_FREE):
        text = f"only {plan.free_share:.0%} of the floor is free; are these the right layers?"
        yield Caveat(text, "layer")


def plan_remarks(plan: FloorPlan, options: BuildingOptions) -> Iterator[Caveat]:
    storey, scale = plan.settled.storey, plan.placing.scale
    if angle := storey.squaring.angle:
        yield Caveat(f"the drawing was turned by {-angle:.3g}° to square its walls with the floor")
    if plan.doorways or plan.corridors:
        found = counted(len(plan.doorways), "doorway"), counted(len(plan.corridors), "corridor")
        yield Caveat("it has {} and {}".format(*found), "mark")
    spaces = [*plan.rooms, *plan.corridors, *(box_of(d.rect) for d in plan.doorways)]
    parts = sorted(groups(spaces, _TOUCH * scale), key=lambda part: sum(s.area for s in part))
    own = set(map(id, plan.rooms))
    rooms = [s for part in parts[:-1] for s in part if id(s) in own]
    if sealed := [room for room in rooms if room.area >= _SMALLEST_ROOM * scale**2]:
        area = sum(room.area for room in sealed) / plan.free.area
        text = f"no doorway leads to {counted(len(sealed), 'room')}, {area:.0%} of the free floor"
        yield Caveat(text, "mark")
    if storey.machines and not options.machines:
        names = some(dict.fromkeys(repr(machine.name) for machine in storey.machines))
        text = f"{counted(len(storey.machines), 'named block')} could be machines: {names}"
        yield Caveat(text, "machines")


def floor_remarks(floors: Sequence[Floor], lifts: Sequence[Lift]) -> Iterator[Caveat]:
    """The floors' elevations, the lifts, and the floors that none of them reaches."""
    if len(floors) < 2:
        return
    heights = some((f"{floor.name} at {floor.elevation:g}" for floor in floors), 10)
    yield Caveat(f"The floors and their elevations: {heights}", "floor")
    if lifts:
        names = some(lift.name for lift in lifts)
        yield Caveat(f"They are joined by {names}, open to all vehicles until you close them")
    stops = [stop.point for lift in lifts for stop in lift.stops]
    if alone := [f.name for f in floors if not any(f.rect.holds(stop, 1e-6) for stop in stops)]:
        yield Caveat(f"No stairs or lift were found for {some(alone)}; add them in the window")


def standing_remarks(
    plans: Sequence[FloorPlan], standing: Sequence[Standing], options: BuildingOptions
) -> Iterator[Caveat]:
    """What became today's plant, and what of it cannot stand where it is drawn."""
    machines = [item for item in standing if item.department.width]
    if options.machines:
        found = f"{counted(len(machines), 'machine')} from named blocks"
        yield Caveat(f"The baseline has {found}" if machines else "No named block is on the floor")
    if options.spaces:
        rooms = len(standing) - len(machines)
        found = f"{counted(rooms, 'department')}, each the largest rectangle within a named room"
        yield Caveat(f"The baseline has {found}" if rooms else "No room has a name")
    hair = _TOUCH * plans[0].placing.scale / 10
    boxes = [box_of(rect).buffer(-hair, join_style="mitre") for _, rect in machines]
    free = shapely.MultiPolygon([room for plan in plans for room in plan.rooms])
    clashing = [
        repr(machine.department.name)
        for machine, box in zip(machines, boxes, strict=True)
        if len(near(boxes, box, 0)) > 1 or not any(r.covers(box) for r in free.geoms)
    ]
    if clashing:
        text = f"The box around {some(clashing)} overlaps a wall, a column or another machine"
        yield Caveat(f"{text}; adjust it in the window, so that the baseline is valid")
