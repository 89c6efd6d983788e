"""Run a solver in a process of its own, which can be ended at any moment and may crash alone."""

import contextlib
import os
import pickle
import pkgutil
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import psutil

from flpdesigner.solvers.children import kill_with_descendants, start_child

MOST_BYTES = 1_400_000_000  # Leaves the rest of 2 GB to the parent.
MEMORY_CHECK_SECONDS = 0.2
ENDING_SECONDS = 2.0  # How long a killed process and its pipes are waited for.


class Failure(NamedTuple):
    """The solver's process has crashed or raised."""

    reason: str


class SolverProcess:
    """Calls `function(task, send)` in a new process; `receive` gets here whatever that sends."""

    def __init__(self, function: str, task: object, receive: Callable[[Any], None]) -> None:
        self.ended = threading.Event()
        self._stopping = False
        self._error: Exception | None = None
        self._receive: Callable[[Any], None] | None = receive
        self._receiving = threading.Lock()
        self._process = start_child(__name__, _serve.__name__, function, pipes=True)
        self._listener = threading.Thread(target=self._listen, args=(task,), daemon=True)
        self._listener.start()

    def stop(self) -> None:
        """End the process if it still runs, and raise whatever `receive` has raised."""
        self._stopping = True
        if self._process.poll() is None:
            kill_with_descendants(self._process.pid)
        # The pipes stay open if a descendant has escaped, as one may that was just being started.
        self._listener.join(ENDING_SECONDS)
        with self._receiving:
            self._receive = None
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(ENDING_SECONDS)
        if self._error:
            raise self._error

    def _listen(self, task: object) -> None:
        process = self._process
        assert process.stdin and process.stdout
        try:
            with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
                pickle.dump(task, process.stdin)
                process.stdin.flush()
                while (message := pickle.load(process.stdout)) is not None:
                    self._deliver(message)
                return
            if not self._stopping:
                status = process.wait()
                self._deliver(Failure(f"its process ended unexpectedly with status {status}"))
        except Exception as error:
            self._error = error
        finally:
            self.ended.set()
            # Here, since closing a pipe from another thread waits for this one's read or write.
            for pipe in (process.stdin, process.stdout):
                with contextlib.suppress(OSError):  # Its input may be left half written.
                    pipe.close()

    def _deliver(self, message: object) -> None:
        with self._receiving:
            if self._receive:
                self._receive(message)


def _serve(function: str) -> None:
    # Solvers print, so the messages get a copy of standard output, and printing goes nowhere.
    channel, lock = os.fdopen(os.dup(1), "wb"), threading.Lock()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    task = pickle.load(sys.stdin.buffer)

    def send(message: object) -> None:
        with lock:
            pickle.dump(message, channel)
            channel.flush()

    threading.Thread(target=_watch_memory, args=(send,), daemon=True).start()
    try:
        pkgutil.resolve_name(function)(task, send)
    except Exception as error:
        send(Failure(f"{type(error).__name__}: {error}"))
    send(None)


def _watch_memory(send: Callable[[object], None]) -> None:
    process, pause = psutil.Process(), threading.Event()
    while process.memory_info().rss < MOST_BYTES:
        pause.wait(MEMORY_CHECK_SECONDS)
    send(Failure(f"it needed more than {MOST_BYTES / 1e9:g} GB of memory"))
    send(None)
    kill_with_descendants(process.pid)
