"""The figures of the building: how each floor is used, and the trips through doorways and lifts."""

from dataclasses import replace

from flpdesigner.io.figures.numbers import with_unit
from flpdesigner.io.figures.tables import Cell, ReportTable, Row
from flpdesigner.model import Doorway, Project, Rect
from flpdesigner.model.baseline import Comparison
from flpdesigner.model.figures import Figures
from flpdesigner.model.floor_use import FloorSplit
from flpdesigner.model.geometry import Point

WASTE_MEANING = (
    "Spare floor is usable where it is an aisle wide and borders one; the rest is waste."
)


def floor_name(project: Project, point: Point) -> str | None:
    """None in a plain hall."""
    return project.building.floor_at(point).name if project.floors else None


def on_own_floor(project: Project, rect: Rect) -> Rect:
    """Measured from its floor's corner, as a planner reads it."""
    if not project.floors:
        return rect
    floor = project.building.floor_at(rect.centre)
    return replace(rect, x=_less(rect.x, floor.x), y=_less(rect.y, floor.y))


def own_point(project: Project, point: Point) -> Point:
    floor = project.building.floor_at(point)
    return _less(point[0], floor.x), _less(point[1], floor.y)


def _less(value: float, origin: float) -> float:
    """Without the subtraction's rounding error, so that 52.6 less 48 reads 4.6."""
    return float(f"{round(value - origin, 11):.14g}") if origin else value


def floor_parts(split: FloorSplit, waste: float | None) -> dict[str, float]:
    parts = {part.title(): area for part, area in split._asdict().items()}
    if waste is not None:
        parts |= {"Usable spare": max(0, round(parts.pop("Spare") - waste, 9)), "Waste": waste}
    return parts


def floor_table(comparison: Comparison) -> ReportTable:
    """All floors together."""
    now, before = comparison
    unit = now.project.unit
    header = ["Floor", with_unit("Area", unit and f"{unit}²"), "Share (%)"]
    if not (now.floor and (whole := sum(now.floor))):
        return ReportTable("Floor", header, [])
    earlier = (
        floor_parts(before.floor, before.waste)
        if before and before.floor and not before.unplaced
        else {}
    )
    rows = [
        (part, area, 100 * area / whole, *[earlier.get(part)] * bool(earlier))
        for part, area in floor_parts(now.floor, now.waste).items()
        if area or part != "Occupied"
    ]
    return ReportTable("Floor", header + ["Baseline"] * bool(earlier), rows)


def by_floor_table(figures: Figures) -> ReportTable:
    """The area balance of each floor. It has no rows for a plain hall."""
    project, rows, parts = figures.project, list[Row](), dict[str, float]()
    homes = [floor_name(project, rect.centre) for rect in figures.layout.values()]
    for name, split in figures.by_floor.items() if project.floors else ():
        parts = floor_parts(split, figures.waste_by_floor.get(name))
        used = 100 * split.departments / (sum(split) - split.occupied or 1)
        rows.append((name, homes.count(name), *parts.values(), used))
    areas = (with_unit(part, project.unit and f"{project.unit}²") for part in parts)
    return ReportTable("By floor", ("Floor", "Placed", *areas, "Used (%)"), rows)


def passage_table(comparison: Comparison) -> ReportTable:
    """Lifts first, and the busiest first among each."""
    now, before = comparison.now, comparison.fair
    earlier = {each.part: each.trips for each in before.passages} if before else {}
    rows: list[list[Cell]] = []
    for part, trips, flows in sorted(
        now.passages, key=lambda p: (isinstance(p.part, Doorway), -p.trips)
    ):
        name = now.project.building.words_for(part) if isinstance(part, Doorway) else part.name
        main = max(flows, key=lambda flow: flow.amount, default=None)
        heaviest = f"{main.source} to {main.target}" if main else "none"
        rows.append(
            [
                name.replace("the doorway", "Doorway", 1),
                trips,
                *[earlier.get(part)] * bool(earlier),
                len(flows),
                heaviest,
            ]
        )
    header = "Doorway or lift", "Trips", *["Baseline"] * bool(earlier), "Flows", "Heaviest flow"
    return ReportTable("Doorways and lifts", header, rows)
