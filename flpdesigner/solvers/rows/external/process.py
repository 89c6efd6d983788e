"""Run a solver in a process of its own, which can be ended at any moment and may crash alone.

The child is this module run as a program, so the caller's script is never imported again.
"""

import contextlib
import os
import pickle
import pkgutil
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import psutil

MOST_BYTES = 1_400_000_000  # Leaves the rest of 2 GB to the parent.
MEMORY_CHECK_SECONDS = 0.2
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Failure(NamedTuple):
    reason: str


class SolverProcess:
    """Calls `function(task, send)` in a new process; `receive` gets here whatever that sends."""

    def __init__(self, function: str, task: object, receive: Callable[[Any], None]) -> None:
        self.ended = threading.Event()
        self._stopping = False
        self._error: Exception | None = None
        self._process = subprocess.Popen(
            [sys.executable, "-m", __name__, function],
            cwd=Path(__file__).parents[4],  # So that the child imports this very package.
            env=os.environ | ONE_THREAD,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C is for the parent to handle.
        )
        self._listener = threading.Thread(target=self._listen, args=(task, receive), daemon=True)
        self._listener.start()

    def stop(self) -> None:
        """End the process if it still runs, and raise whatever `receive` has raised."""
        self._stopping = True
        if self._process.poll() is None:
            _kill_with_descendants(self._process.pid)
        self._listener.join()
        with contextlib.suppress(OSError):  # Its input may be left half written.
            self._process.__exit__(None, None, None)
        self._process.wait()
        if self._error:
            raise self._error

    def _listen(self, task: object, receive: Callable[[Any], None]) -> None:
        process = self._process
        assert process.stdin and process.stdout
        try:
            with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
                pickle.dump(task, process.stdin)
                process.stdin.flush()
                while (message := pickle.load(process.stdout)) is not None:
                    receive(message)
                return
            if not self._stopping:
                receive(Failure(f"its process ended unexpectedly with status {process.wait()}"))
        except Exception as error:
            self._error = error
        finally:
            self.ended.set()


def _kill_with_descendants(pid: int) -> None:
    """Pyomo runs some solvers as programs of their own."""
    with contextlib.suppress(psutil.Error):
        process = psutil.Process(pid)
        for victim in (*process.children(recursive=True), process):
            with contextlib.suppress(psutil.Error):
                victim.kill()


def _serve(function: str) -> None:
    # Solvers print, so the messages get a copy of standard output, and printing goes nowhere.
    channel, lock = os.fdopen(os.dup(1), "wb"), threading.Lock()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    task = pickle.load(sys.stdin.buffer)

    def send(message: object) -> None:
        with lock:
            pickle.dump(message, channel)
            channel.flush()

    threading.Thread(target=_die_with_parent, daemon=True).start()
    threading.Thread(target=_watch_memory, args=(send,), daemon=True).start()
    try:
        pkgutil.resolve_name(function)(task, send)
    except Exception as error:
        send(Failure(f"{type(error).__name__}: {error}"))
    send(None)


def _die_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)  # Returns once the parent's end of the pipe is closed.
    _kill_with_descendants(os.getpid())


def _watch_memory(send: Callable[[object], None]) -> None:
    process, pause = psutil.Process(), threading.Event()
    while process.memory_info().rss < MOST_BYTES:
        pause.wait(MEMORY_CHECK_SECONDS)
    send(Failure(f"it needed more than {MOST_BYTES / 1e9:g} GB of memory"))
    send(None)
    _kill_with_descendants(process.pid)


if __name__ == "__main__":
    # Imported by name, so that what the child pickles refers to this module and not to __main__.
    pkgutil.resolve_name(f"{__spec__.name}:_serve")(sys.argv[1])
