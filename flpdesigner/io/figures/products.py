"""What each product's way costs, on the headline's basis."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from flpdesigner.io.figures.headline import DIGITS, headline_of
from flpdesigner.io.figures.numbers import format_number, with_unit
from flpdesigner.io.figures.tables import ReportTable, Row
from flpdesigner.model import Product
from flpdesigner.model.baseline import Comparison
from flpdesigner.model.cost import FlowCost
from flpdesigner.model.demand import ProductFlow
from flpdesigner.model.figures import Figures

TITLE = "Product costs"


class ProductCost(NamedTuple):
    product: Product
    length: float  # Of its way, from the first step to the last.
    value: float
    share: float  # Of the whole layout's value.
    is_whole: bool  # Whether every step is placed and has a route.


def product_costs(figures: Figures, products: Iterable[Product] | None = None) -> list[ProductCost]:
    """Of the given products, or all. With the listed flows, all add up to the headline."""
    project, headline = figures.project, headline_of(figures.project)
    total = headline.value(figures.flows) or 1
    items = {
        (item.flow.source, item.flow.target, item.flow.vehicle): item
        for item in figures.flows
        if isinstance(item.flow, ProductFlow)
    }
    one_trip: dict[tuple[str, str, str | None], float] = {}
    costs = []
    for product in project.products if products is None else products:
        length, value, is_whole = 0.0, 0.0, True
        for source, target, vehicle, load in product.legs():
            item = items.get(key := (source, target, vehicle))
            is_whole &= bool(item and not item.no_route)
            if item and key not in one_trip:
                trip = replace(item.flow, amount=1)
                one_trip[key] = headline.value(
                    [FlowCost(trip, item.distance, project.weight(trip) * item.distance)]
                )
            if item:
                length, value = length + item.distance, value + one_trip[key] / load
        value *= project.mean_volumes[product.name]
        costs.append(ProductCost(product, length, value, value / total, is_whole))
    return costs


def product_text(cost: ProductCost, figures: Figures) -> str:
    """Such as "Pump: 5 steps, 60.2 m; 12 € a day, 18.0% of the total"."""
    project, steps = figures.project, len(cost.product.route)
    length = f"{format_number(cost.length, DIGITS)} {project.unit or 'long'}"
    way = f"{cost.product.name}: {steps:,} step{'s' * (steps != 1)}, {length}"
    worth = f"{headline_of(project).text(cost.value)}, {cost.share:.1%} of the total"
    return f"{way}; {worth}" if cost.is_whole else f"{cost.product.name}: its way is not complete"


def product_table(comparison: Comparison) -> ReportTable:
    """The costliest first, each against the baseline where that is fair."""
    now, before = comparison.now, comparison.fair
    project, headline = now.project, headline_of(now.project)
    if not project.products:
        return ReportTable(TITLE, (), ())
    header = ["Product", "Volume", with_unit("Way", project.unit), headline.titled(), "Share (%)"]
    rows: list[list[str | float | None]] = [
        [
            each.product.name,
            project.mean_volumes[each.product.name],
            each.length,
            each.value,
            100 * each.share,
        ]
        for each in product_costs(now)
    ]
    if before:
        header += ["Baseline", "Saving", "Saving (%)"]
        for row, today in zip(rows, product_costs(before), strict=True):
            row += _against(float(row[3] or 0), today)
    return ReportTable(TITLE, header, sorted(rows, key=lambda row: -float(row[3] or 0)))


def _against(value: float, today: ProductCost) -> Row:
    if not today.is_whole:
        return None, None, None
    saved = 0 if math.isclose(value, today.value) else today.value - value
    return today.value, saved, 100 * saved / (today.value or 1)
