"""The figures of transport as tables: vehicles, routes, and the traffic on the aisles."""

import math
from collections.abc import Iterator

from flpdesigner.io.figures.floors import floor_name, own_point
from flpdesigner.io.figures.headline import long_unit
from flpdesigner.io.figures.numbers import with_unit
from flpdesigner.io.figures.tables import NO_ROUTE, Cell, ReportTable, Row
from flpdesigner.io.figures.wording import in_a_period
from flpdesigner.model import Flow, Project
from flpdesigner.model.baseline import Comparison
from flpdesigner.model.figures import Effort, Figures
from flpdesigner.model.geometry import Point


def vehicle_table(comparison: Comparison) -> ReportTable:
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


def route_table(comparison: Comparison) -> ReportTable:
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
            " > ".join(_corners(now.project, run) for run in now.path(flow).runs),
        )
        for flow, distance, _, no_route in now.routed
    ]
    header = "Flow", with_unit("Route length", now.project.unit), *["Baseline"] * bool(before)
    return ReportTable("Routes", (*header, "Corners (x, y)"), rows)


def traffic_table(comparison: Comparison) -> ReportTable:
    figures, project = comparison.now, comparison.now.project
    rows = [
        (
            project.building.words_for(each.aisle),
            own_point(project, each.start)[each.aisle.axis],
            own_point(project, each.end)[each.aisle.axis],
            math.dist(each.start, each.end),
            len(each.flows),
            each.trips,
        )
        for each in figures.stretches
    ]
    lengths = (with_unit(title, project.unit) for title in ("Start", "End", "Length"))
    return ReportTable("Traffic", ("Aisle", *lengths, "Flows", "Trips"), rows)


def _corners(project: Project, run: tuple[Point, ...]) -> str:
    floor = floor_name(project, run[0])
    return f"{floor}: " * bool(floor) + " > ".join(_place(own_point(project, at)) for at in run)


def _place(point: Point) -> str:
    x, y = (f"{round(value, 2) + 0:.10g}" for value in point)
    return f"({x}, {y})"
