"""The one way to start a process of our own: no console, no Ctrl-C, and it ends with its parent.

A child runs this module's `main`, so the caller's script is never imported again.
"""

import contextlib
import json
import os
import pkgutil
import subprocess
import sys
import threading
import time
from pathlib import Path

import psutil

WATCH_SECONDS = 0.2
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

_NO_PARENT = 0
_PACKAGE_PARENT = str(Path(__file__).parents[2])
_PROGRAM = (
    f"import json, sys; sys.path[:] = json.loads(sys.argv[1]); from {__name__} import main; main()"
)


def start_child(
    module: str, function: str, *arguments: str, pipes: bool = False, outlives: bool = False
) -> subprocess.Popen[bytes]:
    """Calls `module.function(*arguments)`. With `pipes`, its input and output are the caller's."""
    # So that the child imports this very package, and the same libraries.
    folders = [str(Path(folder).absolute()) for folder in sys.path]
    if _PACKAGE_PARENT not in folders:
        folders.insert(0, _PACKAGE_PARENT)
    # The child cannot ask for it: in a virtual environment on Windows, a launcher stands between.
    parent = _NO_PARENT if outlives else os.getpid()
    task = [json.dumps(folders), str(parent), module, function, *arguments]
    # All three streams are given, since a program without a console has none to pass on.
    stream = subprocess.PIPE if pipes else subprocess.DEVNULL
    flags = 0
    if sys.platform == "win32":
        # Ctrl-C goes to all that share a console. This gives the child a hidden one of its own.
        flags = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
    return subprocess.Popen(
        [_interpreter(), "-P", "-c", _PROGRAM, *task],
        env=os.environ | ONE_THREAD,
        stdin=stream,
        stdout=stream,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # Ctrl-C is for the parent to handle. Windows ignores this.
        creationflags=flags,
    )


def kill_with_descendants(pid: int) -> None:
    """End a process and all it started, since Pyomo runs some solvers as programs."""
    with contextlib.suppress(psutil.Error):
        process = psutil.Process(pid)
        for victim in (*process.children(recursive=True), process):
            with contextlib.suppress(psutil.Error):
                victim.kill()


def _interpreter() -> str:
    """The Python to start.

    pythonw has no console to hand down, so each program that it ran would open one.
    """
    running = Path(sys.executable)
    if running.name.lower() == "pythonw.exe" and running.with_name("python.exe").exists():
        return str(running.with_name("python.exe"))
    return sys.executable


def main() -> None:
    parent, module, function, *arguments = sys.argv[2:]
    if int(parent) != _NO_PARENT:
        threading.Thread(target=_end_with, args=(int(parent),), daemon=True).start()
    pkgutil.resolve_name(f"{module}:{function}")(*arguments)


def _end_with(pid: int) -> None:
    # Not by waiting for the end of standard input: on Windows, while one thread reads that,
    # another hangs in loading scipy's Fortran runtime.
    with contextlib.suppress(psutil.NoSuchProcess):
        parent = psutil.Process(pid)
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(WATCH_SECONDS)
    kill_with_descendants(os.getpid())
