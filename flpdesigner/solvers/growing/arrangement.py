"""A valid layout as boxes in a linear program, with the limits that keep it valid as they move."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from flpdesigner.model import Aisle, Department, Layout, Project, Rect
from flpdesigner.model.building.obstacles import Blocks, Boxes, near_pairs
from flpdesigner.model.moves import is_limited, moved_departments
from flpdesigner.model.validity import blocked_by
from flpdesigner.solvers.growing.program import (
    Box,
    Coordinate,
    Extent,
    Program,
    corners_of,
    fixed_box,
)
from flpdesigner.solvers.lowering import Edge, lower

# Widths, as multiples of the present one, between which chords stand in for the least area's curve.
CHORDS = (0.5, 0.75, 0.9, 1, 1.1, 1.35, 2)


class Arrangement:
    """The program's boxes, with constraints that keep their relative positions and the rules.

    Under a limit on moves, only departments that have moved already may move or grow.
    """

    def __init__(self, project: Project, layout: Layout, program: Program) -> None:
        limited = is_limited(project)
        movable = set(moved_departments(project, layout) if limited else project.names)
        self.project, self.layout, self.program = project, layout, program
        self.departments = {name: fixed_box(layout[name]) for name in project.names}
        self.growers: list[Box] = []
        for department in (d for d in project.departments if d.name in movable and not d.fixed):
            grows, corners = department.can_grow, corners_of(self.departments[department.name])
            self.departments[department.name] = box = program.box(corners, (grows, grows))
            if grows:
                self.growers.append(box)
                self._keep_shape(department, box)
        self.aisles = [fixed_box(aisle.rect) for aisle in project.aisles_of(layout)]
        own = layout.network if project.aisles and not limited else ()
        for k, aisle in enumerate(own, len(self.aisles) - len(own)):
            stretches = aisle.axis == 0, aisle.axis == 1
            self.aisles[k] = box = program.box(corners_of(self.aisles[k]), stretches)
            program.keep_before(*box[aisle.axis], aisle.breadth)
        self._keep_clear()
        self._keep_rules()

    def solved(self) -> Layout:
        moved, network = self.program.moved, self.layout.network
        rects = {name: moved(self.layout[name], box) for name, box in self.departments.items()}
        if self.project.aisles and network:
            boxes = zip(network, self.aisles[-len(network) :], strict=True)
            network = tuple(_aisle_at(aisle, moved(aisle.rect, box)) for aisle, box in boxes)
        return Layout(rects, network)

    def keep_free(self, boxes: Sequence[Box]) -> None:
        """Keep everything out of these boxes, and them out of each other."""
        self._keep_off_obstacles(boxes, [Blocks.ALL] * len(boxes))
        self.keep_apart(boxes, [*self.departments.values(), *self.aisles])
        self.keep_apart(boxes, boxes)

    def keep_apart(self, firsts: Sequence[Box], seconds: Sequence[Box], gap: float = 0) -> None:
        for i, j in self._near(firsts, seconds, gap):
            if firsts is not seconds or i < j:
                self._part(firsts[i], seconds[j], gap)

    def _near(
        self, firsts: Sequence[Box], seconds: Sequence[Box], gap: float
    ) -> list[tuple[int, int]]:
        return near_pairs(_corners(firsts), _corners(seconds), 2 * self.program.step + gap)

    def _part(self, a: Box, b: Box, gap: float) -> None:
        """Keep the two apart on the side on which they are furthest apart."""
        sides = [(p[k].high, q[k].low) for k in range(2) for p, q in ((a, b), (b, a))]
        self.program.keep_before(*max(sides, key=lambda s: s[1].value - s[0].value), gap)

    def _keep_shape(self, department: Department, box: Box) -> None:
        program, (across, up) = self.program, box
        least, most = department.block_area, department.max_area or 0
        # A tangent to the curve of the largest area, and chords of the least, both err safely.
        ratio = math.sqrt(across.length / up.length)
        program.keep(across.terms(-1 / ratio) + up.terms(-ratio), -2 * math.sqrt(most))
        widths = [ratio * math.sqrt(least) * factor for factor in CHORDS]
        for narrow, wide in pairwise(widths):
            slope = least / (narrow * wide)
            program.keep(across.terms(slope) + up.terms(1), slope * (narrow + wide))
        program.keep_before(*across, max(widths[0], department.min_side or 0))
        program.keep_before(*up, max(least / widths[-1], department.min_side or 0))
        for short, long in ((across, up), (up, across)) if department.max_aspect else ():
            program.keep(short.terms(department.max_aspect or 0) + long.terms(-1), 0)
        if department.min_aspect:
            short, long = sorted(box, key=lambda extent: extent.length)
            program.keep(long.terms(1) + short.terms(-department.min_aspect), 0)

    def _keep_clear(self) -> None:
        project, boxes = self.project, list(self.departments.values())
        strips = [strip for department in project.departments for strip in self._strips(department)]
        kinds = [blocked_by(project, department) for department in project.departments]
        kinds += [Blocks.AISLES] * len(self.aisles) + [Blocks.SERVICE] * len(strips)
        self._keep_off_obstacles([*boxes, *self.aisles, *strips], kinds)
        self.keep_apart(boxes, boxes, project.clearance)
        self.keep_apart(boxes, [*self.aisles, *strips])

    def _strips(self, department: Department) -> Iterator[Box]:
        rect, box = self.layout[department.name], self.departments[department.name]
        for strip in department.service.strips(rect) if department.service else ():
            x, y = (
                Extent(own.at(edges.low.value), own.at(edges.high.value))
                for own, edges in zip(box, fixed_box(strip), strict=True)
            )
            yield x, y

    def _keep_off_obstacles(self, boxes: Sequence[Box], kinds: Sequence[Blocks]) -> None:
        """And on their floors."""
        building, corners = self.project.building, _corners(boxes)
        floors = building.floor_numbers((corners[:, :2] + corners[:, 2:]) / 2).tolist()
        for box, number in zip(boxes, floors, strict=True):
            for own, floor in zip(box, fixed_box(building.floors[number].rect), strict=True):
                self.program.keep_before(floor.low, own.low)
                self.program.keep_before(own.high, floor.high)
        for i, k in near_pairs(corners, building.obstacle_boxes, self.program.step):
            if building.obstacles[k].blocks & kinds[i]:
                self._part(boxes[i], fixed_box(building.obstacles[k].rect), 0)

    def _keep_rules(self) -> None:
        def at(edge: Edge) -> Coordinate:
            return self.departments[edge.name][edge.axis][edge.end] if edge.name else Coordinate(0)

        for rule in self.project.rules:
            options = lower(self.project, rule)
            room = [
                min(most - at(a).value + at(b).value for a, b, most in each) for each in options
            ]
            for a, b, most in options[room.index(max(room))]:
                self.program.keep_before(at(a), at(b), -most)


def _corners(boxes: Sequence[Box]) -> Boxes:
    return np.array([corners_of(box) for box in boxes], float).reshape(-1, 4)


def _aisle_at(aisle: Aisle, rect: Rect) -> Aisle:
    return replace(aisle, x=rect.x, y=rect.y, width=rect.width, height=rect.height)
