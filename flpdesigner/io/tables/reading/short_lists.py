"""Lists of floors, entrances, vehicles and scenarios, and a machine's doors as text."""

import re
from collections.abc import Iterator, Sequence
from typing import get_args

from flpdesigner.io.tables.evidence import header_clues
from flpdesigner.io.tables.numbers import unmistakable
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.reading.measures import SizeReader
from flpdesigner.io.tables.units import convert
from flpdesigner.model import Entrance, Floor, InputError, Vehicle
from flpdesigner.model.parts import Unit
from flpdesigner.model.transport import SIDES, Door, DoorUse

NO_DOORS = "none"

_DOOR = re.compile(
    rf"({'|'.join(SIDES)})(?: +([\d.,]+(?:e-\d+)?))?(?: +({'|'.join(get_args(DoorUse))}))?"
)
_SECONDS = {"s": 1, "sec": 1, "min": 60, "h": 3600, "hr": 3600}
_LENGTHS: dict[str, tuple[Unit, float]] = {
    **{unit: (unit, 1) for unit in get_args(Unit)},
    "km": ("m", 1000),
    "mi": ("ft", 5280),
}
_SPEED = re.compile(rf"(?<![a-z])({'|'.join(_LENGTHS)}) ?(?:/|per) ?({'|'.join(_SECONDS)})\b")
_SPEED_NAMES = {"mph": "mi/h", "kph": "km/h", "kmh": "km/h", "fpm": "ft/min", "fps": "ft/s"}
_TIME = re.compile(r"(?<![a-z])(s|sec|min|h|hr)(?:s|onds?|utes?|ours?)?\b")
_PER_TIME = re.compile(rf"(?:/|\b(?:per|pro|par|por|a)) ?{_TIME.pattern}")


def doors_text(doors: Sequence[Door]) -> str:
    """The doors as a cell's text: `south 0.25 in / east 0.5 both`."""
    return " / ".join(f"{d.side} {unmistakable(d.at)} {d.use}" for d in doors) or NO_DOORS


def parse_doors(text: str) -> tuple[Door, ...]:
    if text.casefold() == NO_DOORS:
        return ()
    doors = []
    for part in re.split("[/;]|, ", text.casefold()):
        if not (match := _DOOR.fullmatch(part.strip())):
            raise InputError(f"{part.strip()!r} is not a door such as 'south 0.25 in', or 'none'")
        side, at, use = match.groups()
        try:
            share = float((at or "0.5").replace(",", "."))
        except ValueError:
            raise InputError(f"{at!r} is not a number") from None
        doors.append(Door(side, share, use or "both"))  # type: ignore[arg-type]
    return tuple(doors)


def _named_rows(reader: Reader, *needed: str) -> Iterator[tuple[int, str]]:
    columns = {role: reader.column(role) for role in ("name", *needed)}
    for role, column in columns.items():
        if column is None:
            raise reader.missing(f"the {role.replace('_', ' ')}")
    seen = set()
    for row in reader.rows():
        for role, column in columns.items():
            if not reader.text(row, column):
                raise reader.error(f"the {role.replace('_', ' ')} is missing", row, column)
        if (name := reader.text(row, columns["name"])) in seen:
            raise reader.error(f"{name!r} is listed twice", row, columns["name"])
        seen.add(name)
        yield row, name


def read_floors(reader: Reader, unit: Unit | None) -> Iterator[Floor]:
    measures, roles = SizeReader(reader, unit), ("x", "y", "width", "length", "elevation")
    for row, name in _named_rows(reader, *roles):
        x, y, width, length, elevation = (measures.read(row, role) or 0 for role in roles)
        with reader.blaming(row):
            yield Floor(name, x, y, width, length, elevation)


def read_entrances(
    reader: Reader, unit: Unit | None, floors: Sequence[Floor]
) -> Iterator[Entrance]:
    measures = SizeReader(reader, unit, floors)
    for row, name in _named_rows(reader, "x", "y"):
        x, y = (measures.position(row, axis) or 0 for axis in "xy")
        with reader.blaming(row):
            yield Entrance(name, x, y)


def read_weights(reader: Reader) -> dict[str, float]:
    """The scenarios' weights by name."""
    column = reader.column("weight")
    return {name: reader.amount(row, column) or 0 for row, name in _named_rows(reader, "weight")}


def read_vehicles(reader: Reader, unit: Unit | None) -> Iterator[Vehicle]:
    for row, name in _named_rows(reader, "speed", "cost_per_hour"):
        speed, handling = _speed(reader, row, unit), _handling(reader, row)
        cost = _cost_per_hour(reader, row)
        with reader.blaming(row):
            yield Vehicle(name, speed, cost, handling)


def _figure(
    reader: Reader, row: int, column: int, pattern: re.Pattern[str]
) -> tuple[float, re.Match[str] | None]:
    """The cell's number, and the unit that follows it or stands in the header."""
    text, header = (
        re.sub("[a-z]+", lambda word: _SPEED_NAMES.get(word[0], word[0]), each.lower())
        for each in (reader.text(row, column), reader.table.headers[column].replace("_", " "))
    )
    if match := pattern.search(text):
        return reader.parse(text[: match.start()], row, column), match
    return reader.number(row, column) or 0, pattern.search(header)


def _speed(reader: Reader, row: int, unit: Unit | None) -> float:
    (column,) = reader.columns("speed")
    value, match = _figure(reader, row, column, _SPEED)
    if match is None:
        text = f"speeds are read in {unit or 'the unit of length'} a second"
        reader.note(f"{text}; a header such as 'Speed (km/h)' says otherwise")
        return value
    length, factor = _LENGTHS[match[1]]
    if unit is None:
        reader.note(f"the project has no unit, so speeds are read in {length} a second", "unit")
    return convert(value * factor / _SECONDS[match[2]], length, unit)


def _cost_per_hour(reader: Reader, row: int) -> float:
    (column,) = reader.columns("cost_per_hour")
    value, match = _figure(reader, row, column, _PER_TIME)
    if not match and {"per:period", "per:length_unit"} & header_clues(reader.table.headers[column]):
        text = "the cost must be per hour, minute or second; convert it and change the header"
        raise reader.error(text, reader.table.header_row, column)
    return value * 3600 / _SECONDS[match[1]] if match else value


def _handling(reader: Reader, row: int) -> float:
    column = reader.column("handling")
    if column is None or not reader.text(row, column):
        return 0
    value, match = _figure(reader, row, column, _TIME)
    if match is None:
        reader.note("handling is read in seconds; a header such as 'Handling (min)' says otherwise")
    return value * (_SECONDS[match[1]] if match else 1)
