"""Growing: departments with a `max_area` take floor that would be wasted.

Neighbours and aisles shift to make that possible, and to open pockets of spare floor to an aisle.
"""

import math
from dataclasses import replace

from flpdesigner.model import InputError, Layout, Project, is_valid, layout_cost
from flpdesigner.solvers.growing.tuning import TUNING
from flpdesigner.solvers.results import Result
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.stopping import StopRule


def any_can_grow(project: Project) -> bool:
    return not project.rows and any(department.can_grow for department in project.departments)


def grow(
    project: Project, layout: Layout, stop: StopRule | None = None, most_cost: float = math.inf
) -> Layout:
    """A valid layout with less waste, or else the same one. An iteration is one linear program.

    It costs at most 3% more, and at most `most_cost`.
    """
    most_cost = min(most_cost, layout_cost(project, layout) * (1 + TUNING.most_extra_cost))
    return _grown(project, layout, stop, most_cost, TUNING.cost_price)


def fill_to_the_walls(project: Project, layout: Layout, stop: StopRule | None = None) -> Layout:
    """Grow the departments with no cap on the cost, for a planner who has asked for it."""
    return _grown(project, layout, stop, math.inf, TUNING.filling_price)


def _grown(
    project: Project, layout: Layout, stop: StopRule | None, most_cost: float, price: float
) -> Layout:
    from flpdesigner.solvers.growing.search import Growth  # Loads HiGHS.

    if not any_can_grow(project):
        raise InputError("no department may grow; give some that are not pinned a max area")
    if not is_valid(project, layout):
        raise InputError("departments can only grow in a valid layout")
    stop = stop or StopRule(iterations=TUNING.most_steps)
    return Growth(project, layout, stop, most_cost, price).run()


def time_for_growing(project: Project, time_limit: float | None) -> float:
    """The part of a solve's time that its search must leave."""
    if time_limit is None or not any_can_grow(project):
        return 0
    return min(TUNING.time_share * time_limit, TUNING.seconds_each * (len(project.names) + 10))


def with_growth(run: Run, result: Result, most_cost: float, seconds: float) -> Result:
    """The result of a search with its departments grown, in the time that the search has left."""
    project, before = run.project, result.layout
    if before is None or not any_can_grow(project) or run.stop.cancel.is_set():
        return result
    seconds += run.stop.remaining
    main = StopRule(seconds * (1 - TUNING.alternatives_share), TUNING.most_steps, run.stop.cancel)
    best = grow(project, before, main, most_cost)
    brief = StopRule(seconds - main.elapsed, TUNING.alternative_steps, run.stop.cancel)
    others = [grow(project, other, brief) for other in result.alternatives]
    cost, old_cost = layout_cost(project, best), result.cost or 0
    grown = sum(best[name].area > rect.area * 1.001 for name, rect in before.items())
    if grown and cost > 1.0005 * old_cost > 0:
        who = f"{grown} departments have" if grown > 1 else "One department has"
        extra = cost / old_cost - 1
        run.notice(f"{who} grown into floor that would be wasted, for {extra:.1%} more cost.")
    priced = sorted(((layout_cost(project, other), k) for k, other in enumerate(others)))
    return replace(
        result,
        status=result.status if cost <= old_cost else "feasible",
        layout=best,
        cost=cost,
        seconds=result.seconds + main.elapsed,
        alternatives=tuple(others[k] for price, k in priced if price >= cost),
        notices=run.result(result.method).notices,
    )
