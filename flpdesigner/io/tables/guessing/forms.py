"""The roles that follow from a table's form: a chart, a machine's two sides, a route's steps."""

import re
from collections import Counter

from flpdesigner.io.tables.cells import is_number, text_of
from flpdesigner.io.tables.evidence import ROLES, Roles, header_clues, score
from flpdesigner.io.tables.guessing.columns import WEAK, Guess, assign, holds_ratings, table_clues
from flpdesigner.io.tables.options import Kind
from flpdesigner.io.tables.table import Table

Guesses = dict[int, Guess]  # By column.

_SIDES = ("width", "length", "depth", "side", "height")  # The likeliest first.
_JOINED_STATIONS = re.compile(r"\w\s*(?:->|=>|[-–—>→⇒,;|])\s*\w")


def guess_roles(kind: Kind, table: Table, chosen: Roles) -> Guesses:
    """The roles of the columns that the planner has not `chosen` one for."""
    if kind == "departments":
        roles = dict.fromkeys([*ROLES[kind], *_SIDES])
        return _on_the_floor(assign(kind, table, roles, chosen), chosen)
    if kind in ("flows", "closeness"):
        return _pair_roles(kind, table, chosen)
    if kind == "settings":
        return _guesses(dict(zip(table.columns, ("name", "value"), strict=False)))
    found = assign(kind, table, ROLES[kind], chosen)
    if kind in ("routings", "products") and not {"step", "route", "visit"} & {*chosen.values()}:
        return _with_stations(table, found, chosen)
    return found


def _guesses(roles: Roles) -> Guesses:
    return {column: Guess(role) for column, role in roles.items()}


def _having(table: Table, columns: list[int], *clues: str) -> list[int]:
    """The columns with the first of these clues that any has."""
    known = table_clues(table)
    found = ([column for column in columns if clue in known.get(column, ())] for clue in clues)
    return next(filter(None, found), [])


def _on_the_floor(found: Guesses, chosen: Roles) -> Guesses:
    """Keep the two likeliest sides, as the width and the length. One alone is a row length."""
    roles = {column: guess for column, guess in found.items() if guess.role not in _SIDES}
    given = {guess.role for guess in roles.values() if guess.score > WEAK}.union(chosen.values())
    named = [[c for c, guess in found.items() if guess.role == side] for side in _SIDES]
    *level, unnamed, heights = named
    sides, titles = list(filter(None, level)), [r for r in ("width", "length") if r not in given]
    is_sized = given & {"area", "total_area", "size", "diameter"}
    if "diameter" not in given and len(sides) < len(titles):
        spare = [[c] for c in unnamed if not is_sized and len(sides + unnamed) == len(titles)]
        sides += spare or ([heights] if heights else [])
    if "diameter" not in given and len(sides) < len(titles):
        titles = ["row_length"] if any(level) and not is_sized else []
    for columns, title in zip(sides, titles, strict=False):
        roles |= {column: found[column]._replace(role=title) for column in columns}
    if is_sized or (sides and titles) or given & {"width", "row_length"}:
        roles = {column: guess for column, guess in roles.items() if guess != ("area", WEAK)}
    return {c: guess for c, guess in roles.items() if guess.role != "inches" or c - 1 in roles}


def _pair_roles(kind: Kind, table: Table, chosen: Roles) -> Guesses:
    """The roles in a chart or a list of pairs, whichever the table is."""
    if table.block.diagonal:
        return _guesses(dict.fromkeys(table.columns, "chart"))
    listed = assign(kind, table, [r for r in ROLES[kind] if r not in ("name", "chart")], chosen)
    carried = {c: guess for c, guess in listed.items() if guess.role in ("vehicle", "direct")}
    if corner := table.block.chart_corner:
        return carried | _chart_roles(table, corner[1])
    ends = [column for column, guess in listed.items() if guess.role in ("from", "to")]
    filled = [column for column in table_clues(table) if column not in carried]
    if len(ends) + len({"from", "to"}.intersection(chosen.values())) == 2:
        # A code and a name, neither of which is ever the other, begin the rows of a chart.
        is_named = len(ends) == 2 and _having(table, ends, "code", "name")
        is_apart = is_named and set(table.sample(ends[0])).isdisjoint(table.sample(ends[1]))
        if not (is_apart and len(filled) > 4) or _having(table, ends, "from", "to"):
            return listed
    if worded := _having(table, filled, "words"):
        return carried | _chart_roles(table, worded[0])
    if len(table.body) == len(table.columns):  # Nothing but the numbers of a chart.
        return _guesses(dict.fromkeys(table.columns, "chart"))
    roles = ("from", "to", "amount" if kind == "flows" else "rating") if len(filled) == 3 else ()
    return {column: Guess(role, WEAK) for column, role in zip(filled, roles, strict=False)}


def _chart_roles(table: Table, labels: int) -> Guesses:
    row_names = {text_of(cell).casefold() for cell in table.sample(labels)}
    facing = [column for column in table.columns if column > labels] or table.columns[:-1]
    matched = [column for column in facing if table.headers[column].casefold() in row_names]
    is_rated = holds_ratings([c for column in matched for c in table.sample(column)[:20]])
    roles = dict.fromkeys(matched, "chart")
    for column in facing:  # Beside ratings, the numbers under other headers are scores.
        clues = table_clues(table).get(column) or header_clues(table.headers[column])
        if score("flows", "chart", clues) > 0 and not (is_rated and "numbers" in clues):
            roles[column] = "chart"
    # Charts often number their columns and list the rows as "1, Receiving".
    beside = [c for c in (labels + 1, labels - 1) if c in table.headers and c not in roles]
    for column in filter(table.holds_words, beside):
        names = [text_of(cell) for cell in table.sample(column)]
        longer = sum(map(len, names)) > sum(map(len, row_names))
        if longer and len(set(names)) == len(names) >= len(row_names) - 1:
            return _guesses(roles | {labels: "code", column: "name"})
    return _guesses(roles | {labels: "name"})


def _with_stations(table: Table, found: Guesses, chosen: Roles) -> Guesses:
    """Add the columns that hold the routes. They come before a quantity that is only a guess."""
    sure = {c: guess.role for c, guess in found.items() if guess != ("quantity", WEAK)} | chosen
    free = [column for column in table_clues(table) if column not in sure]
    products = [table.sample(column) for column, role in sure.items() if role == "product"]
    has_step_rows = products and 3 * len(set(products[0])) <= 2 * len(table.body)
    has_step_rows = has_step_rows or all(_having(table, free, c) for c in ("=step", "=name"))
    worded = _having(table, free, "words")
    if len(visits := _visit_columns(table, free)) > 2:
        roles = dict.fromkeys(visits, "visit")
    elif routes := [column for column in worded if _holds_routes(table, column)]:
        roles = {(_having(table, routes, "=route", "route", "step") or routes)[0]: "route"}
    elif products and has_step_rows and len(_having(table, worded, "numbered")) < 2:
        free = [column for column in free if not _having(table, [column], "product")]
        places = _having(table, free, "=name", "name") or _having(table, worded, "step", "words")
        numbers = [c for c in _having(table, free, "numbers") if c not in places[:1]]
        order = _having(table, numbers, "step_number", "=route", "route_number", "=code")
        roles = dict.fromkeys(order[:1], "sequence")
        roles |= dict.fromkeys(places[:1], "step")
    else:
        steps = _step_columns(table, [c for c in free if not _having(table, [c], "product")])
        roles = dict.fromkeys(steps, "step" if len(steps) > 1 else "route")
    return found | _guesses(roles)


def _visit_columns(table: Table, free: list[int]) -> list[int]:
    """Columns headed by stations, whose cells say at which step a product comes there."""
    columns = [c for c in _having(table, free, "numbers") if not _having(table, [c], "step")]
    if any(is_number(table.headers[c]) or not table.headers[c] for c in columns):
        return []
    rows = (" ".join(text_of(table.sheet.rows[row][c]) for c in columns) for row in table.body)
    steps = (set(map(int, re.findall(r"[1-9]\d{0,5}", row))) for row in rows)
    return columns if all(max(found, default=0) == len(found) for found in steps) else []


def _holds_routes(table: Table, column: int) -> bool:
    texts = [text_of(cell) for cell in table.sample(column)]
    worded = _having(table, list(table.columns), "words")
    recur = any(set(texts) & set(table.sample(other)) for other in worded if other != column)
    if recur or len(_having(table, worded, "numbered")) > 1:  # Then they are steps.
        return False
    clues, joined = table_clues(table)[column], sum(map(bool, map(_JOINED_STATIONS.search, texts)))
    return "route" in clues or ("name" not in clues and 2 * joined > len(texts))


def _step_columns(table: Table, free: list[int]) -> list[int]:
    """The columns of a route's steps: `Step 1, Step 2` but not `Time 1`, or else any of words."""
    if len(numbered := _having(table, free, "numbered")) > 1:
        stems = {c: re.sub(r"\d+", "", table.headers[c]).casefold() for c in numbered}
        likely = _having(table, numbered, "words", "step", "name", "any")
        stem = Counter(stems[column] for column in likely).most_common(1)[0][0]
        return [column for column in numbered if stems[column] == stem]
    start = _having(table, free, "route", "step")
    if start and all(not table.headers[c] for c in free if c > start[0]):  # One merged header.
        return [column for column in free if column >= start[0]]
    return _having(table, free, "words")
