"""flpdesigner [FILE]"""

import sys
from typing import Annotated

from typer import Argument, Exit

from flpdesigner.cli.console import Status, notice
from flpdesigner.gui.shell.display_check import NoWindow, start_application


def open_window(file: Annotated[str | None, Argument(metavar="[FILE]")] = None) -> None:
    """Open the window, on a project, benchmark text or example."""
    try:
        start_application(sys.argv[:1], Status.BAD_INPUT)
    except NoWindow as error:
        notice(str(error))
        raise Exit(Status.BAD_INPUT) from None
    from flpdesigner.gui.app import run

    raise Exit(run(file))
