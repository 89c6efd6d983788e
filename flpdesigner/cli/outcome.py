"""How a search's outcome is handed over."""

import tempfile
from pathlib import Path

from flpdesigner.cli.console import notice
from flpdesigner.io import save
from flpdesigner.io.file_errors import FileError
from flpdesigner.model import Layout, Project
from flpdesigner.solvers import Conflict
from flpdesigner.solvers.moves.today import STRAIGHTEN
from flpdesigner.solvers.remarks import remarks_on

_WAYS_OUT = {
    "strips": "Solving with --max-aspect 3 mends that.",
    "no_entrance": "Place one in the window, or import one with --entrance-list.",
    "docks": 'A rule of the kind "on_wall" keeps a department on an outer wall.',
    "scraps": "Solve with --square-up for that.",
}


def say_conflict(conflict: Conflict | None) -> None:
    if conflict:
        notice(conflict.message)
    if conflict and (remedy := conflict.remedy):
        flag = ", with --straighten" * remedy.text.startswith(STRAIGHTEN)
        notice(f"A way out: {remedy.text}{flag}")


def say_remarks(project: Project, layout: Layout | None) -> None:
    for remark in remarks_on(project, layout):
        notice(f"{remark.message} {_WAYS_OUT.get(remark.topic, '')}".strip())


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
