"""A building's columns, from their spacing."""

import math
from dataclasses import replace

from flpdesigner.model.errors import InputError
from flpdesigner.model.geometry import Point
from flpdesigner.model.parts import Region
from flpdesigner.model.project import MAX_REGIONS, Project


def with_column_grid(project: Project, spacing: Point, first: Point, size: Point) -> Project:
    """The grid takes the place of the columns that have no name. `first` is a column's centre.

    Only columns that stand wholly on a floor, and in no other region, are placed.
    """
    if size[0] >= spacing[0] or size[1] >= spacing[1]:
        raise InputError("the columns must be smaller than their spacing")
    slack = project.slack
    grids = {
        (floor.x, floor.y): [
            range(
                max(0, math.ceil((side / 2 - start - slack) / step)),
                math.floor((length - side / 2 - start + slack) / step) + 1,
            )
            for length, step, start, side in zip(
                (floor.width, floor.height), spacing, first, size, strict=True
            )
        ]
        for floor in project.building.floors
    }
    kept = [region for region in project.occupied if region.name or not region.is_column]
    count = sum(math.prod(max(0, s.stop - s.start) for s in steps) for steps in grids.values())
    if not count:
        raise InputError("no column of this grid stands on the floor")
    if count + len(kept) > MAX_REGIONS:
        raise InputError(
            f"this grid has {count:,} columns, and there is room for {MAX_REGIONS - len(kept):,}"
        )
    grid = []
    for corner, steps in grids.items():
        xs, ys = (
            [float(f"{zero + start + k * step - side / 2:.12g}") for k in numbers]
            for zero, numbers, step, start, side in zip(
                corner, steps, spacing, first, size, strict=True
            )
        )
        grid += [Region(x, y, *size, kind="column") for y in ys for x in xs]
    taken = [region.rect for region in kept] + [doorway.rect for doorway in project.doorways]
    free = (c for c in grid if not any(rect.holds(c.rect.centre) for rect in taken))
    return replace(project, occupied=(*kept, *free))
