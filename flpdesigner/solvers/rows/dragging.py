"""Drag machines within and between rows while their neighbours make room."""

from collections.abc import Collection, Iterator, Mapping
from copy import deepcopy
from typing import NamedTuple

import numpy as np

from flpdesigner.model import Layout, Project, Rect, is_valid
from flpdesigner.solvers.rows.annealing.cooling import Schedule, cool
from flpdesigner.solvers.rows.annealing.tuning import TUNING as ANNEALING
from flpdesigner.solvers.rows.conflicts import find_row_conflict
from flpdesigner.solvers.rows.hall import Floats, Hall, Ints, build_hall, is_honoured, tightened
from flpdesigner.solvers.rows.plan import RowPlan, layout_of, make_plan, plan_of, plan_within_limits
from flpdesigner.solvers.rows.pushing import clear_of_blocks, fault, make_room, push, restore_order
from flpdesigner.solvers.rows.starts import first_plan
from flpdesigner.solvers.stopping import StopRule


class Tuning(NamedTuple):
    """How the neighbours make room."""

    # These keep a move within a few milliseconds.
    most_rows_tried: int = 4
    most_exchanges_tried: int = 4
    most_hops: int = 3
    # On release, a machine leaves its place only for a clear gain.
    settle: Schedule = Schedule(moves=30_000, heat=ANNEALING.warm / 4, seconds=0.12, straying=0.15)
    spacing_seconds: float = 0.1
    # For a layout that an edit has made invalid.
    repair: Schedule = Schedule(moves=20_000, heat=ANNEALING.warm, seconds=0.08, straying=1)


TUNING = Tuning()


class RowDrag:
    """One drag of machines. Each move starts from the layout as it was, so it can be taken back."""

    def __init__(self, project: Project, layout: Layout, names: Collection[str]) -> None:
        self._names = list(names)
        self._project = project.with_pins(dict.fromkeys(names))
        self._dragged = np.array([project.index[name] for name in names], np.int64)
        self._all_honoured = all(is_honoured(project, rule) for rule in project.rules)
        self._last: Layout | None = None
        self._base: RowPlan | None = None
        if find_row_conflict(self._project) is None:
            self._hall = build_hall(self._project)
            self._base = self._repaired(layout)

    def move(self, wanted: Mapping[str, Rect]) -> Layout | None:
        """A valid layout with the dragged machines as near to `wanted` as there is room."""
        if self._base is None:
            return None
        hall = self._hall
        x, y = np.array([wanted[name].centre for name in self._names]).T
        for rows in self._rows_by_nearness(y / hall.pitch - 0.5):
            for plan in self._attempts(self._base, x, rows):
                if make_room(hall, plan, 1) == 0:
                    return self._take(plan)
        return self._last or self._take(self._base)

    def _take(self, plan: RowPlan) -> Layout | None:
        layout = layout_of(self._project, self._hall, plan)
        if self._all_honoured or is_valid(self._project, layout):
            self._last = layout
        return self._last

    def settle(self) -> Layout | None:
        """The last move's layout, improved around the dragged machines."""
        from flpdesigner.solvers.rows.spacing import space_exactly  # HiGHS is slow to load.

        if self._last is None:
            return None
        project = self._project.with_pins({name: self._last[name] for name in self._names})
        hall = build_hall(project)
        plan = plan_of(project, hall, self._last)
        plan = cool(hall, plan, TUNING.settle, np.random.default_rng(0)) or plan
        spaced = space_exactly(hall, plan, StopRule(TUNING.spacing_seconds).interrupted)
        layout = layout_of(project, hall, spaced or plan)
        return layout if is_valid(project, layout) else self._last

    def _repaired(self, layout: Layout) -> RowPlan | None:
        """The layout as a valid plan, even if it is stale."""
        hall = self._hall
        plan = plan_of(self._project, hall, layout)
        if make_room(hall, plan, 1) == 0:
            return plan
        if mended := cool(hall, plan, TUNING.repair, np.random.default_rng(0)):
            return mended
        fresh, valid = first_plan(self._project, hall)
        return fresh if valid else None

    def _rows_by_nearness(self, wanted: Floats) -> Iterator[Ints]:
        limits, dragged = self._hall.limits, self._dragged
        nearest = np.clip(wanted.round(), limits.lowest_row[dragged], limits.highest_row[dragged])
        steps = range(1 - TUNING.most_rows_tried, TUNING.most_rows_tried)
        for step in sorted(steps, key=lambda step: np.abs(nearest + step - wanted).sum()):
            rows = nearest.astype(np.int64) + step
            if np.all((limits.lowest_row[dragged] <= rows) & (rows <= limits.highest_row[dragged])):
                yield rows

    def _attempts(self, base: RowPlan, x: Floats, rows: Ints) -> Iterator[RowPlan]:
        """Plans with the dragged machines in these rows; in a full row, by an exchange."""
        held = self._holding(x, rows)
        yield self._with_hops(held, base.x.copy(), base.row)
        first = self._dragged[0]
        if rows[0] != base.row[first]:
            movable = (base.row == rows[0]) & ~held.pinned
            movable[self._dragged] = False
            neighbours = sorted(np.flatnonzero(movable), key=lambda i: abs(base.x[i] - x[0]))
            for count in range(1, min(len(neighbours), TUNING.most_exchanges_tried) + 1):
                for leaving in ([neighbours[count - 1]], neighbours[:count])[: 1 + (count > 1)]:
                    new_x, new_row = base.x.copy(), base.row.copy()
                    new_x[leaving], new_row[leaving] = base.x[first], base.row[first]
                    yield self._pushed_aside(held, new_x, new_row)

    def _holding(self, x: Floats, rows: Ints) -> Hall:
        """The hall with limits that hold the dragged machines at the nearest free spots."""
        hall = self._hall
        limits = deepcopy(hall.limits)
        for i, wanted, row in zip(self._dragged, x, rows, strict=True):
            low, high, half = limits.low[i], limits.high[i], hall.length[i] / 2
            at = min(max(wanted, low), high)
            spots = [side * clear_of_blocks(hall, row, half, side * at, side) for side in (1, -1)]
            ranked = [(not low <= spot <= high, abs(spot - at), spot) for spot in spots]
            limits.low[i] = limits.high[i] = min(ranked)[-1]
            limits.lowest_row[i] = limits.highest_row[i] = row
        return hall._replace(limits=tightened(self._project, limits))

    def _with_hops(self, held: Hall, x: Floats, row: Ints) -> RowPlan:
        """Let jammed neighbours hop over a dragged machine that they keep far from its aim."""
        hall, first = self._hall, self._dragged[0]
        aim, half = held.limits.low[first], hall.length[first] / 2
        movable = (row == held.limits.lowest_row[first]) & ~hall.pinned
        movable[self._dragged] = False
        best = self._pushed_aside(held, x, row)
        for _ in range(TUNING.most_hops):
            miss = best.x[first] - aim
            jammed = np.flatnonzero(movable & (np.sign(miss) * (x - aim) <= 0))
            if abs(miss) <= half or not len(jammed):
                break
            x[jammed[np.abs(x[jammed] - aim).argmin()]] = aim + np.sign(miss) * half
            plan = self._pushed_aside(held, x, row)
            if abs(plan.x[first] - aim) < abs(miss) and fault(hall, plan) == 0:
                best = plan
        return best

    def _pushed_aside(self, held: Hall, x: Floats, row: Ints) -> RowPlan:
        """Push those left of a dragged machine to the left, and the others to the right."""
        hall = self._hall
        wished = plan_within_limits(held, x, row)
        self._clear_between_dragged(wished)
        # A machine pushed against an end of the hall must stay the outermost of its row.
        for i in self._dragged:
            at_low, at_high = (abs(wished.x[i] - end[i]) <= hall.slack for end in hall.limits[:2])
            wished.x[i] += (int(at_high) - int(at_low)) * hall.length[i] / 2
        plan = make_plan(hall, wished.x, plan_within_limits(hall, wished.x, wished.row).row)
        plan.x[self._dragged] = held.limits.low[self._dragged]
        plan.x[hall.pinned] = hall.limits.low[hall.pinned]
        rank = np.argsort(plan.order)
        # The machines to the right must not push the dragged ones, so they step out for a moment.
        ahead = rank > rank[self._dragged].max()
        push(held._replace(pinned=held.pinned | ahead), plan, -1)
        # Where the left end is in the way, this moves the dragged machines too.
        if push(hall, plan, 1) > hall.slack:
            push(hall, plan, -1)
        restore_order(hall, plan)
        return plan

    def _clear_between_dragged(self, plan: RowPlan) -> None:
        """Send machines that do not fit between two dragged ones round the nearer end."""
        size = self._hall.length + self._hall.clearance
        for row in np.unique(plan.row[self._dragged]):
            group = self._dragged[plan.row[self._dragged] == row]
            first, last = group[plan.x[group].argmin()], group[plan.x[group].argmax()]
            left, right = plan.x[first], plan.x[last]
            inside = (plan.row == row) & (left <= plan.x) & (plan.x <= right)
            span = right - left + (size[first] + size[last]) / 2
            if first != last and size[inside].sum() > span + self._hall.slack:
                inside[group] = False
                leftwards = plan.x[inside] < (left + right) / 2
                plan.x[inside] = np.where(leftwards, left - size[first] / 2, right + size[last] / 2)
