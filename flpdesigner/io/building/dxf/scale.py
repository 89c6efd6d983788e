"""Settles how long a drawing's unit is, and doubts it where the building has an unlikely size."""

import re
from typing import NamedTuple, get_args

from flpdesigner.io.building.dxf.drawing import DxfDrawing
from flpdesigner.io.building.dxf.footprint import Footprint
from flpdesigner.io.building.dxf.symbols import leaf_width
from flpdesigner.io.building.options import BuildingOptions
from flpdesigner.io.building.shapes import sides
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
from flpdesigner.io.building.words import role_of
from flpdesigner.io.tables.options import Caveat, ChoiceNeeded
from flpdesigner.model.drawing_place import DrawingUnit
from flpdesigner.model.parts import Unit

_LONGEST_MODEL, _THINNEST_OUTER_WALL = 25, 0.045  # Metres.
_USUAL_LEAF, _CREDIBLE_LEAF = (0.6, 1.3), (0.45, 1.7)
_ANY_SIZE = (3, 2000)  # Of a building, where no other unit would suit it better.


class DrawnUnit(NamedTuple):
    """A drawing's unit, and how many metres of the building it stands for."""

    name: DrawingUnit
    metres: float


def drawn_unit(
    drawing: DxfDrawing, options: BuildingOptions, unit: Unit | None, extent: float
) -> DrawnUnit:
    name = options.drawing_unit or drawing.unit
    if options.known_length:
        drawn, real = options.known_length
        name = name or "mm"
        return DrawnUnit(name, real * METRES[unit or planning_unit(name)] / drawn)
    if name is None:
        hint = lengths_by_unit(extent)
        message = f"{drawing.file} does not say what unit it is drawn in{hint and '.' + hint}"
        raise ChoiceNeeded(message, "drawing_unit", "scale")
    return DrawnUnit(name, METRES[name] * (options.scale or 1))


def size_doubt(
    drawing: DxfDrawing, found: Footprint, unit: DrawnUnit
) -> tuple[Caveat | None, bool]:
    """What is odd about the building's size, and whether it is odd enough to ask."""
    stretch = unit.metres / found.sketch.squaring.metres
    height, width = (side * stretch for side in sides(found.floor))
    length = width / unit.metres
    # Ten times too small, a hall passes for a room, but its walls are too thin for one.
    thickness = found.wall_thickness * stretch
    is_model = width < _LONGEST_MODEL and 0.001 < thickness < _THINNEST_OUTER_WALL
    leaf = _odd_leaf(drawing, found, unit)
    is_usual = is_within(width, USUAL) and not (is_model or leaf)
    if is_usual or (is_within(width, _ANY_SIZE) and not likely_units(length)):
        return None, False
    text = f"the floor measures {width:.4g} × {height:.4g} m"
    text += ", with very thin walls" * is_model + (f", with doors of {leaf:.2g} m" if leaf else "")
    must_ask = is_model or bool(leaf) or not is_within(width, CREDIBLE)
    if scale := _stated_scale(drawing, width):
        text += f"; is it drawn at the scale 1:{scale}, as a text in it says?"
        return Caveat(f"{text} It would be {width * scale:.3g} m long", "scale"), must_ask
    text += f"; is the drawing really in {unit_name(unit.name)}, and at full scale?"
    return Caveat(text + lengths_by_unit(length, unit.name), "drawing_unit"), must_ask


def _odd_leaf(drawing: DxfDrawing, found: Footprint, unit: DrawnUnit) -> float | None:
    """The width of the doors, if no door has it and another unit would give a usual one."""
    doors = [s.shape for s in drawing.shown if (s.symbol or role_of(s.home)) == "door"]
    swings = sorted(swing.radius / found.sketch.squaring.metres for swing in found.sketch.swings)
    leaf = leaf_width(doors) or (swings[len(swings) // 2] if len(swings) > 2 else None)
    if leaf is None or is_within(leaf * unit.metres, _CREDIBLE_LEAF):
        return None
    fits = any(is_within(leaf * METRES[other], _USUAL_LEAF) for other in get_args(Unit))
    return leaf * unit.metres if fits else None


def _stated_scale(drawing: DxfDrawing, metres: float) -> int | None:
    """A scale such as 1:200 among the texts that would give the building a usual size."""
    found = (re.search(r"(?<![\d.,])1\s*[:/]\s*(\d{2,4})\b", text.text) for text in drawing.texts)
    return next((int(m[1]) for m in found if m and is_within(metres * int(m[1]), USUAL)), None)
