"""Each move as the department's old outline, and an arrow from there to its new place."""

import cmath
from collections.abc import Mapping

from flpdesigner.io.drawing.shapes import Group, Layers, Lines, Pen, Polygon, Shape
from flpdesigner.model import Project, Rect
from flpdesigner.model.geometry import Point
from flpdesigner.model.move_curve import counts_moves
from flpdesigner.model.moves import moved_departments

# In pixels.
SHAFT, HEAD, CLEAR_OF_NAME = 2.2, 11.0, 16.0
BEND = 0.18  # To the left, so that the two arrows of a swap lie apart.
STEPS = 16


def move_layers(project: Project, layout: Mapping[str, Rect], colour: str, pixel: float) -> Layers:
    before, groups = project.baseline or {}, []
    for name in moved_departments(project, layout) if counts_moves(project, layout) else ():
        old = before[name]
        corners = [(old.x, old.y), (old.right, old.y), (old.right, old.top), (old.x, old.top)]
        outline = Lines([[*corners, corners[0]]], Pen(colour, 1.2, dashed=True))
        arrow = _arrow(complex(*old.centre), complex(*layout[name].centre), colour, pixel)
        groups.append(Group(f"{name}: moved", [outline, *arrow]))
    return {"moves": groups} if groups else {}


def _arrow(start: complex, end: complex, colour: str, pixel: float) -> list[Shape]:
    length = abs(end - start) / pixel
    if length < HEAD:
        return []
    bend = (start + end) / 2 + (end - start) * BEND * 1j
    gap = min(CLEAR_OF_NAME / length, 0.15)
    shares = (gap + (1 - 2 * gap) * step / STEPS for step in range(STEPS + 1))
    path = [(1 - t) ** 2 * start + 2 * t * (1 - t) * bend + t**2 * end for t in shares]
    back = cmath.rect(HEAD * pixel, cmath.phase(path[-2] - path[-1]))
    head = [path[-1] - back * 0.3, path[-1] + back * (0.7 + 0.4j), path[-1] + back * (0.7 - 0.4j)]
    return [
        Lines([_points(path)], Pen(colour, SHAFT)),
        Polygon(_points(head), colour, Pen(colour, 0.5)),
    ]


def _points(numbers: list[complex]) -> list[Point]:
    return [(z.real, z.imag) for z in numbers]
