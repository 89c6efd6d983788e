"""Moves and what they are worth, as tables, in words and as plain data."""

from collections.abc import Sequence
from typing import Any

from flpdesigner.io.figures.floors import floor_name, on_own_floor
from flpdesigner.io.figures.headline import Saving, headline_of
from flpdesigner.io.figures.numbers import with_unit
from flpdesigner.io.figures.tables import ReportTable, Row
from flpdesigner.model import Layout, Project, Rect
from flpdesigner.model.geometry import Point
from flpdesigner.model.move_curve import Against, MovePoint, full_baseline, rising
from flpdesigner.model.moves import differ

EFFORTS: dict[Against, str] = {"number": "Departments moved", "cost": "Cost of moving"}
SAVING = "Saving (%)"
_TITLES: dict[Against, str] = {"number": "Worth moving", "cost": "Worth spending"}


def ways_to_plot(points: Sequence[MovePoint]) -> tuple[Against, ...]:
    if not points:
        return ()
    return ("number", "cost") if any(point.move_cost for point in points) else ("number",)


def saving_of(point: MovePoint) -> Saving:
    """On the headline's basis."""
    now, today = point.compared
    assert today is not None
    headline = headline_of(now.project)
    return Saving(headline.value(today.flows), headline.value(now.flows))


def spots_of(curve: Sequence[MovePoint], against: Against) -> list[Point]:
    """Each point's effort, and its saving in per cent."""
    return [(point.effort(against), 100 * saving_of(point).share) for point in curve]


def curve_table(project: Project, points: Sequence[MovePoint], against: Against) -> ReportTable:
    curve, headline = rising(points, against), headline_of(project)
    savings, payback = list(map(saving_of, curve)), f"Payback ({headline.periods})"
    columns: dict[str, Row] = {
        EFFORTS["number"]: [len(p.moved) for p in curve],
        EFFORTS["cost"]: [p.move_cost for p in curve],
        headline.titled(): [saving.now for saving in savings],
        headline.titled("Saving"): [saving.amount for saving in savings],
        SAVING: [100 * saving.share for saving in savings],
        payback: list(map(headline.payback, (p.move_cost for p in curve), savings)),
        "Who moves": [", ".join(p.moved) or "nobody" for p in curve],
    }
    for title in (EFFORTS["cost"], payback):
        if not any(columns[title]) and title != EFFORTS[against]:
            del columns[title]
    return ReportTable(_TITLES[against], list(columns), list(zip(*columns.values(), strict=True)))


def move_list(project: Project, point: MovePoint) -> ReportTable:
    """Places are lower left corners. Departments that the baseline lacks come last."""
    before, priced = project.baseline or Layout(), bool(point.move_cost)
    rows: list[Row] = []
    for name in (*point.moved, *(name for name in project.names if name not in before)):
        old, new = before.get(name), point.layout[name]
        cost = project.department(name).move_cost if old else 0
        was, now = old and on_own_floor(project, old), on_own_floor(project, new)
        places = (was.x, was.y) if was else (None, None)
        rows.append((name, _change(project, old, new), *places, now.x, now.y, *[cost] * priced))
    corners = (with_unit(title, project.unit) for title in ("Old x", "Old y", "New x", "New y"))
    return ReportTable("Moves", ("What moves", "How", *corners, *["Cost of moving"] * priced), rows)


def _change(project: Project, old: Rect | None, new: Rect) -> str:
    if old is None:
        return "new"
    words = []
    in_place = Rect.around(*old.centre, new.width, new.height)
    if differ(in_place, Rect(new.x, new.y, new.width, new.height), project.slack):
        start, end = (floor_name(project, rect.centre) for rect in (old, new))
        words.append("moved" + f" from {start} to {end}" * (start != end))
    crosswise = abs(old.width - new.width) > project.slack
    if old.turn != new.turn or (crosswise and abs(old.width - new.height) <= project.slack):
        words.append("turned")
    elif crosswise or abs(old.height - new.height) > project.slack:
        words.append("reshaped")
    return ", ".join(words) or "moved"


def point_text(point: MovePoint, *, saving: bool = True) -> str:
    """Such as "3 departments move, for $900; saves $9 a day (12.5%); pays back in 100 days"."""
    count, headline, saved = (
        len(point.moved),
        headline_of(point.compared.now.project),
        saving_of(point),
    )
    who = {0: "Nothing moves", 1: "1 department moves"}.get(count, f"{count} departments move")
    parts = [who + f", for {headline.money(point.move_cost)}" * bool(point.move_cost)]
    if saving and not saved.is_none:
        parts.append(headline.saving_text(saved))
    if payback := headline.payback(point.move_cost, saved):
        parts.append(f"pays back in {headline.duration(payback)}")
    return "; ".join(parts)


def reference_note(project: Project) -> str:
    if full_baseline(project):
        return ""
    return "The baseline lacks departments or routes, so savings count from the fewest moves."


def point_data(point: MovePoint) -> dict[str, Any]:
    keys = ("moved", "move_cost", "cost", "saving", "payback")
    return {key: getattr(point, key) for key in keys}
