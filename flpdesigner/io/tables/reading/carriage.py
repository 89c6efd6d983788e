"""How the flows of a table travel: by which vehicle, and whether straight or along the aisles."""

from collections.abc import Iterable
from typing import NamedTuple

from flpdesigner.io.tables.cells import folded, tidy
from flpdesigner.io.tables.options import some
from flpdesigner.io.tables.reader import Reader
from flpdesigner.model.errors import did_you_mean


class Carriage(NamedTuple):
    """The last fields of a `Flow`."""

    unit_cost: float = 1
    direct: bool = False
    vehicle: str | None = None


class Fleet:
    """The vehicles that flows may name. None is made up, since it needs a speed and a cost."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = list(names)
        self._known = {folded(tidy(name)): name for name in self.names}
        self._known |= {tidy(name): name for name in self.names}

    def find(self, reader: Reader, row: int) -> str | None:
        column = reader.column("vehicle")
        if not (label := reader.text(row, column)):
            if column is not None and self.names:
                cell = reader.sheet.cell_title(row, column)
                reader.remark("with no vehicle, a flow costs its distance and not money", cell)
            return None
        if not self.names:
            text = "add a list of vehicles with speeds and costs, or flows are read without them"
            reader.remark(text, repr(label), "vehicles")
            return None
        if name := self._known.get(label) or self._known.get(folded(label)):
            return name
        # Its flows would cost hundreds of times what those with a vehicle do.
        hint = did_you_mean(label, self.names) or f" ({some(map(repr, self.names))})"
        text = f"{label!r} is not among the vehicles{hint}; add it, or leave the column unread"
        raise reader.error(text, row, column, "vehicles", "column")
