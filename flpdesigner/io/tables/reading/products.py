"""Products and scenarios from routings and tables of volumes, or the flows that they give."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from flpdesigner.io.tables.cells import folded
from flpdesigner.io.tables.options import counted, some
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.reading.flows import carriage, make_flows, saying
from flpdesigner.io.tables.reading.pairs import Pair
from flpdesigner.io.tables.reading.roster import Group, Roster
from flpdesigner.io.tables.reading.routings import Routing, read_routings
from flpdesigner.io.tables.words import has_sum_word
from flpdesigner.model import Flow, Product, Step
from flpdesigner.model.errors import did_you_mean

Volumes = dict[str, dict[str, float]]  # By scenario and product.


@dataclass
class _Demand:
    """What the tables say of one product: its `volume`, `load` and `vehicle`, where they do."""

    stated: dict[str, Any] = field(default_factory=dict)
    by_scenario: dict[str, float] = field(default_factory=dict)

    def read(self, reader: Reader, roster: Roster, rows: list[int]) -> None:
        """Take each figure from the first of the rows that gives it."""
        row = saying(reader, rows, "quantity")
        volume = reader.amount(row, reader.column("quantity"))
        if scenario := reader.label(row, reader.column("scenario")):
            self.by_scenario[scenario] = self.by_scenario.get(scenario, 0) + (volume or 0)
        elif volume is not None:
            self.stated["volume"] = self.stated.get("volume", 0) + volume
        for column in reader.columns("scenario_volume"):
            volumes = (reader.amount(row, column) for row in rows)
            if (volume := next((v for v in volumes if v is not None), None)) is not None:
                self.by_scenario[_scenario_name(reader, column)] = volume
        if reader.columns("batch"):
            self.stated["load"] = reader.load(saying(reader, rows, "batch")) or 1
        if reader.columns("vehicle"):
            self.stated["vehicle"] = roster.vehicle(reader, saying(reader, rows, "vehicle"))


def _scenario_name(reader: Reader, column: int) -> str:
    header = reader.table.headers[column] or reader.sheet.column_label(column)
    return header.removeprefix("Scenario:").strip() or header


def _demands(
    reader: Reader, roster: Roster, others: Sequence[Reader]
) -> Iterator[tuple[Routing, _Demand]]:
    """Each routing with its demand. What `others`, the tables of volumes, say of it goes first."""
    found: dict[object, tuple[Routing, _Demand]] = {}
    for routing in read_routings(reader, roster):
        # A routing that stands once for each scenario is one product.
        same = routing.product, *(visit.label for visit in routing.visits)
        key = same if reader.columns("scenario") else routing.rows[0]
        found.setdefault(key, (routing, _Demand()))[1].read(reader, roster, routing.rows)
        if len({reader.text(row, reader.column("quantity")) for row in routing.rows} - {""}) > 1:
            reader.remark("of several quantities, the first is read", repr(routing.product))
    names = Counter(folded(routing.product) for routing, _ in found.values())
    listed = [_listed(other, roster, names) for other in others]
    has_volumes = any(each.columns("quantity", "scenario_volume") for each in (reader, *others))
    if not has_volumes:
        reader.note("there is no column of quantities, so each product counts 1", "column")
    for routing, demand in found.values():
        for more in (each[name] for each in listed if (name := folded(routing.product)) in each):
            if names[folded(routing.product)] > 1 and (more.by_scenario or "volume" in more.stated):
                text = f"{routing.product!r} has several routes, but one volume; name each apart"
                raise reader.error(text, routing.rows[0], reader.column("product"))
            demand.stated |= more.stated
            demand.by_scenario |= more.by_scenario
        if has_volumes and not demand.by_scenario and "volume" not in demand.stated:
            known = [
                other.text(row, other.column("product")) for other in others for row in other.rows()
            ]
            text = f"the quantity is missing for {routing.product!r}"
            text += did_you_mean(routing.product, known)
            column = reader.column("product" if others else "quantity")
            raise reader.error(text, routing.rows[0], column, skip=routing.rows)
        yield routing, demand


def _listed(reader: Reader, roster: Roster, routed: Counter[str]) -> dict[str, _Demand]:
    """The demands in a table of volumes, by the product's name without letter case."""
    if (column := reader.column("product")) is None:
        raise reader.missing("the products")
    demands: dict[str, _Demand] = defaultdict(_Demand)
    for row in reader.rows():
        if folded(name := reader.label(row, column)) not in routed:
            reason = "totals in them" if has_sum_word(name) else "no route"
            reader.remark(f"left out, with {reason}", reader.row_titles([row]))
            continue
        if folded(name) in demands and not reader.columns("scenario"):
            reader.remark("the volumes of a product in several rows are added up", repr(name))
        demands[folded(name)].read(reader, roster, [row])
    read = some(map(reader.table.column_title, reader.roles))
    reader.note(f"joined to the routes by product: columns {read}", "column")
    return demands


def _stations(reader: Reader, roster: Roster, routing: Routing) -> list[Group]:
    return [
        roster.find(
            label, reader, row, column, f"step {step} of {routing.product or 'its route'}: "
        )
        for step, (label, row, column) in enumerate(routing.visits, 1)
    ]


def read_products(
    reader: Reader, roster: Roster, others: Sequence[Reader]
) -> tuple[list[Product], Volumes]:
    products: dict[str, Product] = {}
    volumes: Volumes = defaultdict(dict)
    found = list(_demands(reader, roster, others))
    scenarios = dict.fromkeys(name for _, demand in found for name in demand.by_scenario)
    for routing, demand in found:
        stations = _stations(reader, roster, routing)
        load, vehicle = demand.stated.get("load", 1), demand.stated.get("vehicle")
        first = next(iter(demand.by_scenario.values()), 1)
        # A product has one route, so it gets a variant for each copy of a machine.
        count = math.lcm(*map(len, stations))
        count = count if count <= (most := max(map(len, stations))) * 6 else most
        for variant in range(count):
            name = label = routing.product or f"Product {len(products) + 1}"
            number = 1
            while name in products:
                name = f"{label} {(number := number + 1)}"
                reader.remark("numbered, having several routes or copies of a station", repr(label))
            route: list[str | Step] = []
            for (_, row, _), copies in zip(routing.visits, stations, strict=True):
                at, is_own_row = copies[variant % len(copies)], len(routing.rows) > 1
                own_load = reader.load(row) if is_own_row else None
                carrier = roster.vehicle(reader, row, quietly=True) if is_own_row else None
                step = Step(
                    at,
                    own_load if own_load != load else None,
                    carrier if carrier != vehicle else None,
                )
                route.append(step if step.load or step.vehicle else at)
            volume = demand.stated.get("volume", first) / count
            with reader.blaming(routing.rows[0]):
                products[name] = Product(name, tuple(route), volume, load, vehicle)
            # With no volume of its own, a product is not made in a year that is left blank.
            blank = {} if "volume" in demand.stated else dict.fromkeys(scenarios, 0.0)
            for scenario, volume in (blank | demand.by_scenario).items():
                volumes[scenario][name] = volume / count
    return list(products.values()), volumes


def read_routed_flows(reader: Reader, roster: Roster, others: Sequence[Reader]) -> list[Flow]:
    """The flows between successive stations, summed over the products."""
    for each in (reader, *others):
        each.column("quantity", "scenario_volume")  # Flows have one amount, so this asks which.
    trips: dict[tuple[Group, Group, Any], float] = defaultdict(float)
    products = moves = stays = 0
    for routing, demand in _demands(reader, roster, others):
        products += 1
        volume = demand.stated.get(
            "volume", sum(demand.by_scenario.values()) if demand.by_scenario else 1
        )
        if demand.by_scenario and reader.columns("scenario"):
            reader.note(
                "the quantities of all periods are added up; as products they are scenarios"
            )
        steps = pairwise(_stations(reader, roster, routing))
        for (_, row, _), (source, target) in zip(routing.visits, steps, strict=False):
            moves, stays = moves + (source != target), stays + (source == target)
            way = carriage(reader, roster, [row, *routing.rows])
            way = way._replace(vehicle=way.vehicle or demand.stated.get("vehicle"))
            trips[source, target, way] += volume / (
                reader.load(row) or demand.stated.get("load", 1)
            )
    reader.note(f"{counted(products, 'product')} with {counted(moves, 'move')} between stations")
    if stays:
        reader.note(f"{counted(stays, 'step')} at the same station as the one before made no flow")
    moved = [(Pair(a, b, 0, None), n, way) for (a, b, way), n in trips.items() if n and a != b]
    return make_flows(reader, moved)
