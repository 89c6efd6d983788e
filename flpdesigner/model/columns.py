"""A building's columns, from their spacing."""

import math
from dataclasses import replace

from flpdesigner.model.errors import InputError
from flpdesigner.model.geometry import Point
from flpdesigner.model.parts import Region
from flpdesigner.model.project import MAX_REGIONS, Project


def with_column_grid(project: Project, spacing: Point, first: Point, size: Point) -> Project:
    """The grid takes the place of the columns that have no name. `first` is a column's centre.

    Only columns that stand wholly on the floor, and in no other region, are placed.
    """
    assert project.facility is not None
    if size[0] >= spacing[0] or size[1] >= spacing[1]:
        raise InputError("the columns must be smaller than their spacing")
    floor, slack = (project.facility.width, project.facility.height), project.slack
    steps = [
        range(
            max(0, math.ceil((side / 2 - start - slack) / step)),
            math.floor((length - side / 2 - start + slack) / step) + 1,
        )
        for length, step, start, side in zip(floor, spacing, first, size, strict=True)
    ]
    kept = [region for region in project.occupied if region.name or region.kind != "column"]
    count = math.prod(max(0, each.stop - each.start) for each in steps)
    if not count:
        raise InputError("no column of this grid stands on the floor")
    if count + len(kept) > MAX_REGIONS:
        raise InputError(
            f"this grid has {count:,} columns, and there is room for {MAX_REGIONS - len(kept):,}"
        )
    xs, ys = (
        [float(f"{start + k * step - side / 2:.12g}") for k in numbers]
        for numbers, step, start, side in zip(steps, spacing, first, size, strict=True)
    )
    taken = [region.rect for region in kept]
    grid = (Region(x, y, *size, kind="column") for y in ys for x in xs)
    free = (c for c in grid if not any(rect.holds(c.rect.centre) for rect in taken))
    return replace(project, occupied=(*kept, *free))
