"""What kind of data a table holds."""

from flpdesigner.io.tables.cells import is_words, possible_values, rating_of
from flpdesigner.io.tables.evidence import EVIDENCE, holds_any
from flpdesigner.io.tables.guessing.columns import SURE, holds_ratings, table_clues
from flpdesigner.io.tables.guessing.forms import guess_roles
from flpdesigner.io.tables.options import Kind
from flpdesigner.io.tables.setting_names import setting_named
from flpdesigner.io.tables.table import Table
from flpdesigner.io.tables.words import header_word, means

_LIKELY = 4  # The least score of a role that tells the table's kind.


def likely_roles(kind: Kind, table: Table) -> set[str]:
    """The roles that known headers or the table's form give, if it is of this kind."""
    return {role for role, score in guess_roles(kind, table, {}).values() if score >= _LIKELY}


def guess_kind(table: Table) -> Kind | None:
    """What the table plainly holds; None if only the planner can say."""
    if not table.body:
        return "flows" if {"from", "to"} <= {*map(header_word, table.headers.values())} else None
    if pair_kind := _pair_kind(table):
        return pair_kind
    clues = {f"sheet:{header_word(table.sheet.name)}"}.union(*table_clues(table).values())
    if "=setting" in clues and any(setting_named(str(c)) for c in table.sample(table.columns[0])):
        return "settings"
    for kind, rule in EVIDENCE["kinds"].items():
        if holds_any(rule, clues | {f"role:{role}" for role in likely_roles(kind, table)}):
            return kind
    return None


def _pair_kind(table: Table) -> Kind | None:
    """Whether the table is a chart or a list of pairs, and if so of flows or of ratings."""
    pairs = guess_roles("closeness", table, {})
    is_chart = table.block.chart_corner or table.block.diagonal
    values = [column for column, guess in pairs.items() if guess.role in ("chart", "rating")]
    ends = [guess.score for guess in pairs.values() if guess.role in ("from", "to")]
    cells = [cell for column in values for cell in table.sample(column)]
    # Names on a chart's diagonal, or a legend below it, are no part of its values.
    marks = [c for c in cells if not is_chart or rating_of(c) or not is_words(c)]
    rated, is_list = holds_ratings(marks, len(values)), len(ends) == 2 and max(ends) >= SURE
    if not ((is_chart and cells) or is_list or (rated and len(ends) == 2)):
        return None
    negative = any(value < 0 for cell in set(cells) for value in possible_values(cell))
    titles = [table.sheet.name, *(table.headers[column] for column in values if is_list)]
    return "closeness" if rated or negative or any(means(t, "rating") for t in titles) else "flows"
