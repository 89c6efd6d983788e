"""How a search's outcome is handed over."""

import tempfile
from pathlib import Path

from flpdesigner.cli.console import notice
from flpdesigner.io import save
from flpdesigner.io.file_errors import FileError
from flpdesigner.model import Project
from flpdesigner.solvers import Conflict
from flpdesigner.solvers.moves.today import STRAIGHTEN


def say_conflict(conflict: Conflict | None) -> None:
    if conflict:
        notice(conflict.message)
    if conflict and (remedy := conflict.remedy):
        flag = ", with --straighten" * remedy.text.startswith(STRAIGHTEN)
        notice(f"A way out: {remedy.text}{flag}")


def save_or_rescue(project: Project, output: Path) -> None:
    """The disk may have filled up during a long search, whose result is worth a second try."""
    try:
        save(project, output)
    except FileError as error:
        try:
            rescue = Path(tempfile.mkdtemp(prefix="flpdesigner-")) / output.name
            save(project, rescue)
        except OSError:
            raise error from None
        raise FileError(f"{error}. The result was saved to {rescue} instead.") from None
