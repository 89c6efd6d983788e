"""A table's header: which row it is, and what a second row or a row of units adds to it."""

import re
from collections.abc import Sequence
from itertools import pairwise

from flpdesigner.io.tables.cells import Cell, is_blank, is_number, is_rough, text_of
from flpdesigner.io.tables.evidence import header_clues
from flpdesigner.io.tables.finding.block import HEADER_SEARCH_ROWS, Block
from flpdesigner.io.tables.units import split_header, unit_named
from flpdesigner.io.tables.words import header_word, meanings, means

_LENGTHS = ("width", "length", "depth", "height", "size", "row_length", "min_side")
_POSITIONS = ("x", "y", "centre_x", "centre_y")
_YEAR = re.compile(r"(19|20)\d\d")


def counts_up(cells: Sequence[Cell]) -> bool:
    """Whether the cells read 1, 2, 3 and so on."""
    return len(cells) > 1 and all(text_of(cell) == str(i) for i, cell in enumerate(cells, 1))


def read_header(block: Block, row: int) -> tuple[list[int], dict[int, str]]:
    """The rows of the header that `row` is part of, and each column's header."""
    grid = block.sheet.rows
    rows, headers = [row], {column: text_of(grid[row][column]) for column in block.columns}
    if block.chart_corner:
        return rows, headers
    if row + 1 in block.rows and _subdivides(block, row, row + 1):
        rows = [row, row + 1]
    elif row - 1 in block.rows and _groups(block, row - 1, row):
        rows = [row - 1, row]
    if len(rows) > 1:
        headers = _joined(block, *rows)
    below = next((other for other in block.rows if other > rows[-1]), None)
    if below is not None and _holds_units(block, below):
        rows.append(below)
        headers = {c: f"{text} {text_of(grid[below][c])}".strip() for c, text in headers.items()}
    return rows, headers


def _subdivides(block: Block, upper: int, lower: int) -> bool:
    """Whether the lower row has no label of its own, and only words that head columns."""
    above, below = (block.sheet.rows[row] for row in (upper, lower))
    first = next((column for column in block.columns if not is_blank(above[column])), None)
    own = [c for c in block.columns if not is_blank(below[c]) and below[c] != above[c]]
    if first is None or not own or _holds_units(block, lower):
        return False
    if first in own:  # As `No, Name, No, Name` under `From` and `To`.
        spans = any(is_blank(above[column]) for column in own)
        is_known = all(header_word(text_of(below[column])) for column in own)
        return spans and is_known and block.header_words(lower) > 1
    if not any(is_blank(above[column]) for column in own):
        return not block.has_numbers(lower) and _numbers_follow(block, lower, own)
    if not all(_YEAR.fullmatch(text_of(below[c])) for c in own if is_number(below[c])):
        return False
    return block.header_words(lower) > 0 or _numbers_follow(block, lower, own)


def _numbers_follow(block: Block, row: int, columns: list[int]) -> bool:
    following = [other for other in block.rows[: 3 * HEADER_SEARCH_ROWS] if other > row]
    grid = block.sheet.rows
    return all(any(is_number(grid[other][column]) for other in following) for column in columns)


def _groups(block: Block, upper: int, lower: int) -> bool:
    """Whether the upper row heads groups of columns, and is not a title."""
    above, below = (block.sheet.rows[row] for row in (upper, lower))
    filled = [column for column in block.columns if not is_blank(above[column])]
    if block.has_numbers(upper) or filled == [block.columns[0]]:
        return False
    texts = [text_of(above[column]) for column in filled]
    known = any(header_word(text) or split_header(text)[1] for text in texts)
    return known or (len(filled) > 1 and any(is_blank(below[column]) for column in filled))


def _joined(block: Block, upper: int, lower: int) -> dict[int, str]:
    """Join two header rows. An upper cell also heads the columns to its right that have none."""
    headers, group = {}, ""
    for column in block.columns:
        above, below = (text_of(block.sheet.rows[row][column]) for row in (upper, lower))
        if below in ("", above):
            headers[column], group = above, ""
        else:
            group = above or group
            headers[column] = _under(group, below, directly=bool(above))
    return headers


def _under(group: str, own: str, *, directly: bool) -> str:
    """A column's whole header. `Width` under `Footprint (mm)` takes only the unit from above."""
    if header_word(group) in ("from", "to") and header_word(own) not in ("from", "to"):
        return f"{group} {own}"
    if not meanings(own):
        apart = not directly and "no_size" in header_clues(own)
        return own if apart and not means(group, "amount") else f"{group} {own}".strip()
    measure = split_header(group)[1]
    if measure is None or split_header(own)[1]:
        return own
    if measure.factor != 1:  # Yards, say.
        unit = group[max(group.rfind("("), 0) :]
        return f"{own} {unit}" if means(own, "area", *_LENGTHS) else own
    if means(own, "area"):
        return f"{own} ({measure.unit}²)"
    return f"{own} ({measure.unit})" if means(own, *_LENGTHS, *_POSITIONS) else own


def find_header(block: Block) -> int | None:
    if block.chart_corner:
        return block.chart_corner[0]
    wide = [row for row in block.rows[: 2 * HEADER_SEARCH_ROWS] if len(block.cells(row)) > 1]
    if not wide:  # A list of names or of areas alone.
        texts = {row: text_of(block.cells(row)[0]) for row in block.rows[:2]}
        named = [r for r, text in texts.items() if header_word(text) and not text[-1].isdigit()]
        is_over_numbers = [*map(block.has_numbers, texts)] == [False, True]
        return block.rows[0] if is_over_numbers else next(iter(named), None)
    # A row that starts with "Part 1" holds data, however much it sounds like a header.
    heading = [row for row in wide if not text_of(block.cells(row)[0])[-1].isdigit()]
    if known := [row for row in heading if block.header_words(row) >= 2]:
        return max(known, key=lambda row: (not block.has_numbers(row), block.header_words(row)))
    return _header_by_shape(block, wide)


def _header_by_shape(block: Block, wide: list[int]) -> int | None:
    """The row above the numbers or, in a table of words, a first row whose words do not recur."""
    numeric = [block.has_numbers(row) for row in wide]
    start = next((i for i, pair in enumerate(pairwise([*numeric, True])) if all(pair)), None)
    if start is None:
        first, *rest = (_words(block, row) for row in wide)
        return None if first and 2 * len(first & set().union(*rest)) > len(first) else wide[0]
    column = max(c for c in block.columns if is_number(block.sheet.rows[wide[start]][c]))
    for i in reversed(range(start)):  # The list may open with rows that lack a clear number.
        cell = block.sheet.rows[wide[i]][column]
        if is_rough(cell) or (numeric[i] and is_number(cell)):
            start = i
        elif not is_blank(cell):
            break
    cells = block.cells(wide[start])
    numbers = [cell for cell in cells if is_number(cell)]
    has_header = start > 0 and len(block.cells(wide[start - 1])) >= len(cells)
    if counts_up(numbers) and not has_header and (len(numbers) > 2 or numbers == cells):
        return wide[start]
    if start > 1 and _holds_units(block, wide[start - 1]):
        return wide[start - 2]
    above = wide[start] - 1
    if above in block.rows and _heads_one_column(block, above):
        return above
    return wide[start - 1] if start else None


def _heads_one_column(block: Block, row: int) -> bool:
    """Whether the row has one header, such as `Area` where the names have none."""
    text, *others = map(text_of, block.cells(row))
    is_first = not is_blank(block.sheet.rows[row][block.columns[0]])
    return not (others or is_first) and bool(meanings(text) or split_header(text)[1])


def _words(block: Block, row: int) -> set[str]:
    return set(re.findall(r"[^\W\d]\w*", " ".join(map(text_of, block.cells(row)[1:]))))


def _holds_units(block: Block, row: int) -> bool:
    """Whether the row is like `-, m², kg`, below the header."""
    texts = [text_of(cell) for cell in block.cells(row)]
    if block.has_numbers(row) or block.header_words(row) or any(map(str.isupper, texts)):
        return False  # "M" is a station, not a metre.
    measured = any(map(unit_named, texts))
    return measured or all(text[0] in "([$€£¥%" for text in texts)
