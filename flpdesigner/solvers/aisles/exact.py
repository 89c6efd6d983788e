"""The exact finish: the cheapest valid plan with the arrangement of one that is nearly valid.

Areas are the only constraints that are not linear. Each is replaced by its tangent, and the program
is solved again in a shrinking range of shapes, until the checker could not tell the difference.
"""

from collections.abc import Iterable

import highspy
import numpy as np

from flpdesigner.solvers.aisles.arrangement import Arrangement
from flpdesigner.solvers.aisles.arrays import HIGH, NOWHERE, WAY, Anchors, Floats, Plan, Site
from flpdesigner.solvers.aisles.program import Point, Program

REACH = 0.6  # How far a corner may move.
SHAPE_RANGES = (0.12, 0.06, 0.02, 0.003, 3e-4)  # Relative, for each solve in turn.
CONVERGED = 3e-4  # A width that changes by less leaves the area off by its square.
INERTIA = 1e-3  # Keeps in place what nothing pulls at.


def finish(
    site: Site,
    plan: Plan,
    anchors: Anchors | None = None,
    pull: float = 1,
    orders: Iterable[tuple[Point, Point]] = (),
) -> Plan | None:
    """The cheapest valid plan of this arrangement, by linear programming; None if it does not fit.

    The first point of each of the `orders` is kept before the second.
    """
    program = Arrangement(site, plan, 1.3 * REACH, pull).program
    for first, second in orders:
        program.keep_before(first, second)
    _anchor(site, program, anchors or Anchors(plan, np.full(program.count, INERTIA)))
    solver, values = program.solver(site.pinned), program.start
    low, high = _bounds(site, plan, values)
    n, count = site.n, program.count
    least, most = _width_limits(site, values[1, 0, :n])
    shaped = np.flatnonzero((least < most) & ~site.pinned[:n])
    area, least, most = site.places["area"][shaped], least[shaped], most[shaped]
    widths, heights = (2 * count + shaped).astype(np.int32), (3 * count + shaped).astype(np.int32)
    first_row = solver.getNumRow()
    starts, ones = np.arange(len(shaped), dtype=np.int32), np.ones(len(shaped))
    solver.addRows(len(shaped), ones, ones, len(shaped), starts, heights, ones)
    low[1, 1, shaped], high[1, 1, shaped] = 0, np.inf
    for scope in SHAPE_RANGES:
        width = values[1, 0, shaped].clip(least, most)
        low[1, 0, shaped] = np.maximum(width / (1 + scope), least)
        high[1, 0, shaped] = np.minimum(width * (1 + scope), most)
        solver.changeColsBounds(
            low.size, np.arange(low.size, dtype=np.int32), low.ravel(), high.ravel()
        )
        for row, (column, height, size) in enumerate(
            zip(widths, area / width, width, strict=True), first_row
        ):
            solver.changeCoeff(row, column, height / size)
            solver.changeRowBounds(row, 2 * height, 2 * height)
        solver.run()
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        values = np.reshape(solver.getSolution().col_value[: low.size], low.shape)
        if np.abs(values[1, 0, shaped] / width - 1).max(initial=0) <= CONVERGED:
            break
    values[1, 1, shaped] = area / values[1, 0, shaped]
    return np.vstack([values[0], values[0] + values[1], plan[WAY]])


def _width_limits(site: Site, widths: Floats) -> tuple[Floats, Floats]:
    """The range that each width lies in. A narrow and a broad range that meet are one."""
    least, most = site.sizes[:, 0].T  # Each [narrow or broad, department].
    way = np.abs(widths.clip(least, most) - widths).argmin(axis=0)
    one = np.isclose(most[0], least[1])
    each = np.arange(site.n)
    return np.where(one, least[0], least[way, each]), np.where(one, most[1], most[way, each])


def _bounds(site: Site, plan: Plan, start: Floats) -> tuple[Floats, Floats]:
    low, high = start.copy(), start.copy()
    moving = ~site.pinned & (plan[0] != NOWHERE)
    low[0][:, moving] = (start[0] - REACH)[:, moving].clip(0)
    high[0][:, moving] = (start[0] + REACH)[:, moving]
    aisles = np.flatnonzero(moving[site.n :]) + site.n
    along = plan[WAY, aisles].astype(int)
    low[1, along, aisles], high[1, along, aisles] = site.width, np.inf
    high[0, along, aisles] = np.inf
    return low, high


def _anchor(site: Site, program: Program, anchors: Anchors) -> None:
    """Price each item's distance from its anchor, and keep far edges within walls and reach."""
    origin, home = program.count - 1, anchors.home
    for i in np.flatnonzero(~site.pinned & (program.start[0, 0] != NOWHERE)).tolist():
        for axis in range(2):
            zero, end = Point(origin, axis, 0), program.start[:, axis, i].sum()
            if i >= site.n or end + 2 * REACH > site.floor[axis]:
                program.keep_before(
                    Point(i, axis, 1), zero.plus(min(site.floor[axis], end + REACH))
                )
            if home[0, i] != NOWHERE and (i < site.n or home[WAY, i] != axis):
                centre = zero.plus((home[axis, i] + home[axis + HIGH, i]) / 2)
                program.pay_for_distance(Point(i, axis, 0.5), centre, anchors.strength[i])
        if i < site.n and anchors.strength[i] > INERTIA:
            width = Point(i, 0, 0, home[HIGH, i] - home[0, i])
            program.pay_for_distance(Point(i, 0, 1), width, anchors.strength[i] / 2)
