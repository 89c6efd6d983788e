"""Slides what can move at no cost against the walls, so that nothing floats on the floor.

A search leaves a department without flows in the middle of whatever room there is, and likewise a
group of departments that only their own flows hold together.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model import Layout, Project, graphs, is_valid, layout_cost, weight_matrix
from flpdesigner.model.building.obstacles import Blocks, boxes_of
from flpdesigner.solvers.blocks.problem import tidy

ROUNDS = 3  # One group makes room for the next.
MOST_CHECKED = 60  # Departments. With more, checking each slide is slow, so those with rules stay.

Members = NDArray[np.int64]


def with_gaps_closed(project: Project, layout: Layout, *, idle_only: bool = False) -> Layout:
    """The layout with gaps slid shut, as valid and as cheap. `idle_only` moves none with flows."""
    groups = list(_free_groups(project, layout, idle_only))
    cost = layout_cost(project, layout)
    ruled = {project.index[name] for rule in project.rules for name in project.departments_in(rule)}
    unruled = [members for members in groups if ruled.isdisjoint(members.tolist())]
    careful = (groups, True) if len(layout) <= MOST_CHECKED else (unruled, False)
    for moving, checked in ((groups, False), careful):
        closed = _slid(project, layout, moving, checked)
        if closed is layout or (
            is_valid(project, closed) and math.isclose(layout_cost(project, closed), cost)
        ):
            return closed
    return layout


def _free_groups(project: Project, layout: Layout, idle_only: bool) -> Iterator[Members]:
    """Departments that flows join, unless a pin, an entrance or a lift holds one of them."""
    labels = graphs.components(len(project.names), np.argwhere(weight_matrix(project)))
    held = set(project.pins)
    for flow in project.resulting_flows:
        if flow.weight and not (flow.source in project.index and flow.target in project.index):
            held |= {flow.source, flow.target}
    floors = project.building.floor_numbers(np.array([layout[n].centre for n in project.names]))
    for label in np.unique(labels):
        members = np.flatnonzero(labels == label)
        free = held.isdisjoint(project.names[i] for i in members) and not np.ptp(floors[members])
        if free and not (idle_only and len(members) > 1):
            yield members


def _slid(project: Project, layout: Layout, groups: list[Members], checked: bool) -> Layout:
    """Each group heads for the nearest corner of its floor; with no flows, all head for one."""
    boxes = boxes_of([layout[name] for name in project.names])
    together = len(groups) == len(boxes)
    slides = []
    for members in groups:
        centre = layout[project.names[members[0]]].centre
        floor = project.building.floor_boxes[project.building.floor_number(centre)]
        for axis in range(2):
            below = boxes[members, axis].min() - floor[axis]
            above = floor[axis + 2] - boxes[members, axis + 2].max()
            sign = -1 if together or below <= above + project.slack else 1
            wall = floor[axis] if sign < 0 else floor[axis + 2]
            slides.append((below if sign < 0 else above, members, axis, sign, wall))
    slides.sort(key=lambda slide: slide[0])
    start, refused = boxes.copy(), set()
    for number, (_, members, axis, sign, wall) in list(enumerate(slides)) * ROUNDS:
        room = 0 if number in refused else _room(project, boxes, members, axis, sign, wall)
        if room > project.slack:
            before = boxes.copy()
            boxes[members, axis::2] += sign * room
            if checked and not is_valid(project, _as_layout(project, layout, boxes)):
                boxes = before
                refused.add(number)
    return layout if np.array_equal(boxes, start) else _as_layout(project, layout, boxes)


def _room(
    project: Project, boxes: NDArray[np.float64], group: Members, axis: int, sign: int, wall: float
) -> float:
    """How far the group can slide before it meets the wall, an obstacle or a department."""
    building, slack = project.building, project.slack
    has_machine = any(project.departments[i].area is None for i in group)
    blocking = building.obstacle_blocks & (Blocks.MACHINES if has_machine else Blocks.AREAS) > 0
    rim = project.clearance * np.array([-1, -1, 1, 1])
    others = np.vstack([np.delete(boxes, group, axis=0) + rim, building.obstacle_boxes[blocking]])
    own, across = boxes[group, None], 1 - axis
    facing = np.minimum(own[..., across + 2], others[:, across + 2]) - np.maximum(
        own[..., across], others[:, across]
    )
    front, back = (axis + 2, axis) if sign > 0 else (axis, axis + 2)
    gaps = sign * (others[:, back] - own[..., front])
    ahead = gaps[(facing > slack / 2) & (gaps > -2 * slack)]
    return float(ahead.min(initial=(sign * (wall - own[..., front])).min()))


def _as_layout(project: Project, layout: Layout, boxes: NDArray[np.float64]) -> Layout:
    reach, moved = float(project.building.floor_boxes.max()), {}
    for name, (x, y) in zip(project.names, boxes[:, :2].tolist(), strict=True):
        if (x, y) != (layout[name].x, layout[name].y):
            moved[name] = replace(layout[name], x=tidy(x, reach), y=tidy(y, reach))
    return layout.with_rects(moved)
