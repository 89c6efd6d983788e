"""Rows of a department list that no label marks as sums, but that add up the rows beside them.

Round areas add up by chance all the time, so the arithmetic needs a second witness: the list's
own total, a pattern that covers every row, or a look that sets the row apart.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from string import digits
from typing import NamedTuple

import numpy as np

from flpdesigner.io.tables.cells import is_blank
from flpdesigner.io.tables.reader import Reader

IsName = Callable[[str], bool]  # Whether another table knows the label as a department.

ROUNDING = 1e-3  # Relative. Saved totals are often sums of values that were rounded afterwards.
# 10, 20, 30 is no rare list of areas; so many numbers seldom add up to the next by chance.
CONVINCING_COUNT = 4
LONGEST_ABBREVIATION = 4
_ROUNDED_ROWS = 0.01  # Rows that were rounded one by one miss their sum by up to about this share.


class _Line(NamedTuple):
    row: int
    label: str
    figure: float
    share: float  # What it adds to a sum: the figure, or that of all its copies.
    may_be_sum: bool


class _Group(NamedTuple):
    head: _Line
    members: Sequence[_Line]


def rounds_to(found: float, total: float) -> bool:
    """Whether a sum agrees with a total in every digit that it shows. A missing one agrees."""
    decimals = len(f"{total:.12g}".partition(".")[2])
    return math.isnan(total) or abs(found - total) <= 0.5001 * 10**-decimals + 1e-9 * abs(total)


def continues(names: Iterable[str], label: str) -> bool:
    """Whether the label is one more of `A, B, C` or of `Cell 1, Cell 2`."""
    is_letter = len(label) == 1 and label.isascii()
    return is_letter or label.rstrip(digits) in {name.rstrip(digits) for name in names}


def group_sums(
    reader: Reader, rows: list[int], totals: list[int], is_name: IsName
) -> tuple[list[int], list[int]]:
    """The rows that are sums, and those suspected of it. `totals` are the labelled ones."""
    area, name = (reader.columns("total_area") or reader.columns("area"))[:1], reader.column("name")
    stated = [total for total in reader.figures(totals, area).flat if not math.isnan(total)]
    sizes = dict(zip(rows, reader.figures(rows, area).flat, strict=False))
    counts = np.nan_to_num(reader.figures(rows, reader.columns("quantity")[:1]), nan=1)
    suspected: set[int] = set()
    for copies in (np.ones(len(rows)), *counts.T):
        lines = [
            _Line(row, label := reader.text(row, name), size, size * times, not is_name(label))
            for (row, size), times in zip(sizes.items(), copies, strict=False)
            if not math.isnan(size)
        ]
        if not lines or any(_adds_up(lines, total, _ROUNDED_ROWS) for total in stated):
            return [], []
        if found := _witnessed(reader, lines, stated):
            return sorted(line.row for line in found), []
        suspected |= _suspects(lines)
    return [], sorted(suspected)


def _adds_up(lines: Sequence[_Line], total: float, slack: float = ROUNDING) -> bool:
    return math.isclose(sum(line.share for line in lines), total, rel_tol=slack)


def _members(lines: Sequence[_Line], head: int, slack: float = ROUNDING) -> Sequence[_Line]:
    """The lines after the head that add up to it, if any do and it is not named as they are."""
    reached, (_, label, figure, _, may_be_sum) = 0.0, lines[head]
    for end in range(head + 1, len(lines)) if may_be_sum else ():
        reached += lines[end].share
        if math.isclose(reached, figure, rel_tol=slack):
            members = lines[head + 1 : end + 1]
            return () if _is_sibling(label, members) else members
        if reached > figure:
            break
    return ()


def _is_sibling(label: str, lines: Sequence[_Line]) -> bool:
    names = [line.label for line in lines]
    return bool(label) and continues(names, label) and (len(label) > 1 or 1 in map(len, names))


def _groupings(lines: Sequence[_Line], slack: float = ROUNDING) -> Iterator[list[_Group]]:
    """The ways to group the lines: sums above or below their members, with groups of one or not."""
    for fewest in (1, 2):
        for ordered in (lines, lines[::-1]):
            groups, head = [], 0
            while head < len(ordered):
                members = _members(ordered, head, slack)
                if len(members) >= fewest:
                    groups.append(_Group(ordered[head], members))
                    head += len(members)
                head += 1
            if any(len(group.members) > 1 for group in groups):
                yield groups


def _witnessed(reader: Reader, lines: list[_Line], stated: list[float]) -> list[_Line]:
    """The lines that are sums by their arithmetic and by a second sign."""
    for slack in (ROUNDING, _ROUNDED_ROWS) if stated else ():
        for groups in _groupings(lines, slack):
            heads = [group.head for group in groups]
            if any(_adds_up(_without(lines, heads), total, slack) for total in stated):
                return heads
    for grand, rest in ((lines[-1], lines[:-1]), (lines[0], lines[1:])):
        may_be_sum = grand.may_be_sum and not _is_sibling(grand.label, rest)
        for groups in _groupings(rest) if may_be_sum else ():
            heads = [group.head for group in groups]
            parts = _without(rest, heads)
            if len(parts) >= CONVINCING_COUNT and _adds_up(parts, grand.figure):
                return [grand, *heads]
    for groups in _groupings(lines):
        if _cover(groups, lines):
            return [group.head for group in groups]
    return [
        ordered[head]
        for ordered in (lines, lines[::-1])
        for head in range(len(lines))
        if len(members := _members(ordered, head)) > 1
        and all(member.label for member in members)
        and _stands_out(reader, _Group(ordered[head], members))
    ] or _heads_the_list(lines)


def _without(lines: Sequence[_Line], heads: list[_Line]) -> list[_Line]:
    rows = {head.row for head in heads}
    return [line for line in lines if line.row not in rows]


def _cover(groups: list[_Group], lines: list[_Line]) -> bool:
    """Whether every line is in a group. Halves, as in 20, 10, 10, prove little."""
    several = [group for group in groups if len(group.members) > 1]
    uneven = sum(len({line.share for line in group.members}) > 1 for group in several)
    covered = sum(1 + len(group.members) for group in groups)
    return covered == len(lines) and uneven > 0 and uneven + len(several) > 3


def _heads_the_list(lines: list[_Line]) -> list[_Line]:
    members = _members(lines, 0)
    is_all = len(members) == len(lines) - 1 >= CONVINCING_COUNT
    is_varied = 2 * len({line.share for line in members}) > len(members) + 1
    return lines[:1] if is_all and is_varied else []


def _stands_out(reader: Reader, group: _Group) -> bool:
    """Whether the head is in capitals, is 2 above 2.1 and 2.2, or lacks its members' code."""
    head, members = group
    shouts = head.label.isupper() and len(head.label) > LONGEST_ABBREVIATION
    if not head.label or (shouts and not any(line.label.isupper() for line in members)):
        return True
    for column in reader.columns("name", "code", "quantity"):
        cells = [reader.text(line.row, column) for line in members]
        own = reader.text(head.row, column).partition(" ")[0].removesuffix(".0").rstrip(".")
        if own[:1].isdigit() and all(cell.startswith(f"{own}.") for cell in cells):
            return True
        is_usual = len(reader.table.sample(column)) > len(reader.table.body) / 2
        if is_usual and all(cells) and is_blank(own) and reader.roles[column] == "code":
            return True
    return False


def _suspects(lines: list[_Line]) -> set[int]:
    """The rows that add up three others or more, or all above them, except a last one."""
    rows = set()
    for ordered in (lines, lines[::-1]):
        for head, line in enumerate(ordered):
            count = len(_members(ordered, head))
            to_the_end = count > 1 and head + count == len(lines) - 1
            reaches_top = to_the_end and (ordered is not lines or head == 0)
            if (count > 2 or reaches_top) and not (line is lines[-1] and to_the_end):
                rows.add(line.row)
    return rows
