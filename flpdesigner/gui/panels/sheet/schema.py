"""How one kind of record appears as a row, and how typed text changes it."""

from abc import ABC, abstractmethod
from collections.abc import Container, Mapping, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from flpdesigner.gui.panels.sheet.values import Column
from flpdesigner.gui.widgets.notation import value_text
from flpdesigner.gui.widgets.plain_text import sentence
from flpdesigner.model import InputError, Project

R = TypeVar("R")
Values = Mapping[str, Any]


class Fault(NamedTuple):
    message: str
    missing: bool = False  # Nothing wrong was typed; the row is only unfinished.


class CellError(InputError):
    def __init__(self, key: str, message: str, *, missing: bool = False) -> None:
        super().__init__(message)
        self.key, self.missing = key, missing


class Row(NamedTuple, Generic[R]):
    """A record, or None for a new row that is unfinished, with the text it could not take."""

    record: R | None = None
    typed: Mapping[str, str] = {}
    faults: Mapping[str, Fault] = {}
    step: int = 0  # The place in the undo history at which the text was typed.


class Schema(ABC, Generic[R]):
    noun: str
    unique: str | None = None  # The key of a column in which no value may repeat.

    @abstractmethod
    def columns(self, project: Project) -> tuple[Column, ...]: ...

    @abstractmethod
    def records(self, project: Project) -> tuple[R, ...]: ...

    @abstractmethod
    def build(self, project: Project, old: R | None, values: Values, typed: Values) -> R:
        """A record from `values`, of which `typed` are new. Raises CellError."""

    @abstractmethod
    def store(
        self, project: Project, records: tuple[R, ...], changes: Sequence[tuple[R, R | None]]
    ) -> Project:
        """The project with these records. `changes` pairs old ones with what replaced them."""

    def value(self, record: R, key: str) -> Any:
        return getattr(record, key)

    def implied(self, project: Project, record: R, key: str) -> float | str | None:
        """A figure that follows from the others, shown faintly in an empty cell."""
        return None

    def spread(self, typed: Mapping[str, str]) -> Mapping[str, str]:
        """Text typed in one cell that stands for several."""
        return typed


class Reviser(Generic[R]):
    """Applies typed text to the rows of one project."""

    def __init__(self, schema: Schema[R], project: Project, columns: Sequence[Column]) -> None:
        self._schema, self._project = schema, project
        self._columns = {column.key: column for column in columns}

    def revise(self, old: R | None, typed: Mapping[str, str], taken: Container[Any]) -> Row[R]:
        """Take in as much of the text as makes sense; the rest stays in the row, with reasons."""
        typed = self._schema.spread(typed)
        if old is None and not any(typed.values()):
            return Row()
        usable, faults = dict(typed), dict[str, Fault]()
        while True:
            try:
                record = self._build(old, usable, taken)
            except CellError as error:
                faults.setdefault(error.key, Fault(sentence(error), error.missing))
                if usable.pop(error.key, None) is None:
                    return Row(old, typed, faults)
            else:
                return Row(record, {key: typed[key] for key in faults}, faults)

    def _build(self, old: R | None, texts: Mapping[str, str], taken: Container[Any]) -> R:
        schema = self._schema
        values = {key: None if old is None else schema.value(old, key) for key in self._columns}
        typed = {
            key: self._read(key, text, values[key])
            for key, text in texts.items()
            if text or old is not None
        }
        if (key := schema.unique) in typed and typed[key] != values[key] and typed[key] in taken:
            raise CellError(key, f"another {schema.noun} is called {typed[key]!r}")
        values |= typed
        for key, column in self._columns.items():
            if column.required and values[key] is None:
                need = f"the {schema.noun} needs something under “{column.title}”"
                raise CellError(key, need, missing=old is None)
        try:
            return schema.build(self._project, old, values, typed)
        except CellError:
            raise
        except InputError as error:
            raise CellError(next(reversed(typed or values)), str(error)) from None

    def _read(self, key: str, text: str, present: Any) -> Any:
        if present is not None and text == value_text(present):
            return present  # With the digits that the text leaves out.
        try:
            return self._columns[key].read(text)
        except InputError as error:
            raise CellError(key, str(error)) from None
