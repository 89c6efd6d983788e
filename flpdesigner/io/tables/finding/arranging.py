"""Lists that run across the sheet, or go on beside themselves, rearranged to run down."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from flpdesigner.io.tables.cells import Cell, is_blank, is_number, is_words, text_of
from flpdesigner.io.tables.finding.block import HEADER_SEARCH_ROWS, Block
from flpdesigner.io.tables.units import split_header
from flpdesigner.io.tables.words import header_word, meanings, means

_LIST_FIGURES = ("area", "width", "length", "depth", "size")
_MOST_FIELDS = 60  # Rows of a list that runs across, with its title.


def turned_upright(block: Block) -> Block:
    """The block with rows and columns exchanged, if its headers stand down the first column."""
    if len(block.rows) == 1 and not any(map(is_words, block.cells(block.rows[0]))):
        return _turned(block, block.rows)  # A bare line of areas.
    if len(block.rows) > _MOST_FIELDS or len(block.columns) < 2 or block.chart_corner:
        return block
    fields = _field_rows(block)
    if not fields:
        return block
    most = max(len(block.cells(row)) for row in fields)
    # Settings above the list fill a cell or two; a column of the list fills many, or is known.
    filled = {row: len(block.cells(row)) for row in block.rows}
    unheaded = (row for row in block.rows if is_blank(block.sheet.rows[row][block.columns[0]]))
    names = {row for row in unheaded if filled[row] == most - 1}
    wide = (row for row in block.rows if filled[row] > 1)
    rows = [row for row in wide if filled[row] > 2 or most <= 2 or row > fields[0] or row in names]
    return _turned(block, rows)


def _turned(block: Block, rows: Sequence[int]) -> Block:
    grid = [list(line) for line in zip(*block.sheet.rows[: block.rows[-1] + 1], strict=True)]
    sheet = replace(block.sheet, rows=grid, turned=True)
    return Block(sheet, block.columns, tuple(rows), block).trimmed()


def sizes_in_margin(chart: Block) -> list[Block]:
    """The list of departments in a chart's header and its rows of areas, if it has such."""
    if not chart.chart_corner:
        return []
    grid, header = chart.sheet.rows, chart.chart_corner[0]
    labels = {row: text_of(chart.cells(row)[0]) for row in chart.rows if len(chart.cells(row)) > 2}
    rows = [r for r, text in labels.items() if text not in grid[header] and not text[-1].isdigit()]
    if not any(means(labels[row], *_LIST_FIGURES) and chart.has_numbers(row) for row in rows):
        return []
    rows = sorted({header, *(row for row in rows if means(labels[row], "name", *_LIST_FIGURES))})
    return [_turned(replace(chart, rows=tuple(rows)), rows)]


def _field_rows(block: Block) -> list[int]:
    """The rows that begin with a header such as `Area` or `From`; none if it runs down."""
    grid, (side, *rest) = block.sheet.rows, block.columns
    labels = {row: text_of(grid[row][side]) for row in block.rows if len(block.cells(row)) > 1}
    inside = {text_of(c) for row in labels for i in rest if is_words(c := grid[row][i])}
    if any(_heads_figures(text) or header_word(text) in ("quantity", "amount") for text in inside):
        return []
    ends = [[r for r, text in labels.items() if header_word(text) == end] for end in ("from", "to")]
    if all(len(rows) == 1 for rows in ends) and not inside & set(labels.values()):
        return sorted(rows[0] for rows in ends)
    if [*map(header_word, labels.values())] in (["product", "amount"], ["product", "quantity"]):
        return list(labels)
    steps = [row for row, text in labels.items() if header_word(text) == "step"]
    if len(steps) > 1 and not any(block.has_numbers(row) for row in steps):
        return steps
    full = {r: sum(is_number(c) or text_of(c)[0].isdigit() for c in block.cells(r)) for r in labels}
    sized = [row for row in labels if 2 * full[row] >= len(rest) and _heads_figures(labels[row])]
    # A list of two columns may well have a department called "Space".
    return sized if len(rest) > 1 or len(labels) <= len(sized) + 1 else []


def _heads_figures(text: str) -> bool:
    """Whether it heads sizes, as `Floor needed (m²)` does. `Packing area` is a department."""
    rest, measure = split_header(text)
    if re.fullmatch(r"M\d", text):  # A machine, and no square metre.
        return False
    if measure and len(text) > 1 and (measure.squared or means(text, *_LIST_FIGURES)):
        return not text[0].isdigit()
    return header_word(text) in _LIST_FIGURES and not rest[-1].isdigit()


def unfolded(block: Block) -> list[Block]:
    """Read a header that repeats beside itself as one list, or several of the same things."""
    header, parts = _repeated_header(block)
    if not parts:
        return []
    grid = block.sheet.rows
    halves = [replace(block, columns=part).trimmed() for part in parts]
    bodies = ([half.cells(row) for row in half.rows if row > header] for half in halves[:2])
    first, second = ({tuple(filter(is_words, cells)) for cells in body} for body in bodies)
    if 2 * len(first & second) > max(len(second), 2):  # Today's areas beside the planned ones.
        return halves
    rows, moved = list(grid), {}
    for half, part in zip(halves[1:], parts[1:], strict=True):
        for row in (row for row in half.rows if row > header):
            line: list[Cell] = [""] * len(grid[row])
            for target, source in zip(parts[0], part, strict=True):
                line[target] = grid[row][source]
            moved[len(rows)] = row, part[0] - parts[0][0], part[0]
            rows.append(line)
    sheet = replace(block.sheet, rows=rows, moved=moved)
    return [Block(sheet, (*halves[0].rows, *moved), parts[0], block)]


def joined_across(blocks: list[Block]) -> list[Block]:
    """Join the bands of a list that runs across and goes on below itself."""
    joined: list[Block] = []
    for is_turned, group in groupby(blocks, key=lambda block: block.sheet.turned):
        bands = list(group)
        fields = tuple(sorted({column for band in bands for column in band.columns}))
        lines = tuple(sorted({row for band in bands for row in band.rows}))
        if is_turned and len(bands) > 1 and (lying := bands[0].origin):
            found = unfolded(Block(bands[-1].sheet, lines, fields))
            if len(found) == 1:
                bands = [replace(found[0], origin=Block(lying.sheet, fields, lines))]
        joined += bands
    return joined


def _gist(header: str) -> object:
    """What a header says, which is the same for `Room`, `Room (cont.)` and `Room.1`."""
    known = meanings(header)
    return (known[0].word, split_header(header)[1]) if known else header.casefold()


def _unheaded_repeats(block: Block, row: int, headed: list[int]) -> list[tuple[int, ...]]:
    """Columns of the same sort as the headed ones, beyond an empty column and with no header."""
    rest = [column for column in block.columns if column > headed[-1]]
    below = next((other for other in block.rows if other > row), None)
    count = len(headed)
    if not rest or len(rest) % count or below is None or block.header_words(row) < 2:
        return []
    parts = [tuple(headed), *(tuple(rest[i : i + count]) for i in range(0, len(rest), count))]
    cells = block.sheet.rows[below]
    sorts = {tuple((is_number(cells[c]), is_words(cells[c]), c - p[0]) for c in p) for p in parts}
    is_alike = len(sorts) == 1 and rest[0] > headed[-1] + 1 and block.has_numbers(below)
    return parts if is_alike else []


def _repeated_header(block: Block) -> tuple[int, list[tuple[int, ...]]]:
    """The row of a header that repeats beside itself, and the columns under each repeat."""
    grid = block.sheet.rows
    for row in block.rows[:HEADER_SEARCH_ROWS]:
        if block.has_numbers(row) and len(block.cells(row)) > 3:
            break
        columns = [column for column in block.columns if not is_blank(grid[row][column])]
        if len(columns) > 1 and (parts := _unheaded_repeats(block, row, columns)):
            return row, parts
        texts = [_gist(text_of(grid[row][column])) for column in columns]
        if len(texts) < 4 or texts[0] not in texts[2:] or texts[0] == texts[1]:
            continue
        period = texts.index(texts[0], 2)
        starts = columns[::period]
        offsets = [column - starts[i // period] for i, column in enumerate(columns)]
        repeats = len(texts) // period
        if texts == texts[:period] * repeats and offsets == offsets[:period] * repeats:
            parts = [tuple(columns[i : i + period]) for i in range(0, len(columns), period)]
            unheaded = set(block.columns) - set(columns)
            filled = any(not is_blank(grid[r][c]) for r in block.rows if r > row for c in unheaded)
            if not filled and (block.header_words(row) or block.has_numbers(block.rows[-1])):
                return row, parts
    return 0, []
