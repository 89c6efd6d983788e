"""Scores a column for each role, such as area or name, by its clues and evidence.toml's rules.

That file explains how conditions are written. The clues of a header alone are found here.
"""

import re
from collections.abc import Set
from functools import cache, lru_cache

from flpdesigner.io.tables import words
from flpdesigner.io.tables.units import split_header, unit_named
from flpdesigner.io.tables.words import header_word, hints, meanings, plain, read_data, spaced

Roles = dict[int, str]  # By column. A column without a role is not read.

EVIDENCE = read_data("evidence.toml")
ROLES: dict[str, list[str]] = {kind: roles.split() for kind, roles in EVIDENCE["roles"].items()}
IGNORE = "ignore"
REPEATED_ROLES = frozenset({"chart", "step", "visit", "unit", "inches", "scenario_volume"})
# These name things. Of several columns that could, the first is taken without a question.
TEXT_ROLES = ("name", "code", "from", "to", "product", "step", "route", "visit", "vehicle", "floor")

_PER = re.compile(r"/|\b(?:per|pro|par|por|je|every)\b|\bin(?= \d+ \w)", re.IGNORECASE)
_PATTERNS = {
    "money": r"[$€£¥]",
    "percent": r"(?<!\d)(?<!\d )%",  # Not "Area incl. 20% aisles".
    "numbered": r"^\D{0,12}(?<!m)(?<!ft)\d{1,3}\W?$",
    "year": r"(?<!\d)20[1-6]\d(?!\d)|^F?Y ?\d\d?$",
    "scenario_title": r"^Scenario:? .",
    "compound_number": r"(?i)nummer\W*$",
    "unheaded": r"^$",
    "letter": r"^[A-Za-z]$",
}


@cache
def _terms(condition: str) -> list[list[tuple[str, bool]]]:
    either = (term.split("|") for term in condition.split())
    return [[(clue.lstrip("!"), clue[0] != "!") for clue in clues] for clues in either]


def _holds(condition: str, clues: Set[str]) -> bool:
    return all(any((c in clues) == wanted for c, wanted in term) for term in _terms(condition))


def holds_any(conditions: str, clues: Set[str]) -> bool:
    return any(_holds(condition, clues) for condition in conditions.split(","))


def with_derived(clues: Set[str]) -> set[str]:
    """The clues, and those that follow from them."""
    found = set(clues)
    for clue, conditions in EVIDENCE["clues"].items():
        if holds_any(conditions, found):
            found.add(clue)
    return found


def score(kind: str, role: str, clues: Set[str]) -> int:
    """How strongly a column's clues speak for the role, in a table of this kind."""
    rule = EVIDENCE.get(kind, {}).get(role) or EVIDENCE["common"].get(role)
    required, _, listed = (rule or "+0").rpartition("=>")
    items = (item.rpartition(" ") for item in listed.split(","))
    return _holds(required, clues) and sum(int(n) for when, _, n in items if _holds(when, clues))


@lru_cache(maxsize=4096)
def header_clues(header: str) -> frozenset[str]:
    """What a header says. `Hours per batch` is a time, and has the clue `per:load`."""
    subject, *per = _PER.split(spaced(header), maxsplit=1)
    said = meanings(header if header_word(header) else subject)
    rest, measure = split_header(subject)
    clues = {*hints(rest), *(m.word for m in said), *(f"={m.word}" for m in said if m.exact)}
    clues |= {clue for clue, pattern in _PATTERNS.items() if re.search(pattern, header)}
    first, last = plain(subject).partition(" ")[0], plain(subject).rpartition(" ")[2]
    clues |= {f"opens:{hint}" for hint in hints(first)} | {f"ends:{hint}" for hint in hints(last)}
    if measure:
        clues |= {"measure", "area_unit" if measure.squared else "length_unit"}
    for divisor in per:
        unit = unit_named(divisor.strip())
        clues |= {f"per:{hint}" for hint in ("any", *hints(divisor))}
        clues |= {"per:area_unit" if unit.squared else "per:length_unit"} if unit else set()
    facts = {
        "known": any(meaning.word != "name" for meaning in said) or measure,
        "other_words": set(filter(str.isalpha, plain(rest).split())) - words.PLAIN_COUNT,
        "counts": header_word(plain(rest).rpartition(" ")[2]) in ("amount", "quantity"),
    }
    return frozenset(with_derived(clues.union(clue for clue, fact in facts.items() if fact)))
