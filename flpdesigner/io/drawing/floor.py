"""The floor as it is drawn: its outline, and in row mode its aisles."""

from collections.abc import Mapping

from flpdesigner.model import Project, Rect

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
