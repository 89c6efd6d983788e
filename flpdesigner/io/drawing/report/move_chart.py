"""The report's chart of the saving against the moves, in page pixels."""

import math
from collections.abc import Sequence

from flpdesigner.io.drawing.labels import Label
from flpdesigner.io.drawing.palette import LIGHT
from flpdesigner.io.drawing.shapes import Dot, Lines, Pen, Shape, Text, line_of_text
from flpdesigner.io.figures.moves import EFFORTS, SAVING, spots_of
from flpdesigner.io.figures.numbers import format_number, round_step
from flpdesigner.model import Layout, Rect
from flpdesigner.model.geometry import Point
from flpdesigner.model.move_curve import Against, MovePoint, rising, staircase

HEIGHT = 240.0
LEFT, FOOT, RIM = 50.0, 44.0, 14.0
TEXT_SIZE = 10.0


def curve_chart(
    points: Sequence[MovePoint], against: Against, shown: Layout, box: Rect
) -> list[Shape]:
    """The point of the `shown` layout stands out."""
    curve = rising(points, against)
    spots = spots_of(curve, against)
    xs, ys = _ticks([x for x, _ in spots], 1), _ticks([y for _, y in spots], 0.01)
    field = Rect(box.x + LEFT, box.y + RIM, box.width - LEFT - RIM, box.height - FOOT - RIM)

    def at(x: float, y: float) -> Point:
        right, up = (x - xs[0]) / (xs[-1] - xs[0]), (y - ys[0]) / (ys[-1] - ys[0])
        return field.x + right * field.width, field.top - up * field.height

    grid = [[at(x, ys[0]), at(x, ys[-1])] for x in xs]
    grid += [[at(xs[0], y), at(xs[-1], y)] for y in ys]
    shapes: list[Shape] = [Lines(grid, Pen(LIGHT.grid, 0.8))]
    for x in xs:
        place = at(x, 0)[0], field.top + 12
        shapes.append(line_of_text(place, format_number(x), TEXT_SIZE, LIGHT.muted, "middle"))
    for y in ys:
        place = field.x - 8, at(0, y)[1]
        shapes.append(line_of_text(place, format_number(y), TEXT_SIZE, LIGHT.muted, "end"))
    x, y = field.centre
    shapes.append(Text((x, field.top + 28), Label((EFFORTS[against],), TEXT_SIZE), LIGHT.text))
    shapes.append(Text((box.x + 6, y), Label((SAVING,), TEXT_SIZE, turned=True), LIGHT.text))
    if len(spots) > 1:
        shapes.append(Lines([[at(*spot) for spot in staircase(spots)]], Pen(LIGHT.accent, 1.5)))
    for point, spot in zip(curve, spots, strict=True):
        radius, colour = (5.5, LIGHT.highlight) if point.layout == shown else (3, LIGHT.accent)
        shapes.append(Dot(at(*spot), radius, colour))
    return shapes


def _ticks(values: list[float], least_step: float) -> list[float]:
    low, high = min(0, *values), max(0, *values)
    step = round_step(max((high - low) / 8, least_step))
    first = math.floor(low / step + 1e-9)
    return [k * step for k in range(first, max(math.ceil(high / step - 1e-9), first + 1) + 1)]
