"""REL charts: ratings that attract become direct flows, and those that repel keep pairs apart."""

from collections import Counter, defaultdict
from statistics import fmean

from flpdesigner.io.tables.cells import rating_of
from flpdesigner.io.tables.merging import TrafficRead
from flpdesigner.io.tables.options import DEFAULT_WEIGHTS, counted, some
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.reading import flows
from flpdesigner.io.tables.reading.flows import Carriage, Valued
from flpdesigner.io.tables.reading.pairs import Pair, is_chart, read_pairs
from flpdesigner.io.tables.reading.roster import Group, Roster

_Rated = tuple[Valued, list[Pair], list[Pair]]  # Those that attract, that repel, and that are A.


def read_closeness(reader: Reader, roster: Roster, traffic: TrafficRead) -> None:
    """Add the table's ratings to the traffic."""
    if not is_chart(reader) and reader.column("rating") is None:
        raise reader.missing("the ratings")
    found = flows.off_diagonal(reader, read_pairs(reader, roster, "rating"))
    pairs = [pair for pair in found if reader.text(pair.row, pair.column)]
    lettered = any(rating_of(reader.cell(pair.row, pair.column)) for pair in pairs)
    attracted, apart, absolute = (_from_letters if lettered else _from_numbers)(reader, pairs)
    traffic.has_letters |= lettered
    direct = Carriage(direct=True)
    traffic.rated += flows.make_flows(reader, [(*rated, direct) for rated in attracted])
    traffic.apart += _copies(reader, apart)
    traffic.absolute += _copies(reader, absolute)


def _copies(reader: Reader, pairs: list[Pair]) -> list[tuple[str, str]]:
    flows.require_few_enough(reader, pairs)
    return [(a, b) for pair in pairs for a in pair.source for b in pair.target if a != b]


def _ends(pair: Pair) -> frozenset[Group]:
    return frozenset((pair.source, pair.target))


def _named(pair: Pair) -> str:
    return f"{pair.source[0]!r} – {pair.target[0]!r}"


def _from_letters(reader: Reader, pairs: list[Pair]) -> _Rated:
    weights = {**DEFAULT_WEIGHTS, **reader.options.weights}
    attracted, apart, absolute, disputed, tally = [], [], [], [], Counter[str]()
    for pair, letters in _letters_by_pair(reader, pairs):
        letters = letters - {"U"} or letters  # U is also what people fill the unused half with.
        if len(letters) > 1:
            disputed.append(f"{_named(pair)} ({' and '.join(sorted(letters))})")
        tally.update(letters)
        if letters == {"A"}:
            absolute.append(pair)
        if "X" in letters:
            apart.append(pair)
        elif weight := fmean(weights[letter] for letter in letters):
            attracted.append((pair, weight))
    found = [f"{tally[letter]} {letter}" for letter in "AEIOX" if tally[letter]]
    scale = ", ".join(f"{letter} = {weight:g}" for letter, weight in weights.items())
    reader.note(f"rated pairs: {', '.join(found) or 'none'}; weighted {scale}", "weights")
    if disputed:
        reader.note(f"rated twice; X wins, and other ratings are averaged: {some(disputed)}")
    return attracted, apart, absolute


def _letters_by_pair(reader: Reader, pairs: list[Pair]) -> list[tuple[Pair, set[str]]]:
    rated: dict[frozenset[Group], tuple[Pair, set[str]]] = {}
    unrated = []
    for pair in pairs:
        if letter := rating_of(reader.cell(pair.row, pair.column)):
            rated.setdefault(_ends(pair), (pair, set()))[1].add(letter)
        else:
            unrated.append(pair)
    for pair in unrated:  # Some charts give the reason for a rating in the opposite cell.
        text = reader.text(pair.row, pair.column)
        if _ends(pair) not in rated or not text[0].isdigit():
            raise reader.error(f"{text!r} is not one of A, E, I, O, U and X", pair.row, pair.column)
    if unrated:
        reader.note(f"{counted(len(unrated), 'number')} opposite letters left out as reason codes")
    return list(rated.values())


def _from_numbers(reader: Reader, pairs: list[Pair]) -> _Rated:
    valued = [(pair, value) for pair in pairs if (value := reader.number(pair.row, pair.column))]
    if is_chart(reader):
        valued = flows.counted_once(reader, valued)
    balance: dict[frozenset[Group], float] = defaultdict(float)
    for pair, value in valued:
        balance[_ends(pair)] += value
    negative = [pair for pair, value in valued if value < 0]
    repelled = list({_ends(p): p for p in negative if balance[_ends(p)] < 0}.values())
    attracted = [(pair, value) for pair, value in valued if value > 0]
    if reader.options.negative_apart:
        attracted = [item for item in attracted if balance[_ends(item[0])] >= 0]
    if negative:
        verb = "became" if reader.options.negative_apart else "can become"
        text = f"{counted(len(negative), 'negative rating')} cannot be flows. The "
        text += f"{counted(len(repelled), 'pair')} negative on balance {verb} keep-apart rules"
        reader.note(f"{text}: {some(map(_named, repelled), 3)}".rstrip(": "), "negative_apart")
    return attracted, repelled if reader.options.negative_apart else [], []
