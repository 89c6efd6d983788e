"""An occupied region as a row of values."""

from collections.abc import Sequence
from dataclasses import replace
from typing import get_args

from flpdesigner.gui.panels.sheet.schema import Schema, Values
from flpdesigner.gui.panels.sheet.values import Column
from flpdesigner.model import Project, Region
from flpdesigner.model.errors import LARGEST_NUMBER
from flpdesigner.model.parts import RegionKind

_KINDS = "An area may enclose a column; outside lies beyond the outer wall; trips use a corridor"


def position_column(key: str) -> Column:
    tip = f"The {key} of its lower left corner, from the floor's lower left corner"
    return Column(key, key.upper(), "number", tip, required=True, least=-LARGEST_NUMBER)


class RegionSchema(Schema[Region]):
    noun = "region"

    def columns(self, project: Project) -> tuple[Column, ...]:
        return (
            Column("name", "Name", tip="A lift, a column, a stairwell: no department may cover it"),
            position_column("x"),
            position_column("y"),
            Column("width", "Width", "size", required=True),
            Column("height", "Height", "size", required=True),
            Column("kind", "Kind", "choice", _KINDS, choices=get_args(RegionKind)),
        )

    def records(self, project: Project) -> tuple[Region, ...]:
        return project.occupied

    def build(self, project: Project, old: Region | None, values: Values, typed: Values) -> Region:
        return Region(**{**values, "name": values["name"] or ""})

    def store(
        self, project: Project, records: tuple[Region, ...], changes: Sequence[object]
    ) -> Project:
        return replace(project, occupied=records)
