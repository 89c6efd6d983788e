"""The floor as it is drawn: its outline, and in row mode its aisles."""

import math
from collections.abc import Mapping, Sequence

from flpdesigner.model import Project, Rect
from flpdesigner.model.geometry import Point

# The model knows only the pitch, which includes the aisle, so an aisle's width is a convention.
AISLE_SHARE = 0.2


def floor_rect(project: Project, layout: Mapping[str, Rect] | None = None) -> Rect:
    """The facility. Rows without a hall are as long as what stands in them."""
    rows, facility = project.rows, project.facility
    if facility:
        return Rect(0, 0, facility.width, facility.height)
    assert rows is not None
    if layout:
        length = max(rect.right for rect in layout.values())
    else:
        lengths = (d.row_length(rows.pitch) + project.clearance for d in project.departments)
        length = sum(lengths) / rows.count
    length = max([length, *(region.rect.right for region in project.occupied)])
    return Rect(0, 0, length if length > 0 else 10 * rows.pitch, rows.count * rows.pitch)


def floor_rects(project: Project, layout: Mapping[str, Rect] | None = None) -> list[Rect]:
    """Each floor's place on the sheet; the one hall where none are listed."""
    return [floor.rect for floor in project.floors] or [floor_rect(project, layout)]


def aisle_bands(project: Project, floor: Rect) -> list[Rect]:
    """A strip astride each line between two rows, or along the front of a single row."""
    if (rows := project.rows) is None:
        return []
    width = AISLE_SHARE * rows.pitch
    if rows.count == 1:
        return [Rect(0, 0, floor.width, width)]
    return [
        Rect(0, row * rows.pitch - width / 2, floor.width, width) for row in range(1, rows.count)
    ]


def body_rect(project: Project, rect: Rect) -> Rect:
    """What the aisles leave of a machine's rectangle; in block mode, all of it."""
    if (rows := project.rows) is None:
        return rect
    row, half = round(rect.y / rows.pitch), AISLE_SHARE * rect.height / 2
    below = 2 * half if rows.count == 1 else half if row > 0 else 0
    above = half if row < rows.count - 1 else 0
    return Rect(rect.x, rect.y + below, rect.width, rect.height - below - above)


def floor_cells(floors: Sequence[Rect], room: Rect, gap: Point) -> tuple[float, list[Point]]:
    """Floors set out in lines to fill `room`, whose y runs down: the zoom, and each one's middle.

    On the sheet they may lie in one long strip, which a small picture cannot show.
    """
    width, height = max(f.width for f in floors), max(f.height for f in floors)

    def zoom(columns: int) -> float:
        lines = math.ceil(len(floors) / columns)
        across = (room.width - (columns - 1) * gap[0]) / columns / width
        return min(across, (room.height - (lines - 1) * gap[1]) / lines / height)

    columns = max(range(len(floors), 0, -1), key=zoom)
    lines, scale = math.ceil(len(floors) / columns), max(zoom(columns), 1 / max(width, height))
    step_x, step_y = width * scale + gap[0], height * scale + gap[1]
    x, y = room.centre[0] - (columns - 1) * step_x / 2, room.centre[1] - (lines - 1) * step_y / 2
    return scale, [
        (x + k % columns * step_x, y + k // columns * step_y) for k in range(len(floors))
    ]
