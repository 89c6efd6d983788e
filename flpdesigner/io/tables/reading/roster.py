"""The departments, entrances and vehicles that the labels in other tables stand for."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from flpdesigner.io.tables.cells import folded, tidy
from flpdesigner.io.tables.options import some
from flpdesigner.io.tables.reader import Reader
from flpdesigner.model.errors import did_you_mean
from flpdesigner.model.project import MAX_DEPARTMENTS

Group = tuple[str, ...]  # One department, or the copies that share a name in the list.


class Roster:
    """Looks up labels: as they are or, if only one matches, in another case or padding."""

    def __init__(
        self,
        groups: Mapping[str, Group],
        listed: list[str],
        entrances: list[str],
        vehicles: Iterable[str],
        *,
        accepts_new: bool,
    ) -> None:
        self.entrances, self._vehicles = entrances, list(vehicles)
        self._fleet = {fold(tidy(name)): name for fold in (folded, str) for name in self._vehicles}
        self.listed = listed  # The departments, in order.
        self._accepts_new = accepts_new
        self._groups: dict[str, Group] = {}
        self._by_case: dict[str, set[Group]] = defaultdict(set)
        self.added: list[str] = []  # Named in flows, but in no list.
        self.respelt: dict[str, Group] = {}
        self.shared: dict[str, Group] = {}
        for label, group in ({name: (name,) for name in entrances} | dict(groups)).items():
            self._learn(label, group)

    def _learn(self, label: str, group: Group) -> None:
        self._groups.setdefault(tidy(label), group)
        self._by_case[folded(tidy(label))].add(group)

    def knows(self, label: str) -> bool:
        return folded(label) in self._by_case

    def declare(self, labels: Iterable[str]) -> None:
        """Add the new labels of a chart's axis, which are distinct even as `Saw` and `SAW`."""
        if self._accepts_new:
            for label in [label for label in labels if not self.knows(label)]:
                self._add(label)

    def _add(self, label: str) -> Group:
        self.added.append(label)
        self._learn(label, (label,))
        return (label,)

    def find(
        self, label: str, reader: Reader, row: int | None, column: int | None, within: str = ""
    ) -> Group:
        """The places that a cell's label stands for. `within` opens the message if none does."""
        if row is not None:
            reader.label(row, column)
        group = self._groups.get(label) or self._unlisted(label, reader, row, column, within)
        if len(group) > 1:
            self.shared[label] = group
        return group

    def _unlisted(
        self, label: str, reader: Reader, row: int | None, column: int | None, within: str
    ) -> Group:
        if alike := self._by_case.get(folded(label)):
            if len(alike) == 1:
                return self.respelt.setdefault(label, *alike)
            names = " or ".join(sorted(repr(group[0]) for group in alike))
            raise reader.error(f"{label!r} could be {names}; write it as one of them", row, column)
        if not self._accepts_new:
            hint = did_you_mean(label, self._groups)
            gates = f" or the entrances ({some(map(repr, self.entrances))})" * bool(self.entrances)
            message = f"{within}{label!r} is not among the departments{gates}{hint}"
            raise reader.error(message, row, column, "add_missing", "entrance_list")
        if len(self.added) >= MAX_DEPARTMENTS:
            message = f"there are more departments than the limit of {MAX_DEPARTMENTS:,}"
            raise reader.error(message, row, column)
        return self._add(label)

    def vehicle(self, reader: Reader, row: int, *, quietly: bool = False) -> str | None:
        """The row's vehicle. None is made up, since it needs a speed and a cost."""
        column = reader.column("vehicle")
        if not (label := reader.label(row, column)):
            if column is not None and self._vehicles and not quietly:
                cell = reader.sheet.cell_title(row, column)
                reader.remark("with no vehicle, a flow costs its distance and not money", cell)
            return None
        if not self._vehicles:
            text = "add a list of vehicles with speeds and costs, or flows are read without them"
            reader.remark(text, repr(label), "vehicles")
            return None
        if name := self._fleet.get(label) or self._fleet.get(folded(label)):
            return name
        # Its flows would cost hundreds of times what those with a vehicle do.
        hint = did_you_mean(label, self._vehicles) or f" ({some(map(repr, self._vehicles))})"
        text = f"{label!r} is not among the vehicles{hint}; add it, or leave the column unread"
        raise reader.error(text, row, column, "vehicles", "column")
