"""Products as a list, and the steps of one product's route."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any, NamedTuple

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.demand import route_text
from flpdesigner.gui.panels.sheet.model import Cell, Grid, Place
from flpdesigner.gui.panels.sheet.records import RecordModel
from flpdesigner.gui.panels.sheet.schema import CellError, Schema, Values
from flpdesigner.gui.panels.sheet.values import Column
from flpdesigner.gui.widgets.notation import value_text
from flpdesigner.model import InputError, Product, Project, Step
from flpdesigner.model.cost import flow_distances
from flpdesigner.model.product_edits import with_products

NAME = Column("name", "Product", required=True, alias="Name")
VOLUME = Column("volume", "Volume", "number", "Units in one period", required=True)
_LOAD = Column("load", "Per trip", "size", "Units that one trip carries", alias="Load")
_STEPS_SHOWN = 8  # No more fit in a cell.
_STEP_TITLE = re.compile(r"rout(e|ing)|(step|op|operation)\W*\d+", re.IGNORECASE)


def _vehicle_columns(project: Project) -> list[Column]:
    names = tuple(vehicle.name for vehicle in project.vehicles)
    return [Column("vehicle", "Vehicle", "choice", choices=names)] * bool(names)


class ProductSchema(Schema[Product]):
    noun = "product"
    unique = "name"

    def columns(self, project: Project) -> tuple[Column, ...]:
        tip = "Departments and entrances in turn, such as Gate > Store > Press"
        route = Column("route", "Route", tip=tip, choices=project.places, alias="Routing")
        return NAME, VOLUME, _LOAD, *_vehicle_columns(project), route

    def records(self, project: Project) -> tuple[Product, ...]:
        return project.products

    def value(self, record: Product, key: str) -> Any:
        return route_text.JOINT.join(record.places) if key == "route" else getattr(record, key)

    def build(
        self, project: Project, old: Product | None, values: Values, typed: Values
    ) -> Product:
        route = old.route if old else ()
        if "route" in typed:
            try:
                places = route_text.read_route(typed["route"] or "", project.places)
            except InputError as error:
                raise CellError("route", f"in the route of {values['name']!r}, {error}") from None
            route = route_text.rerouted(old, places)
        load, vehicle = values["load"] or 1, values.get("vehicle")
        if old is None and vehicle is None:
            vehicle = _usual_vehicle(project)
        return Product(values["name"], route, values["volume"], load, vehicle)

    def store(
        self,
        project: Project,
        records: tuple[Product, ...],
        changes: Sequence[tuple[Product, Product | None]],
    ) -> Project:
        renamed = {old.name: new.name for old, new in changes if new and new.name != old.name}
        return with_products(project, records, renamed)


def _usual_vehicle(project: Project) -> str | None:
    """A new product's vehicle. Without one, the cost would no longer be money."""
    if project.products:
        return project.products[-1].vehicle
    return project.vehicles[0].name if len(project.vehicles) == 1 else None


class ProductList(RecordModel[Product]):
    def __init__(self, document: Document) -> None:
        super().__init__(document, ProductSchema())

    def is_sequence(self, place: Place) -> bool:
        return self.columns[place.column].key == "route"

    def choices(self, place: Place) -> Sequence[str]:
        return self.all_choices(place)

    def last_part(self, place: Place, text: str) -> tuple[str, str]:
        if self.is_sequence(place):
            return route_text.last_step(text, self.project.places)
        return "", text

    def next_entry(self, place: Place, home: int) -> Place:
        """Enter leads on to the route of a product that has none yet."""
        product, route = self.row(place.row).record, Place(place.row, len(self.columns) - 1)
        is_last = place.row == len(self.rows) - 1
        if product and not product.route and is_last and place != route:
            return route
        return super().next_entry(place, home)

    def record_cell(self, record: Product, column: Column) -> Cell:
        if column.key == "route":
            return _route_cell(record)
        cell = super().record_cell(record, column)
        if column.key == "volume" and self.project.mean_volumes[record.name] != record.volume:
            mean = value_text(self.project.mean_volumes[record.name], 5)
            return cell._replace(tip=f"Scenarios change it; their weighted mean is {mean}")
        return cell

    def paste(self, grid: Grid, at: Place) -> None:
        """Steps that stand in columns of their own, from Route on, become one route."""
        first = len(self.columns) - 1 - at.column
        steps = [k for k, text in enumerate(grid[0]) if _STEP_TITLE.fullmatch(text)]
        if steps and not any(grid[0][steps[-1] + 1 :]):
            first, grid = steps[0], [[*grid[0][: steps[0]], "Route"], *grid[1:]]
        if any(len(line) > first + 1 for line in grid):
            joined = (route_text.JOINT.join(filter(None, line[first:])) for line in grid)
            grid = [[*line[:first], route] for line, route in zip(grid, joined, strict=True)]
        super().paste(grid, at)


def _route_cell(product: Product) -> Cell:
    places = product.places
    text = route_text.JOINT.join(places[:_STEPS_SHOWN]) + " …" * (len(places) > _STEPS_SHOWN)
    if len(places) < 2:
        tip = "It makes no trips yet. Type its route, or click it out on the floor"
        return Cell(text or "none", "warning", tip=tip)
    return Cell(text, tip=route_text.JOINT.join(places[:100]))


class StepRow(NamedTuple):
    step: Step
    distance: float | None = None  # To the next step.
    product: Product | None = None


class StepSchema(Schema[StepRow]):
    noun = "step"

    def __init__(self, document: Document) -> None:
        self._document = document

    def product(self, project: Project) -> Product | None:
        """The selected product, if it is the only one."""
        names = self._document.selected_products
        return next((p for p in project.products if (p.name,) == names), None)

    def columns(self, project: Project) -> tuple[Column, ...]:
        load = replace(_LOAD, tip="For the trip that leaves here, if not the product's own")
        return (
            Column("at", "Step", "department", required=True, choices=project.places),
            Column("distance", "To next", "number", "On the floor now", project.unit or ""),
            load,
            *_vehicle_columns(project),
        )

    def records(self, project: Project) -> tuple[StepRow, ...]:
        if (product := self.product(project)) is None:
            return ()
        steps = (Step(step) if isinstance(step, str) else step for step in product.route)
        return tuple(
            StepRow(*row, product) for row in zip_longest(steps, _distances(project, product))
        )

    def value(self, record: StepRow, key: str) -> Any:
        return None if key == "distance" else getattr(record.step, key)

    def implied(self, project: Project, record: StepRow, key: str) -> float | str | None:
        if key == "distance":
            return record.distance and round(record.distance, 1)
        return getattr(record.product, key, None)

    def build(
        self, project: Project, old: StepRow | None, values: Values, typed: Values
    ) -> StepRow:
        if typed.get("distance") is not None:
            raise CellError("distance", "the distance follows from the layout")
        return StepRow(Step(values["at"], values["load"], values.get("vehicle")))

    def store(
        self, project: Project, records: tuple[StepRow, ...], changes: Sequence[object]
    ) -> Project:
        product = self.product(project)
        route = tuple(step if step.load or step.vehicle else step.at for step, *_ in records)
        products = (replace(p, route=route) if p is product else p for p in project.products)
        return with_products(project, products)


def _distances(project: Project, product: Product) -> list[float | None]:
    sources = set(product.places)
    lengths, no_route, placed = flow_distances(project, project.layout or {})
    known: Mapping[object, float] = {
        (flow.source, flow.target, flow.vehicle): length
        for flow, length, usable in zip(
            project.resulting_flows, lengths.tolist(), (placed & ~no_route).tolist(), strict=True
        )
        if flow.source in sources and usable and not flow.direct
    }
    return [known.get(leg[:3]) for leg in product.legs()]
