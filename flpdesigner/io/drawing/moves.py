"""Each move as the department's old outline, and an arrow from there to its new place."""

import cmath
from collections.abc import Callable, Mapping, Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from flpdesigner.io.drawing.floor import floor_rect
from flpdesigner.io.drawing.shapes import Group, Lines, Pen, Polygon, Shape
from flpdesigner.io.drawing.site import ring
from flpdesigner.model import Layout, Project, Rect
from flpdesigner.model.geometry import Point
from flpdesigner.model.moves import moved_departments

HEAD = 11.0  # Pixels.
ARRIVAL_SHARE = 0.75  # An arrow ends on this share of the new place, about its middle.
# The bends tried, to the left first, so that the two arrows of a swap lie apart.
BENDS = np.array([0.18, 0.3, 0.1, 0.42, -0.1, 0.55, -0.25, -0.4])
STEPS = np.linspace(0, 1, 81)


def move_groups(
    project: Project,
    layout: Mapping[str, Rect],
    names: Sequence[Rect],
    colour: str,
    pixel: float,
    shows: Callable[[Point], bool],
) -> list[Group]:
    """`names` are the boxes that the arrows keep off. A move to a floor not shown has none."""
    before, groups = project.baseline or Layout(), []
    boxes = np.array([(box.x, box.y, box.right, box.top) for box in names]).reshape(-1, 4)
    for name in moved_departments(project, layout):
        old, new = before[name], layout[name]
        shapes: list[Shape] = [Lines([ring(old)], Pen(colour, 1.2, dashed=True))] * shows(
            old.centre
        )
        head = min(HEAD * pixel, min(new.width, new.height) / 2)
        in_view = shows(old.centre) and shows(new.centre)
        pieces = _way(old, new, boxes, floor_rect(project)) if in_view else []
        # The old outline is enough to show a very short move.
        if pieces and abs(complex(*pieces[-1][-1]) - complex(*pieces[0][0])) >= head:
            shapes += arrow(pieces, head, colour, pixel)
        groups.append(Group(f"{name}: moved", shapes))
    return groups


def arrow(pieces: Sequence[Sequence[Point]], head: float, colour: str, pixel: float) -> list[Shape]:
    """A line in pieces, with a head at its end."""
    last, tip = pieces[-1][-2:]
    return [
        Lines(pieces, Pen(colour, max(1, head / pixel / 5))),
        arrowhead(last, tip, head, colour),
    ]


def arrowhead(behind: Point, tip: Point, size: float, colour: str) -> Polygon:
    back = cmath.rect(size, cmath.phase(complex(*behind) - complex(*tip)))
    corners = (complex(*tip) + back * offset for offset in (-0.2, 0.8 + 0.4j, 0.8 - 0.4j))
    return Polygon([(z.real, z.imag) for z in corners], colour, Pen(colour, 0.5))


def _way(old: Rect, new: Rect, names: NDArray[np.float64], floor: Rect) -> list[list[Point]]:
    """The curve over the floor that crosses the fewest names, broken where it still does."""
    start, end = complex(*old.centre), complex(*new.centre)
    bends = ((start + end) / 2 + (end - start) * BENDS * 1j)[:, None]
    curves = (1 - STEPS) ** 2 * start + 2 * STEPS * (1 - STEPS) * bends + STEPS**2 * end
    x, y = curves.real[..., None], curves.imag[..., None]
    left, bottom, right, top = names.T
    hidden = ((left < x) & (x < right) & (bottom < y) & (y < top)).any(axis=-1)
    # Every curve starts on whatever name is now at the old place, and that does not count.
    crossings = (hidden[:, 1:] & ~hidden[:, :-1]).sum(axis=1)
    astray = (x < 0) | (x > floor.width) | (y < 0) | (y > floor.height)
    best = int((crossings + len(names) * astray.any(axis=(1, 2))).argmin())
    arrival = Rect.around(*new.centre, ARRIVAL_SHARE * new.width, ARRIVAL_SHARE * new.height)
    points = [(float(z.real), float(z.imag)) for z in curves[best]]
    shown = {p: not (off or arrival.holds(p)) for p, off in zip(points, hidden[best], strict=True)}
    pieces = (list(piece) for seen, piece in groupby(points, shown.get) if seen)
    return [piece for piece in pieces if len(piece) > 1]
