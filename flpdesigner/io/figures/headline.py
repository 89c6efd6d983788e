"""The one figure by which a layout is judged everywhere, such as "610 € a day".

The cost that the search lowers has no unit and leaves out loading and unloading. The headline is
the same traffic as money if the project can tell that, else as distance, else the bare cost.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from flpdesigner.io.figures.numbers import format_cost, format_number
from flpdesigner.model import Project, Rect, flow_costs
from flpdesigner.model.baseline import Comparison
from flpdesigner.model.cost import FlowCost
from flpdesigner.model.parts import METRES_PER_UNIT, Flow
from flpdesigner.model.transport import SECONDS_AN_HOUR, Vehicle

Basis = Literal["money", "distance", "weighted distance", "cost"]

DIGITS = 3  # Flows are estimates, so more digits would only seem exact.
METRES_A_MILE = 1609.344
UNNOTICED = 5e-4  # A smaller share rounds to 0.0%.
_CAPTIONS: dict[Basis, str] = {
    "money": "Transport cost",
    "distance": "Travel",
    "weighted distance": "Weighted travel",
    "cost": "Cost",
}
_PERIODS = ("hour", "shift", "day", "week", "month", "quarter", "year")
_LEADING_SIGNS = ("$", "£", "¥", "₹")


class Saving(NamedTuple):
    """On the headline's basis; negative if the layout costs more."""

    before: float
    now: float
    at_least: bool = False  # Flows without a route make `before` too low.

    @property
    def amount(self) -> float:
        return self.before - self.now

    @property
    def share(self) -> float:
        return self.amount / self.before if self.before else 0

    @property
    def is_none(self) -> bool:
        return math.isclose(self.now, self.before, rel_tol=UNNOTICED)


@dataclass(frozen=True)
class Headline:
    """How one project's layouts are valued, and those values in words."""

    basis: Basis = "cost"
    unit: str | None = None  # The project's, for lengths.
    currency: str = ""
    period: str = ""
    vehicles: dict[str | None, Vehicle] = field(default_factory=dict)
    handling: float | None = 0  # What the cost leaves out; None if unit costs also set them apart.

    @property
    def caption(self) -> str:
        return _CAPTIONS[self.basis]

    def value(self, flows: Iterable[FlowCost]) -> float:
        """In the currency, or in km or miles."""
        if self.basis != "money":
            return self._factor * math.fsum(item.cost for item in flows)
        return math.fsum(map(self._money, flows))

    @property
    def for_costs(self) -> "Headline":
        """For what is known only by its cost, such as a bound: the bare cost if need be."""
        return Headline() if self.handling is None else self

    def of_cost(self, cost: float) -> float:
        """The value of a layout with that cost. Ask `for_costs` for it."""
        assert self.handling is not None
        return self._factor * cost + self.handling

    def saving(self, comparison: Comparison) -> Saving | None:
        if (before := comparison.fair) is None:
            return None
        now = self.value(comparison.now.flows)
        return Saving(self.value(before.flows), now, comparison.at_least)

    def payback(self, spent: float, saving: Saving) -> float | None:
        """In periods. It takes a headline in money, and moves that cost some and save some."""
        pays = self.basis == "money" and spent and saving.amount > 1e-7 * saving.before
        return spent / saving.amount if pays else None

    def text(self, value: float) -> str:
        """Such as "610 € a day"."""
        return f"{self.amount(value)} {self.each_period}".rstrip()

    def amount(self, value: float) -> str:
        """Such as "610 €" or "24.1 km"."""
        if self.basis == "cost":
            return format_cost(value)
        if self.basis == "money":
            return self._with_currency(format_number(value, DIGITS))
        long, short = _length_units(self.unit)
        if abs(value) >= 1:
            return f"{format_number(value, DIGITS)} {long}"
        in_short = value / self._factor * METRES_PER_UNIT[self.unit or "m"] / METRES_PER_UNIT[short]
        return f"{format_number(in_short, DIGITS)} {short}"

    def money(self, amount: float) -> str:
        """A sum that is spent once, such as the cost of moving."""
        return self._with_currency(format_number(amount))

    def saving_text(self, saving: Saving) -> str:
        """Such as "saves 179 € a day (22.7%)"."""
        if saving.is_none:
            return "the same as the baseline"
        verb = "saves" if saving.amount > 0 else "adds"
        share = f" ({abs(saving.share):.1%})" * bool(saving.before)
        return f"{verb} {'at least ' * saving.at_least}{self.text(abs(saving.amount))}{share}"

    def duration(self, periods: float) -> str:
        """Such as "260 days"."""
        count = format_number(periods, DIGITS if periods >= 100 else 2)
        if self.period and self.period not in _PERIODS:
            return f"{count} × {self.period}"
        return f"{count} {self.period or 'period'}{'s' * (count != '1')}"

    @property
    def each_period(self) -> str:
        """Such as "a day"; empty if the project names no period."""
        if self.period not in _PERIODS:
            return self.period and f"per {self.period}"
        return "an hour" if self.period == "hour" else f"a {self.period}"

    @property
    def periods(self) -> str:
        """The unit of a payback."""
        return f"{self.period}s" if self.period in _PERIODS else self.period or "periods"

    @property
    def value_unit(self) -> str:
        """Such as "km a day"; empty for a bare number."""
        signs = {"money": self.currency, "cost": ""}
        return f"{signs.get(self.basis, _length_units(self.unit)[0])} {self.each_period}".strip()

    def titled(self, title: str = "") -> str:
        """The header of a column of values, such as "Saving (€ a day)"."""
        return (title or self.caption) + f" ({self.value_unit})" * bool(self.value_unit)

    @property
    def meaning(self) -> str:
        match self.basis:
            case "money":
                return (
                    "Each vehicle's hours of driving, loading and unloading × its cost per hour"
                    if self.vehicles
                    else "Amount × unit cost × distance, summed over the flows"
                )
            case "distance":
                return "Amount × distance, summed over the flows, taking the amounts for trips"
        return "Amount × unit cost × distance, summed over the flows"

    @property
    def _factor(self) -> float:
        return 1 if self.basis in ("money", "cost") else long_unit(self.unit)[1]

    def _money(self, item: FlowCost) -> float:
        if (vehicle := self.vehicles.get(item.flow.vehicle)) is None:
            return item.cost
        return item.flow.amount * item.distance * vehicle.cost_per_length + _handling(
            item.flow, vehicle
        )

    def _with_currency(self, number: str) -> str:
        if self.currency in _LEADING_SIGNS:
            return "-" * number.startswith("-") + self.currency + number.lstrip("-")
        return f"{number} {self.currency}".rstrip()


_latest: list[tuple[Project, Headline]] = []


def headline_of(project: Project) -> Headline:
    """The last one is kept, since every panel asks after each edit."""
    for known, headline in tuple(_latest):
        if known is project:
            return headline
    flows = [flow for flow in project.resulting_flows if flow.amount]
    named = {flow.vehicle for flow in flows}
    vehicles: dict[str | None, Vehicle] = {v.name: v for v in project.vehicles if v.name in named}
    basis, handling = _basis(project, flows, vehicles), None
    driven = [flow for flow in flows if flow.vehicle and basis == "money"]
    if all(flow.unit_cost == 1 for flow in driven):
        handling = math.fsum(_handling(flow, vehicles[flow.vehicle]) for flow in driven)
    currency = " ".join((project.currency or "").split())
    headline = Headline(basis, project.unit, currency, _period(project), vehicles, handling)
    _latest[:] = [(project, headline)]
    return headline


def headline_value(project: Project, layout: Mapping[str, Rect]) -> float:
    return headline_of(project).value(flow_costs(project, layout))


def _basis(project: Project, flows: list[Flow], vehicles: dict[str | None, Vehicle]) -> Basis:
    """Beside vehicles or with a currency, a unit cost is a price; 1 is only the default."""
    unpriced = [flow for flow in flows if not flow.vehicle and flow.unit_cost == 1]
    if vehicles:
        return "cost" if unpriced else "money"
    if flows and len(unpriced) == len(flows) and all(flow.direct for flow in flows):
        return "cost"  # Closeness ratings come in as direct flows, and are no trips.
    if len(unpriced) == len(flows) and not any(flow.direct for flow in flows):
        return "distance" if project.unit else "cost"
    if project.currency and len(unpriced) < len(flows):
        return "money"
    return "weighted distance" if project.unit else "cost"


def _handling(flow: Flow, vehicle: Vehicle) -> float:
    return flow.amount * vehicle.handling / SECONDS_AN_HOUR * vehicle.cost_per_hour


def _period(project: Project) -> str:
    """Without the "per" or "a" that a planner may have typed."""
    words = (project.period or "").lstrip("/ ").split()
    if len(words) > 1 and words[0].casefold() in ("per", "a", "an", "each"):
        del words[0]
    usual = " ".join(words).casefold().removesuffix("s")
    return usual if usual in _PERIODS else " ".join(words)


def _length_units(unit: str | None) -> tuple[str, str]:
    return ("mi", "ft") if unit in ("in", "ft") else ("km", "m")


def long_unit(unit: str | None) -> tuple[str, float]:
    """What long distances are given in, and how many of that make the project's unit."""
    if unit is None:
        return "", 1
    long, _ = _length_units(unit)
    return long, METRES_PER_UNIT[unit] / (METRES_A_MILE if long == "mi" else 1000)
