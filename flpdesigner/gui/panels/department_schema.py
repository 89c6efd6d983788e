"""A department as a row of values, for the table and the inspector."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from flpdesigner.gui.panels.sheet.schema import CellError, Schema, Values
from flpdesigner.gui.panels.sheet.values import Column, is_number
from flpdesigner.model import Department, Project, Rect
from flpdesigner.model.edits import with_doors, with_new_names
from flpdesigner.model.floor import fitted_place, present_place
from flpdesigner.model.shape_limits import DEFAULT_MAX_ASPECT, with_default_limit

# A spreadsheet that lists all three of area, width and height has often rounded the area.
_ROUNDED_AREA = 0.01
_NO_FIELDS = ("pinned", "no_aisle", "floor")
_LIMITS = ("max_aspect", "min_aspect", "min_side")

_NAME = Column("name", "Name", required=True, tip="Flows and rules follow a change of name")
_LONGEST = Column(
    "max_aspect",
    "Longest shape",
    "ratio",
    f"{DEFAULT_MAX_ASPECT}:1 is at most {DEFAULT_MAX_ASPECT} times as long as wide. Empty: any",
    least=1,
    alias="Max aspect",
)
_SQUAREST = Column(
    "min_aspect",
    "Squarest shape",
    "ratio",
    "2:1 is at least twice as long as wide",
    least=1,
    alias="Min aspect",
)
_PINNED = Column("pinned", "Pinned", "flag", "Stays where it is now when the layout is optimised")
_NO_AISLE = Column("no_aisle", "No aisle", "flag", "Needs no aisle; its flows are direct")
_MOVE_COST = Column("move_cost", "Move cost", "number", "Of moving it from its baseline place")
_FLOOR = Column("floor", "Floor", tip="Where it stands now")
_GROWS = "“Fill to the walls” lets it grow up to this. Empty: it keeps its area"
_COLOUR = Column("colour", "Colour", "colour", "Double-click to choose; delete for the default")


class DepartmentSchema(Schema[Department]):
    noun = "department"
    unique = "name"

    def columns(self, project: Project) -> tuple[Column, ...]:
        unit = project.unit or ""
        if project.rows:
            length = Column("length", "Length", "size", "Its length along the row", unit)
            return _NAME, length, _PINNED, _COLOUR
        fixed = "For a fixed size, such as a machine's, give a width and a height"
        return (
            _NAME,
            Column("area", "Area", "size", "Any shape of this area will do", unit and f"{unit}²"),
            Column("width", "Width", "size", fixed, unit),
            Column("height", "Height", "size", fixed, unit),
            _LONGEST,
            _SQUAREST,
            Column("min_side", "Min side", "number", "The least length of the shorter side"),
            Column("rotatable", "May turn", "flag", "A fixed size may be turned by 90°"),
            _PINNED,
            _COLOUR,
            *[_MOVE_COST] * bool(project.baseline or any(d.move_cost for d in project.departments)),
            *[_NO_AISLE] * bool(project.aisles),
            Column("max_area", "Max area", "size", _GROWS, unit and f"{unit}²"),
            *[_FLOOR] * bool(project.floors),
        )

    def records(self, project: Project) -> tuple[Department, ...]:
        return project.departments

    def value(self, record: Department, key: str) -> Any:
        if key == "pinned":
            return record.fixed is not None
        if key == "floor":
            return None
        if key == "move_cost":
            return record.move_cost or None
        if key == "no_aisle":
            return record.doors == ()
        return None if key == "rotatable" and record.area else getattr(record, key)

    def implied(self, project: Project, record: Department, key: str) -> float | str | None:
        if key == "floor":
            place = present_place(project, record)
            return project.building.floor_at(place.centre).name if place else None
        if key == "length" and project.rows:
            return record.row_length(project.rows.pitch)
        return record.block_area if key == "area" else None

    def spread(self, typed: Mapping[str, str]) -> Mapping[str, str]:
        """An area typed as "8 x 5" is a width and a height."""
        sides = [side.strip() for side in re.split("[x×*]", typed.get("area", "").lower())]
        if len(sides) != 2 or not all(map(is_number, sides)):
            return typed
        others = {key: text for key, text in typed.items() if key != "area"}
        return {**others, "width": sides[0], "height": sides[1]}

    def build(
        self, project: Project, old: Department | None, values: Values, typed: Values
    ) -> Department:
        fields = {key: value for key, value in typed.items() if key not in _NO_FIELDS}
        if old and typed.get("floor") not in (None, self.implied(project, old, "floor")):
            raise CellError("floor", "drag it to that floor, or choose the floor under Selection")
        if values["name"] in project.entrance_points:
            raise CellError("name", f"an entrance is called {values['name']!r}")
        if "no_aisle" in typed and typed["no_aisle"] != (old is not None and old.doors == ()):
            fields["doors"] = () if typed["no_aisle"] else None
        if "move_cost" in fields:
            fields["move_cost"] = fields["move_cost"] or 0
        if project.rows is None:
            fields |= _block_size(old, values, typed)
            _check_limits({**values, **fields}, typed)
            fields["max_area"] = _max_area({**values, **fields}, typed)
        elif not (values["length"] or (old and (old.area or old.width))):
            raise CellError("length", "the department needs a length", missing=old is None)
        if fields.get("area"):
            fields.pop("rotatable", None)
            if fields.get("doors", old and old.doors):
                raise CellError(
                    next(iter(typed)), "listed doors need a fixed size; delete them first"
                )
            if old and old.service:
                raise CellError(
                    next(iter(typed)), "service strips need a fixed size; delete them first"
                )
        new = replace(old, **fields) if old else Department(**fields)
        if not (old and old.area):  # A limit that was deleted stays deleted.
            new = with_default_limit(new)
        if old and new == old and bool(values["pinned"]) == bool(old.fixed):
            return old
        return replace(new, fixed=_pin(project, old, new) if values["pinned"] else None)

    def store(
        self,
        project: Project,
        records: tuple[Department, ...],
        changes: Sequence[tuple[Department, Department | None]],
    ) -> Project:
        for old, new in changes:
            if new and old.doors and not new.doors:
                project = with_doors(project, old.name, new.doors)
        names = {old.name: new.name if new else None for old, new in changes}
        return replace(with_new_names(project, names), departments=records)


def _block_size(old: Department | None, values: Values, typed: Values) -> dict[str, float | None]:
    """An area or two sides, whichever was typed last."""
    area, width, height = values["area"], values["width"], values["height"]
    if typed.get("width") or typed.get("height"):
        if area and not (width and height):  # One side of an area fixes the other.
            width, height = width or area / height, height or area / width
        elif typed.get("area") and not math.isclose(area, width * height, rel_tol=_ROUNDED_AREA):
            raise CellError("area", f"{width:g} × {height:g} is {width * height:g}, not {area:g}")
    elif typed.get("area") or not (width and height):
        if old and not area and "area" not in typed:  # Deleting a side frees the shape.
            area = old.block_area
        if not area:
            need = "the department needs an area, or a width and a height"
            raise CellError("area", need, missing=old is None)
        return {"area": area, "width": None, "height": None}
    for key, side in (("width", width), ("height", height)):
        if not side:
            raise CellError(key, f"the department needs a {key} too", missing=True)
    return {"area": None, "width": width, "height": height}


def _max_area(values: Values, typed: Values) -> float | None:
    area, most = values["area"], values["max_area"]
    if typed.get("max_area") and not area:
        raise CellError("max_area", "only an area can grow, and not a fixed size")
    if area and most and most < area:
        key = "max_area" if typed.get("max_area") else next(iter(typed))
        raise CellError(key, f"the max area, {most:g}, is less than the area, {area:g}")
    return most if area else None


def _check_limits(values: Values, typed: Values) -> None:
    """Refuse limits that no rectangle can keep, at the cell that was typed."""
    culprit = next((key for key in (*_LIMITS, "area") if typed.get(key)), None)
    if culprit is None:
        return
    least, most, side = values["min_aspect"] or 1, values["max_aspect"], values["min_side"]
    if most and least > most:
        key = "max_aspect" if typed.get("max_aspect") else "min_aspect"
        raise CellError(key, f"the squarest shape, {least:g}:1, is beyond the longest, {most:g}:1")
    if side and values["area"] and side > math.sqrt(values["area"] / least) * (1 + 1e-9):
        key = "min_side" if typed.get("min_side") else culprit
        needed = side * side * least
        raise CellError(key, f"a shorter side of {side:g} needs an area of at least {needed:g}")


def _pin(project: Project, old: Department | None, new: Department) -> Rect:
    place = present_place(project, old) if old else None
    if place is None:
        hint = "optimise first, or give it a position under Selection"
        raise CellError("pinned", f"the department has no place yet: {hint}")
    return fitted_place(project, new, place)
