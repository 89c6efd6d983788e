"""Drawn aisles, entrances, vehicles and a machine's doors as rows of values."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, get_args

from flpdesigner.gui.panels.regions import position_column
from flpdesigner.gui.panels.sheet.schema import CellError, Schema, Values
from flpdesigner.gui.panels.sheet.values import Column
from flpdesigner.model import Aisle, Department, Door, Entrance, Project, Vehicle
from flpdesigner.model.baseline import keeping_baseline
from flpdesigner.model.edits import with_doors, with_new_names, with_vehicles
from flpdesigner.model.transport import SIDES, DoorUse, Side


def _given(values: Values) -> Values:
    return {key: value for key, value in values.items() if value is not None}


class AisleSchema(Schema[Aisle]):
    noun = "aisle"

    def columns(self, project: Project) -> tuple[Column, ...]:
        along = "The way that traffic runs: x is west–east. Left empty, along the longer side"
        return (
            position_column("x"),
            position_column("y"),
            Column("width", "Width", "size", "Its extent along x", required=True),
            Column("height", "Height", "size", "Its extent along y", required=True),
            Column("along", "Along", "choice", along, choices=("x", "y")),
        )

    def records(self, project: Project) -> tuple[Aisle, ...]:
        return project.aisles.fixed if project.aisles else ()

    def build(self, project: Project, old: Aisle | None, values: Values, typed: Values) -> Aisle:
        longer = "x" if values["width"] >= values["height"] else "y"
        return Aisle(**{"along": longer, **_given(values)})

    def store(
        self, project: Project, records: tuple[Aisle, ...], changes: Sequence[object]
    ) -> Project:
        aisles = project.aisles and replace(project.aisles, fixed=records)
        return keeping_baseline(project, replace(project, aisles=aisles))


class EntranceSchema(Schema[Entrance]):
    noun = "entrance"
    unique = "name"

    def columns(self, project: Project) -> tuple[Column, ...]:
        name = "A gate, a dock, the door of a lift. Flows may start and end there"
        tip = "From the floor's lower left corner"
        point = (replace(position_column(key), tip=tip) for key in "xy")
        return Column("name", "Name", tip=name, required=True), *point

    def records(self, project: Project) -> tuple[Entrance, ...]:
        return project.entrances

    def build(
        self, project: Project, old: Entrance | None, values: Values, typed: Values
    ) -> Entrance:
        if values["name"] in project.index:
            raise CellError("name", f"a department is called {values['name']!r}")
        return Entrance(**values)

    def store(
        self,
        project: Project,
        records: tuple[Entrance, ...],
        changes: Sequence[tuple[Entrance, Entrance | None]],
    ) -> Project:
        names = {old.name: new.name if new else None for old, new in changes}
        return replace(with_new_names(project, names), entrances=records)


class VehicleSchema(Schema[Vehicle]):
    noun = "vehicle"
    unique = "name"

    def columns(self, project: Project) -> tuple[Column, ...]:
        name = "A flow that names it has its trips as the amount, and money as the cost"
        speed = f"{project.unit or 'units'}/s"
        return (
            Column("name", "Name", tip=name, required=True),
            Column("speed", "Speed", "size", "Its average speed", speed, required=True),
            Column("cost_per_hour", "Cost/hour", "number", "With its driver", required=True),
            Column("handling", "Handling", "number", "Seconds to load and unload once", "seconds"),
            Column(
                "width", "Width", "size", "Narrower doorways are closed to it", project.unit or ""
            ),
        )

    def records(self, project: Project) -> tuple[Vehicle, ...]:
        return project.vehicles

    def build(
        self, project: Project, old: Vehicle | None, values: Values, typed: Values
    ) -> Vehicle:
        return Vehicle(**_given(values))

    def store(
        self,
        project: Project,
        records: tuple[Vehicle, ...],
        changes: Sequence[tuple[Vehicle, Vehicle | None]],
    ) -> Project:
        return with_vehicles(project, records, {old.name: new.name for old, new in changes if new})


class DoorSchema(Schema[Door]):
    noun = "door"
    machine = Department("Machine", width=1, height=1)  # The one whose doors are shown.

    def columns(self, project: Project) -> tuple[Column, ...]:
        side = "Of the machine as it stands unturned"
        along = "From the west or south end of that side. Left empty, the middle"
        return (
            Column("side", "Side", "choice", side, required=True, choices=SIDES),
            Column("at", "From corner", "number", along, project.unit or ""),
            Column("use", "Use", "choice", "For flows in, out or both", choices=get_args(DoorUse)),
        )

    def records(self, project: Project) -> tuple[Door, ...]:
        name = self.machine.name
        return (project.department(name).doors or ()) if name in project.index else ()

    def value(self, record: Door, key: str) -> Any:
        if key != "at":
            return getattr(record, key)
        distance = _from_corner(record.side, record.at) * self._length(record.side)
        return float(f"{distance:.4g}")

    def build(self, project: Project, old: Door | None, values: Values, typed: Values) -> Door:
        side, distance = values["side"], typed.get("at")
        at = old.at if old and "at" not in typed else None
        if distance is not None:
            if distance > (length := self._length(side)):
                raise CellError("at", f"the {side} side is only {length:g} long")
            at = round(_from_corner(side, distance / length), 12)
        return Door(**_given({**values, "at": at}))

    def store(
        self, project: Project, records: tuple[Door, ...], changes: Sequence[object]
    ) -> Project:
        if records == self.records(project):
            return project
        return with_doors(project, self.machine.name, records or None)

    def _length(self, side: Side) -> float:
        return (self.machine.width if side in ("south", "north") else self.machine.height) or 1


def _from_corner(side: Side, share: float) -> float:
    """A share of a side from its west or south end, given one anticlockwise; or the reverse."""
    return share if side in ("south", "east") else 1 - share
