"""Fitting a name into a rectangle: as it is, wrapped, turned, smaller, and at last cut short."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import NamedTuple

Measure = Callable[[str], float]  # The width of a line of text at font size 1.

LINE_HEIGHT = 1.2  # Of the font size.
DETAIL_SIZE = 0.82  # The line under the name, relative to the name.
PADDING = 0.3  # Of the font size, on each side.
MOST_LINES = 4
TURNING_GAIN = 1.25  # Turned text is harder to read, so it must be this much larger.
LONGEST_LABEL = 200  # Characters; no rectangle shows more, and fitting stays quick.

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
# A line may end after a space, a hyphen, a slash, an underscore, or any Chinese or Japanese sign.
_WORD = re.compile(r".+?(?:[ \-/_]+|(?<=[\u3040-\u30ff\u3400-\u9fff])|$)")


class Label(NamedTuple):
    """Lines to centre in the rectangle, reading upwards if `turned`."""

    lines: tuple[str, ...]
    size: float
    turned: bool = False
    detail: str = ""  # A smaller last line, where there is room for it.
    shortened: bool = False

    def placed_lines(self) -> list[tuple[str, float, float]]:
        """Each line as (text, font size, how far its middle lies below the centre)."""
        sized = [(line, self.size) for line in self.lines]
        if self.detail:
            sized.append((self.detail, self.size * DETAIL_SIZE))
        top = -LINE_HEIGHT * sum(size for _, size in sized) / 2
        placed = []
        for text, size in sized:
            placed.append((text, size, top + LINE_HEIGHT * size / 2))
            top += LINE_HEIGHT * size
        return placed


def printable(text: str) -> str:
    """Text on one line: line breaks and control characters become spaces."""
    return re.sub(" +", " ", _UNPRINTABLE.sub(" ", text)).strip()


def fit_label(
    name: str,
    width: float,
    height: float,
    measure: Measure,
    *,
    largest: float = 13,
    smallest: float = 8,
    detail: str = "",
) -> Label | None:
    """The most readable label that fits, or None if not even one letter does.

    The rectangle and the font sizes are in the same unit, such as pixels.
    """
    text = unicodedata.normalize("NFC", printable(name))
    whole = len(text) <= LONGEST_LABEL
    text = text[:LONGEST_LABEL]
    label = _fit(text, width, height, measure, largest, smallest)
    if label is None or label.size * TURNING_GAIN <= largest:
        turned = _fit(text, height, width, measure, largest, smallest)
        if turned and (label is None or turned.size >= label.size * TURNING_GAIN):
            label = turned._replace(turned=True)
    if label is None or not whole:
        return _shorten(text, width, height, measure, smallest)
    along, across = (height, width) if label.turned else (width, height)
    room = (
        measure(detail) * DETAIL_SIZE + 2 * PADDING <= along / label.size
        and LINE_HEIGHT * (len(label.lines) + DETAIL_SIZE) + PADDING <= across / label.size
    )
    return label._replace(detail=detail) if room else label


def fit_whole(
    name: str, width: float, height: float, measure: Measure, largest: float, detail: str = ""
) -> Label:
    """The whole name and its detail, as small as they have to be; wrapped if that is larger."""
    line = _one_line(printable(name), width, height, measure, largest, detail)
    if line.size == largest:
        return line
    for size in _sizes(largest, line.size):
        label = fit_label(name, width, height, measure, largest=size, smallest=size, detail=detail)
        if label and len(label.lines) > 1 and not label.shortened and label.detail == detail:
            return label
    return line


def _one_line(
    text: str, width: float, height: float, measure: Measure, largest: float, detail: str
) -> Label:
    along = max(measure(text), measure(detail) * DETAIL_SIZE) + 2 * PADDING
    across = LINE_HEIGHT * (1 + DETAIL_SIZE * bool(detail)) + PADDING
    level = min(largest, width / along, height / across)
    turned = min(largest, height / along, width / across)
    if turned >= level * TURNING_GAIN:
        return Label((text,), turned, True, detail)
    return Label((text,), level, False, detail)


def elide(text: str, room: float, measure: Measure) -> str:
    """The text, or as much of its start as fits into `room` font sizes with an ellipsis."""
    if len(text) <= LONGEST_LABEL and measure(text) <= room:
        return text
    kept = _fitting_length(text[:LONGEST_LABEL], room - measure("…"), measure)
    return text[:kept].rstrip() + "…" if kept else ""


def wrap(text: str, room: float, measure: Measure) -> list[str]:
    """Lines no wider than `room` font sizes. Only a word too long for a line is broken."""
    lines = []
    for line in _wrap_words(text, room, measure):
        while (kept := max(1, _fitting_length(line, room, measure))) < len(line):
            lines.append(line[:kept])
            line = line[kept:]
        lines.append(line)
    return lines


def _fit(
    text: str, width: float, height: float, measure: Measure, largest: float, smallest: float
) -> Label | None:
    for size in _sizes(largest, smallest):
        room = width / size - 2 * PADDING
        lines = _wrap_words(text, room, measure)
        if len(lines) <= _line_count(height, size) and all(measure(x) <= room for x in lines):
            return Label(tuple(lines), size)
    return None


def _sizes(largest: float, smallest: float) -> Iterator[float]:
    """A few steps only, so that neighbouring labels tend to share a size."""
    size = largest
    while size > smallest * 1.04:
        yield size
        size *= 0.88
    yield smallest


def _line_count(height: float, size: float) -> int:
    return min(MOST_LINES, int(height / size / LINE_HEIGHT))


def _wrap_words(text: str, room: float, measure: Measure) -> list[str]:
    lines = [""]
    for word in _WORD.findall(text):
        if lines[-1] and measure((lines[-1] + word).rstrip()) > room:
            lines.append("")
        lines[-1] += word
    return [line.rstrip() for line in lines]


def _fitting_length(text: str, room: float, measure: Measure) -> int:
    lengths = range(1, len(text) + 1)
    return next((n - 1 for n in lengths if measure(text[:n]) > room), len(text))


def _shorten(text: str, width: float, height: float, measure: Measure, size: float) -> Label | None:
    turned = height > width * TURNING_GAIN
    along, across = (height, width) if turned else (width, height)
    room, count = along / size - 2 * PADDING, _line_count(across, size)
    if count < 1 or room <= 0:
        return None
    lines = _wrap_words(text, room, measure)
    lines[count - 1 :] = [" ".join(lines[count - 1 :])] if len(lines) >= count else []
    shown = tuple(elide(line, room, measure) for line in lines)
    return Label(shown, size, turned, shortened=True) if shown[0] else None
