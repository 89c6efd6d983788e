"""What an import will bring, in figures that show a misreading at a glance."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from flpdesigner.io.tables.options import counted, some
from flpdesigner.model import Project

HEADINGS = ("Figure", "Count", "Sum", "Smallest", "Largest")
_GAP = 20  # Values lie far from the rest if this factor parts them from it.


class FigureRange(NamedTuple):
    """One figure over all that have it, as the texts under HEADINGS, and its outliers."""

    title: str
    number: str
    total: str
    smallest: str
    largest: str
    outliers: str

    @property
    def warning(self) -> str:
        return self.outliers and f"{self.title}: check what lies far from the rest: {self.outliers}"


def overview(project: Project) -> list[FigureRange]:
    departments, flows, products = project.departments, project.flows, project.products
    unit, squared = (f" ({project.unit}{power})" * bool(project.unit) for power in ("", "²"))
    today = project.baseline.items() if project.baseline else ()
    figures: dict[str, list[tuple[Any, float | None]]] = {
        f"Area{squared}": [(d.name, d.block_area or None) for d in departments],
        f"Side{unit}": [
            (d.name, side) for d in departments for side in (d.width, d.height, d.length)
        ],
        f"Today's far edges{unit}": [
            (name, edge) for name, r in today for edge in (r.right, r.top)
        ],
        "Cost of moving": [(d.name, d.move_cost or None) for d in departments],
        "Flow": [(flow, flow.amount) for flow in flows],
        "Unit cost": [(f, f.unit_cost) for f in flows if f.unit_cost != 1],
        "Volume": [(p.name, p.volume) for p in products],
        "Units a trip": [(p.name, p.load) for p in products if p.load != 1],
        "Steps": [(p.name, len(p.route)) for p in products],
        "Vehicle cost an hour": [(v.name, v.cost_per_hour) for v in project.vehicles],
    }
    for case in project.scenarios:
        volumes = [(p.name, case.volumes.get(p.name, p.volume)) for p in products]
        figures[f"Volume in {case.name}"] = list(volumes)
    given = {title: [(o, v) for o, v in items if v is not None] for title, items in figures.items()}
    return [_range(title, items) for title, items in given.items() if items]


def _range(title: str, items: Sequence[tuple[Any, float]]) -> FigureRange:
    def show(index: Any) -> str:
        owner, value = items[index]
        name = owner if isinstance(owner, str) else f"{owner.source} → {owner.target}"
        return f"{value:,.7g} ({name})"

    values = np.array([value for _, value in items], float)
    adds_up = title.startswith(("Area", "Cost", "Flow", "Volume", "Steps"))
    total = f"{math.fsum(values):,.10g}" * adds_up
    far = some(map(show, _far_from_the_rest(values)), 3)
    return FigureRange(
        title, f"{len(items):,}", total, show(values.argmin()), show(values.argmax()), far
    )


def _far_from_the_rest(values: np.ndarray) -> Iterator[int]:
    """The indices of the values that a wide gap parts from the middle one."""
    order = np.argsort(values, kind="stable")
    order = order[values[order] > 0]
    ranked, middle = values[order], (len(order) - 1) // 2
    gaps = np.flatnonzero(ranked[1:] >= _GAP * ranked[:-1]) if len(order) > 2 else np.array([], int)
    yield from order[min(gaps[gaps >= middle], default=len(order)) + 1 :][::-1]
    yield from order[: max(gaps[gaps < middle], default=-1) + 1]


def summary(project: Project) -> str:
    """One line: `4 departments (380 m²), 6 flows with a total amount of 1,200, floor 24 × 20 m`."""
    area = math.fsum(department.block_area for department in project.departments)
    amount = math.fsum(flow.amount for flow in project.flows)
    squared = f" {project.unit}²" if project.unit else ""
    parts = [
        f"{counted(len(project.departments), 'department')} (area {area:,.10g}{squared})",
        f"{counted(len(project.flows), 'flow')} with a total amount of {amount:,.10g}",
    ]
    if project.products and not project.flows:
        parts.pop()
    for items, noun in (
        (project.products, "product"),
        (project.scenarios, "scenario"),
        (project.entrances, "entrance"),
        (project.vehicles, "vehicle"),
        (project.rules, "rule"),
        (project.occupied, "occupied region"),
    ):
        if items:
            parts.append(counted(len(items), noun))
    if floor := project.facility:
        parts.append(f"floor {floor.width:g} × {floor.height:g} {project.unit or ''}".strip())
    return ", ".join(parts)
