"""Tables of things that lie on a floor, with positions from that floor's own corner."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from flpdesigner.gui.panels.sheet.schema import CellError, Schema, Values
from flpdesigner.gui.panels.sheet.values import Column
from flpdesigner.model import Entrance, Project
from flpdesigner.model.geometry import Point
from flpdesigner.model.remodelling.floors import floor_named
from flpdesigner.model.remodelling.spans import rounded


class Located(NamedTuple):
    """A part of the project, with the name and the corner of its floor."""

    part: Any
    floor: str
    origin: Point


class OnFloors(Schema[Located]):
    """Another schema, with a Floor column where the project has floors."""

    def __init__(self, schema: Schema[Any]) -> None:
        self._schema, self.noun, self.unique = schema, schema.noun, schema.unique

    def columns(self, project: Project) -> tuple[Column, ...]:
        columns = list(self._schema.columns(project))
        if names := tuple(floor.name for floor in project.floors):
            floor = Column("floor", "Floor", "choice", "Left empty, the first", choices=names)
            columns.insert(columns[0].key == "name", floor)
        return tuple(columns)

    def records(self, project: Project) -> tuple[Located, ...]:
        parts = self._schema.records(project)
        floors = (project.building.floor_at(_middle(part)) for part in parts)
        return tuple(Located(p, f.name, (f.x, f.y)) for p, f in zip(parts, floors, strict=True))

    def value(self, record: Located, key: str) -> Any:
        if key == "floor":
            return record.floor
        value = self._schema.value(record.part, key)
        if key in ("x", "y") and (origin := record.origin[key == "y"]):
            return rounded(value - origin)
        return value

    def build(
        self, project: Project, old: Located | None, values: Values, typed: Values
    ) -> Located:
        floor = floor_named(project, values.get("floor")) or project.building.floors[0]
        on_sheet = {key: value for key, value in values.items() if key != "floor"}
        part = self._schema.build(project, old and old.part, on_sheet, typed)
        if old and typed.keys().isdisjoint(("floor", "x", "y")):
            part = replace(part, x=old.part.x, y=old.part.y)
        elif project.floors:
            part = replace(part, x=rounded(part.x + floor.x), y=rounded(part.y + floor.y))
        key = next((key for key in ("x", "y", "width", "height", "floor") if key in typed), None)
        if key and project.floors and not floor.rect.holds(_middle(part), project.slack):
            raise CellError(
                key, f"that is off {floor.name}, which is {floor.width:g} × {floor.height:g}"
            )
        return Located(part, floor.name, (floor.x, floor.y))

    def store(
        self,
        project: Project,
        records: tuple[Located, ...],
        changes: Sequence[tuple[Located, Located | None]],
    ) -> Project:
        parts = tuple(record.part for record in records)
        return self._schema.store(project, parts, [(a.part, b and b.part) for a, b in changes])


def _middle(part: Any) -> Point:
    return part.point if isinstance(part, Entrance) else part.rect.centre
