"""Reading the import's files off the window's thread, one after the other."""

from collections import deque
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from flpdesigner.gui.widgets.worker import Worker
from flpdesigner.io.tables.sheets import parse_sheets
from flpdesigner.io.tables.sources import Source, among, find_tables, first_of_each_kind
from flpdesigner.io.tables.table import Table
from flpdesigner.model import InputError


class Found(NamedTuple):
    data: bytes
    tables: list[Table]
    offered: list[Source]


def outcome(work: Callable[[], Any]) -> Any:
    """The work's result, or the mistake that it found."""
    try:
        return work()
    except InputError as error:
        return error


def tables_in(data: bytes, name: str, encoding: str | None = None) -> list[Table]:
    if not (tables := find_tables(parse_sheets(data, name, encoding))):
        raise InputError(f"{name} holds no table")
    return tables


def find_sources(load: Callable[[], bytes], name: str, held: Sequence[Source]) -> Found:
    data = load()
    tables = tables_in(data, name)
    offered = [among(tables, kind, table) for kind, table in first_of_each_kind(tables, held)]
    for source in offered:
        _ = source.roles  # Guessed here, since that is slow for a large chart.
    return Found(data, tables, offered)


class ReadingQueue(QObject):
    started = Signal(str)  # With the file's name.
    finished = Signal(list)  # Once nothing is left, with the messages of what failed.

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._worker = Worker(self)
        self._waiting: deque[tuple[str, Callable[[], Callable[[], Any]], Callable[[Any], None]]]
        self._waiting = deque()
        self._faults: list[str] = []

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def add(
        self, name: str, prepare: Callable[[], Callable[[], Any]], then: Callable[[Any], None]
    ) -> None:
        """`prepare` gives the work when its turn comes, and so knows of what was read before."""
        self._waiting.append((name, prepare, then))
        if not self.busy:
            self._start_next()

    def forget(self) -> None:
        self._waiting.clear()
        self._worker.forget()

    def _start_next(self) -> None:
        name, prepare, then = self._waiting.popleft()
        self._worker.submit(partial(outcome, prepare()), partial(self._hand_over, then))
        self.started.emit(name)

    def _hand_over(self, then: Callable[[Any], None], result: Any) -> None:
        if isinstance(result, InputError):
            self._faults.append(str(result))
        else:
            then(result)
        if self._waiting:
            self._start_next()
        else:
            faults, self._faults = self._faults, []
            self.finished.emit(faults)
