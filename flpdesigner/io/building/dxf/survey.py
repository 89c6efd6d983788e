"""Surveys a drawing: tries its layers, finds the plans on its sheet, and says what it left out."""

from dataclasses import replace
from functools import partial

import shapely

from flpdesigner.io.building.dxf.drawing import DxfDrawing
from flpdesigner.io.building.dxf.footprint import Footprint, NoFloor
from flpdesigner.io.building.dxf.frames import SMALLEST_HALL
from flpdesigner.io.building.dxf.layers import Layers, layers_to_try, listed
from flpdesigner.io.building.dxf.machines import machine_blocks, without_blocks
from flpdesigner.io.building.dxf.scale import drawn_unit, size_doubt
from flpdesigner.io.building.dxf.sketch import Sketch
from flpdesigner.io.building.dxf.storeys import storey_of
from flpdesigner.io.building.options import BuildingOptions
from flpdesigner.io.building.shapes import THICKEST_WALL, hull, sides
from flpdesigner.io.building.squaring import main_direction
from flpdesigner.io.building.storey import FileSurvey
from flpdesigner.io.building.units import (
    CREDIBLE,
    METRES,
    is_within,
    likely_units,
    planning_unit,
)
from flpdesigner.io.building.words import role_of
from flpdesigner.io.tables.options import Caveat, ChoiceNeeded, counted, some
from flpdesigner.model.parts import Unit

_FEW_LINES = 2000  # More are not worth a second reading, where the first raises no doubt.
_MOST_PLANS = 24
_RIVAL = 0.5  # A plan with this share of the largest one's area may as well be meant.
_ALIKE = 0.01  # Plans whose areas and lengths of wall differ by less are copies.
_LONGEST_STATED = 5000  # Metres. A longer floor is not read in the unit that the planner gave.
_TYPICAL_LENGTH = 40  # Metres, for a drawing whose size no unit explains.


def survey_drawing(drawing: DxfDrawing, options: BuildingOptions, unit: Unit | None) -> FileSurvey:
    tries = layers_to_try(drawing, options)
    extent = sides(_drawn_area(drawing, tries[0]))[1]
    drawn = drawn_unit(drawing, options, unit, extent)
    if options.widest_door:
        metres = options.widest_door * METRES[unit or planning_unit(drawn.name)]
        options = replace(options, widest_door=metres)
    blocks = machine_blocks(drawing, drawn.metres)
    built = without_blocks(drawing, blocks) if options.machines else drawing
    main = _read_at_any_scale(built, options, tries, drawn.metres, extent)
    plans = _plans_on_sheet(main, options)
    largest = max(plans, key=lambda plan: round(plan.floor.area, 1))
    rivals = [p for p in plans if p.floor.area > _RIVAL * largest.floor.area]
    rivalry = None
    if not all(_are_alike(plan, largest) for plan in rivals):
        rivalry = f"it holds {len(rivals)} plans of about one size"
    size, must_ask = size_doubt(drawing, largest, drawn)
    doubt = size if must_ask and not options.states_size else None
    if doubt is None and (text := main.doubt or largest.doubt):
        doubt = Caveat(f"{text}; point out the hall", "inside")
    storeys = [storey_of(plan, drawing.view, blocks) for plan in plans]
    notices = [*filter(None, [size]), *_notices(drawing, options, largest), *largest.notices]
    return FileSurvey(
        drawing.file,
        drawn.name,
        drawn.metres,
        storeys,
        [plans.index(largest)],
        notices,
        doubt,
        rivalry,
        *main.sketch.layers,
    )


def _drawn_area(drawing: DxfDrawing, layers: Layers) -> shapely.Polygon:
    strokes = [stroke for layer in layers.walls for stroke in drawing.layers.get(layer, [])]
    return hull([stroke.shape for stroke in strokes or drawing.strokes])


def _read_at_any_scale(
    drawing: DxfDrawing, options: BuildingOptions, tries: list[Layers], metres: float, extent: float
) -> Footprint:
    """Find the floor even in a wrong unit, where no gap has a door's size, to ask about it."""
    if is_within(extent * metres, CREDIBLE):
        return _read(drawing, options, tries, metres)
    likely = [METRES[unit] for unit in likely_units(extent)] or [_TYPICAL_LENGTH / extent]
    try:
        found = _read(drawing, options, tries, metres)
        length = sides(found.floor)[1]
        is_sound = is_within(length, CREDIBLE) and not found.doubt
        if is_sound or (options.states_size and length < _LONGEST_STATED):
            return found
    except ChoiceNeeded:
        pass
    return _read(drawing, options, tries, likely[0])


def _read(
    drawing: DxfDrawing, options: BuildingOptions, tries: list[Layers], metres: float
) -> Footprint:
    """The first reading that raises no doubt, or else the first that finds a floor."""
    first: Footprint | None = None
    refusal = None
    for layers in tries:
        if first and not first.doubt and not _reaches_beyond(drawing, layers, first):
            break
        try:
            found = _read_layers(drawing, options, layers, metres)
        except NoFloor as error:
            refusal = refusal or _refusal(drawing, layers, error)
            continue
        if first is None:
            first = found
        elif not found.doubt and (first.doubt or _is_room_of(first, found)):
            return found
        if options.rooms or options.corners or options.inside:
            break
    if first:
        return first
    assert refusal is not None
    raise refusal


def _reaches_beyond(drawing: DxfDrawing, layers: Layers, found: Footprint) -> bool:
    count = sum(len(drawing.layers.get(layer, [])) for layer in layers.walls)
    area = _drawn_area(drawing, layers).area * found.sketch.squaring.metres**2
    return count < _FEW_LINES and area > 2 * found.shell.area


def _is_room_of(room: Footprint, hall: Footprint) -> bool:
    """Whether the first reading is only a room of the second, as when WALL holds the offices."""
    in_file = shapely.transform(room.shell, room.sketch.squaring.to_file)
    shell = shapely.transform(in_file, hall.sketch.turned)
    is_inner = shell.area < SMALLEST_HALL or shell.distance(hall.floor.exterior) < 0.5
    return bool(is_inner and 2 * shell.area < hall.floor.area and shell.intersects(hall.floor))


def _refusal(drawing: DxfDrawing, layers: Layers, error: NoFloor) -> ChoiceNeeded:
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
    drawing: DxfDrawing, options: BuildingOptions, layers: Layers, metres: float
) -> Footprint:
    sketch = Sketch(drawing, layers, metres)
    if options.obstacles is None:
        chosen = layers.walls if options.outline is not None else ()
        known = (*chosen, *layers.obstacles)
        if columns := tuple(x for x in sketch.layers_of_columns() if x not in known):
            walls = tuple(layer for layer in layers.walls if layer not in columns)
            layers = Layers(walls, layers.obstacles + columns)
            sketch = Sketch(drawing, layers, metres)
    found = Footprint(sketch, options, options.widest_door)
    # A frame, a site or another building may have outweighed the walls of this one.
    if abs(turn := main_direction(found.own_walls)) > 0.02:
        sketch = Sketch(drawing, layers, metres, (sketch.squaring.angle + turn + 45) % 90 - 45)
        found = Footprint(sketch, options, options.widest_door)
    return found


def _plans_on_sheet(main: Footprint, options: BuildingOptions) -> list[Footprint]:
    """Each plan read by itself: from the left, and those above each other from the bottom."""
    if len(main.plans) < 2:
        return [main]
    sketch, plans = main.sketch, []
    read = partial(_read_layers, layers=sketch.layers, metres=sketch.squaring.metres)
    outlines = [shapely.transform(s, sketch.squaring.to_file) for s in main.plans[:_MOST_PLANS]]
    width = min(outline.bounds[2] - outline.bounds[0] for outline in outlines)
    left = min(outline.bounds[0] for outline in outlines)
    for outline in sorted(
        outlines, key=lambda o: (round((o.bounds[0] - left) / width), o.bounds[1])
    ):
        part = sketch.drawing.within(outline.buffer(THICKEST_WALL / sketch.squaring.metres))
        try:
            plans += [read(part, options)] if part.strokes else []
        except NoFloor:
            continue  # Its walls are lines that run on to another plan.
    if len(plans) > 1:
        return plans
    main.doubt = main.doubt or f"its walls enclose {len(main.plans)} separate areas"
    return [main]


def _are_alike(first: Footprint, second: Footprint) -> bool:
    lengths = [sum(line.length for line in plan.walls.lines) for plan in (first, second)]
    ratios = first.floor.area / second.floor.area, lengths[0] / lengths[1]
    return all(abs(ratio - 1) < _ALIKE for ratio in ratios)


def _notices(drawing: DxfDrawing, options: BuildingOptions, found: Footprint) -> list[Caveat]:
    notices, (walls, obstacles) = [], found.sketch.layers
    if drawing.repaired:
        notices.append(Caveat("it has errors, which were passed over; compare the result with it"))
    if drawing.tab:
        text = f"model space is empty, so the layout tab {drawing.tab!r} (paper space) was read"
        notices.append(Caveat(text, "scale"))
    if drawing.unread:
        kinds = some(f"{n} × {kind}" for kind, n in drawing.unread.items())
        notices.append(Caveat(f"not read: {kinds}"))
    if options.outline is None or options.obstacles is None:
        text = f"the walls are from {listed(walls)}" if walls else "no layer holds walls"
        text += f", and the obstacles from {listed(obstacles)}" if obstacles else ""
        homes = [s.home for s in found.sketch.drawing.shown if s.home not in (*walls, *obstacles)]
        if unused := [h for h in homes if role_of(h) in (None, "other", "machine")]:
            text += f"; nothing is taken from the {counted(len(unused), 'line')}"
            text += f" on {listed(sorted(set(unused)))}"
        notices.append(Caveat(text, "layer"))
    return notices
