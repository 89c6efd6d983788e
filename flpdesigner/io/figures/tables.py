"""The figures as tables, for the terminal, the report and the workbook."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flpdesigner.io.figures.headline import long_unit
from flpdesigner.io.figures.numbers import format_number, with_unit
from flpdesigner.io.figures.wording import in_a_period
from flpdesigner.model import Flow
from flpdesigner.model.baseline import Comparison
from flpdesigner.model.figures import Effort, Figures
from flpdesigner.model.geometry import Point

NO_ROUTE = "no route"

Cell = str | float | None
Row = Sequence[Cell]


class ReportTable(NamedTuple):
    """A titled table of text and numbers, which any output can set."""

    title: str
    header: Sequence[str]
    rows: Sequence[Row]


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else "-" if cell is None else format_number(cell)


def text_columns(table: ReportTable) -> list[int]:
    """Those that hold words, and so are set flush left."""
    columns = enumerate(zip(*table.rows, strict=True))
    return [i for i, cells in columns if all(isinstance(c, str) and c != NO_ROUTE for c in cells)]


def figure_tables(comparison: Comparison) -> list[ReportTable]:
    """Those that have something to say."""
    makers = (_floor, _vehicles, _routes, _traffic)
    return [table for make in makers if (table := make(comparison)).rows]


def _floor(comparison: Comparison) -> ReportTable:
    now, before = comparison
    unit = now.project.unit
    header = ["Floor", with_unit("Area", unit and f"{unit}²"), "Share (%)"]
    if not (now.floor and (whole := sum(now.floor))):
        return ReportTable("Floor", header, [])
    earlier = before.floor if before and not before.unplaced else None
    rows = [
        (part.title(), area, 100 * area / whole, *(earlier or ())[i : i + 1])
        for i, (part, area) in enumerate(now.floor._asdict().items())
        if area or part != "occupied"
    ]
    return ReportTable("Floor", header + ["Baseline"] * bool(earlier), rows)


def _vehicles(comparison: Comparison) -> ReportTable:
    now, before = comparison.now, comparison.fair
    unit, factor = long_unit(now.project.unit)
    measures = (
        (with_unit("Distance", unit), factor),
        ("Hours", 1),
        (with_unit("Money", now.project.currency), 1),
    )
    rows: list[Row] = []
    earlier = [effort for _, effort in _efforts(before)] if before else []
    for number, (name, effort) in enumerate(_efforts(now)):
        rows.append((name, "Trips", effort.trips, *[effort.trips, 0] * bool(before)))
        for i, (title, scale) in enumerate(measures, 1):
            value = effort[i] * scale
            today = earlier[number][i] * scale if before else 0
            rows.append((name, title, value, *[today, today - value] * bool(before)))
    saving = "Least saving" if comparison.at_least else "Saving"
    header = "Vehicle", in_a_period(now.project), "Layout", *["Baseline", saving] * bool(before)
    return ReportTable("Vehicles", header, rows)


def _efforts(figures: Figures) -> Iterator[tuple[str, Effort]]:
    yield from figures.vehicles.items()
    if figures.all_vehicles and len(figures.vehicles) > 1:
        yield "All vehicles", figures.all_vehicles


def _routes(comparison: Comparison) -> ReportTable:
    now, before = comparison
    earlier: dict[Flow, Cell] = {
        item.flow: NO_ROUTE if item.no_route else item.distance
        for item in (before.routed if before else ())
    }
    rows = [
        (
            f"{flow.source} to {flow.target}",
            NO_ROUTE if no_route else distance,
            *[earlier.get(flow)] * bool(before),
            " > ".join(map(_place, now.route(flow))),
        )
        for flow, distance, _, no_route in now.routed
    ]
    header = "Flow", with_unit("Route length", now.project.unit), *["Baseline"] * bool(before)
    return ReportTable("Routes", (*header, "Corners (x, y)"), rows)


def _traffic(comparison: Comparison) -> ReportTable:
    figures = comparison.now
    rows = [
        (
            str(each.aisle),
            each.start[each.aisle.axis],
            each.end[each.aisle.axis],
            math.dist(each.start, each.end),
            len(each.flows),
            each.trips,
        )
        for each in figures.stretches
    ]
    lengths = (with_unit(title, figures.project.unit) for title in ("Start", "End", "Length"))
    return ReportTable("Traffic", ("Aisle", *lengths, "Flows", "Trips"), rows)


def _place(point: Point) -> str:
    x, y = (f"{round(value, 2) + 0:.10g}" for value in point)
    return f"({x}, {y})"
