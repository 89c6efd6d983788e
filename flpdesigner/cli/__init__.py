"""The command line. Each command has its module, which parses, calls and prints."""

import os
import sys
from collections.abc import Callable, Sequence
from typing import Annotated

from typer import Exit, Option, Typer

from flpdesigner import __version__
from flpdesigner.cli import (
    bench,
    check,
    doctor,
    export,
    import_tables,
    moves,
    prepare,
    scenarios,
    solve,
    window,
)
from flpdesigner.cli.console import Status, notice, report_failure, say
from flpdesigner.cli.streams import usable_streams
from flpdesigner.io.bundled import examples
from flpdesigner.io.export import NoValidLayout
from flpdesigner.model import InputError
from flpdesigner.model.errors import did_you_mean

COMMANDS: dict[str, Callable[..., None]] = {
    "open": window.open_window,
    "solve": solve.solve,
    "moves": moves.moves,
    "scenarios": scenarios.scenarios,
    "check": check.check,
    "export": export.export,
    "import": import_tables.import_tables,
    "bench": bench.bench,
    "prepare": prepare.prepare,
    "doctor": doctor.doctor,
}

app = Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog=f"Examples, which serve as FILE: {', '.join(examples())}",
)
for _name, _function in COMMANDS.items():
    app.command(_name)(_function)


def _say_version(wanted: bool) -> None:
    if wanted:
        say(f"flpdesigner {__version__}")
        raise Exit


@app.callback()
def _options(
    _version: Annotated[
        bool, Option("--version", callback=_say_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """A facility layout designer. Without a command, 'flpdesigner FILE' opens the window."""


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a command and exit with its status."""
    with usable_streams():
        _run(list(sys.argv[1:] if arguments is None else arguments))


def _run(arguments: list[str]) -> None:
    try:
        app(_with_command(arguments), "flpdesigner")
    except InputError as error:
        notice(f"flpdesigner: {error}")
        sys.exit(Status.NO_VALID_LAYOUT if isinstance(error, NoValidLayout) else Status.BAD_INPUT)
    except Exception as error:
        report_failure("flpdesigner", error)
        sys.exit(Status.INTERNAL_ERROR)


def _with_command(arguments: list[str]) -> list[str]:
    if not arguments:
        return ["open"]
    first = arguments[0]
    if first in COMMANDS or first.startswith("-"):
        return arguments
    if first in examples() or os.path.lexists(first):
        return ["open", *arguments]
    hint = did_you_mean(first, [*COMMANDS, *examples()])
    raise InputError(f"there is no command, file or example called {first!r}{hint}")
