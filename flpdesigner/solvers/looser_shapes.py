"""Whether the departments' largest aspects are what leaves no layout, and which to raise."""

from bisect import bisect_left
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

from flpdesigner.model import Layout, Project
from flpdesigner.model.geometry import TOLERANCE
from flpdesigner.solvers import wording
from flpdesigner.solvers.results import Conflict, Remedy

ASPECTS = (2, 3, 4, 5, 6, 8, 10)  # Beyond these, a larger floor is the better remedy.
MOST_TRIED_ALONE = 3
FACTORS = (4, 1.5)  # On the limits, once it is known that there is a layout without any.


def blame_shape_limits(
    project: Project, any_layout: Callable[[Project], Layout | None]
) -> Conflict | None:
    """The conflict, if looser shape limits let `any_layout`, a brief search, find a layout."""
    if not any(d.max_aspect for d in project.departments):
        return None
    layout = any_layout(_loosened(project, None))
    if layout is None:
        return None
    for factor in FACTORS:
        layout = any_layout(_loosened(project, factor)) or layout
    needed = {
        d.name: wording.rounded_up(layout[d.name].aspect)
        for d in project.departments
        if d.max_aspect and layout[d.name].aspect > d.max_aspect * (1 + TOLERANCE)
    }
    if not needed:
        return None
    return Conflict(
        "No valid layout was found within the shape limits. There is one if "
        f"{wording.listed(needed)} may be longer and narrower.",
        tuple(needed),
        remedy=_allow(project, needed, max(needed.values())),
    )


def with_looser_shapes(
    project: Project, conflict: Conflict, find: Callable[[Project], Conflict | None]
) -> Conflict:
    """A proven conflict, with a higher limit as its remedy in place of a larger floor."""
    remedy = conflict.remedy
    if project.rows or (remedy and remedy.project.facility == project.facility):
        return conflict
    limited = [n for n in conflict.departments if project.department(n).max_aspect]

    def mends(names: list[str], aspect: float) -> bool:
        return not find(_allow(project, names, aspect).project)

    if not (limited and mends(limited, ASPECTS[-1])):
        return conflict
    aspect = ASPECTS[bisect_left(ASPECTS, True, key=partial(mends, limited))]
    alone = ([name] for name in limited[:MOST_TRIED_ALONE] if mends([name], aspect))
    return replace(
        conflict,
        message=f"{conflict.message} The shape limits are the cause.",
        remedy=_allow(project, next(alone, limited), aspect),
    )


def _allow(project: Project, names: Collection[str], aspect: float) -> Remedy:
    departments = tuple(
        replace(d, max_aspect=max(aspect, d.max_aspect or 1)) if d.name in names else d
        for d in project.departments
    )
    text = f"Allow {wording.listed(names)} an aspect of {aspect:g}"
    return Remedy(text, replace(project, departments=departments))


def _loosened(project: Project, factor: float | None) -> Project:
    departments = (
        replace(d, max_aspect=factor and d.max_aspect and factor * d.max_aspect)
        for d in project.departments
    )
    return replace(
        project, departments=tuple(departments), flows=(), products=(), scenarios=(), parked=None
    )
