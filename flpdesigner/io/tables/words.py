"""Looking up headers and labels in vocabulary.toml."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

from flpdesigner.io.tables.units import split_header

_SHORTEST_INSIDE = 3  # Shorter words, such as "w" or "de", count only as the whole header.
_SHORTEST_IN_COMPOUND = 6  # As in "Nutzfläche".
_SHORT_BUT_TELLING = {"x", "y", "to", "id", "op"}
_FIRST_UNSPACED_SCRIPT = "\u0e00"  # From Thai on, words are not set off by spaces.


class Meaning(NamedTuple):
    word: str  # A key of the vocabulary's headers.
    exact: bool  # The header says nothing else.


def read_data(name: str) -> dict[str, Any]:
    return tomllib.loads(files("flpdesigner.io.tables").joinpath(name).read_text("utf-8"))


def plain(text: str) -> str:
    """The text in lower case, without accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    letters = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))
    return re.sub(r"[\s!-/:-@\[-`{-~°×]+", " ", letters).strip()


_HEADERS, _HINTS = (
    {key: frozenset(map(plain, listed.split(","))) for key, listed in part.items()}
    for part in read_data("vocabulary.toml").values()
)
_WORDS = {phrase: word for word, phrases in _HEADERS.items() for phrase in sorted(phrases)}
_SUM_WORDS = _HINTS["total"] | _HINTS["summed"] | _HINTS["summed_area"]
_COUNTING = _HEADERS["quantity"] | _HEADERS["name"] | _HINTS["filler"] | _HINTS["periodic"]
PLAIN_COUNT = set(" ".join(_COUNTING).split())  # Words that do not say what else is counted.


def spaced(header: str) -> str:
    """Spell a header out in words: `LoadsPerDay` as `Loads Per Day`, `#` as `no`."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).replace("#", " no ")


@lru_cache(maxsize=4096)
def meanings(header: str) -> tuple[Meaning, ...]:
    """What a header may mean, likeliest first: `Dept. area (m²)` is a name or an area."""
    text = plain(re.sub(r"\d+", " ", split_header(spaced(header))[0].replace("/", " per ")))
    if text in _WORDS:
        return (Meaning(_WORDS[text], True),)
    inside = sorted((p for p in _WORDS if p in text and _stands_in(p, text)), key=len, reverse=True)
    whole = [p for i, p in enumerate(inside) if not any(f" {p} " in f" {q} " for q in inside[:i])]
    return tuple(dict.fromkeys(Meaning(_WORDS[phrase], False) for phrase in whole))


def _stands_in(phrase: str, text: str) -> bool:
    if phrase[0] >= _FIRST_UNSPACED_SCRIPT:
        return True
    telling = len(phrase) >= _SHORTEST_INSIDE or phrase in _SHORT_BUT_TELLING
    ends_compound = len(phrase) >= _SHORTEST_IN_COMPOUND and f"{phrase} " in f"{text} "
    return ends_compound or (telling and f" {phrase} " in f" {text} ")


def means(header: str, *words: str) -> bool:
    return any(meaning.word in words for meaning in meanings(header))


def header_word(text: str) -> str | None:
    """What the text means if it is a known header by itself. `B` and `D1` are too often names."""
    if re.fullmatch(r"[A-Za-z][\W\d]*", text):
        return None
    return next((meaning.word for meaning in meanings(text) if meaning.exact), None)


@lru_cache(maxsize=4096)
def hints(label: str) -> frozenset[str]:
    """The hints that the label's words give; also as `=hint` where it says nothing else."""
    text = plain(label)
    found = {hint for hint, phrases in _HINTS.items() if not phrases.isdisjoint(text.split())}
    whole = [hint for hint, phrases in _HINTS.items() if text in phrases]
    return frozenset(found.union(whole, (f"={hint}" for hint in whole)))


def says(label: str, *wanted: str) -> bool:
    return not hints(label).isdisjoint(wanted)


@lru_cache(maxsize=4096)
def is_total_word(text: str) -> bool:
    """Whether the label says nothing but "sum": `Total`, `Net area (m²)`."""
    whole = plain(split_header(text)[0])
    rest = " ".join(word for word in whole.split() if word not in _SUM_WORDS | _HINTS["filler"])
    is_bare = not rest or _WORDS.get(rest) in ("area", "amount")
    return whole in _SUM_WORDS or (has_sum_word(whole) and is_bare)


def has_sum_word(text: str) -> bool:
    return says(text, "total", "summed", "summed_area")


def is_unknown(text: str) -> bool:
    """Whether the text is `n/a`, `TBD` or `?`, typed where a number is not known."""
    return text in ("?", "??", "???") or (text[:1] != "#" and says(text, "=unknown"))


def yes_or_no(text: str) -> bool | None:
    return says(text, "=yes") if says(text, "=yes", "=no") else None
