"""What `flpdesigner bench` solves: a folder's instances, as its reference.csv sets them up."""

import csv
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, NamedTuple

from flpdesigner.cli.console import notice
from flpdesigner.cli.options import read_file
from flpdesigner.io.bundled import SUFFIX
from flpdesigner.io.tables.numbers import parse_number
from flpdesigner.io.text import MEGABYTE, decode, read_bytes
from flpdesigner.model import InputError, Project
from flpdesigner.model.errors import did_you_mean
from flpdesigner.model.floor import with_rows

REFERENCE = "reference.csv"


class Case(NamedTuple):
    name: str  # The instance, then the row count and metric if the reference sets them: "S8/2".
    project: Project
    best_known: float | None


def read_cases(folder: Path, patterns: list[str]) -> list[Case]:
    """A case for each line of the reference and for each instance that it leaves out."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    files = {
        path.name.removesuffix(suffix): path
        for suffix in (".txt", SUFFIX)
        for path in sorted(folder.glob(f"*{suffix}"))
    }
    lines = _read_reference(folder / REFERENCE)
    listed = {line["instance"] for line in lines}
    lines += [{"instance": name} for name in files if name not in listed]
    if not lines:
        raise InputError(f"{folder} holds no instances (*{SUFFIX} or *.txt)")
    for pattern in patterns:
        if not any(_matches(line, pattern) for line in lines):
            raise InputError(f"no instance matches {pattern!r}{did_you_mean(pattern, files)}")

    cases = []
    for line in lines:
        if patterns and not any(_matches(line, pattern) for pattern in patterns):
            continue
        place = f"{folder / REFERENCE}, line {line.get('line')}"
        if line["instance"] not in files:
            raise InputError(f"{place}: there is no {line['instance']}{SUFFIX} beside it")
        project = read_file(str(files[line["instance"]]))
        try:
            cases.append(_case(project, line))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    return cases


def _read_reference(path: Path) -> list[dict[str, Any]]:
    if not path.exists():
        notice(f"There is no {path}, so no gaps are given.")
        return []
    rows = decode(read_bytes(path, MEGABYTE)).splitlines() or [""]
    try:
        header, *lines = csv.reader(rows, delimiter=max(",;\t", key=rows[0].count))
    except csv.Error as error:
        raise InputError(f"{path}: {error}") from None
    keys = [key.strip().lower() for key in header]
    for key in ("instance", "best_known"):
        if key not in keys:
            raise InputError(f"{path}: the first line must name a column {key!r}")
    return [
        {"instance": "", **dict(zip(keys, map(str.strip, cells), strict=False)), "line": number}
        for number, cells in enumerate(lines, 2)
        if "".join(cells).strip()
    ]


def _name(line: dict[str, Any]) -> str:
    return "/".join(line[key] for key in ("instance", "rows", "metric") if line.get(key))


def _matches(line: dict[str, Any], pattern: str) -> bool:
    """ "S8" matches S8/2/horizontal, but not S8H."""
    name, pattern = _name(line).casefold(), pattern.casefold()
    return fnmatchcase(name, pattern) or fnmatchcase(name, f"{pattern}/*")


def _case(project: Project, line: dict[str, Any]) -> Case:
    if count := line.get("rows"):
        if not (project.rows and count.isdecimal()):
            raise InputError(f"'rows' needs a whole number and a row instance, not {count!r}")
        if int(count) != project.rows.count:
            project = with_rows(project, replace(project.rows, count=int(count)))
    project = replace(project, metric=line.get("metric", "").lower() or project.metric)
    best_known = parse_number(line["best_known"]) if line.get("best_known") else None
    return Case(_name(line), project, best_known)
