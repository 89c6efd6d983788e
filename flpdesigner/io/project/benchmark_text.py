"""The plain text in which researchers pass block and row instances around."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import combinations

from flpdesigner.model import Department, Facility, Flow, InputError, Project, Rows
from flpdesigner.model.errors import require_choice
from flpdesigner.model.parts import Metric
from flpdesigner.model.project import MAX_DEPARTMENTS, MAX_FLOWS

Notify = Callable[[str], None]

_METRICS: dict[str, Metric] = {"rectilinear": "rectilinear", "euclidean": "euclidean"}
_FIRST_LINE = re.compile(r"(?:[\s,;]|#.*)*+\"?\d+\"?[ \t,;]*$", re.MULTILINE)
_LINE = re.compile(r"^[^\w#\n]*+\w.*", re.MULTILINE)  # Not blank, a rule or a comment.
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_DECIMAL_COMMA = re.compile(r"\d+(,\d+)?")
_COMMA_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


def is_benchmark_text(text: str) -> bool:
    """Both kinds begin with the number of departments, alone on a line."""
    return _FIRST_LINE.match(text) is not None


def parse_benchmark(text: str, name: str, notify: Notify) -> Project:
    """Departments are named 1, 2, 3... `notify` hears of whatever is assumed or left out."""
    lines = _Lines(text)
    with lines.naming_the_line():
        (count,) = lines.numbers(1, "the number of departments")
        if not (count.is_integer() and 1 <= count <= MAX_DEPARTMENTS):
            raise InputError(
                f"{count:,.0f} departments; the limit is from 1 to {MAX_DEPARTMENTS:,}"
            )
        read = _read_blocks if lines.word_is_next() else _read_rows
        project = read(lines, int(count), name, notify)
    if lines.more():
        notify(f"The text from line {lines.next_number()} on follows the flows and was ignored.")
    return project


class _Lines:
    """The lines that hold something, read one after another."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._matches = _LINE.finditer(text)
        self._next = next(self._matches, None)
        self._position = 0

    def more(self) -> bool:
        return self._next is not None

    def word_is_next(self) -> bool:
        return self._next is not None and not _NUMBER.match(self._next[0].lstrip(' \t,;"'))

    def next_number(self) -> int:
        return self._number_at(self._next.start() if self._next else len(self._text))

    def cells(self, what: str) -> list[str]:
        if self._next is None:
            raise InputError(f"the file is cut off; {what} should follow")
        line, self._position = self._next[0], self._next.start()
        self._next = next(self._matches, None)
        return _split(line)

    def choice(self, what: str, choices: list[str]) -> str:
        word = " ".join(self.cells(what)).lower()
        require_choice(what, word, choices)
        return word

    def numbers(self, count: int, what: str, *, wrapped: bool = False) -> list[float]:
        """The next line's numbers; if `wrapped`, those of as many whole lines as it takes."""
        cells = self.cells(what)
        first, start = len(cells), self._position
        while wrapped and len(cells) < count and self.more():
            cells += self.cells(what)
        if len(cells) != count:
            self._position = start
            raise InputError(f"{what} should have {count} numbers, not {first}")
        for cell in cells:
            if not _NUMBER.fullmatch(cell):
                raise InputError(f"{cell[:40]!r} in {what} is not a number")
        return [float(cell) for cell in cells]

    @contextmanager
    def naming_the_line(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(f"line {self._number_at(self._position)}: {error}") from None

    def _number_at(self, position: int) -> int:
        return self._text.count("\n", 0, position) + 1


def _split(line: str) -> list[str]:
    """A comma separates, unless the line has another separator: then it is a decimal comma."""
    cells = line.partition("#")[0].replace(";", " ").replace('"', " ").split()
    if "," not in line:
        return cells
    if len(cells) == 1 or not all(map(_DECIMAL_COMMA.fullmatch, cells)):
        return " ".join(cells).replace(",", " ").split()
    if unclear := next(filter(_COMMA_OR_THOUSANDS.fullmatch, cells), None):
        either = " or ".join(unclear.replace(",", mark) for mark in (".", ""))
        raise InputError(f"{unclear} is ambiguous; write {either}")
    return [cell.replace(",", ".") for cell in cells]


def _read_blocks(lines: _Lines, count: int, name: str, notify: Notify) -> Project:
    by_ratio = lines.choice("the kind of shape limit", ["ratio", "side"]) == "ratio"
    metric = _METRICS[lines.choice("the metric", list(_METRICS))]
    reference = " ".join(lines.cells("the reference cost"))
    facility = Facility(*lines.numbers(2, "the floor's size"))
    full = lines.choice("the form of the flows", ["full", "sparse"]) == "full"

    departments: list[Department] = []
    flows: list[Flow] = []
    for i in range(1, count + 1):
        label, *amounts, area, limit = lines.numbers(3 + count * full, f"department {i}")
        if label != i:
            raise InputError(f"department {i} should come here, not {label:g}")
        aspect, side = (limit or None, None) if by_ratio else (None, limit or None)
        departments.append(Department(str(i), area, max_aspect=aspect, min_side=side))
        for j, amount in enumerate(amounts, 1):
            _add_flow(flows, i, j, amount)
    while not full and lines.more() and not lines.word_is_next():
        source, target, amount = lines.numbers(3, "a flow")
        for end in (source, target):
            if not (end.is_integer() and 1 <= end <= count):
                raise InputError(f"a flow names department {end:g}, but there are {count}")
        _add_flow(flows, int(source), int(target), amount)

    return Project(
        name=name,
        notes=f"From benchmark text, which gives a reference cost of {reference}.",
        metric=metric,
        facility=facility,
        departments=_without_filler(departments, flows, notify),
        flows=tuple(flows),
    )


def _add_flow(flows: list[Flow], source: int, target: int, amount: float) -> None:
    if amount:
        flows.append(Flow(str(source), str(target), amount))
    if len(flows) > MAX_FLOWS:
        raise InputError(f"there are more flows than the limit of {MAX_FLOWS:,}")


def _without_filler(
    departments: list[Department], flows: list[Flow], notify: Notify
) -> tuple[Department, ...]:
    """Methods that must fill the floor pad the list with dummies. Here empty space is free."""
    connected = {name for flow in flows for name in (flow.source, flow.target)}
    limited = [i for i, d in enumerate(departments, 1) if d.max_aspect or d.min_side]
    if not limited:
        return tuple(departments)
    real = max([*limited, *map(int, connected)])
    if real < len(departments):
        notify(
            f"Departments from {real + 1} on have no flow and no shape limit. They were taken "
            "for filler and left out."
        )
    return tuple(departments[:real])


def _read_rows(lines: _Lines, count: int, name: str, notify: Notify) -> Project:
    lengths = lines.numbers(count, "the lengths", wrapped=True)
    departments = [Department(str(i), length=length) for i, length in enumerate(lengths, 1)]
    weights = []
    for i in range(1, count + 1):
        weights.append(lines.numbers(count, f"row {i} of the weights", wrapped=True))
        if min(weights[-1]) < 0:
            raise InputError(f"a weight must be at least 0, not {min(weights[-1]):g}")
    return Project(
        name=name,
        notes="From benchmark text, which does not give the number of rows.",
        metric="horizontal",
        rows=Rows(1),
        departments=tuple(departments),
        flows=_pair_flows(weights, notify),
    )


def _pair_flows(weights: list[list[float]], notify: Notify) -> tuple[Flow, ...]:
    """A symmetric matrix lists each pair twice. In any other, the two halves add up."""
    pairs = list(combinations(range(len(weights)), 2))
    uneven = next(((i, j) for i, j in pairs if weights[i][j] != weights[j][i]), None)
    if uneven and any(weights[i][j] for i, j in pairs) and any(weights[j][i] for i, j in pairs):
        notify(
            f"The weights are not symmetric, first between {uneven[0] + 1} and {uneven[1] + 1}. "
            "They were read as directed flows, so both halves count."
        )
    flows: list[Flow] = []
    for i, j in pairs:
        _add_flow(flows, i + 1, j + 1, weights[i][j] + (weights[j][i] if uneven else 0))
    return tuple(flows)
