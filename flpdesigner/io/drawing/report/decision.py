"""The report's page to decide from: today's plant beside the proposal, and what it would gain."""

import datetime
from collections.abc import Iterator
from typing import NamedTuple

from flpdesigner.io.drawing import legend
from flpdesigner.io.drawing.fonts import measure
from flpdesigner.io.drawing.labels import elide, printable, wrap
from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.page import place
from flpdesigner.io.drawing.palette import LIGHT
from flpdesigner.io.drawing.report.small_plans import fitting_zoom, height_needed, small_plan
from flpdesigner.io.drawing.scale import Scale
from flpdesigner.io.drawing.shapes import (
    Box,
    Drawing,
    Group,
    Page,
    Shape,
    all_shapes,
    line_of_text,
)
from flpdesigner.io.drawing.subject import Subject, choose_subject
from flpdesigner.io.figures import wording
from flpdesigner.model import Rect
from flpdesigner.model.move_curve import counts_moves
from flpdesigner.model.moves import cost_of_moving, moved_departments

# All in pixels.
MARGIN = 44.0
TITLE_HEIGHT, TILE_HEIGHT, CAPTION_HEIGHT = 40.0, 76.0, 22.0
GAP = 12.0
NOTE_SIZE, NOTE_PITCH = 10.5, 15.0
MOVE_LINES = 3


class _Tile(NamedTuple):
    caption: str
    value: str
    remark: str = ""
    colour: str = LIGHT.text


def decision_page(
    subject: Subject, options: ExportOptions, size: tuple[float, float], count: int
) -> Page:
    """`count` is the number of sheets in the report."""
    (width, height), today = size, choose_subject(subject.project, baseline=True)
    inner, moved = width - 2 * MARGIN, moved_departments(subject.project, subject.layout)
    stamp = f"{datetime.date.today().isoformat()}  ·  Sheet 1 of {count}"
    title = elide(subject.title, (inner - 180) / 21, measure)
    shapes: list[Shape] = [
        line_of_text((MARGIN, MARGIN + 8), title, 20, LIGHT.text, bold=True),
        line_of_text((width - MARGIN, MARGIN + 11), stamp, NOTE_SIZE, LIGHT.muted, "end"),
    ]
    tiles = list(_tiles(subject, today, moved))
    step = (inner + GAP) / len(tiles)
    for number, tile in enumerate(tiles):
        shapes += _tile_shapes(
            tile, Rect(MARGIN + number * step, MARGIN + TITLE_HEIGHT, step - GAP, TILE_HEIGHT)
        )
    # Outlines tell something only while a good part of the plant stays.
    marked = frozenset(moved if len(moved) <= 0.6 * len(subject.layout) else ())
    notes = _notes(subject, moved, bool(marked), inner)
    foot = height - MARGIN - NOTE_PITCH * len(notes)
    for number, note in enumerate(notes):
        at = MARGIN, foot + (number + 0.7) * NOTE_PITCH
        shapes.append(line_of_text(at, note, NOTE_SIZE, LIGHT.text))
    key, key_height = _legend(subject, MARGIN, foot, inner)
    top = MARGIN + TITLE_HEIGHT + TILE_HEIGHT + GAP
    room = Rect(MARGIN, top, inner, foot - key_height - top - GAP / 2)
    shapes += [*_plans(today, subject, options, room, marked), *key]
    return Page({"legend": [Group("", shapes)]}, width, height, LIGHT.floor)


def _tiles(subject: Subject, today: Subject, moved: tuple[str, ...]) -> Iterator[_Tile]:
    headline, comparison = subject.headline, subject.comparison
    saving, before = headline.saving(comparison), today.comparison.now
    known = saving or not (before.unplaced or before.no_route)
    least, what = "at least " * comparison.at_least, headline.caption.lower()
    yield _Tile("Today", least + wording.headline_text(before) if known else "not known", what)
    yield _Tile("Proposal", wording.headline_text(comparison.now), what)
    if saving is None:
        yield _Tile("Saving", "not known", wording.why_no_saving(comparison), LIGHT.muted)
    elif saving.is_none:
        yield _Tile("Saving", "none", "the same as today", LIGHT.muted)
    else:
        caption, side, colour = (
            ("Saving", "less", LIGHT.good) if saving.amount > 0 else ("Extra", "more", LIGHT.error)
        )
        share = f"{least}{abs(saving.share):.1%} {side} than today" * bool(saving.before)
        yield _Tile(caption, least + headline.text(abs(saving.amount)), share, colour)
    spent = cost_of_moving(subject.project, moved)
    price = f"for {headline.money(spent)}" if spent else "departments"
    yield _Tile("Moves", f"{len(moved):,} of {len(subject.layout):,}", price)
    if saving and (payback := headline.payback(spent, saving)):
        yield _Tile(
            "Payback", headline.duration(payback), "at the latest" * saving.at_least, LIGHT.good
        )
    elif moved and saving and saving.amount > 0:
        lacks = ["vehicles"] * (headline.basis != "money") + ["move costs"] * (not spent)
        yield _Tile("Payback", "not known", f"needs {' and '.join(lacks)}", LIGHT.muted)


def _tile_shapes(tile: _Tile, box: Rect) -> list[Shape]:
    x, room = box.x + GAP, box.width - 2 * GAP
    size = min(22, 0.94 * room / measure(tile.value))
    small = max(7.5, min(NOTE_SIZE, room / (measure(tile.remark) or 1)))
    return [
        Box(box, LIGHT.paper),
        line_of_text((x, box.y + 14), tile.caption.upper(), 9, LIGHT.muted),
        line_of_text((x, box.y + 38), tile.value, size, tile.colour, bold=True),
        line_of_text(
            (x, box.y + 62), elide(tile.remark, room / small + 1e-9, measure), small, LIGHT.muted
        ),
    ]


def _plans(
    today: Subject, proposal: Subject, options: ExportOptions, room: Rect, marked: frozenset[str]
) -> Iterator[Shape]:
    """At one scale: side by side, or one over the other if that shows them larger."""
    half_width, half_height = (room.width - GAP) / 2, room.height / 2
    beside = [Rect(x, room.y, half_width, room.height) for x in (room.x, room.right - half_width)]
    over = [Rect(room.x, y, room.width, half_height) for y in (room.y, room.y + half_height)]

    def below_caption(box: Rect) -> Rect:
        return Rect(box.x, box.y + CAPTION_HEIGHT, box.width, box.height - CAPTION_HEIGHT)

    def zoom(boxes: list[Rect]) -> float:
        return min(fitting_zoom(each, below_caption(boxes[0])) for each in (today, proposal))

    boxes, count = max(beside, over, key=zoom), len(today.report.violations)
    scale, first = zoom(boxes), below_caption(boxes[0])
    if not today.project.rows:  # Theirs may be drawn deeper.
        height = CAPTION_HEIGHT + max(height_needed(each, first) for each in (today, proposal))
        boxes = [Rect.around(*box.centre, box.width, height) for box in boxes]
    faults = f", with {count:,} fault{'s' * (count > 1)} against the rules" * bool(count)
    for subject, box, caption in zip(
        (today, proposal), boxes, (f"Today{faults}", "Proposal"), strict=True
    ):
        yield line_of_text((box.x, box.y + CAPTION_HEIGHT / 2), caption, 13, LIGHT.text, bold=True)
        yield from small_plan(subject, options, below_caption(box), marked, scale)


def _legend(subject: Subject, left: float, foot: float, width: float) -> tuple[list[Shape], float]:
    """Its shapes, which end at `foot`, and its height."""
    marks = legend.marks_of(subject.project, subject.layout)
    entries = legend.arranged(marks, width, lambda text: NOTE_SIZE * measure(text))
    height, shapes = (entries[-1].line + 1) * legend.LINE_PITCH if entries else 1, list[Shape]()
    for mark, x, line in entries:
        y = height - (line + 0.5) * legend.LINE_PITCH
        shapes += legend.sample(mark, (x, y), 1, LIGHT)
        shapes.append(line_of_text((x + legend.TEXT_INDENT, y), mark, NOTE_SIZE, LIGHT.muted))
    drawing = Drawing({"legend": [Group("", shapes)]}, Rect(0, 0, width, height), Scale(1))
    return list(all_shapes(place(drawing, (left, foot - height)))), height


def _notes(subject: Subject, moved: tuple[str, ...], outlined: bool, width: float) -> list[str]:
    project, letters = subject.project, width / NOTE_SIZE
    staying = [
        name for name in subject.layout if name in (project.baseline or ()) and name not in moved
    ]
    if not moved:
        who = "Nothing moves."
    elif outlined:
        arrows = ", with arrows from their old places" * counts_moves(project, subject.layout)
        who = f"These move (outlined{arrows}): {', '.join(moved)}."
    else:
        who = f"All move except {', '.join(staying)}." if staying else "All departments move."
    lines = wrap(printable(who), letters, measure)
    if len(lines) > MOVE_LINES:
        lines[MOVE_LINES - 1 :] = [elide(" ".join(lines[MOVE_LINES - 1 :]), letters, measure)]
    caption, meaning = subject.headline.caption, subject.headline.meaning
    basis = f"{caption}: {meaning[0].lower()}{meaning[1:]}."
    return [*lines, *wrap(f"{basis} Distances: {wording.how_measured(project)}.", letters, measure)]
