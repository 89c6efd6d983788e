"""One section of trials in a process of its own, so that a crash or a hang is a finding too."""

import io
import pkgutil
import queue
import sys
import traceback
from collections.abc import Callable, Iterator
from typing import NamedTuple, Self

from flpdesigner.solvers.rows.external.process import Failure, SolverProcess
from flpdesigner.solvers.stopping import StopRule
from flpdesigner.solvers.waiting import POLL_SECONDS

NO_ANSWER = "no answer in time, and the rest of this section was not tried"
LAST_WORDS = 1500  # Characters of standard error.
FRAMES = 4


class Finding(NamedTuple):
    name: str
    passed: bool
    detail: str


class Began(NamedTuple):
    name: str


class Examination:
    def __init__(self, section: str) -> None:
        """`section` names a function that yields the trials."""
        self._section = section
        self._messages: queue.Queue[Began | Finding | Failure | str] = queue.Queue()
        self._process: SolverProcess | None = None

    def __enter__(self) -> Self:
        try:
            self._process = SolverProcess(f"{__name__}:examine", self._section, self._messages.put)
        except OSError as error:
            self._messages.put(Failure(f"no process could be started: {error}"))
        return self

    def __exit__(self, *_: object) -> None:
        if self._process:
            self._process.stop()

    def findings(self, new_patience: Callable[[], StopRule]) -> Iterator[Finding]:
        """The trials' results as they come. Each sign of life renews the patience."""
        name, said, patience = self._section.rpartition(":")[2], "", new_patience()
        while True:
            ended = self._process is None or self._process.ended.is_set()
            try:
                message = self._messages.get(timeout=POLL_SECONDS)
            except queue.Empty:
                if not ended and patience.interrupted():
                    yield Finding(name, False, NO_ANSWER)
                if ended or patience.interrupted():
                    return
                continue
            patience = new_patience()
            if isinstance(message, Began):
                name, said = message.name, ""
            elif isinstance(message, str):
                said += message
            elif isinstance(message, Failure):
                yield Finding(name, False, f"{message.reason}\n{said[-LAST_WORDS:]}")
            else:
                yield message


class _Forwarded(io.TextIOBase):
    def __init__(self, send: Callable[[object], None]) -> None:
        self._send = send

    def write(self, text: str) -> int:
        self._send(text)
        return len(text)


def examine(section: str, send: Callable[[object], None]) -> None:
    sys.stderr = _Forwarded(send)
    for name, trial in pkgutil.resolve_name(section)():
        send(Began(name))
        try:
            send(Finding(name, True, trial()))
        except Exception as error:
            where = "".join(traceback.format_tb(error.__traceback__, -FRAMES))
            send(Finding(name, False, f"{type(error).__name__}: {error}\n{where}"))
