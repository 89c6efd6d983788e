"""A zone as a row of values."""

from collections.abc import Sequence

from flpdesigner.gui.panels.regions import position_column
from flpdesigner.gui.panels.sheet.schema import Schema, Values
from flpdesigner.gui.panels.sheet.values import Column
from flpdesigner.model import Project, Zone
from flpdesigner.model.edits import with_zones


class ZoneSchema(Schema[Zone]):
    noun = "zone"
    unique = "name"

    def columns(self, project: Project) -> tuple[Column, ...]:
        return (
            Column("name", "Name", tip="Under the crane, on the thick slab", required=True),
            position_column("x"),
            position_column("y"),
            Column("width", "Width", "size", required=True),
            Column("height", "Height", "size", required=True),
        )

    def records(self, project: Project) -> tuple[Zone, ...]:
        return project.zones

    def build(self, project: Project, old: Zone | None, values: Values, typed: Values) -> Zone:
        return Zone(**values)

    def store(
        self,
        project: Project,
        records: tuple[Zone, ...],
        changes: Sequence[tuple[Zone, Zone | None]],
    ) -> Project:
        return with_zones(project, records, {old.name: new.name for old, new in changes if new})
