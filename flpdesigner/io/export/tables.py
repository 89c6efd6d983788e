"""A project as tables, under the headers that the importer knows."""

from collections.abc import Sequence
from dataclasses import fields

from flpdesigner.io.drawing.subject import Subject
from flpdesigner.io.figures.floors import floor_name, on_own_floor, own_point
from flpdesigner.io.figures.numbers import with_unit
from flpdesigner.io.figures.tables import Cell, ReportTable, Row
from flpdesigner.io.tables import setting_names as names
from flpdesigner.io.tables.reading.short_lists import doors_text
from flpdesigner.model import Department, Flow, Project, Step, flow_costs
from flpdesigner.model.transport import SIDES

# Every other field of a project is reported as not carried, so that a new one is never missed.
_CARRIED = (
    *("name", "unit", "metric", "clearance", "facility", "rows"),
    *("departments", "flows", "layout", "entrances", "vehicles"),
    *("floors", "products", "scenarios", "period", "currency"),
)
_TITLES = {
    "moves": "the limits on moves",
    "occupied": "occupied regions",
    "parked": "the other mode's site",
}


def department_table(subject: Subject) -> ReportTable:
    """Each department as it is defined and as it is placed. Unused columns are left out."""
    records = [_department_record(subject, d) for d in subject.project.departments]
    keys = records[0] if records else {"Department": ""}
    header = [key for key in keys if any(record[key] is not None for record in records)]
    return ReportTable(
        "Departments", header, [[record[key] for key in header] for record in records]
    )


def flow_table(subject: Subject) -> ReportTable:
    project = subject.project
    costs: dict[Flow, Row] = {
        item.flow: (item.distance, item.cost) for item in flow_costs(project, subject.layout)
    }
    header = ["From", "To", "Amount", "Unit cost", with_unit("Distance", project.unit), "Cost"]
    rows: list[list[Cell]] = [
        [flow.source, flow.target, flow.amount, flow.unit_cost, *costs.get(flow, (None, None))]
        for flow in project.flows
    ]
    vehicles = [flow.vehicle for flow in project.flows]
    direct = ["yes" if flow.direct else None for flow in project.flows]
    scenarios = [flow.scenario for flow in project.flows]
    for title, cells in (("Vehicle", vehicles), ("Direct", direct), ("Scenario", scenarios)):
        if any(cells):
            header.append(title)
            for row, cell in zip(rows, cells, strict=True):
                row.append(cell)
    return ReportTable("Flows", header, rows)


def transport_tables(subject: Subject) -> list[ReportTable]:
    """The floors, entrances, vehicles, products and scenarios, if there are any."""
    project, unit = subject.project, subject.project.unit
    entrances = ReportTable(
        "Entrances",
        ("Entrance", *["Floor"] * bool(project.floors), with_unit("X", unit), with_unit("Y", unit)),
        [
            (name, *[floor_name(project, at)] * bool(project.floors), *own_point(project, at))
            for name, at in project.entrance_points.items()
        ],
    )
    sizes = ("Sheet x", "Sheet y", "Width", "Height", "Elevation")
    floors = ReportTable(
        "Floors",
        ("Floor", *(with_unit(title, unit) for title in sizes)),
        [(f.name, f.x, f.y, f.width, f.height, f.elevation) for f in project.floors],
    )
    vehicles = ReportTable(
        "Vehicle kinds",
        ("Vehicle", with_unit("Speed", unit and f"{unit}/s"), "Cost per hour", "Handling (s)"),
        [(each.name, each.speed, each.cost_per_hour, each.handling) for each in project.vehicles],
    )
    tables = (floors, entrances, vehicles, *_product_tables(project))
    return [table for table in tables if table.rows]


def _product_tables(project: Project) -> list[ReportTable]:
    steps: list[Row] = []
    for product in project.products:
        route = (Step(step) if isinstance(step, str) else step for step in product.route)
        steps += [(product.name, n, s.at, s.load, s.vehicle) for n, s in enumerate(route, 1)]
    cases = [f"Scenario: {scenario.name}" for scenario in project.scenarios]
    volumes: list[Row] = [
        (p.name, p.volume, p.load, p.vehicle, *(s.volumes.get(p.name) for s in project.scenarios))
        for p in project.products
    ]
    carried = ("Units per trip", "Vehicle")
    return [
        ReportTable("Product routes", ("Product", "Step", "Station", *carried), steps),
        ReportTable("Volumes", ("Product", "Volume", *carried, *cases), volumes),
        ReportTable(
            "Scenarios", ("Scenario", "Weight"), [(s.name, s.weight) for s in project.scenarios]
        ),
    ]


def settings_table(subject: Subject) -> ReportTable:
    project, unit = subject.project, subject.project.unit
    floor, rows = project.facility, project.rows
    settings: list[Row] = [
        (names.METRIC, project.metric),
        (with_unit(names.CLEARANCE, unit), project.clearance or None),
        (with_unit(names.FLOOR_WIDTH, unit), floor.width if floor else None),
        (with_unit(names.FLOOR_HEIGHT, unit), floor.height if floor else None),
        (names.ROWS, rows.count if rows else None),
        (with_unit(names.PITCH, unit), rows.pitch if rows else None),
        (names.PERIOD, project.period),
        (names.CURRENCY, project.currency),
        (names.NOT_CARRIED, " / ".join(not_carried(subject)) or None),
    ]
    return ReportTable(
        "Settings", ("Setting", "Value"), [row for row in settings if row[1] is not None]
    )


def not_carried(subject: Subject) -> list[str]:
    """What the project has, and its tables do not."""
    project = subject.project
    keys = [f.name for f in fields(project) if f.name not in _CARRIED and getattr(project, f.name)]
    if subject.is_baseline:
        keys = ["layout" if key == "baseline" else key for key in keys]
    lost = [key for key in keys if getattr(project, key)]
    if project.baseline == project.layout:  # The import makes it both.
        lost = [key for key in lost if key not in ("layout", "baseline")]
    return [_TITLES.get(key, key if key.endswith("s") else f"the {key}") for key in lost]


def carrying_notices(lost: Sequence[str]) -> tuple[str, ...]:
    text = f"Only the project file holds these, not the tables: {', '.join(lost)}."
    return (text,) if lost else ()


def _department_record(subject: Subject, department: Department) -> dict[str, Cell]:
    project, unit = subject.project, subject.project.unit
    placed, service = subject.layout.get(department.name), department.service
    rect = placed and on_own_floor(project, placed)
    turns = department.height or not department.rotatable
    return {
        "Department": department.name,
        with_unit("Area", unit and f"{unit}²"): department.area,
        with_unit("Max area", unit and f"{unit}²"): department.max_area,
        with_unit("Width", unit): department.width,
        with_unit("Height", unit): department.height,
        with_unit("Row length", unit): department.length,
        "Rotatable": _yes_or_no(department.rotatable) if turns else None,
        "Max aspect": department.max_aspect,
        "Min aspect": department.min_aspect,
        with_unit("Min side", unit): department.min_side,
        "Colour": department.colour,
        "Move cost": department.move_cost or None,
        **{with_unit(f"Service {side}", unit): getattr(service, side, 0) or None for side in SIDES},
        "Floor": floor_name(project, placed.centre) if placed else None,
        with_unit("X", unit): rect.x if rect else None,
        with_unit("Y", unit): rect.y if rect else None,
        with_unit("Placed width", unit): rect.width if rect else None,
        with_unit("Placed height", unit): rect.height if rect else None,
        "Turn": rect.turn if rect and department.has_front else None,
        "Doors": None if department.doors is None else doors_text(department.doors),
        "Fixed": _yes_or_no(subject.is_pinned(department.name)),
    }


def _yes_or_no(value: bool) -> str:
    return "yes" if value else "no"
