"""Products and scenarios from routings and tables of volumes, or the flows that they give."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from flpdesigner.io.tables.cells import folded
from flpdesigner.io.tables.merging import TrafficRead
from flpdesigner.io.tables.options import counted, some
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.reading.flows import Carriage, carriage, make_flows, saying
from flpdesigner.io.tables.reading.pairs import Pair
from flpdesigner.io.tables.reading.roster import Group, Roster
from flpdesigner.io.tables.reading.routings import Routing, read_routings
from flpdesigner.model import Flow, Product, Step
from flpdesigner.model.errors import did_you_mean

_MOST_VARIANTS = 24  # Of one product, where its stations have copies.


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
            title = reader.table.headers[column] or reader.sheet.column_label(column)
            if (volume := next((v for v in volumes if v is not None), None)) is not None:
                self.by_scenario[title.removeprefix("Scenario: ")] = volume
        if reader.columns("batch"):
            self.stated["load"] = reader.load(saying(reader, rows, "batch"), 1)
        # An empty column has no role, yet says that the product has no vehicle of its own.
        if reader.columns("vehicle") or "Vehicle" in reader.table.headers.values():
            self.stated["vehicle"] = roster.vehicle(reader, saying(reader, rows, "vehicle"))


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
    names = Counter(routing.product for routing, _ in found.values())
    listed = [_listed(other, roster, names) for other in others]
    has_volumes = any(each.columns("quantity", "scenario_volume") for each in (reader, *others))
    if not has_volumes:
        reader.note("there is no column of quantities, so each product counts 1", "column")
    for routing, demand in found.values():
        name, row = routing.product, routing.rows[0]
        for more in (each[name] for each in listed if name in each):
            if names[name] > 1 and (more.by_scenario or "volume" in more.stated):
                text = f"{name!r} has several routes, but one volume; name each apart"
                raise reader.error(text, row, reader.column("product"), skip=routing.rows)
            demand.stated |= more.stated
            demand.by_scenario |= more.by_scenario
        if has_volumes and not demand.by_scenario and "volume" not in demand.stated:
            near = did_you_mean(name, [label for each in listed for label in each.keys() - names])
            text = f"the quantity is missing for {name!r}{near}"
            column = reader.column("product" if others else "quantity")
            raise reader.error(text, row, column, skip=routing.rows)
        yield routing, demand


def _listed(reader: Reader, roster: Roster, routed: Counter[str]) -> dict[str, _Demand]:
    """The demands in a table of volumes, by product."""
    if (column := reader.column("product")) is None:
        raise reader.missing("the products")
    known = {fold(name): name for fold in (folded, str) for name in routed}
    demands: dict[str, _Demand] = defaultdict(_Demand)
    for row in reader.rows():
        label = reader.label(row, column)
        if (name := known.get(label) or known.get(folded(label))) is None:
            reader.remark("left out, with no route", reader.row_titles([row]))
            demands[label] = _Demand()
            continue
        if name in demands and not reader.columns("scenario"):
            reader.remark("the volumes of a product in several rows are added up", repr(name))
        demands[name].read(reader, roster, [row])
    read = some(map(reader.table.column_title, reader.roles))
    reader.note(f"joined to the routes by product: columns {read}", "column")
    return demands


def _stations(reader: Reader, roster: Roster, routing: Routing) -> list[Group]:
    of, steps = routing.product or "the route", enumerate(routing.visits, 1)
    return [roster.find(at, reader, r, c, f"step {n} of {of}: ") for n, (at, r, c) in steps]


def _step(reader: Reader, roster: Roster, row: int, at: str, demand: _Demand) -> str | Step:
    """A step of a route, with the load and vehicle of its row where they are not the product's."""
    load, vehicle = reader.load(row), roster.vehicle(reader, row, quietly=True)
    load = None if load == demand.stated.get("load") else load
    vehicle = None if vehicle == demand.stated.get("vehicle") else vehicle
    return Step(at, load, vehicle) if load or vehicle else at


def read_products(
    reader: Reader, roster: Roster, others: list[Reader], traffic: TrafficRead
) -> None:
    """Add the table's products, and their volumes in scenarios, to the traffic."""
    found = list(_demands(reader, roster, others))
    scenarios = dict.fromkeys(name for _, demand in found for name in demand.by_scenario)
    numbers = Counter[str]()
    for routing, demand in found:
        stations, stated = _stations(reader, roster, routing), demand.stated
        # With no volume of its own, a product is not made in a year that is left blank.
        cases = ({} if "volume" in stated else dict.fromkeys(scenarios, 0.0)) | demand.by_scenario
        volume = stated.get("volume", next(iter(cases.values()), 1))
        # A product has one route, so it gets a variant for each copy of a machine.
        count = min(math.lcm(*map(len, stations)), max(_MOST_VARIANTS, *map(len, stations)))
        for variant in range(count):
            name = label = routing.product or f"Product {len(traffic.products) + 1}"
            while name in traffic.products:
                numbers[label] += 1
                name = f"{label} {numbers[label] + 1}"
                reader.remark("numbered, having several routes or copies of a station", repr(label))
            route = tuple(
                _step(reader, roster, visit.row, copies[variant % len(copies)], demand)
                for visit, copies in zip(routing.visits, stations, strict=True)
            )
            load, vehicle = stated.get("load", 1), stated.get("vehicle")
            traffic.products[name] = Product(name, route, volume / count, load, vehicle)
            for scenario, own in cases.items():
                traffic.volumes.setdefault(scenario, {})[name] = own / count


def read_routed_flows(reader: Reader, roster: Roster, others: list[Reader]) -> list[Flow]:
    """The flows between successive stations, summed over the products."""
    for each in (reader, *others):
        each.column("quantity", "scenario_volume")  # Flows have one amount, so this asks which.
        if each.columns("scenario"):
            each.note("the periods are added up; as products, they would be scenarios", "skip_rows")
    trips: dict[tuple[Group, Group, Carriage], float] = defaultdict(float)
    found, moves, stays = list(_demands(reader, roster, others)), 0, 0
    for routing, demand in found:
        volume = demand.stated.get("volume", sum(demand.by_scenario.values() or [1]))
        steps = pairwise(_stations(reader, roster, routing))
        for (_, row, _), (source, target) in zip(routing.visits, steps, strict=False):
            moves, stays = moves + (source != target), stays + (source == target)
            way = carriage(reader, roster, [row, *routing.rows])
            way = way._replace(vehicle=way.vehicle or demand.stated.get("vehicle"))
            load = reader.load(row) or demand.stated.get("load", 1)
            trips[source, target, way] += volume / load
    reader.note(f"{counted(len(found), 'product')} with {counted(moves, 'move')} between stations")
    if stays:
        reader.note(f"{counted(stays, 'step')} at the same station as the one before made no flow")
    moved = [(Pair(a, b, 0, None), n, way) for (a, b, way), n in trips.items() if n and a != b]
    return make_flows(reader, moved)
