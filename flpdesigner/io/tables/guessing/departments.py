"""Which column of a department list is which."""

import re

from flpdesigner.io.tables.cells import possible_values, text_of
from flpdesigner.io.tables.finding.headers import counts_up
from flpdesigner.io.tables.hints import is_for_each, is_no_size, is_rate, names_identifier
from flpdesigner.io.tables.roles import Roles
from flpdesigner.io.tables.table import Table
from flpdesigner.io.tables.units import Measure, split_measure, unit_named
from flpdesigner.io.tables.words import has_total_word, meanings, means, phrases, plain, says

SIZE_SEPARATOR = re.compile(r"\s*[x×*]\s*", re.IGNORECASE)

_SIDES = ("width", "length", "depth", "height")  # A height counts only if a second side is lacking.
_NUMERIC = {
    *("area", "size", "row_length", "quantity", "max_aspect", "min_aspect", "min_side"),
    *("x", "y", "centre_x", "centre_y", "placed_width", "placed_height", "turn", *_SIDES),
    "move_cost",
}
_FEET_INCHES = Measure("ft", squared=False), Measure("in", squared=False)
_WORDED = ("rotatable", "fixed", "colour")
_HOURLY = re.compile(r"(/|\b(per|pro|par|por)) ?(h|hr|hour|stunde|heure|hora)\b", re.IGNORECASE)
_ROUGH_NUMBER = re.compile(r"(?:[~≈<>]|ca\.?|approx\.?|about)? ?\d[\d.,]*(?:$|[ +\-–]+[\d+]|\+)")
_DOOR_WORDS = phrases("south, east, north, west, none")
_DEPARTMENTS = phrases("department, dept, abteilung, bereich, département, departamento")

# What speaks for a column as the one with the names, beside the share of its values that differ.
_NAME_HEADER_BONUS = 0.5
_NUMBERS_PENALTY = 0.6
_CODE_PENALTY = 0.55


def department_roles(table: Table) -> Roles:
    roles: Roles = {}
    for column in table.columns:
        if _holds_inches(table, column):
            roles[column] = "inches"
        elif role := _role_by_header(table, column):
            roles[column] = role
    roles = _with_two_sides(_without_vaguer_twins(table, roles))
    roles |= _name_roles(table, [c for c in table.columns if c not in roles and table.sample(c)])
    if not {"area", "total_area", "width", "size", "row_length"} & set(roles.values()):
        roles |= _only_number_as_area(table, roles)
    return {
        column: role
        for column, role in roles.items()
        if not _counts_contents(table, roles, column) and (role != "inches" or column - 1 in roles)
    }


def _holds_inches(table: Table, column: int) -> bool:
    """Whether they go with the feet to their left, and are not the same length over again."""
    feet = column - 1
    if feet not in table.headers or (table.measure(feet), table.measure(column)) != _FEET_INCHES:
        return False
    own, other = ({meaning.word for meaning in meanings(table.headers[c])} for c in (column, feet))
    values = (value for cell in table.sample(column) for value in possible_values(cell))
    return own <= other and all(value < 12 for value in values)


def _counts_contents(table: Table, roles: Roles, column: int) -> bool:
    """`No. of machines` beside `Department` and `Area` does not count copies of the department."""
    headers = {role: table.headers[c] for c, role in roles.items()}
    header = table.headers[column]
    return (
        roles[column] == "quantity"
        and means(header, "name")
        and says(plain(headers.get("name", "")), _DEPARTMENTS)
        and "area" in headers
        and not is_for_each(headers["area"])
    )


def holds_units(table: Table, column: int) -> bool:
    """`M` under another header is as likely a size or a type as a metre."""
    texts = [text_of(cell) for cell in table.sample(column)]
    named = [text for text in texts if unit_named(text)]
    if means(table.headers[column], "unit", "quantity"):
        return 2 * len(named) >= len(texts) > 0 or any(map(str.islower, named))
    return bool(texts) and named == texts and all(map(str.islower, texts))


def _role_by_header(table: Table, column: int) -> str | None:
    header, cells = table.headers[column], table.sample(column)
    words = [meaning.word for meaning in meanings(header)]
    if not cells:
        return None
    if holds_units(table, column):
        return "unit"
    if "doors" in words and all(says(plain(text_of(cell)), _DOOR_WORDS) for cell in cells):
        return "doors"
    if not table.holds_numbers(column):
        if 2 * sum(len(SIZE_SEPARATOR.split(text_of(c))) > 1 for c in cells) > len(cells) and (
            text_of(cells[0])[0].isdigit()
        ):
            return "size"
        if words and "aspect" in words[0]:  # Written as 2:1.
            return words[0]
        if (
            words
            and words[0] in ("area", *_SIDES)
            and all(map(_ROUGH_NUMBER.match, map(text_of, cells)))
        ):
            return words[0]  # So that the mistake is named by its cell.
        return next((w for w in words if w in _WORDED and meanings(header)[0].exact), None)
    measure = table.measure(column) or split_measure(text_of(cells[0]))[1]
    if means(header, "cost", "unit_cost", "distance") or names_identifier(header):
        return None
    word = next((word for word in words if word in _NUMERIC or word in _WORDED[:2]), None)
    if is_rate(header) and not (word and "aspect" in word):
        return None
    if word in (None, "quantity") and is_no_size(header) and not (measure and measure.squared):
        return None
    if word == "turn" and not all(text_of(cell) in ("0", "90", "180", "270") for cell in cells):
        return None
    if word in ("area", "size") or (measure and measure.squared):
        return "total_area" if has_total_word(header) else "area"
    if word is None and measure:
        return "unnamed_side"
    return "placed_length" if word == "placed_height" else word


def _without_vaguer_twins(table: Table, roles: Roles) -> Roles:
    """`Area` wins over `Aisle area`, and either over `Total area`. Equals stay, to be asked."""

    def is_exact(column: int) -> bool:
        return any(meaning.exact for meaning in meanings(table.headers[column]))

    exact = {role for column, role in roles.items() if is_exact(column)}
    return {
        column: role
        for column, role in roles.items()
        if (is_exact(column) or role not in exact)
        and not (role == "total_area" and "area" in roles.values())
    }


def _with_two_sides(roles: Roles) -> Roles:
    rest = {c: role for c, role in roles.items() if role not in (*_SIDES, "unnamed_side")}
    named = [side for side in _SIDES if side in roles.values()]
    unnamed = [column for column, role in roles.items() if role == "unnamed_side"]
    if len(named) >= 2:
        sides = dict(zip(named, ("width", "length"), strict=False))
        return rest | {column: sides[role] for column, role in roles.items() if role in sides}
    lone = [column for column, role in roles.items() if role in named and role != "height"]
    if {"area", "total_area", "size"} & set(rest.values()):
        return rest
    if len(lone + unnamed) == 2:
        return rest | dict(zip(sorted(lone + unnamed), ("width", "length"), strict=True))
    return rest | dict.fromkeys(lone, "row_length")


def _name_roles(table: Table, free: list[int]) -> Roles:
    def distinct(column: int) -> float:
        return len(set(table.sample(column))) / min(len(table.body), len(table.sample(column)) * 2)

    def is_labelled(column: int) -> bool:
        return means(table.headers[column], "name", "code")

    def score(column: int) -> float:
        header = table.headers[column]
        return (
            distinct(column)
            + _NAME_HEADER_BONUS * is_labelled(column)
            - _CODE_PENALTY * means(header, "code")
            - _NUMBERS_PENALTY * table.holds_numbers(column)
        )

    able = [c for c in free if is_labelled(c) or table.holds_words(c) or counts_up(table.sample(c))]
    if not able:
        return {}
    # Abbreviations differ as much as names do, so a column headed as a code gives way to any words.
    worded = [c for c in able if table.holds_words(c) and not means(table.headers[c], "code")]
    name = max(able, key=lambda column: (round(score(column), 1), column in worded))
    codes = [
        column
        for column in able
        if column != name
        and len(set(table.sample(column))) == len(table.sample(column)) > len(table.body) / 2
        and (is_labelled(column) or counts_up(table.sample(column)))
    ]
    return {name: "name"} | dict.fromkeys(sorted(codes, key=table.holds_numbers)[:1], "code")


def _only_number_as_area(table: Table, roles: Roles) -> Roles:
    """Where the header says nothing that we know, and the numbers do not merely name things."""
    numeric = [
        column
        for column in table.columns
        if column not in roles
        and table.holds_numbers(column)
        and not (meanings(table.headers[column]) and not means(table.headers[column], "name"))
        and not table.holds_identifiers(column)
        and not is_no_size(table.headers[column])
    ]
    return {numeric[0]: "area"} if len(numeric) == 1 else {}


def headed_roles(table: Table, subject: str, *words: str) -> Roles:
    """For a short list of a `subject`, whose other roles are called as the words for them."""
    roles: Roles = {}
    for column, header in table.headers.items():
        role = next((word for word in words if means(header, word)), None)
        if role and (role != "unit" or holds_units(table, column)):
            roles[column] = role
        elif "cost_per_hour" in words and _HOURLY.search(header) and not means(header, "amount"):
            roles[column] = "cost_per_hour"
    free = [c for c in table.columns if c not in roles and table.sample(c)]
    names = [c for c in free if means(table.headers[c], subject, "name")] or free
    return roles | dict.fromkeys(names[:1], "name")
