"""Squaring up: a block plan without gaps, which leaves the spare floor in one piece."""

import math
from dataclasses import replace
from typing import Any

from flpdesigner.model import InputError, Project, Region
from flpdesigner.model.moves import is_limited
from flpdesigner.solvers.methods import find_conflict, solve
from flpdesigner.solvers.results import Conflict, Result

LONGEST_BLOCK = 2.0  # Its length over its depth. A longer one would be a single file.


def can_square_up(project: Project) -> bool:
    """Whether the plant can fill a rectangle: all take any shape, and the hall is open."""
    plain = not (project.rows or project.aisles or project.floors or project.building.solids)
    flexible = project.departments and all(d.area for d in project.departments)
    return bool(plain and flexible and not project.clearance and not is_limited(project))


def square_up(project: Project, **options: Any) -> Result:
    """Search for the cheapest layout that fills one rectangle. The options are those of `solve`."""
    result = solve(_with_spare_floor_closed(project), **options)
    if result.layout:
        return result
    message = "No squared-up layout was found. Allow more time, or relax shapes, pins or rules."
    return replace(result, conflict=find_conflict(project) or Conflict(message))


def _with_spare_floor_closed(project: Project) -> Project:
    """The project to search in. Its layouts are valid in the project as it was."""
    if not can_square_up(project):
        raise InputError(
            "squaring up needs an open hall, and departments that are given by area, "
            "without aisles, clearance or a limit on moves"
        )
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
    # Pins and rules may decide the corner.
    return next((each for each in choices if not find_conflict(each)), choices[0])
