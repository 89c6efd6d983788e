"""JSON as text: strict parsing that names the line, and a layout that reads well in a diff."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from flpdesigner.model import InputError

MAX_NESTING = 16  # A project needs 6.
MAX_VALUES = 4_000_000  # Twice what the most flows and rules need; parsed in a few seconds.
EXACT_INTEGERS = 2**53  # Below this, a float holds every whole number.

Place = Sequence[str | int]  # Keys and list indices, from the top down.

# They stay on their record's line.
_SHORT_LISTS = {"doors", "stops", "closed_to", "route", "symbol"}
_PUNCTUATION = re.compile(r"[\s,:]*")
_DECODER = json.JSONDecoder(parse_int=float)
_one_line = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


class _Repeating(dict[str, Any]):
    """An object that gives a key twice. Plain JSON parsers keep the last value in silence."""

    key: str


def parse_json(text: str) -> Any:
    require_few_values(text)
    repeating: list[_Repeating] = []

    def make_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        members = dict(pairs)
        if len(members) == len(pairs):
            return members
        repeating.append(marked := _Repeating(members))
        marked.key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        return marked

    try:
        data = json.loads(
            text, object_pairs_hook=make_object, parse_int=tidy_number, parse_float=tidy_number
        )
        _require_shallow(data)
    except json.JSONDecodeError as error:
        raise InputError(_syntax_message(error)) from None
    except RecursionError:
        raise InputError(f"the file is nested deeper than the limit of {MAX_NESTING}") from None
    if repeating:
        place = next(_repeated_keys(data, ()))
        raise InputError(f"line {line_of(text, place)}: the key {place[-1]!r} is given twice")
    return data


def require_few_values(text: str) -> None:
    if max(text.count(","), text.count("[") + text.count("{")) > MAX_VALUES:
        raise InputError(f"the file holds more than the limit of {MAX_VALUES:,} values")


def tidy_number(value: str | float) -> float:
    """2.0 is 2, in both directions: JSON has only one kind of number."""
    number = float(value)
    return int(number) if number.is_integer() and abs(number) < EXACT_INTEGERS else number


def line_of(text: str, place: Place) -> int:
    """The line in valid JSON where the value at `place` begins, or the nearest one around it."""
    position = _skip(text, 0)
    for step in place:
        # An object is read to its end, since of a repeated key the last one counts.
        members = islice(_members(text, position), step + 1 if isinstance(step, int) else None)
        position = dict(members).get(step, position)
    return text.count("\n", 0, position) + 1


def format_json(value: Any, indent: str = "") -> str:
    """One list item a line. A short record, such as a department, stays on its line."""
    inner = indent + "  "
    if isinstance(value, list) and value:
        items = (format_json(v, inner) if _is_long(v) else _one_line(v) for v in value)
        return "[\n" + ",\n".join(inner + item for item in items) + f"\n{indent}]"
    if _is_long(value):
        items = (f"{_one_line(key)}: {format_json(v, inner)}" for key, v in value.items())
        return "{\n" + ",\n".join(inner + item for item in items) + f"\n{indent}}}"
    return _one_line(value)


def _is_long(value: Any) -> bool:
    """Whether it is an object that is a table of objects, or holds a list or such a table."""
    if not (isinstance(value, dict) and value):
        return False
    kinds = {type(member) for key, member in value.items() if key not in _SHORT_LISTS}
    return (
        kinds == {dict} or list in kinds or (dict in kinds and any(map(_is_long, value.values())))
    )


def _syntax_message(error: json.JSONDecodeError) -> str:
    if error.msg.startswith("Illegal trailing comma"):  # Python 3.13 points at the comma itself.
        error = json.JSONDecodeError(error.msg, error.doc, _skip(error.doc, error.pos + 1))
    rest = error.doc[error.pos :].strip()
    in_last_value = error.msg != "Extra data" and re.fullmatch(r"[\w.+\\-]*", rest)
    if in_last_value or error.msg.startswith("Unterminated"):
        last_line = error.doc.rstrip().count("\n") + 1
        return f"line {last_line}: the file is cut off; it ends in the middle of the project"
    fault = error.msg.removesuffix(" at").lower()
    if rest[:1] in "]}" and error.doc[: error.pos].rstrip().endswith(","):
        fault = f"remove the comma before this {rest[:1]}"
    return f"line {error.lineno}, column {error.colno}: not valid JSON ({fault})"


def _require_shallow(data: Any) -> None:
    level = [data] if isinstance(data, dict | list) else []
    for _ in range(MAX_NESTING):
        level = [
            member
            for value in level
            for member in (value.values() if isinstance(value, dict) else value)
            if isinstance(member, dict | list)
        ]
    if level:
        raise RecursionError


def _repeated_keys(value: Any, place: Place) -> Iterator[Place]:
    if isinstance(value, _Repeating):
        yield (*place, value.key)
    elif isinstance(value, dict | list):
        for step, member in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _repeated_keys(member, (*place, step))


def _members(text: str, start: int) -> Iterator[tuple[str | int, int]]:
    """The key or index, and the position, of each value in the container that begins at `start`."""
    if text[start] not in "[{":
        return
    position, index = _skip(text, start + 1), 0
    while text[position] not in "]}":
        step: str | int = index
        if text[start] == "{":
            step, position = _DECODER.raw_decode(text, position)
            position = _skip(text, position)
        yield step, position
        position, index = _skip(text, _DECODER.raw_decode(text, position)[1]), index + 1


def _skip(text: str, position: int) -> int:
    gap = _PUNCTUATION.match(text, position)
    return gap.end() if gap else position
