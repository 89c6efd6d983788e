"""What a header or a label says about its numbers: that they only name things, or are no size."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from flpdesigner.io.tables.cells import Cell, text_of
from flpdesigner.io.tables.units import split_header
from flpdesigner.io.tables.words import has_total_word, header_word, means, phrases, plain, says

_MARKS = phrases("""no, nr, nro, num, number, numero, nummer, n, номер, №, 号, 號, 番号, 번호""")
_CODES = phrases(
    "id, code, ref, reference, key, index, serial, zip, phone, código, код, 编号, 編號"
)
_NUMBERED = phrases("""order, work order, sales order, po, wo, job, ticket, document, invoice, line,
    row, part, item, sku, article, material, lot, batch, auftrag, beleg, artikel, commande, pedido,
    orden, ordine, заказ, 订单, cost centre, cost center, kostenstelle, move, movement,
    transaction, shipment, delivery, customer, supplier, operator, driver, user, badge, forklift,
    truck, asset, tag, extension, ext""")
_TIMES = phrases("""date, time, timestamp, duration, min, mins, minutes, sec, seconds, hours, hrs,
    datum, zeit, dauer, minuten, stunden, durée, temps, fecha, tiempo, data, дата, время, 日期,
    时间""")
_PERIODS = phrases("""year, month, week, day, shift, annual, yearly, monthly, weekly, daily, jahr,
    monat, woche, tag, schicht, an, année, mois, semaine, jour, año, mes, semana, día""")
_GRADES = phrases("""price, rent, budget, priority, rank, share, percent, percentage, factor, level,
    floor, storey, phase, class, type, speed, km, preis, miete, rang, anteil, etage, geschoss, prix,
    étage, niveau, precio, planta, piso, eur, usd, gbp""")
_CONTENTS = phrases("""staff, people, persons, person, employees, employee, headcount, fte, workers,
    operators, occupants, occupancy, seats, beds, shifts, doors, windows, capacity, power, kw, kg,
    t, lb, lbs, tons, tonnes, mitarbeiter, personen, leistung, effectif, personnes, puissance,
    empleados, personas, potencia, 人数""")
_STATISTICS = phrases("""average, mean, median, max, maximum, min, minimum, mittelwert,
    durchschnitt, moyenne, promedio, média, среднее, 平均""")
_ALLOWANCES = phrases("""circulation, grossing, allowance, contingency, reserve, walls,
    aisles, corridors, verkehrsfläche, verkehrsflächen, zuschlag, circulations, circulación,
    pasillos""")
_BALANCES = phrases("""available, remaining, remainder, difference, balance, unallocated,
    shortfall, surplus, verfügbar, vorhanden, differenz, restfläche, disponible, écart, reste,
    diferencia, restante, disponível, disponibile""")
_RETURNS = phrases("back, return, reverse, zurück, rück, retour, vuelta, volta, ritorno")
# What a pivot table calls the records that lack a name.
_NO_NAMES = phrases("blank, empty, leer, vide, en blanco, vazio, vuoto, leeg, puste, пусто, 空白")
_EACH = phrases("each, per, unit, single, je, pro, einzel, unitaire, unitaria, cada, 单台")
_WHOLE = phrases("extended, line, overall, cumulative, jahreskosten, annuel, anual")
_SHARES = phrases("share, percent, percentage, factor, ratio")
_UNKNOWN = phrases("tbd, tba, tbc, n a, na, nan, null, none, unknown, k a, n d")
# Beside a chart. "Power" and "Staff" may as well be departments, and are kept if a list has them.
_ASIDES = _GRADES | _STATISTICS | _CONTENTS - {"t", "doors", "windows", "beds"}
_FIGURES = (
    "area",
    "width",
    "length",
    "depth",
    "height",
    "size",
    "quantity",
    "cost",
    "unit_cost",
    "distance",
)
_FEW = 3
_SERIAL_DIGITS = 4
_LONGEST_AMOUNT = 5  # Digits. Larger amounts are seldom all of one length, and not rounded.
_SERIAL_SPREAD = 0.05  # Of their size. Amounts differ far more than serial numbers do.


def _words(header: str) -> str:
    return plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).replace("#", " no "))


def names_identifier(header: str) -> bool:
    """`Order`, `Trip no.` and `N° de commande` do; `No. of trips` and `Number` do not."""
    text = _words(header)
    first, _, rest = text.partition(" ")
    if split_header(header)[1]:  # Nothing that has a unit is a name.
        return False
    if text in _NUMBERED or says(text, _CODES) or text.endswith("nummer"):
        return True
    if first in _MARKS:
        return says(rest, _NUMBERED) if rest else header_word(header) == "code"
    return text.rpartition(" ")[2] in _MARKS and not text.startswith("total")


def look_like_identifiers(cells: Sequence[Cell], *, is_headed: bool = True) -> bool:
    """Whether they are a running count, have leading zeros, or are long and alike."""
    texts = [text_of(cell) for cell in cells]
    if len(set(texts)) < 2 or not all(re.fullmatch("[0-9]{1,18}", text) for text in texts):
        return False
    numbers, lengths = [int(text) for text in texts], set(map(len, texts))
    least, digits = min(numbers), min(lengths)
    if any(len(text) > 1 and text[0] == "0" for text in texts):
        return True
    steps = {after - before for before, after in pairwise(numbers)}
    # The lines of one order repeat its number. Small counts in rising order look much the same.
    repeats = steps == {0, 1} and least > _FEW and len(set(numbers)) > 2
    if is_headed and len(numbers) > 3 and (steps == {1} or repeats):
        return True
    is_close = digits >= _SERIAL_DIGITS and max(numbers) - least < _SERIAL_SPREAD * least
    is_long = len(lengths) == 1 and digits > _LONGEST_AMOUNT
    return (is_close or is_long) and any(number % 10 for number in numbers)


def is_no_traffic(header: str) -> bool:
    """Whether the numbers are times, money, ranks or shares, whatever else the header says."""
    text = _words(header.replace("/", " per "))
    subject = re.split(r"\b(?:per|in|every)\b", text)[0].strip()
    counts = header_word(subject.rpartition(" ")[2]) in ("amount", "quantity")  # "Floor trips".
    return (
        (says(subject, _TIMES | _GRADES) and not counts)
        or text in _PERIODS - {"annual", "yearly", "monthly", "weekly", "daily"}
        or any(sign in header for sign in "%$€£¥")
    )


def counts_contents(header: str) -> bool:
    """Whether the numbers tell what is in a department: its staff, its power."""
    return says(_words(header), _CONTENTS)


def is_no_size(header: str) -> bool:
    return is_no_traffic(header) or counts_contents(header) or says(_words(header), _PERIODS)


def is_rate(header: str) -> bool:
    """`Area %` and `m² per person` are no areas."""
    text = _words(header.replace("/", " per "))
    per = text.partition(" per ")[2]
    is_share = re.search(r"(?<!\d)(?<!\d )%", header) or says(text, _SHARES)
    return bool(is_share and not split_header(header)[1]) or says(per, _CONTENTS)


def is_whole_cost(header: str) -> bool:
    """That of a flow or of a year, and not of one trip."""
    text = _words(header)
    return has_total_word(header) or says(text, _PERIODS | _WHOLE) or text.startswith("gesamt")


def is_for_each(header: str) -> bool:
    return "/" in header or says(_words(header), _EACH)


def is_statistic(label: str) -> bool:
    return plain(label) in _STATISTICS


def is_balance(label: str) -> bool:
    """Whether a figure below a total compares it with the space that there is."""
    return says(plain(label), _BALANCES)


def is_way_back(header: str, there: str) -> bool:
    """As `B to A` is beside `A to B`, and `Return trips` beside `Trips`."""
    own, other = _words(header).split(), _words(there).split()
    is_reversed = own != other and sorted(own) == sorted(other)
    returns = not _RETURNS.isdisjoint(own) and _RETURNS.isdisjoint(other)
    return is_reversed or (returns and (len(own) == 1 or means(header, "amount")))


def stands_for_no_name(label: str) -> bool:
    return label.startswith("(") and plain(label) in _NO_NAMES


def is_allowance(label: str) -> bool:
    return is_factor(label) or says(plain(label), _ALLOWANCES)


def is_factor(label: str) -> bool:
    return "%" in label or says(plain(label), _SHARES)


def labels_figures(label: str) -> bool:
    """Whether a row or column beside a chart holds areas, shares or the like."""
    if label[-1:].isdigit() and not label.endswith(("m2", "ft2")):  # Machine 1.
        return False
    text = plain(re.sub(r"[(\[].*", "", label))
    measured = means(label, "unit_cost") or (means(label, "area") and text != plain(label))
    return header_word(label) in _FIGURES or measured or "%" in label or text in _ASIDES


@lru_cache(maxsize=1024)
def is_unknown(text: str) -> bool:
    """`n/a`, `TBD` or `?`, typed where a number is not known."""
    return text in ("?", "??", "???") or (text[:1] != "#" and plain(text) in _UNKNOWN)
