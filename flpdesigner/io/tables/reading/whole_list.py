"""What must be settled about a department list as a whole, before its rows are read."""

import math

from flpdesigner.io.tables.cells import possible_values
from flpdesigner.io.tables.guessing.columns import WEAK
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.reading.measures import SIZES
from flpdesigner.io.tables.totals.groups import LONGEST_ABBREVIATION, IsName
from flpdesigner.io.tables.totals.lists import SortedList
from flpdesigner.io.tables.words import means, says
from flpdesigner.model.parts import Unit

AREA_ROUNDING = 0.01  # An area typed beside its sides agrees with them to about this share.


def choose_area_column(reader: Reader, unit: Unit | None) -> None:
    """Choose the column of areas: of several units, the project's or else metres.

    Numbers under an unknown header are the areas only if nothing else could give them.
    """
    columns = reader.columns("area")
    weak = [c for c in columns if reader.guesses.get(c) == ("area", WEAK)]
    weak = [column for column in weak if reader.table.headers[column]]
    if len(weak) > 1 or reader.options.default_area:
        reader.roles = {c: role for c, role in reader.roles.items() if c not in weak}
    units = {m.unit: c for c in columns if (m := reader.table.measure(c))}
    if len(units) == len(columns) > 1:
        chosen = units.get(unit or "m", columns[0])
        reader.roles = {c: r for c, r in reader.roles.items() if c == chosen or c not in columns}
        reader.note(f"areas are from column {reader.table.column_title(chosen)}", "column")


def settle_areas_of_copies(reader: Reader, listed: SortedList) -> None:
    """Decide whether `Area` beside a quantity is that of each copy or of all."""
    area, quantity = reader.column("area"), reader.column("quantity")
    rows = [r for r in listed.rows if _value(reader, r, quantity) > 1 and _value(reader, r, area)]
    if area is None or not rows or area in reader.chosen:
        return

    def is_product(result: int, *factors: int | None) -> bool:
        products = ((row, math.prod(_value(reader, row, c) for c in factors)) for row in rows)
        stated = ((_value(reader, row, result), product) for row, product in products)
        return all(math.isclose(*both, rel_tol=AREA_ROUNDING) for both in stated)

    table, sides = reader.table, (reader.column("width"), reader.column("length"))
    headers, title = table.headers, f"column {table.column_title(area)}"
    others = [c for c in table.columns if c not in reader.roles and table.holds_numbers(c)]
    products = [column for column in others if is_product(column, quantity, area)]
    if totals := [c for c in others if says(headers[c], "total") and means(headers[c], "area")]:
        if totals[0] not in products:
            titles = f"{table.column_title(totals[0])} is not the quantity times"
            reader.note(f"column {titles} {title}, which is read", "column")
        return
    if products or "/" in headers[area] or says(headers[area], "each") or is_product(area, *sides):
        return
    if is_product(area, quantity, *sides) or any(is_product(area, quantity, c) for c in others):
        proof = "as the other columns show"
    elif listed.is_added_up(area):
        proof = "as the file's own total shows"
    else:
        text = "is read as the area of each copy; the role total_area is for that of all"
        reader.note(f"{title} {text}", "column")
        return
    reader.roles = reader.roles | {area: "total_area"}
    reader.note(f"{title} is read as the area of all copies together, {proof}", "column")


def _value(reader: Reader, row: int, column: int | None) -> float:
    return max(possible_values(reader.cell(row, column)), default=0)


def headings_among(reader: Reader, listed: SortedList, is_name: IsName) -> set[int]:
    """The rows with only a label; with a default area, just those that look like headings."""
    sizes, name = reader.columns(*SIZES), reader.column("name")
    alone = (row for row in listed.rows if len(reader.table.block.cells(row)) == 1)
    bare = [row for row in alone if not any(reader.text(row, column) for column in sizes)]
    if not reader.options.default_area:
        reader.note_left_out(bare, "no size", "default_area")
        return set(bare)
    totals = [reader.text(row, name).casefold() for row in listed.totals]
    sized = [reader.text(row, name) for row in set(listed.rows) - set(bare)]
    plain_names = bool(sized) and not any(map(str.isupper, sized))

    def is_heading(label: str) -> bool:
        has_total = any(label.casefold() in total for total in totals)
        shouts = plain_names and label.isupper() and len(label) > LONGEST_ABBREVIATION
        return not is_name(label) and (label.endswith(":") or has_total or shouts)

    headings = [row for row in bare if is_heading(reader.text(row, name))]
    reader.note_left_out(headings, "the look of a heading")
    return set(headings)
