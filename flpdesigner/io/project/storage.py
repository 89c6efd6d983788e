"""Loading and saving projects."""

import os
import warnings
from pathlib import Path
from typing import NamedTuple

from flpdesigner.io.atomic import write_atomically
from flpdesigner.io.bundled import examples
from flpdesigner.io.file_errors import FileError
from flpdesigner.io.project.benchmark_text import is_benchmark_text, parse_benchmark
from flpdesigner.io.project.file import format_project, parse_project
from flpdesigner.io.project.json_text import require_few_values
from flpdesigner.io.text import MEGABYTE, decode, detect_encoding, read_bytes
from flpdesigner.model import InputError, Project
from flpdesigner.model.errors import did_you_mean

MAX_FILE_BYTES = 64 * MEGABYTE  # Room for the most flows and rules beside a scanned drawing.


class Loaded(NamedTuple):
    project: Project
    path: Path | None  # Where Save may write: None for an example and for benchmark text.
    notices: tuple[str, ...]  # What was assumed or left out.


def load(source: str | Path) -> Project:
    """Read a project file, benchmark text, or a bundled example by its name.

    Raises InputError. Whatever had to be assumed or left out is issued as a warning.
    """
    loaded = read_project(source)
    for notice in loaded.notices:
        warnings.warn(f"{source}: {notice}", stacklevel=2)
    return loaded.project


def save(project: Project, path: str | Path) -> None:
    """Write a project file. If that fails, InputError says why and an earlier file is whole."""
    text = format_project(project)
    data = text.encode("utf-8", "replace")
    # A file that could not be opened again must not replace one that can.
    require_few_values(text)
    if len(data) > MAX_FILE_BYTES:
        raise InputError(
            f"cannot write {path}: the project is larger than the limit of "
            f"{MAX_FILE_BYTES // MEGABYTE} MB; remove the underlay or some alternatives"
        )
    write_atomically(path, data)


def read_project(source: str | Path) -> Loaded:
    """Like `load`, for a caller that shows the notices itself."""
    path = _find(str(source))
    data = read_bytes(path, MAX_FILE_BYTES)
    notices: list[str] = []
    try:
        text = _text_of(data, notices)
        if is_benchmark_text(text):
            return Loaded(parse_benchmark(text, path.stem, notices.append), None, tuple(notices))
        if not (text.lstrip().startswith(("{", "[")) or path.suffix.lower() == ".json"):
            raise InputError(
                "this is neither a project file nor benchmark text; tables are read by Import"
            )
        own_file = path not in examples().values()
        return Loaded(parse_project(text), path if own_file else None, tuple(notices))
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _find(source: str) -> Path:
    bundled = examples()
    if source in bundled and not os.path.isfile(source):  # noqa: PTH113 (Path.is_file can raise)
        return bundled[source]
    if source.replace("-", "").isalnum() and not os.path.lexists(source):
        hint = did_you_mean(source, bundled) or f" (the examples are {', '.join(bundled)})"
        raise FileError(f"cannot read {source}: there is no such file or example{hint}")
    return Path(source)


def _text_of(data: bytes, notices: list[str]) -> str:
    encoding = detect_encoding(data)
    if encoding.guessed:
        notices.append(
            f"The file is not UTF-8 and was read as {encoding.name}. If names look wrong, save "
            "it as UTF-8."
        )
    text = decode(data, encoding.name)
    if not text.strip():
        raise InputError("the file is empty")
    return text
