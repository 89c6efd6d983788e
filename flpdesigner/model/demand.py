"""The flows that result from listed flows, products and scenarios."""

import math
from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model.parts import Flow
from flpdesigner.model.products import Product, Scenario


@dataclass(frozen=True, slots=True)
class ProductFlow(Flow):
    """The trips that these `products` make from one place to another with one vehicle."""

    products: tuple[str, ...] = ()


class FlowTable(NamedTuple):
    """Flows as arrays. Places and vehicles are numbers; vehicle 0 is none."""

    sources: NDArray[np.int64]
    targets: NDArray[np.int64]
    weights: NDArray[np.float64]  # The cost for each unit of distance, the vehicle included.
    vehicles: NDArray[np.int64]
    direct: NDArray[np.bool_]

    @classmethod
    def of(
        cls, flows: Sequence[Flow], places: Mapping[str, int], rates: Mapping[str | None, float]
    ) -> "FlowTable":
        numbers = {name: number for number, name in enumerate(rates)}
        vehicles = np.array([numbers[flow.vehicle] for flow in flows], np.int64)
        weights = np.array([flow.amount * flow.unit_cost for flow in flows], float)
        return cls(
            np.array([places[flow.source] for flow in flows], np.int64),
            np.array([places[flow.target] for flow in flows], np.int64),
            weights * np.array(list(rates.values()), float)[vehicles],
            vehicles,
            np.array([flow.direct for flow in flows], bool),
        )


class RouteTable:
    """The legs of all routes as arrays, so that new volumes need no walk along the routes."""

    def __init__(self, products: Sequence[Product]) -> None:
        self.products = tuple(products)
        numbers: dict[tuple[str, str, str | None], int] = {}
        self._users: list[list[str]] = []
        flow_of, product_of, loads = [], [], []
        for i, product in enumerate(products):
            for source, target, vehicle, load in product.legs():
                number = numbers.setdefault((source, target, vehicle), len(numbers))
                if number == len(self._users):
                    self._users.append([product.name])
                elif self._users[number][-1] != product.name:
                    self._users[number].append(product.name)
                flow_of.append(number)
                product_of.append(i)
                loads.append(load)
        self._keys = list(numbers)
        self._flow_of, self._product_of = np.array(flow_of, int), np.array(product_of, int)
        self._loads = np.array(loads, float)
        self._latest: tuple[NDArray[np.float64], list[Flow]] | None = None
        steps = {step for product in products for step in product.route}
        self.places = {step if isinstance(step, str) else step.at for step in steps}
        self.vehicles = {step.vehicle for step in steps if not isinstance(step, str)}
        self.vehicles |= {product.vehicle for product in products}

    def amounts(self, volumes: Sequence[float]) -> NDArray[np.float64]:
        """The trips of each flow, given each product's volume."""
        trips = np.array(volumes, float)[self._product_of] / self._loads
        return np.bincount(self._flow_of, trips, len(self._keys)).astype(float)

    def flows(self, volumes: Sequence[float]) -> list[Flow]:
        """The flows for these volumes. One whose amount is as it was last time is used again."""
        amounts = self.amounts(volumes)
        if latest := self._latest:
            flows = list(latest[1])
            for number in np.flatnonzero(amounts != latest[0]).tolist():
                flows[number] = self._flow(number, float(amounts[number]))
        else:
            flows = [self._flow(*each) for each in enumerate(amounts.tolist())]
        self._latest = amounts, flows
        return flows

    def _flow(self, number: int, amount: float) -> Flow:
        source, target, vehicle = self._keys[number]
        users = tuple(self._users[number])
        return ProductFlow(source, target, amount, vehicle=vehicle, products=users)


_recent: deque[RouteTable] = deque(maxlen=3)


def route_table(products: Sequence[Product]) -> RouteTable:
    """The last few are kept, since most edits leave the routes as they are."""
    for table in reversed(tuple(_recent)):
        if table.products is products or _same_routes(table.products, products):
            table.products = tuple(products)  # Most of the next ones will be these very objects.
            return table
    _recent.append(table := RouteTable(products))
    return table


def _same_routes(first: Sequence[Product], second: Sequence[Product]) -> bool:
    return len(first) == len(second) and all(
        a is b or (a.name, a.route, a.load, a.vehicle) == (b.name, b.route, b.load, b.vehicle)
        for a, b in zip(first, second, strict=True)
    )


def scenario_shares(scenarios: Sequence[Scenario]) -> dict[str, float]:
    total = math.fsum(scenario.weight for scenario in scenarios)
    return {scenario.name: scenario.weight / total for scenario in scenarios}


def mean_volumes(products: Sequence[Product], scenarios: Sequence[Scenario]) -> dict[str, float]:
    """Each product's volume, as the weighted mean over the scenarios."""
    if not scenarios:
        return {product.name: product.volume for product in products}
    volumes = [[s.volumes.get(p.name, p.volume) for p in products] for s in scenarios]
    means = np.array(list(scenario_shares(scenarios).values())) @ np.array(volumes, float)
    return dict(zip((product.name for product in products), means.tolist(), strict=True))


def weighted_flows(flows: tuple[Flow, ...], scenarios: Sequence[Scenario]) -> tuple[Flow, ...]:
    """The listed flows; one that counts in a single scenario has that scenario's share."""
    if not scenarios:
        return flows
    shares = scenario_shares(scenarios)
    return tuple(
        replace(flow, amount=flow.amount * shares[flow.scenario]) if flow.scenario else flow
        for flow in flows
    )
