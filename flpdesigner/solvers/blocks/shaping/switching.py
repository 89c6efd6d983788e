"""Local search on the relative positions: switch a relation that presses, and solve again.

The merit includes the priced overflow, so the same search repairs an arrangement that does not fit.
"""

from collections.abc import Callable, Iterator

import numpy as np

from flpdesigner.solvers.blocks.rule_arrays import WALL
from flpdesigner.solvers.blocks.shaping.arrangement import (
    IMPOSSIBLE,
    Arrangement,
    relation_slack,
    with_relation,
)
from flpdesigner.solvers.blocks.shaping.rows import NO_CHOICE
from flpdesigner.solvers.blocks.shaping.shaper import Shaped, Shaper
from flpdesigner.solvers.compiled.kernel import interpreted

LEAST_GAIN = 1e-7  # Relative; anything less is the solver's noise.
PRESSING = 1e-4  # Duals below this belong to rows that are not in the way.


def improve(
    shaper: Shaper, shaped: Shaped, solves: int, interrupted: Callable[[], bool] = bool
) -> Shaped:
    """Descend until no switch helps or `solves` programs are solved. Locks are never switched."""
    failed: set[object] = set()
    while True:
        for key, arrangement in switches(shaper, shaped):
            if key in failed:
                continue
            if solves <= 0 or interrupted():
                return shaped
            solves -= 1
            goal = shaped.merit * (1 - LEAST_GAIN)
            trial = shaper.shape_below(goal, shaped.boxes, arrangement)
            if trial and trial.merit < goal:
                shaped = trial
                break
            failed.add(key)
        else:
            return shaped


def switches(shaper: Shaper, shaped: Shaped) -> Iterator[tuple[object, Arrangement]]:
    """Other arrangements, the most promising first."""
    problem, rows = shaper.problem, shaped.program.rows
    slack_of = relation_slack if shaper.compiled else interpreted(relation_slack)
    base = shaper.read(shaped.boxes)._replace(orientation=shaped.arrangement.orientation)
    pressing = np.flatnonzero(shaped.duals[: shaped.program.constraints] > PRESSING)
    options = []
    for row in pressing[(rows.items[pressing] != WALL).all(axis=1)].tolist():
        (i, j), across = rows.items[row].tolist(), 1 - int(rows.axis[row])
        if rows.choice[row] != NO_CHOICE:  # Its option follows the pair's relation.
            across = int(shaped.arrangement.before[0, i, j] or shaped.arrangement.before[0, j, i])
        slack, a, b = max(
            (slack_of(problem, shaped.boxes, across, *p), *p) for p in ((i, j), (j, i))
        )
        if i != j and slack > IMPOSSIBLE / 2:
            options.append((max(-slack, 0) / shaped.duals[row], across, a, b))
    options.sort()

    # Pairs that are clear both ways switch at no risk, so they all go at once.
    safe = base
    for distance, axis, a, b in options:
        if distance < LEAST_GAIN:
            safe = with_relation(safe, axis, a, b)
    if not np.array_equal(safe.before, shaped.arrangement.before):
        yield shaped.merit, safe
    for _, axis, a, b in options:
        yield (axis, a, b), with_relation(base, axis, a, b)
    for i in np.flatnonzero(problem.min_width[:, 0] != problem.min_width[:, 1]).tolist():
        orientation = base.orientation.copy()
        orientation[i] = 1 - orientation[i]
        yield i, base._replace(orientation=orientation)
    if len(problem.choices.rule) or len(problem.machines):
        yield "again", base  # Shapes and windows follow the sketch, which has moved on.
