"""Each move as the department's old outline, and an arrow from there to its new place."""

import cmath
from collections.abc import Mapping

from flpdesigner.io.drawing.shapes import Group, Layers, Lines, Pen, Polygon, Shape
from flpdesigner.model import Layout, Project, Rect
from flpdesigner.model.geometry import Point
from flpdesigner.model.move_curve import counts_moves
from flpdesigner.model.moves import moved_departments

HEAD = 11.0  # Pixels.
NAME_SHARE = 0.75
BEND = 0.18  # To the left, so that the two arrows of a swap lie apart.
STEPS = 60


def move_layers(project: Project, layout: Mapping[str, Rect], colour: str, pixel: float) -> Layers:
    before, groups = project.baseline or Layout(), []
    for name in moved_departments(project, layout) if counts_moves(project, layout) else ():
        old = before[name]
        corners = [(old.x, old.y), (old.right, old.y), (old.right, old.top), (old.x, old.top)]
        outline = Lines([[*corners, corners[0]]], Pen(colour, 1.2, dashed=True))
        arrow = _arrow(old, layout[name], colour, pixel)
        groups.append(Group(f"{name}: moved", [outline, *arrow]))
    return {"moves": groups} if groups else {}


def _arrow(old: Rect, new: Rect, colour: str, pixel: float) -> list[Shape]:
    start, end = complex(*old.centre), complex(*new.centre)
    bend = (start + end) / 2 + (end - start) * BEND * 1j
    shares = (step / STEPS for step in range(STEPS + 1))
    path = [(1 - t) ** 2 * start + 2 * t * (1 - t) * bend + t**2 * end for t in shares]
    # It stops just inside the new place, where the name cannot hide its head.
    name = Rect.around(*new.centre, NAME_SHARE * new.width, NAME_SHARE * new.height)
    path = [z for z in path if not name.holds((z.real, z.imag))]
    head = min(HEAD * pixel, min(new.width, new.height) / 2)
    if not path or abs(path[-1] - path[0]) < head:
        return []  # The old outline shows so short a move.
    back = cmath.rect(head, cmath.phase(path[-2] - path[-1]))
    corners = [path[-1] + back * offset for offset in (-0.3, 0.7 + 0.4j, 0.7 - 0.4j)]
    return [
        Lines([_points(path)], Pen(colour, max(1, head / pixel / 5))),
        Polygon(_points(corners), colour, Pen(colour, 0.5)),
    ]


def _points(numbers: list[complex]) -> list[Point]:
    return [(z.real, z.imag) for z in numbers]
