"""What stands in and around a chart without being part of it: other rows, and filler."""

from flpdesigner.io.tables.cells import is_number, rating_of
from flpdesigner.io.tables.evidence import header_clues
from flpdesigner.io.tables.options import counted
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.reading.roster import Roster
from flpdesigner.io.tables.totals.charts import Labels, chart_without_totals
from flpdesigner.io.tables.words import has_sum_word, is_unknown, plain, says

Place = tuple[int, int]  # Row and column.


def without_margins(
    reader: Reader, roster: Roster, rows: Labels, columns: Labels
) -> tuple[Labels, Labels]:
    """The chart's own rows and columns, less totals, asides and a pivot table's `(blank)`."""
    lost = {t for t in (*rows.values(), *columns.values()) if t[:1] == "(" and says(t, "=no_name")}
    for label in lost:
        reader.note(f"{label!r} is left out: it stands for the records without a name")
    rows, columns = ({i: t for i, t in axis.items() if t not in lost} for axis in (rows, columns))
    rows = _without_asides(reader, roster, rows, columns)
    rows, columns = chart_without_totals(reader, rows, columns, roster.knows)
    named = [row for row, label in rows.items() if label]  # An unnamed row among them is a mistake.
    spare = len(named) >= len(reader.columns("chart")) - 1
    outside = [row for row in rows if spare and named and not named[0] <= row <= named[-1]]
    reader.note_left_out(outside, "no name beside the chart")
    return {row: label for row, label in rows.items() if row not in outside}, columns


def _without_asides(reader: Reader, roster: Roster, rows: Labels, columns: Labels) -> Labels:
    """Leave out a legend, a footnote or a row of areas: no column has its label."""
    known = {label.casefold() for label in columns.values()}
    core = [row for row, label in rows.items() if label.casefold() in known]
    size = sum(not has_sum_word(label) for label in columns.values())
    is_matched = 2 * len(core) > size
    asides: list[int] = []
    for row, label in reversed(rows.items()):
        if label.casefold() in known or roster.knows(label):
            continue
        cells = [text for column in columns if (text := reader.text(row, column))]
        words = (text for text in cells if len(plain(text)) > 2 and text[0].isalpha())
        has_words = any(not (rating_of(word) or is_unknown(word)) for word in words)
        left = len(rows) - len(asides)
        is_spare = left > size or (is_matched and left == size)
        is_last = not any(other > row and other not in asides for other in rows)
        is_remark = (has_words or not cells) and is_spare and (is_matched or is_last)
        is_figures = "margin" in header_clues(label) or label.endswith(":")
        if is_remark or (is_figures and not has_sum_word(label) and is_spare):
            asides.append(row)
    reader.note_left_out(sorted(asides), "no part in the chart")
    return {row: label for row, label in rows.items() if row not in asides}


def filler_cells(reader: Reader, upper: list[Place], lower: list[Place], size: int) -> set[Place]:
    """The half of a chart that is crossed out with one sign; any x among amounts."""
    if reader.kind == "flows":
        crossed = {place for place in upper + lower if reader.cell(*place) in ("x", "X", "×")}
        if crossed and any(is_number(reader.cell(*place)) for place in upper + lower):
            reader.note(f"an x in {counted(len(crossed), 'cell')} is taken as filler, for no flow")
            return crossed
    for half, other in ((lower, upper), (upper, lower)):
        if not half or not other or is_number(reader.cell(*half[0])):
            continue
        signs = {reader.text(*place).casefold() for place in half}
        used = {reader.text(*place).casefold() for place in other}
        if len(signs) > 1 or used <= signs:
            continue
        (sign,) = signs
        is_whole = len(half) == size * (size - 1) // 2
        if sign == "x" and reader.kind == "closeness" and any(map(rating_of, used - signs)):
            is_filler = is_whole and size > 2  # Nobody keeps every pair apart.
        else:
            is_filler = not sign.strip("x") or not any(map(str.isalnum, sign))
        if is_filler:
            cells = counted(len(half), "cell")
            reader.note(f"{sign!r} in {cells} on one side of the diagonal is taken as filler")
            return set(half)
    return set()
