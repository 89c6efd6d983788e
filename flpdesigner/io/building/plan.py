"""A drawing as a floor with occupied regions and entrances."""

from dataclasses import replace
from typing import NamedTuple

import shapely

from flpdesigner.io.building.drawing import Drawing
from flpdesigner.io.building.floor_plan import FloorPlan, Line, Offered
from flpdesigner.io.building.frames import SMALLEST_HALL
from flpdesigner.io.building.layers import role_of
from flpdesigner.io.building.options import BuildingOptions, Layers, layers_to_try, listed
from flpdesigner.io.building.shapes import sides
from flpdesigner.io.building.site import NoFloor, Site
from flpdesigner.io.building.sketch import Sketch
from flpdesigner.io.building.squaring import main_direction
from flpdesigner.io.building.units import (
    CREDIBLE,
    METRES,
    USUAL,
    is_within,
    lengths_by_unit,
    likely_units,
    planning_unit,
    unit_name,
)
from flpdesigner.io.tables.options import ChoiceNeeded, Notice, some
from flpdesigner.model import Entrance, Facility, Project, Region, Underlay
from flpdesigner.model.drawing_place import DrawingPlace, DrawingUnit
from flpdesigner.model.parts import Unit
from flpdesigner.model.project import MAX_ENTRANCES

_LEAST_FREE = 0.4
_LONGEST_MODEL, _THINNEST_OUTER_WALL = 25, 0.045  # Metres.
_FEW_LINES = 2000  # More are not worth a second reading, where the first raises no doubt.


class Building(NamedTuple):
    unit: Unit
    facility: Facility
    occupied: tuple[Region, ...]
    lines: tuple[Line, ...]
    notices: list[Notice]
    doubt: Notice | None  # Among the notices too. It should be put to the planner as a question.
    entrances: tuple[Offered, ...]
    place: DrawingPlace
    layers: Layers


class _Reading(NamedTuple):
    layers: Layers
    sketch: Sketch
    site: Site
    metres: float  # The unit that gaps and walls were measured in.

    @property
    def length(self) -> float:
        """The floor's, in the drawing's unit."""
        return sides(self.site.floor)[1] / self.metres


def plan_building(drawing: Drawing, options: BuildingOptions, unit: Unit | None = None) -> Building:
    """Lengths come in `unit`; by default in metres or feet, whichever the drawing is nearer to."""
    try:
        return _planned(drawing, options, unit)
    except shapely.errors.GEOSException as error:
        text = f"{drawing.file}: its lines are too tangled to join ({error}); choose fewer layers"
        raise ChoiceNeeded(text, "layer") from None


def _planned(drawing: Drawing, options: BuildingOptions, unit: Unit | None) -> Building:
    tries = layers_to_try(drawing, options)
    drawn_in = options.drawing_unit or drawing.unit
    if drawn_in is None:
        hint = lengths_by_unit(_extent(drawing, tries[0]))
        message = f"{drawing.file} does not say what unit it is drawn in{hint and '.' + hint}"
        raise ChoiceNeeded(message, "drawing_unit")
    unit = unit or planning_unit(drawn_in)
    door = options.widest_door and options.widest_door * METRES[unit]
    reading = _read_at_any_scale(drawing, options, tries, METRES[drawn_in], door)
    scale = METRES[unit] / METRES[drawn_in]
    plan = FloorPlan(reading.sketch, reading.site, 1 / reading.metres / scale, options.inner_walls)
    lines = plan.underlay(drawing) if options.underlay else ()

    is_model = _is_scale_model(reading, drawn_in)
    size = _size_notice(plan.facility, unit, drawn_in, reading.length, is_model)
    is_credible = is_within(reading.length * METRES[drawn_in], CREDIBLE) and not is_model
    doubt = None if is_credible or options.drawing_unit else size
    if doubt is None and reading.site.doubt:
        doubt = Notice(f"{reading.site.doubt}; point out the hall", "inside")
    if doubt is None and plan.free_share < _LEAST_FREE:
        text = f"only {plan.free_share:.0%} of the floor is free; are these the right layers?"
        doubt = (
            Notice(text, "layer") if options.obstacles is None or plan.free_share < 0.1 else None
        )
    notices = [doubt, size, *_notices(drawing, options, reading), *plan.notices]
    named = {n: n._replace(text=f"{drawing.file}: {n.text}") for n in notices if n}
    x, y = (float(f"{number:.13g}") for number in reading.sketch.in_drawing(plan.origin))
    return Building(
        unit,
        plan.facility,
        plan.occupied,
        lines,
        list(named.values()),
        doubt and named[doubt],
        plan.entrances[:MAX_ENTRANCES],
        DrawingPlace(drawn_in, float(f"{scale:.13g}"), x, y, reading.sketch.angle),
        reading.layers,
    )


def _extent(drawing: Drawing, layers: Layers) -> float:
    strokes = [stroke for layer in layers.walls for stroke in drawing.layers[layer]]
    return sides(shapely.GeometryCollection([s.shape for s in strokes or drawing.strokes]))[1]


def _read_at_any_scale(
    drawing: Drawing,
    options: BuildingOptions,
    tries: list[Layers],
    metres: float,
    door: float | None,
) -> _Reading:
    """In a wrong unit no gap has a door's size. The floor is found anyway, to ask about it."""
    extent = _extent(drawing, tries[0])
    others = [] if is_within(extent * metres, CREDIBLE) else likely_units(extent)[:1]
    try:
        reading = _read(drawing, options, tries, metres, door)
        is_sound = is_within(reading.length * metres, CREDIBLE) and not reading.site.doubt
        if is_sound or not others or (options.drawing_unit and reading.length * metres < 5000):
            return reading
    except ChoiceNeeded:
        if not others:
            raise
    return _read(drawing, options, tries, METRES[others[0]], door)


def _read(
    drawing: Drawing,
    options: BuildingOptions,
    tries: list[Layers],
    metres: float,
    door: float | None,
) -> _Reading:
    """The first reading that raises no doubt, or else the first that finds a floor."""
    first: _Reading | None = None
    refusal = None
    for layers in tries:
        if first and not first.site.doubt and not _reaches_beyond(drawing, layers, first):
            break
        try:
            reading = _read_layers(drawing, options, layers, metres, door)
        except NoFloor as error:
            refusal = refusal or _refusal(drawing, layers, error)
            continue
        if first is None:
            first = reading
        elif not reading.site.doubt and (first.site.doubt or _is_room_of(first, reading)):
            return reading
        if options.rooms or options.corners or options.inside:
            break
    if first:
        return first
    assert refusal is not None
    raise refusal


def _reaches_beyond(drawing: Drawing, layers: Layers, reading: _Reading) -> bool:
    count = sum(len(drawing.layers[layer]) for layer in layers.walls)
    return count < _FEW_LINES and _extent(drawing, layers) > 1.2 * reading.length


def _is_room_of(room: _Reading, hall: _Reading) -> bool:
    """The layer called WALL may hold only the offices, in a hall that is drawn on another."""
    shell = shapely.transform(
        room.site.shell, lambda p: hall.sketch.turned(room.sketch.in_drawing(p))
    )
    is_inner = shell.area < SMALLEST_HALL or shell.distance(hall.site.floor.exterior) < 0.5
    return bool(
        is_inner and 2 * shell.area < hall.site.floor.area and shell.intersects(hall.site.floor)
    )


def _refusal(drawing: Drawing, layers: Layers, error: NoFloor) -> ChoiceNeeded:
    if str(error):
        return ChoiceNeeded(f"{drawing.file}: {error}", "inside")
    has = listed(drawing.layers, 20)
    if not layers.walls:
        return ChoiceNeeded(f"{drawing.file}: which layer has the walls? It has {has}", "layer")
    return ChoiceNeeded(
        f"{drawing.file}: the lines on {listed(layers.walls)} enclose no area; allow a wider door "
        f"if the walls have a wide gap, or choose from its {has}",
        "widest_door",
        "layer",
    )


def _read_layers(
    drawing: Drawing, options: BuildingOptions, layers: Layers, metres: float, door: float | None
) -> _Reading:
    sketch = Sketch(drawing, layers, metres)
    if options.obstacles is None:
        chosen = layers.walls if options.outline is not None else ()
        if columns := tuple(x for x in sketch.layers_of_columns() if x not in chosen):
            walls = tuple(layer for layer in layers.walls if layer not in columns)
            layers = Layers(walls, layers.obstacles + columns)
            sketch = Sketch(drawing, layers, metres)
    site = Site(sketch, options, door)
    # A frame, a site or another building may have outweighed the walls of this one.
    if abs(turn := main_direction(site.own_walls)) > 0.02:
        sketch = Sketch(drawing, layers, metres, (sketch.angle + turn + 45) % 90 - 45)
        site = Site(sketch, options, door)
    return _Reading(layers, sketch, site, metres)


def _is_scale_model(reading: _Reading, drawn_in: DrawingUnit) -> bool:
    """Ten times too small, a hall passes for a room, but its walls are too thin for one."""
    scale = METRES[drawn_in] / reading.metres
    is_small = reading.length * METRES[drawn_in] < _LONGEST_MODEL
    return is_small and 0.001 < reading.site.wall_thickness * scale < _THINNEST_OUTER_WALL


def _size_notice(
    floor: Facility, unit: Unit, drawn_in: DrawingUnit, length: float, is_model: bool
) -> Notice | None:
    metres = length * METRES[drawn_in]
    is_usual = is_within(metres, USUAL) and not is_model
    if is_usual or (is_within(metres, (3, 2000)) and not likely_units(length)):
        return None
    size = f"{floor.width:g} × {floor.height:g} {unit}"
    size += ", with very thin walls" * is_model
    text = f"the floor measures {size}; is the drawing really in {unit_name(drawn_in)}?"
    return Notice(text + lengths_by_unit(length, drawn_in), "drawing_unit")


def _notices(drawing: Drawing, options: BuildingOptions, reading: _Reading) -> list[Notice]:
    notices, (walls, obstacles) = [], reading.layers
    if drawing.repaired:
        notices.append(Notice("it has errors, which were passed over; compare the result with it"))
    if drawing.unread:
        kinds = some(f"{n} × {kind}" for kind, n in drawing.unread.items())
        notices.append(Notice(f"not read: {kinds}"))
    if options.outline is None or options.obstacles is None:
        text = f"the walls are from {listed(walls)}" if walls else "no layer holds walls"
        text += f", and the obstacles from {listed(obstacles)}" if obstacles else ""
        homes = sorted({stroke.home for stroke in drawing.shown} - {*walls, *obstacles})
        if unused := [layer for layer in homes if role_of(layer) in (None, "other")]:
            text += f"; nothing is taken from {listed(unused)}"
        notices.append(Notice(text, "layer"))
    if angle := reading.sketch.angle:
        text = f"the drawing was turned by {-angle:.3g}° to square its walls with the floor"
        notices.append(Notice(text))
    return notices + reading.site.notices


def with_building(
    project: Project, building: Building, entrances: tuple[Offered, ...] = ()
) -> Project:
    """The building takes the place of the floor and its occupied regions, and adds entrances."""
    underlay = project.underlay
    if building.lines:
        underlay = replace(underlay or Underlay(), lines=building.lines)
    elif underlay:
        underlay = replace(underlay, lines=()) if underlay.image else None
    is_plain = building.place == DrawingPlace(building.unit)  # Then the older format will do.
    return replace(
        project,
        unit=building.unit,
        facility=building.facility,
        occupied=building.occupied,
        underlay=underlay,
        entrances=_with_entrances(project, [offered.entrance for offered in entrances]),
        drawing=None if is_plain else building.place,
    )


def _with_entrances(project: Project, added: list[Entrance]) -> tuple[Entrance, ...]:
    """The project's own stay, since flows name them."""
    entrances = list(project.entrances)
    for entrance in added:
        if entrance.point not in project.entrance_points.values():
            taken = {*project.names, *(known.name for known in entrances)}
            names = (f"Entrance {number}" for number in range(1, len(taken) + 2))
            name = next(name for name in (entrance.name, *names) if name not in taken)
            entrances.append(replace(entrance, name=name))
    return tuple(entrances)
