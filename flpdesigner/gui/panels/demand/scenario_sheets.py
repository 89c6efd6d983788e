"""Scenarios as a list, and each product's volume in each of them."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.demand.product_sheets import NAME, VOLUME
from flpdesigner.gui.panels.sheet.model import Cell, Place
from flpdesigner.gui.panels.sheet.records import RecordModel
from flpdesigner.gui.panels.sheet.schema import CellError, Schema, Values
from flpdesigner.gui.panels.sheet.values import Column
from flpdesigner.gui.widgets.notation import read_number, value_text
from flpdesigner.model import InputError, Product, Project, Scenario
from flpdesigner.model.errors import did_you_mean
from flpdesigner.model.product_edits import scaled_volumes, with_products, with_scenarios

# Listed while there are none, so that a planner's first scenario stands beside the plain volumes.
BASE = Scenario("Base")


class ScenarioSchema(Schema[Scenario]):
    noun = "scenario"
    unique = "name"

    def columns(self, project: Project) -> tuple[Column, ...]:
        scale = "Type 120 to set each volume to 120% of the product's own. Faint: the total now"
        return (
            Column("name", "Scenario", tip="A year, or a case", required=True, alias="Name"),
            Column("scale", "Volumes", "number", scale, "%"),
            Column(
                "weight", "Weight", "number", "How much it counts in the mix that Optimise lowers"
            ),
        )

    def records(self, project: Project) -> tuple[Scenario, ...]:
        return project.scenarios or (BASE,)

    def value(self, record: Scenario, key: str) -> Any:
        return None if key == "scale" else getattr(record, key)

    def implied(self, project: Project, record: Scenario, key: str) -> float | None:
        own = math.fsum(product.volume for product in project.products)
        total = math.fsum(record.volumes.get(p.name, p.volume) for p in project.products)
        return round(100 * total / own, 1) if own else None

    def spread(self, typed: Mapping[str, str]) -> Mapping[str, str]:
        return {k: text.rstrip("% ") if k == "scale" else text for k, text in typed.items()}

    def build(
        self, project: Project, old: Scenario | None, values: Values, typed: Values
    ) -> Scenario:
        volumes = old.volumes if old else {}
        if (scale := typed.get("scale")) is not None:
            volumes = scaled_volumes(project.products, scale / 100)
        weight = 1 if values["weight"] is None else values["weight"]
        return Scenario(values["name"], weight, volumes)

    def store(
        self,
        project: Project,
        records: tuple[Scenario, ...],
        changes: Sequence[tuple[Scenario, Scenario | None]],
    ) -> Project:
        if records == self.records(project):
            return project
        return with_scenarios(project, records, {old.name: new.name for old, new in changes if new})


class Volumes(NamedTuple):
    product: Product
    by_scenario: tuple[float | None, ...]  # None follows the product's own volume.


class VolumeSchema(Schema[Volumes]):
    """A scenario's column has its number for a key."""

    noun = "product"
    unique = "name"

    def columns(self, project: Project) -> tuple[Column, ...]:
        tip = "A volume, or a share of the product's own, such as 150% or -20%"
        cases = (
            # Headings break at a plain space, and have two lines.
            Column(str(k), s.name.replace(" ", "\xa0").replace("\xa0", " ", 1), "number", tip)
            for k, s in enumerate(project.scenarios)
        )
        return NAME, replace(VOLUME, title="Own volume", alias="Volume", required=False), *cases

    def records(self, project: Project) -> tuple[Volumes, ...]:
        names = [product.name for product in project.products]
        columns = [list(map(scenario.volumes.get, names)) for scenario in project.scenarios]
        rows = zip(*columns, strict=True) if columns else [()] * len(names)
        return tuple(map(Volumes, project.products, rows))

    def value(self, record: Volumes, key: str) -> Any:
        return record.by_scenario[int(key)] if key.isdigit() else getattr(record.product, key)

    def implied(self, project: Project, record: Volumes, key: str) -> float:
        return record.product.volume

    def build(
        self, project: Project, old: Volumes | None, values: Values, typed: Values
    ) -> Volumes:
        if old is None:
            hint = did_you_mean(values["name"], (product.name for product in project.products))
            raise CellError("name", f"there is no product {values['name']!r}{hint}")
        product = replace(old.product, name=values["name"], volume=values["volume"] or 0)
        return Volumes(product, tuple(values[str(k)] for k in range(len(project.scenarios))))

    def store(
        self,
        project: Project,
        records: tuple[Volumes, ...],
        changes: Sequence[tuple[Volumes, Volumes | None]],
    ) -> Project:
        def edited(k: int, scenario: Scenario) -> Scenario:
            if all(new and _same(old, new, k) for old, new in changes):
                return scenario
            volumes = ((product.name, each[k]) for product, each in records)
            return replace(scenario, volumes={n: v for n, v in volumes if v is not None})

        renamed = {old.product.name: new.product.name for old, new in changes if new}
        scenarios = [edited(*each) for each in enumerate(project.scenarios)]
        return with_products(project, (each.product for each in records), renamed, scenarios)


def _same(old: Volumes, new: Volumes, k: int) -> bool:
    return (old.product.name, old.by_scenario[k]) == (new.product.name, new.by_scenario[k])


class VolumeList(RecordModel[Volumes]):
    def __init__(self, document: Document) -> None:
        super().__init__(document, VolumeSchema())

    def cell(self, place: Place) -> Cell:
        return Cell() if self.is_blank_row(place.row) else super().cell(place)

    def write(self, texts: Mapping[Place, str], verb: str = "Edit") -> None:
        super().write({place: self._scaled(place, text) for place, text in texts.items()}, verb)

    def _scaled(self, place: Place, text: str) -> str:
        """The volume that "150%" or "+50%" stands for in this row; any other text as it is."""
        record = self.row(place.row).record
        if record and place.column and text.endswith("%"):
            with suppress(InputError):
                percent = read_number(text[:-1].strip()) + 100 * text.startswith(("+", "-", "−"))
                return value_text(record.product.volume * percent / 100)
        return text
