"""Squaring up: a block plan without gaps, which leaves the spare floor in one piece."""

import math
from collections.abc import Callable
from dataclasses import replace

from flpdesigner.model import Layout, Project, Region
from flpdesigner.model.geometry import bounding_rect
from flpdesigner.model.moves import is_limited
from flpdesigner.solvers.docks import free_docks, with_docks_on_walls
from flpdesigner.solvers.kernel_groups import groups_for
from flpdesigner.solvers.results import Conflict
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.waiting import wait_for_kernels

LONGEST_BLOCK = 2.0  # Its length over its depth. A longer one would be a single file.
SQUARED = "The plan is squared up, for straight walls. Without that, trips can be shorter."
NOT_SQUARED = "No squared-up plan was found for these shapes, pins and rules, so there are gaps."


def is_squared_up(project: Project, layout: Layout) -> bool:
    used = sum(rect.area for rect in layout.values())
    return project.square_up and math.isclose(
        used, bounding_rect(layout.values()).area, rel_tol=1e-4
    )


def can_square_up(project: Project) -> bool:
    """Whether the plant can fill a rectangle: all take any shape, and the hall is open."""
    plain = not (project.rows or project.aisles or project.floors or project.building.solids)
    flexible = project.departments and all(d.area for d in project.departments)
    return bool(plain and flexible and not project.clearance and not is_limited(project))


def search_squared_up(
    run: Run,
    search: Callable[[Run], None],
    conflict_in: Callable[[Project], Conflict | None],
    trial: Callable[[Project], Layout | None],
) -> None:
    """Search among the layouts that fill one rectangle, or among all if a `trial` finds none.

    Docks are kept on a wall, if that leaves a layout.
    """
    # The method that stands in during compiling seldom fills a rectangle.
    if not all(wait_for_kernels(run, group) for group in groups_for(run.project)):
        return None
    closed = first = None
    with_docks = [with_docks_on_walls(run.project)] * bool(free_docks(run.project))
    for project in (*with_docks, run.project):
        choices = _with_spare_floor_closed(project)
        # Pins and rules may decide the corner.
        closed = next((each for each in choices if not conflict_in(each)), None)
        if first := trial(closed) if closed else None:
            break
    if closed is None or first is None:
        if not run.stop.cancel.is_set():
            run.notice(NOT_SQUARED)
        return search(run)
    squared = replace(run, project=closed)
    for layout in filter(None, (run.start, first)):
        squared.offer(layout)
    search(squared)
    result, run.iterations = squared.result("auto"), squared.iterations
    for layout in filter(None, (result.layout, *result.alternatives)):
        if run.offer(layout):
            run.notice(SQUARED)
    return None


def _with_spare_floor_closed(project: Project) -> list[Project]:
    """The project with a block of just its area left open, in each corner of the floor."""
    assert project.facility is not None
    width, height = project.facility.width, project.facility.height
    area = min(sum(d.block_area for d in project.departments), width * height)
    depth = min(width, height, math.sqrt(area * LONGEST_BLOCK))
    across, up = (area / depth, depth) if width >= height else (depth, area / depth)
    choices = []
    for x in (0, width - across):
        for y in (0, height - up):
            around = (
                (0, 0, x, height),
                (x + across, 0, width - x - across, height),
                (x, 0, across, y),
                (x, y + up, across, height - y - up),
            )
            spare = (Region(*box) for box in around if min(box[2:]) > project.slack)
            choices.append(replace(project, occupied=(*project.occupied, *spare)))
    return choices
