"""Placements and flows as tables, under the headers that the importer knows."""

from flpdesigner.io.drawing.subject import Subject
from flpdesigner.io.figures.tables import Cell, Row, Table, with_unit
from flpdesigner.model import Department, Flow, flow_costs


def department_table(subject: Subject) -> Table:
    """Each department as it is defined and as it is placed. Unused columns are left out."""
    records = [_department_record(subject, d) for d in subject.project.departments]
    keys = records[0] if records else {"Department": ""}
    header = [key for key in keys if any(record[key] is not None for record in records)]
    return Table("Departments", header, [[record[key] for key in header] for record in records])


def flow_table(subject: Subject) -> Table:
    project = subject.project
    costs: dict[Flow, Row] = {
        item.flow: (item.distance, item.cost) for item in flow_costs(project, subject.layout)
    }
    rows = [
        (flow.source, flow.target, flow.amount, flow.unit_cost, *costs.get(flow, (None, None)))
        for flow in project.flows
    ]
    header = "From", "To", "Amount", "Unit cost", with_unit("Distance", project.unit), "Cost"
    return Table("Flows", header, rows)


def _department_record(subject: Subject, department: Department) -> dict[str, Cell]:
    unit, rect = subject.project.unit, subject.layout.get(department.name)
    turns = department.height or not department.rotatable
    return {
        "Department": department.name,
        with_unit("Area", unit and f"{unit}²"): department.area,
        with_unit("Width", unit): department.width,
        with_unit("Height", unit): department.height,
        with_unit("Length", unit): department.length,
        "Rotatable": _yes_or_no(department.rotatable) if turns else None,
        "Max aspect": department.max_aspect,
        "Min aspect": department.min_aspect,
        with_unit("Min side", unit): department.min_side,
        "Colour": department.colour,
        with_unit("X", unit): rect.x if rect else None,
        with_unit("Y", unit): rect.y if rect else None,
        with_unit("Placed width", unit): rect.width if rect else None,
        with_unit("Placed height", unit): rect.height if rect else None,
        "Fixed": _yes_or_no(subject.is_pinned(department.name)),
    }


def _yes_or_no(value: bool) -> str:
    return "yes" if value else "no"


def exact_number(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0")
