"""The flows as a list and as a from-to matrix."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.demand.product_flows import product_flows
from flpdesigner.gui.panels.sheet.model import Cell, Place
from flpdesigner.gui.panels.sheet.pairs import Pair, PairModel
from flpdesigner.gui.panels.sheet.records import RecordModel
from flpdesigner.gui.panels.sheet.schema import CellError, Schema, Values
from flpdesigner.gui.panels.sheet.values import SHOWN_DIGITS, Column
from flpdesigner.gui.widgets.notation import value_text
from flpdesigner.model import Flow, InputError, Project
from flpdesigner.model.demand import ProductFlow
from flpdesigner.solvers.wording import listed

_AMOUNT = Column(
    "amount", "Amount", "number", "Trips, pallets or tonnes in any one period", required=True
)
_UNIT_COST = Column(
    "unit_cost", "Unit cost", "number", "The cost of moving one unit over one unit of distance"
)
_VEHICLE = Column("vehicle", "Vehicle", "choice", "With one, the amount is its trips in a period")
_SCENARIO = Column("scenario", "Only in", "choice", "The one scenario in which it counts, if any")
_DIRECT = Column(
    "direct", "Direct", "flag", "Ignores the aisles: a pipe, a crane, a closeness rating"
)


class FlowSchema(Schema[Flow]):
    noun = "flow"

    def columns(self, project: Project) -> tuple[Column, ...]:
        vehicles = tuple(vehicle.name for vehicle in project.vehicles)
        scenarios = tuple(scenario.name for scenario in project.scenarios)
        return (
            Column("source", "From", "department", required=True, choices=project.places),
            Column("target", "To", "department", required=True, choices=project.places),
            _AMOUNT,
            *[replace(_VEHICLE, choices=vehicles)] * bool(vehicles),
            _UNIT_COST,
            *[_DIRECT] * bool(project.aisles),
            *[replace(_SCENARIO, choices=scenarios)] * bool(scenarios),
        )

    def records(self, project: Project) -> tuple[Flow, ...]:
        return project.flows

    def build(self, project: Project, old: Flow | None, values: Values, typed: Values) -> Flow:
        ends = [key for key in ("target", "source") if key in typed]
        if ends and values["source"] == values["target"]:
            raise CellError(ends[0], "a flow needs two different departments")
        values = {"direct": old and old.direct, **values}  # Not shown while aisles are off.
        return Flow(**{key: value for key, value in values.items() if value is not None})

    def store(
        self, project: Project, records: tuple[Flow, ...], changes: Sequence[object]
    ) -> Project:
        return replace(project, flows=records)


class FlowList(RecordModel[Flow]):
    def __init__(self, document: Document) -> None:
        super().__init__(document, FlowSchema())

    def names_at(self, place: Place) -> tuple[str, ...]:
        flow = self.row(place.row).record
        return (flow.source, flow.target) if flow else ()

    def first_row_of(self, names: Collection[str]) -> int | None:
        """The first flow between two departments, or of one."""
        wanted = set(names)
        flows = enumerate(row.record for row in self.rows)
        return next((n for n, f in flows if f and wanted <= {f.source, f.target}), None)

    def record_cell(self, record: Flow, column: Column) -> Cell:
        cell = super().record_cell(record, column)
        if column.kind == "department" and getattr(record, column.key) in self.document.selection:
            return cell._replace(fill="warning_soft")
        return cell


class FlowMatrix(PairModel):
    """A cell is the sum of the list's flows from its row to its column, plus the products'."""

    noun = "flow"
    corner = "From \\ To"
    turned_headings = True

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._loaded: tuple[Flow, ...] = ()
        self._flows: Mapping[Pair, list[Flow]] = {}
        self._largest = 0.0
        self._of_products: Mapping[Pair, list[ProductFlow]] = {}

    @property
    def names(self) -> tuple[str, ...]:
        return self.project.places

    def load(self) -> None:
        self._of_products = made = defaultdict(list)
        for trips in product_flows(self.document.in_view()):
            made[trips.source, trips.target].append(trips)
        if self.project.flows is self._loaded:
            return
        self._loaded = self.project.flows
        self._flows = flows = defaultdict(list)
        for flow in self._loaded:
            flows[flow.source, flow.target].append(flow)
        self._largest = max((flow.amount for flow in self._loaded), default=0)

    def pair_cell(self, pair: Pair) -> Cell:
        lines = [f"From {pair[0]} to {pair[1]}"]
        flows = self._flows.get(pair, [])
        if len(flows) > 1 or any(flow.unit_cost != 1 for flow in flows):
            lines += [f"{f.amount:g} at a unit cost of {f.unit_cost:g}" for f in flows[:10]]
        text = self._shown(self._amount(pair))
        if made := self._of_products.get(pair):
            trips = value_text(math.fsum(flow.amount for flow in made), 3)
            products = dict.fromkeys(name for flow in made for name in flow.products)
            lines.append(f"{trips} trips come from {listed(products)}")
            text = f"{text}+{trips}"
        return Cell(text, "accent" if made else "text", right=True, tip="\n".join(lines))

    def pair_text(self, pair: Pair) -> str:
        return value_text(self._amount(pair))

    def widest_cell(self) -> Cell:
        samples = (self._shown(flow.amount) for flow in self._loaded[:200])
        made = (self.pair_cell(pair).text for pair in islice(self._of_products, 200))
        return Cell(max("000", self._shown(self._largest), *samples, *made, key=len))

    def read(self, pair: Pair, text: str) -> float | None:
        if text == self.pair_text(pair):
            return self._amount(pair)
        amount = _AMOUNT.read(text) or None
        flows = self._flows.get(pair, ()) if amount else ()
        if len({flow.unit_cost for flow in flows}) > 1:
            raise InputError("this pair has flows at different unit costs; edit them in the list")
        if len({(flow.vehicle, flow.direct, flow.scenario) for flow in flows}) > 1:
            raise InputError("this pair's flows travel in different ways; edit them in the list")
        return amount

    def store(self, values: Mapping[Pair, float | None]) -> Project:
        """Each changed pair keeps its place in the list, and all but its amount."""
        changed = {pair: amount for pair, amount in values.items() if amount != self._amount(pair)}
        unplaced, flows = dict(changed), []
        for flow in self.project.flows:
            if (pair := (flow.source, flow.target)) not in changed:
                flows.append(flow)
            elif amount := unplaced.pop(pair, None):
                flows.append(replace(flow, amount=amount))
        flows += [Flow(*pair, amount) for pair, amount in unplaced.items() if amount]
        return replace(self.project, flows=tuple(flows))

    def _amount(self, pair: Pair) -> float | None:
        flows = self._flows.get(pair)
        return math.fsum(flow.amount for flow in flows) if flows else None

    @staticmethod
    def _shown(amount: float | None) -> str:
        return value_text(amount, SHOWN_DIGITS - 1)
