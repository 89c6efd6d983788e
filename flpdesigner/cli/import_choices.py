"""The flags of `flpdesigner import` that settle how a file is read."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from flpdesigner.io.tables.evidence import IGNORE, ROLES
from flpdesigner.io.tables.numbers import parse_number
from flpdesigner.io.tables.options import Kind, Setting
from flpdesigner.io.tables.sheets import read_sheets
from flpdesigner.io.tables.sources import KINDS, Source, choose_source
from flpdesigner.model import Facility, InputError
from flpdesigner.model.errors import did_you_mean

FLAGS: dict[Setting, str] = {
    "sheet": "--sheet [KIND:]NAME",
    "cells": "--cells [KIND:]A1:F9",
    "skip_rows": "--skip-rows [KIND:]N,M",
    "header_row": "--header-row [KIND:]N",
    "column": "--column LETTER=ROLE",
    "encoding": "--encoding NAME",
    "decimal": "--decimal point|comma",
    "totals": "--totals or --no-totals",
    "chart": "--chart directed|mirrored",
    "chart_columns": "--chart-columns names|position",
    "weights": "--weights A=64,E=16,I=4,O=1",
    "negative_apart": "--negative-apart",
    "gap": "--gap D",
    "touch": "--touch",
    "touch_length": "--touch-length D",
    "entrance_list": "--entrance-list F for entrances",
    "vehicles": "--vehicles F",
    "table_unit": "--table-unit mm|cm|m|in|ft",
    "add_missing": "--add-missing adds it",
    "default_area": "--default-area A",
    "max_aspect": "--max-aspect N|none",
    "unit": "--unit",
    "facility": "--facility WxH",
    "layer": "--outline LAYER, --obstacles LAYER",
    "drawing_unit": "--drawing-unit mm|cm|m|in|ft",
    "inside": "--inside X,Y",
    "inner_walls": "--no-inner-walls",
    "entrances": "--entrances",
    "widest_door": "--widest-door D",
    "mark": "--mark X,Y=room|corridor|solid|outside|doorway|wall",
    "floor": "--floor N|all",
    "align": "--align X,Y",
    "scale": "--scale 1:N, --known-length DRAWN=REAL",
    "machines": "--machines",
    "spaces": "--spaces",
}


def with_flag(text: str, *settings: Setting | None) -> str:
    flags = "; ".join(FLAGS[setting] for setting in settings if setting)
    return f"{text} [{flags}]" if flags else text


def parse_facility(text: str) -> Facility:
    sides = re.split("[xX×*]", text)
    if len(sides) != 2:
        raise InputError(f"--facility must look like 40x25, not {text!r}")
    return Facility(*(_number("--facility", side) for side in sides))


def parse_aspect(text: str) -> float:
    return math.inf if text.strip().casefold() == "none" else _number("--max-aspect", text)


def parse_weights(text: str) -> dict[str, float]:
    items = [item.partition("=") for item in re.split(r"[,; ]+(?=[A-Za-z])", text.strip())]
    if not all(sign for _, sign, _ in items):
        raise InputError(f"--weights must look like A=64,E=16,I=4,O=1, not {text!r}")
    return {letter.strip().upper(): _number("--weights", value) for letter, _, value in items}


def _number(flag: str, text: str) -> float:
    try:
        return parse_number(text)
    except InputError as error:
        raise InputError(f"{flag}: {error}") from None


def chosen_sources(
    paths: Mapping[Kind, Path],
    sheets: Sequence[str],
    header_rows: Sequence[str],
    columns: Sequence[str],
    encoding: str | None,
    cells: Sequence[str] = (),
    skipped: Sequence[str] = (),
) -> list[Source]:
    files = {path: read_sheets(path, encoding) for path in dict.fromkeys(paths.values())}
    sources = {}
    for kind, path in paths.items():
        sheet, line = _last_for(kind, sheets), _last_for(kind, header_rows)
        if line is not None and not re.fullmatch("[0-9]{1,9}", line):
            raise InputError(f"--header-row must be a row's number, or 0 for none, not {line!r}")
        header, span = int(line) if line else None, _last_for(kind, cells)
        sources[kind] = choose_source(kind, files[path], sheet, header, span)
    for choice in skipped:
        sources |= dict(_without_rows(sources, choice))
    for choice in columns:
        sources |= dict(_with_role(sources, choice))
    return list(sources.values())


def _split_kind(text: str) -> tuple[str | None, str]:
    kind, colon, rest = text.partition(":")
    return (kind, rest) if colon and kind in KINDS else (None, text)


def _last_for(kind: Kind, values: Sequence[str]) -> str | None:
    by_kind = dict(map(_split_kind, values))
    return by_kind.get(kind, by_kind.get(None))


def _without_rows(sources: Mapping[Kind, Source], choice: str) -> Iterator[tuple[Kind, Source]]:
    """Apply `[KIND:]N,M` to the one table that has such rows."""
    wanted, rest = _split_kind(choice)
    labels = set(re.split("[,; ]+", rest.strip().upper()))
    found = {}
    for kind, source in sources.items():
        table = source.table
        rows = [row for row in table.block.rows if table.sheet.row_label(row) in labels]
        if wanted in (None, kind) and len(rows) == len(labels):
            found[kind] = replace(source, table=table.skipping(table.skipped.union(rows)))
    if not found:
        raise InputError(f"--skip-rows {choice}: no table has such rows; write them as 4,7")
    if len(found) > 1:
        options = " or ".join(f"{kind}:{rest}" for kind in found)
        raise InputError(f"--skip-rows {choice} fits several tables; write {options}")
    yield from found.items()


def _with_role(sources: Mapping[Kind, Source], choice: str) -> Iterator[tuple[Kind, Source]]:
    """Apply `[KIND:]COLUMN=ROLE` to the one table that has such a column and such a role."""
    wanted, rest = _split_kind(choice)
    name, sign, role = rest.rpartition("=")
    role = role.strip().lower().replace("-", "_")
    if not sign:
        raise InputError(f"--column must look like B=area or 'flows:Trips=amount', not {choice!r}")
    kinds = [kind for kind in sources if wanted in (None, kind)]
    known = [*dict.fromkeys(role for kind in kinds for role in ROLES[kind]), IGNORE]
    if role not in known:
        hint = did_you_mean(role, known)
        raise InputError(f"--column {choice}: no role {role!r}{hint}; use {', '.join(known)}")
    found = {
        kind: column
        for kind in kinds
        if role in (*ROLES[kind], IGNORE) and (column := sources[kind].column(name)) is not None
    }
    if not found:
        raise InputError(f"--column {choice}: no table has a column {name!r}")
    if len(found) > 1:
        options = " or ".join(f"{kind}:{rest}" for kind in found)
        raise InputError(f"--column {choice} fits several tables; write {options}")
    for kind, column in found.items():
        yield kind, replace(sources[kind], chosen=sources[kind].chosen | {column: role})
