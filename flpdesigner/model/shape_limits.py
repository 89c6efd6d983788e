"""The shape limit that new departments get, and the strips that come of having none."""

import math
from collections.abc import Mapping
from dataclasses import replace

from flpdesigner.model.geometry import Rect
from flpdesigner.model.parts import Department
from flpdesigner.model.project import Project

DEFAULT_MAX_ASPECT = 3  # Without a limit, the cheapest layout is a stack of strips.
STRIP_ASPECT = 4  # A little beyond the default is not worth a warning.


def lacks_shape_limit(department: Department) -> bool:
    return bool(department.area) and not (department.max_aspect or department.min_side)


def with_default_limit(department: Department, aspect: float = DEFAULT_MAX_ASPECT) -> Department:
    """An area without a limit gets one, which its least aspect and its pin still keep."""
    if not lacks_shape_limit(department):
        return department
    least = max(department.min_aspect or 1, department.fixed.aspect if department.fixed else 1)
    return replace(department, max_aspect=aspect if aspect >= least else math.ceil(least))


def with_default_limits(project: Project, aspect: float = DEFAULT_MAX_ASPECT) -> Project:
    limited = tuple(with_default_limit(d, aspect) for d in project.departments)
    return replace(project, departments=limited)


def strips(project: Project, layout: Mapping[str, Rect]) -> list[str]:
    """The departments that are long and thin for want of a limit, the thinnest first."""
    names = [
        d.name
        for d in project.departments
        if lacks_shape_limit(d) and not (project.rows or d.fixed) and d.name in layout
        if layout[d.name].aspect > max(STRIP_ASPECT, with_default_limit(d).max_aspect or 0)
    ]
    return sorted(names, key=lambda name: -layout[name].aspect)
