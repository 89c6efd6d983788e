"""What the doctor tries. A trial returns a few words about its success, or raises."""

import os
import shutil
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from flpdesigner.io import load, save
from flpdesigner.io.bundled import SUFFIX
from flpdesigner.io.export import export
from flpdesigner.io.export.formats import FORMATS
from flpdesigner.model import Department, Facility, Flow, Project, Rows, check
from flpdesigner.solvers import Event, Improved, methods_for, solve
from flpdesigner.solvers.children import start_child
from flpdesigner.solvers.compiled.cache import cache_folder, cached_only
from flpdesigner.solvers.kernel_groups import GROUPS, loader_of

Trials = Iterator[tuple[str, Callable[[], str]]]

SECTIONS = [f"{__name__}:{name}" for name in ("basics", "exports", "solvers")]
EXAMPLE, AISLE_EXAMPLE = "hospital", "factory"
ITERATIONS = 5
AISLE_SECONDS = 20  # At most: the first valid layout ends the trial.
COMPILING_SECONDS = 1800  # For one group: thirty times what all take on a usual computer.
SIGN_OF_LIFE_SECONDS = 10

_DEPARTMENTS = tuple(
    Department(name, area=size, max_aspect=3) for size, name in enumerate("ABC", 1)
)
_FLOWS = Flow("A", "B", 3), Flow("B", "C", 2), Flow("A", "C", 1)


class TrialFailed(Exception):
    pass


def basics() -> Trials:
    yield "child process", _child_process
    yield "compiler and cache", _compile
    yield "window", _window  # Last, since Qt may end the process.


def exports() -> Trials:
    yield "save and open", _save_and_open
    for suffix in FORMATS:
        yield f"export {suffix}", partial(_export, suffix)


def solvers() -> Trials:
    for group in GROUPS:
        loader_of(group)  # So that they compile side by side.
    for group in GROUPS:
        yield f"kernels: {group}", partial(_kernels, group)
    blocks = Project(facility=Facility(4, 3), departments=_DEPARTMENTS, flows=_FLOWS)
    machines = tuple(Department(name, length=size) for size, name in enumerate("ABC", 1))
    row = Project(rows=Rows(1), departments=machines, flows=_FLOWS)
    for mode, project in (("blocks", blocks), ("rows", row)):
        for method in methods_for(project):
            yield f"{mode}: {method}", partial(_solve, project, method)
    factory = load(AISLE_EXAMPLE)
    for method in methods_for(factory):
        yield f"aisles: {method}", partial(_solve_until_valid, factory, method)


def _require(condition: object, complaint: str) -> None:
    if not condition:
        raise TrialFailed(complaint)


def _child_process() -> str:
    # Loading scipy is where a child would hang on Windows.
    status = start_child("importlib", "import_module", "scipy.linalg").wait()
    _require(status == 0, f"a child that loads scipy ended with status {status}")
    return ""


def _doubled(number: int) -> int:
    return 2 * number


def _compile() -> str:
    from llvmlite.binding import get_host_cpu_name

    from flpdesigner.solvers.compiled.kernel import kernel

    if folder := cache_folder(__name__):
        shutil.rmtree(folder, ignore_errors=True)  # What the last visit compiled.
    _require(kernel(_doubled)(21) == 42, "compiled code gave a wrong answer")
    _require(folder and any(folder.glob("*.code")), "compiled code cannot be written to the cache")
    with cached_only():
        _require(kernel(_doubled)(21) == 42, "cached code gave a wrong answer")
    return f"for {get_host_cpu_name()}"


def _window() -> str:
    from flpdesigner.gui.shell.display_check import has_display, start_application

    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = start_application(sys.argv[:1], failure_status=1)
    from flpdesigner.gui.app import paint_unseen

    paint_unseen(load(EXAMPLE))
    platform = application.platformName()
    return "drawn, but without a display" if platform == "offscreen" else f"drawn on {platform}"


def _save_and_open() -> str:
    project = load(EXAMPLE)
    with tempfile.TemporaryDirectory() as folder:
        save(project, path := Path(folder, f"Säge{SUFFIX}"))
        _require(load(path) == project, "the project came back changed")
    return ""


def _export(suffix: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        export(load(AISLE_EXAMPLE), path := Path(folder, f"plan{suffix}"))
        _require(size := path.stat().st_size, "the file is empty")
    return f"{size / 1000:.0f} kB"


def _kernels(group: str) -> str:
    loader = loader_of(group)
    for _ in range(COMPILING_SECONDS // SIGN_OF_LIFE_SECONDS):
        if loader.loaded.wait(SIGN_OF_LIFE_SECONDS):
            break
        print("Still compiling.", file=sys.stderr)
    _require(loader.loaded.is_set(), f"not compiled after {COMPILING_SECONDS // 60} minutes")
    if loader.error:
        raise loader.error
    _require(loader.cached, "they work, but cannot be kept for the next start")
    return ""


def _solve(project: Project, method: str) -> str:
    result = solve(project, method=method, iterations=ITERATIONS, threads=2)
    # A method whose solver fails keeps its first layout, and says so in a notice.
    _require(not result.notices, " ".join(result.notices))
    _require(result.layout and check(project, result.layout).valid, "no valid layout")
    _require(result.bound or not project.rows, "no bound")
    return f"{result.status}, cost {result.cost:.4g}"


def _solve_until_valid(project: Project, method: str) -> str:
    found = threading.Event()

    def stop_at_the_first(event: Event) -> None:
        if isinstance(event, Improved):
            found.set()

    result = solve(
        project, method=method, time_limit=AISLE_SECONDS, progress=stop_at_the_first, cancel=found
    )
    _require(result.layout and check(project, result.layout).valid, "no valid layout")
    return f"{result.status}, cost {result.cost:.4g}"
