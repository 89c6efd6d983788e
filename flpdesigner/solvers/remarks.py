"""What a planner would object to in a valid layout, and the change that mends it."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from flpdesigner.model import Layout, Project, Rect
from flpdesigner.model.geometry import bounding_rect
from flpdesigner.model.shape_limits import DEFAULT_MAX_ASPECT, strips, with_default_limits
from flpdesigner.model.travel.faults import doors_on_columns
from flpdesigner.solvers import wording
from flpdesigner.solvers.docks import free_docks, with_docks_on_walls
from flpdesigner.solvers.results import Remedy
from flpdesigner.solvers.squaring import can_square_up

RAGGED = 0.1  # The share of the rectangle around all departments that is empty.

Topic = Literal["no_flows", "strips", "no_entrance", "door", "docks", "scraps"]


class Remark(NamedTuple):
    topic: Topic
    message: str
    departments: tuple[str, ...] = ()
    remedy: Remedy | None = None

    @property
    def is_fault(self) -> bool:
        """The others are matters of taste, or guesses."""
        return self.topic in ("strips", "no_entrance", "door")


def remarks_on(project: Project, layout: Layout | None) -> list[Remark]:
    """The gravest first. `layout` is valid, or None for remarks on the project alone."""
    return list(_remarks(project, layout))


def has_flows(project: Project) -> bool:
    return any(flow.weight and flow.source != flow.target for flow in project.resulting_flows)


def _remarks(project: Project, layout: Layout | None) -> Iterator[Remark]:
    if project.aisles and not project.entrances:
        yield Remark("no_entrance", "There is no entrance, so the aisles have no way out.")
    if not (layout and project.departments):
        return
    for warning in doors_on_columns(project, layout):
        yield Remark("door", warning.message, warning.departments)
    if not has_flows(project):
        yield Remark(
            "no_flows",
            "There are no flows, so there is nothing to optimise: the departments are only placed.",
        )
    if names := strips(project, layout):
        yield _about_strips(project, layout, names)
    elif has_flows(project) and not project.rows:
        yield from _about_docks(project, layout)
        yield from _about_scraps(project, layout)


def _about_strips(project: Project, layout: Layout, names: list[str]) -> Remark:
    thinnest = layout[names[0]]
    sides = sorted(float(f"{side:.3g}") for side in (thinnest.width, thinnest.height))
    size = wording.size(project, *reversed(sides))
    message = f"{names[0]} is a strip of {size}, because it has no shape limit."
    if len(names) > 1:
        message = (
            f"{len(names)} departments are strips, because they have no shape limit: "
            f"{names[0]} measures {size}."
        )
    remedy = Remedy(f"Limit Shapes to {DEFAULT_MAX_ASPECT}:1", with_default_limits(project))
    return Remark("strips", message, tuple(names), remedy)


def _about_docks(project: Project, layout: Layout) -> Iterator[Remark]:
    docks = free_docks(project)
    if shut_in := [name for name in docks if _is_shut_in(name, layout, project.slack)]:
        yield Remark(
            "docks",
            f"No lorry can reach {wording.listed(shut_in)} in the middle of the plant.",
            tuple(shut_in),
            Remedy("Keep Docks on a Wall", with_docks_on_walls(project)),
        )


def _is_shut_in(name: str, layout: Layout, slack: float) -> bool:
    """Whether other departments stand between it and each of the four walls."""
    own, sides = layout[name], set()
    others: Iterator[Rect] = (rect for other, rect in layout.items() if other != name)
    for rect in others:
        if min(own.top, rect.top) - max(own.y, rect.y) > slack:
            sides.add("west" if rect.x < own.x else "east")
        elif min(own.right, rect.right) - max(own.x, rect.x) > slack:
            sides.add("south" if rect.y < own.y else "north")
    return len(sides) == 4


def _about_scraps(project: Project, layout: Layout) -> Iterator[Remark]:
    used = sum(rect.area for rect in layout.values()) / bounding_rect(layout.values()).area
    if used < 1 - RAGGED and can_square_up(project) and not project.square_up:
        yield Remark(
            "scraps",
            "The spare floor lies in scraps. Squaring up gives straight walls, but longer trips.",
        )
