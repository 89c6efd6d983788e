"""Where a department's name goes: in its middle, or as near to that as hides no column."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import product

import shapely

from flpdesigner.io.drawing.labels import LINE_HEIGHT, PADDING, fit_label
from flpdesigner.model import Rect

LETTER_WIDTH = 0.64  # Of the font size: a wide font's, since each painter has its own.
SLACK = 4.0  # Pixels that a painter may lose in rounding.
SHRINKING = (1, 0.85, 0.7, 0.55)  # Of the name's box, where it finds no clear place.
COLUMNS_TRIED = 6  # The name is tried beside so many of the nearest.


class NamePlaces:
    def __init__(self, columns: Sequence[Rect]) -> None:
        self._columns = columns
        self._tree = shapely.STRtree([shapely.box(c.x, c.y, c.right, c.top) for c in columns])
        self.room = lru_cache(maxsize=2048)(self._room)

    def _room(self, body: Rect, name: str, detail: str, zoom: float) -> Rect:
        """The rectangle to fit the name into: the whole body, unless a column is in the way."""
        if not self._columns:
            return body
        found = self._tree.query(shapely.box(body.x, body.y, body.right, body.top))
        if not (columns := [self._columns[index] for index in found]):
            return body
        columns.sort(key=lambda column: math.dist(column.centre, body.centre))
        wanted = name_box(body, name, detail, zoom)
        if not any(_overlap(wanted, column) for column in columns):
            return body
        for share in SHRINKING:
            if place := _clear_place(body, share * wanted.width, share * wanted.height, columns):
                return place
        return body


def name_box(room: Rect, name: str, detail: str, zoom: float) -> Rect:
    """About what the name covers when it is fitted into `room`."""
    size = _name_size(name, detail, math.ceil(room.width * zoom), math.ceil(room.height * zoom))
    if size is None:
        return room
    width, height = ((side + SLACK) / zoom for side in size)
    return Rect.around(*room.centre, min(width, room.width), min(height, room.height))


@lru_cache(maxsize=4096)  # In a drag, most departments move but keep their size in pixels.
def _name_size(name: str, detail: str, width: int, height: int) -> tuple[float, float] | None:
    if (label := fit_label(name, width, height, rough_width, detail=detail)) is None:
        return None
    lines = label.placed_lines()
    along = max(rough_width(text) * size for text, size, _ in lines) + 2 * PADDING * label.size
    across = sum(size for _, size, _ in lines) * LINE_HEIGHT + PADDING * label.size
    return (across, along) if label.turned else (along, across)


def rough_width(text: str) -> float:
    """At font size 1, in any painter's font."""
    return LETTER_WIDTH * (len(text) + sum(letter >= "\u2e80" for letter in text))


def _clear_place(body: Rect, width: float, height: float, columns: Sequence[Rect]) -> Rect | None:
    """The box of this size that is nearest to the middle, within the body and on no column."""
    middle = x, y = body.centre[0] - width / 2, body.centre[1] - height / 2
    near = columns[:COLUMNS_TRIED]
    xs = [x, *(edge for c in near for edge in (c.right, c.x - width))]
    ys = [y, *(edge for c in near for edge in (c.top, c.y - height))]
    corners = product(
        (x, *(at for at in xs if body.x <= at <= body.right - width)),
        (y, *(at for at in ys if body.y <= at <= body.top - height)),
    )
    for corner in sorted(set(corners), key=lambda corner: (math.dist(corner, middle), corner)):
        place = Rect(*corner, width, height)
        if not any(_overlap(place, column) for column in columns):
            return place
    return None


def _overlap(a: Rect, b: Rect) -> bool:
    hair = 1e-6 * a.width
    return (
        a.x + hair < b.right and b.x + hair < a.right and a.y + hair < b.top and b.y + hair < a.top
    )
