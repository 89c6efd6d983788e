"""Compile in another process, so that the window and the uncompiled methods keep their pace."""

import atexit
import contextlib
import subprocess
import sys
import threading
from pathlib import Path

from flpdesigner.model import Project
from flpdesigner.solvers.compiled import groups

BLOCK_GROUPS = "shaping", "search"

_loaded: dict[str, threading.Event] = {}
_lock = threading.Lock()
kept_waiting: list[threading.Event] = []  # The cancel flags of runs that had to do without.


def kernels_cached(group: str) -> bool:
    done = groups.marker(group)
    return done is not None and done.exists()


def prepare_kernels(project: Project) -> bool:
    """Start loading what `auto` and dragging need. Returns whether it must be compiled first."""
    needed = ("rows",) if project.rows else BLOCK_GROUPS
    return must_compile(*needed)


def kernels_loaded(group: str) -> bool:
    """Whether the group can be called this instant. Starts loading it, and never waits."""
    return start_loading(group).is_set()


def must_compile(*names: str) -> bool:
    """Starts every one of the groups, and tells whether any is neither loaded nor cached."""
    waiting = [group for group in names if not start_loading(group).is_set()]
    return not all(map(kernels_cached, waiting))


def start_loading(group: str) -> threading.Event:
    with _lock:
        if group not in _loaded:
            _loaded[group] = threading.Event()
            threading.Thread(target=_load, args=(group,), name="kernels", daemon=True).start()
        return _loaded[group]


def _load(group: str) -> None:
    try:
        if groups.marker(group) and not kernels_cached(group):
            # If that fails, warm_up compiles in this process instead.
            with contextlib.suppress(OSError):
                _compile_in_child(group)
        groups.warm_up(group)
    finally:
        _loaded[group].set()


def _compile_in_child(group: str) -> None:
    with subprocess.Popen(
        [sys.executable, "-m", groups.__name__, group],
        cwd=Path(__file__).parents[3],  # So that the child imports this very package.
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        bufsize=0,
        start_new_session=True,  # Ctrl-C is for the parent to handle.
    ) as child:
        atexit.register(_let_finish, child)
        child.wait()


def _let_finish(child: subprocess.Popen[bytes]) -> None:
    """A short run ends before the compiling does; without this, so would every run after it.

    Otherwise, and after Ctrl-C or a kill, the child ends with its parent.
    """
    if child.stdin and kept_waiting and not kept_waiting[-1].is_set():
        with contextlib.suppress(OSError, ValueError):  # It may have finished already.
            child.stdin.write(b".")
