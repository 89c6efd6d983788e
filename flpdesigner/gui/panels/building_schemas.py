"""Floors, lifts and doorways as rows of values."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from flpdesigner.gui.panels.regions import position_column
from flpdesigner.gui.panels.sheet.schema import CellError, Schema, Values
from flpdesigner.gui.panels.sheet.values import Column, find_choice, read_choice
from flpdesigner.model import InputError, Project
from flpdesigner.model.building.parts import Doorway, Floor, Lift, Stop
from flpdesigner.model.errors import LARGEST_NUMBER
from flpdesigner.model.geometry import Point
from flpdesigner.model.remodelling import doorways, floors, lifts


class FloorSchema(Schema[Floor]):
    """A plain hall is listed as its one floor, so that typing a second is all it takes."""

    noun = "floor"
    unique = "name"

    def columns(self, project: Project) -> tuple[Column, ...]:
        unit, level = project.unit or "", "Floors at one elevation are separate buildings"
        return (
            Column("name", "Name", required=True, tip="A storey, or a separate building"),
            Column("elevation", "Elevation", "number", level, unit, least=-LARGEST_NUMBER),
            Column("width", "Width", "size", "Left empty, that of the top floor", unit),
            Column("height", "Height", "size", "Its extent along y", unit),
        )

    def records(self, project: Project) -> tuple[Floor, ...]:
        return () if project.rows else floors.hall_as_floor(project).floors

    def build(self, project: Project, old: Floor | None, values: Values, typed: Values) -> Floor:
        given = {key: value for key, value in values.items() if value is not None}
        floor = replace(old or floors.next_floor(project), **given)
        listed = [floor if each == old else each for each in self.records(project)]
        # Tried here, so that a refusal shows at the cell.
        self.store(project, (*listed, *[floor] * (not old)), [(old, floor)] if old else [])
        return floor

    def store(
        self,
        project: Project,
        records: tuple[Floor, ...],
        changes: Sequence[tuple[Floor, Floor | None]],
    ) -> Project:
        if records == self.records(project):
            return project
        renamed = {old.name: new.name for old, new in changes if new}
        return floors.with_floors(floors.hall_as_floor(project), records, renamed)


class LiftRow(NamedTuple):
    """A lift, with the floors where it stops and the place of its first stop."""

    lift: Lift
    floors: tuple[str, ...]
    place: Point


class LiftSchema(Schema[LiftRow]):
    noun = "lift"
    unique = "name"

    def columns(self, project: Project) -> tuple[Column, ...]:
        ride = "A ride counts as the length boarding + vertical × the difference in elevation"
        names = tuple(floor.name for floor in project.floors)
        tip = "Of its first stop. The other stops and the shafts move along"
        return (
            Column("name", "Name", required=True, tip="A lift, stairs, or a link across a yard"),
            Column("boarding", "Boarding", "number", ride, project.unit or ""),
            Column("vertical", "Vertical", "number", ride, "factor"),
            _closed_column(project),
            Column("floors", "Stops on", tip="Floors, with commas. Empty: all", choices=names),
            *(replace(position_column(key), tip=tip, required=False) for key in "xy"),
        )

    def records(self, project: Project) -> tuple[LiftRow, ...]:
        return tuple(_row(project, lift) for lift in project.lifts)

    def value(self, record: LiftRow, key: str) -> Any:
        if key in ("x", "y"):
            return record.place[key == "y"]
        if key in ("floors", "closed_to"):
            return _listed(record.floors if key == "floors" else record.lift.closed_to)
        return getattr(record.lift, key)

    def build(
        self, project: Project, old: LiftRow | None, values: Values, typed: Values
    ) -> LiftRow:
        if len(project.floors) < 2:
            raise CellError("name", "a lift joins floors, so add a second floor first")
        names = [floor.name for floor in project.floors]
        served = _names(values, "floors", names, "floor") or tuple(names)
        if len(served) < 2:
            raise CellError("floors", "a lift needs stops on at least two floors")
        was = old.place if old else (0, 0)
        x, y = (was[k] if values[key] is None else values[key] for k, key in enumerate("xy"))
        stops = [Stop(floor.x, floor.y) for floor in project.floors if floor.name in served]
        lift = Lift(
            values["name"],
            old.lift.stops if old else tuple(stops),
            values["boarding"] or 0,
            1 if values["vertical"] is None else values["vertical"],
            _closed_to(project, values),
        )
        row = LiftRow(lift, served, (x, y))
        _with_row(project, old, row)  # Tried here, so that a refusal shows at the cell.
        return row

    def store(
        self,
        project: Project,
        records: tuple[LiftRow, ...],
        changes: Sequence[tuple[LiftRow, LiftRow | None]],
    ) -> Project:
        for old, new in changes:
            project = _with_row(project, old, new)
        for row in records:
            if all(lift.name != row.lift.name for lift in project.lifts):
                project = _with_row(project, None, row)
        by_name = {lift.name: lift for lift in project.lifts}
        return replace(project, lifts=tuple(by_name[row.lift.name] for row in records))


def _row(project: Project, lift: Lift) -> LiftRow:
    served = tuple(project.building.floor_at(stop.point).name for stop in lift.stops)
    return LiftRow(lift, served, floors.own_place(project, lift.stops[0].point))


def _with_row(project: Project, old: LiftRow | None, new: LiftRow | None) -> Project:
    number = project.lifts.index(old.lift) if old else len(project.lifts)
    if old:
        project = lifts.with_lift_changed(project, number, new.lift if new else None)
    elif new:
        project = replace(project, lifts=(*project.lifts, new.lift))
    if new:
        now = _row(project, new.lift)
        by = new.place[0] - now.place[0], new.place[1] - now.place[1]
        project = lifts.with_lift_shifted(project, number, by) if any(by) else project
        if set(now.floors) != set(new.floors):
            project = lifts.with_floors_served(project, number, new.floors)
    return project


class DoorwaySchema(Schema[Doorway]):
    noun = "doorway"

    def columns(self, project: Project) -> tuple[Column, ...]:
        along = "The way through it: x is west–east. Left empty, along its shorter side"
        return (
            Column("name", "Name"),
            position_column("x"),
            position_column("y"),
            Column("width", "Width", "size", "Its extent along x", required=True),
            Column("height", "Height", "size", "Its extent along y", required=True),
            Column("along", "Along", "choice", along, choices=("x", "y")),
            _closed_column(project),
        )

    def records(self, project: Project) -> tuple[Doorway, ...]:
        return project.doorways

    def value(self, record: Doorway, key: str) -> Any:
        return _listed(record.closed_to) if key == "closed_to" else getattr(record, key)

    def build(
        self, project: Project, old: Doorway | None, values: Values, typed: Values
    ) -> Doorway:
        along = values["along"] or ("y" if values["width"] >= values["height"] else "x")
        own = {"name": values["name"] or "", "closed_to": _closed_to(project, values)}
        return Doorway(**{**values, **own, "along": along})

    def store(
        self,
        project: Project,
        records: tuple[Doorway, ...],
        changes: Sequence[tuple[Doorway, Doorway | None]],
    ) -> Project:
        """The wall closes where a doorway has gone, and opens where one has come."""
        before, after = ({each.rect for each in listed} for listed in (project.doorways, records))
        for number, doorway in reversed(list(enumerate(project.doorways))):
            if doorway.rect not in after:
                project = doorways.without_doorway(project, number)
        for doorway in records:
            if doorway.rect not in before:
                project = doorways.with_doorway(project, doorway)
        return replace(project, doorways=records)


def _closed_column(project: Project) -> Column:
    names = tuple(vehicle.name for vehicle in project.vehicles)
    return Column("closed_to", "Closed to", tip="Vehicles, with commas between", choices=names)


def _closed_to(project: Project, values: Values) -> tuple[str, ...]:
    return _names(values, "closed_to", [vehicle.name for vehicle in project.vehicles], "vehicle")


def _listed(names: Iterable[str]) -> str | None:
    names = list(names)
    return ("; " if any("," in name for name in names) else ", ").join(names) or None


def _names(values: Values, key: str, known: Sequence[str], what: str) -> tuple[str, ...]:
    """The names in a cell. A name may itself hold commas or semicolons."""
    parts, names = re.split("(?<=[,;])", values[key] or ""), []
    while parts:
        runs = [(n, "".join(parts[:n]).strip(" ,;")) for n in range(len(parts), 0, -1)]
        count, text = next((run for run in runs if find_choice(run[1], known)), runs[-1])
        parts = parts[count:]
        try:
            names += [read_choice(text, tuple(known), what)] if text else []
        except InputError as error:
            raise CellError(key, str(error)) from None
    return tuple(dict.fromkeys(names))
