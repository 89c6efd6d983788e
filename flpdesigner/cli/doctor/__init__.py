"""flpdesigner doctor"""

import os
import platform
import re
import sys
import textwrap
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from importlib import metadata
from pathlib import Path

import psutil
from typer import Exit

from flpdesigner import __version__
from flpdesigner.cli.console import Status, say
from flpdesigner.solvers.compiled.cache import cache_folder
from flpdesigner.solvers.cores import usable_cores
from flpdesigner.solvers.stopping import StopRule

SILENT_SECONDS = 180  # A trial that gives no sign of life for so long has hung.


def doctor() -> None:
    """Try every part on this computer, and print what a bug report needs."""
    from flpdesigner.cli.doctor.examination import Examination
    from flpdesigner.cli.doctor.trials import SECTIONS

    clock, failures = StopRule(), 0
    for line in _facts():
        _say(line)
    with ExitStack() as running:
        examinations = [running.enter_context(Examination(section)) for section in SECTIONS]
        for examination in examinations:
            say("")
            for name, passed, detail in examination.findings(lambda: StopRule(SILENT_SECONDS)):
                failures += not passed
                line = f"{'ok' if passed else 'FAILED':<7}{name:<22}{detail}".rstrip()
                _say(line.replace("\n", "\n       "))
    say("")
    if failures:
        say(f"Failed: {failures}. Please put all of this text into a bug report.")
        raise Exit(Status.INTERNAL_ERROR)
    say(f"Everything works ({clock.elapsed:.0f} s).")


def _say(text: str) -> None:
    """Without the user's name, since the text is meant to be passed on."""
    home = os.path.expanduser("~") + os.sep  # noqa: PTH111 (Path.home raises where there is none.)
    say(text.replace(home, f"~{os.sep}"))


def _facts() -> Iterator[str]:
    memory, folder = psutil.virtual_memory().total / 2**30, cache_folder(__name__)
    yield f"flpdesigner {__version__} in {Path(__file__).parents[2]}"
    yield f"Python {platform.python_version()} at {sys.executable}"
    yield f"{platform.platform()}, {usable_cores()} cores, {memory:.0f} GB"
    yield f"Compiled code: {folder.parent if folder else 'no folder can be written'}"
    with suppress(metadata.PackageNotFoundError):  # Run from a checkout that is not installed.
        needs = [need for need in metadata.requires("flpdesigner") or () if "extra" not in need]
        names = dict.fromkeys(re.split(r"[^\w.-]", need)[0] for need in needs)
        yield textwrap.fill(
            ", ".join(f"{name}={_version(name)}" for name in names), 92, break_on_hyphens=False
        )
    if settings := [f"{k}={v}" for k, v in os.environ.items() if k.startswith(("NUMBA_", "QT_"))]:
        yield ", ".join(settings)


def _version(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return "MISSING"
