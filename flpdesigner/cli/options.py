"""The arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from flpdesigner.cli.console import notice
from flpdesigner.io import read_project
from flpdesigner.io.atomic import require_writable
from flpdesigner.io.bundled import SUFFIX
from flpdesigner.io.export import FORMATS
from flpdesigner.model import InputError, Project

File = Annotated[
    str, Argument(metavar="FILE", help="A project, benchmark text, or the name of an example.")
]
Time = Annotated[
    float | None, Option("--time", metavar="S", help="Seconds to search; 10 by default.")
]
Iterations = Annotated[
    int | None,
    Option(metavar="N", help="Stop after N iterations instead, for a result that repeats."),
]
Seed = Annotated[int, Option(metavar="N", help="Another seed gives another search.")]
Threads = Annotated[int | None, Option(metavar="N", help="Threads to use; all cores by default.")]
Json = Annotated[bool, Option("--json", help="Print one JSON object, for other programs.")]


def read_file(file: str) -> Project:
    loaded = read_project(file)
    for text in loaded.notices:
        notice(text)
    return loaded.project


def require_one_limit(time: float | None, iterations: int | None) -> None:
    if time is not None and iterations is not None:
        raise InputError("give either --time or --iterations, not both")


def require_project_path(output: Path) -> None:
    if output.suffix.lower() in FORMATS:
        raise InputError(
            f"OUT is a project, not {output.suffix}: name it {output.stem}{SUFFIX}, "
            "then use 'flpdesigner export'"
        )
    require_writable(output)
