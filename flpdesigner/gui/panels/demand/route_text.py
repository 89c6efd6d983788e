"""A route as one line of text, such as "Gate > Store > Press"."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import lru_cache

from flpdesigner.gui.panels.sheet.values import find_choice, read_choice
from flpdesigner.model import InputError, Product, Step

JOINT = " > "
# A name may hold any of these, so the longest run of pieces that spells a name is taken.
_PARTING = re.compile(r"(-+>|=>|[>→⇒;,|/\t\n–—-])")
_PLAIN_PARTING = re.compile(r"-+>|=>|[>→⇒;,|\t\n]")


def read_route(text: str, places: tuple[str, ...]) -> list[str]:
    """The places that the text names in turn. Raises InputError at the first unknown one."""
    known, longest = _index(places)
    pieces, route, start = _PARTING.split(text), list[str](), 0
    while start < len(pieces):
        for end in range(min(start + longest, len(pieces)), start, -2):
            if place := _spelt("".join(pieces[start:end]).strip(), known, places):
                route.append(place)
                break
        else:
            if pieces[start].strip():
                route += _words(_PLAIN_PARTING.split("".join(pieces[start:]))[0], places, route)
                end = _plain_end(pieces, start)
        start = end + 1
    return route


def last_step(text: str, places: Sequence[str]) -> tuple[str, str]:
    """The text before the step that is being typed, and that step."""
    starts = [0, *(match.end() for match in _PLAIN_PARTING.finditer(text))]
    typed = (at for at in starts if any(_begins(place, text[at:]) for place in places))
    at = next(typed, starts[-1])
    return text[:at] + " " * bool(at), text[at:].strip()


def rerouted(product: Product | None, places: Sequence[str]) -> tuple[str | Step, ...]:
    """A route through the places, whose steps keep the loads and vehicles that they had."""
    route: list[str | Step] = list(places)
    if product:
        matcher = SequenceMatcher(None, product.places, places, autojunk=False)
        for old, new, count in matcher.get_matching_blocks():
            route[new : new + count] = product.route[old : old + count]
    return tuple(route)


@lru_cache(maxsize=2)
def _index(places: tuple[str, ...]) -> tuple[frozenset[str], int]:
    """The names, and the most pieces that one of them falls into."""
    return frozenset(places), max((len(_PARTING.split(name)) for name in places), default=1)


def _spelt(text: str, known: frozenset[str], places: tuple[str, ...]) -> str | None:
    return text if text in known else _loosely_spelt(text, places) if text else None


@lru_cache(maxsize=4096)
def _loosely_spelt(text: str, places: tuple[str, ...]) -> str | None:
    return find_choice(text, places)


def _begins(place: str, typed: str) -> bool:
    return bool(typed.strip()) and place.casefold().startswith(typed.lstrip().casefold())


def _plain_end(pieces: list[str], start: int) -> int:
    partings = range(start + 1, len(pieces), 2)
    return next((k for k in partings if _PLAIN_PARTING.fullmatch(pieces[k])), len(pieces))


def _words(text: str, places: tuple[str, ...], before: list[str]) -> list[str]:
    """Names that only spaces part, such as "A B C"."""
    found = [_loosely_spelt(word, places) for word in text.split()]
    if all(found):
        return [place for place in found if place]
    try:
        return [read_choice(text.strip(), places, "department or entrance")]
    except InputError as error:
        raise InputError(f"at step {len(before) + 1}, {error}") from None
