"""The relative position matrix as a table. To change an entry is to lock it."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.sheet.model import Cell, Place
from flpdesigner.gui.panels.sheet.pairs import Pair, PairModel
from flpdesigner.gui.panels.sheet.values import find_choice, is_blank
from flpdesigner.model import InputError, Project, Relation, RelativePositions
from flpdesigner.model.edits import lock_relations, unlock_relations
from flpdesigner.model.relations import locked_relations

ARROWS = {
    Relation.LEFT_OF: "←",
    Relation.RIGHT_OF: "→",
    Relation.ABOVE: "↑",
    Relation.BELOW: "↓",
}
_SPELLINGS = {
    spelling: relation
    for relation, arrow in ARROWS.items()
    for spelling in (
        relation.words,
        relation.words.split()[0],
        relation.words[0],
        str(relation.value),
        arrow,
    )
}
_LOCK = "mdi6.lock"


class RelationMatrix(PairModel):
    """A cell says where its row's department lies from its column's."""

    noun = "relation"
    corner = "Row is … column"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._names: tuple[str, ...] = ()
        self.show_codes = False
        self.locks: Mapping[Pair, Relation] = {}
        self.relations: RelativePositions | None = None
        self._conflicting: Mapping[Pair, Relation] = {}

    @property
    def names(self) -> tuple[str, ...]:
        """Those on the floor in view, and those on no floor yet."""
        return self._names

    def refresh(self) -> None:
        viewed, floors = self.document.floor_in_view, self.document.department_floors
        names = self.document.project.names
        self._names = tuple(n for n in names if not viewed or floors.get(n, viewed) == viewed)
        super().refresh()

    def load(self) -> None:
        self.relations = self.document.relations
        self.locks = locked_relations(self.project.rules)
        conflict = self.document.conflict if self.locks else None
        self._conflicting = locked_relations(conflict.rules if conflict else ())

    def relation(self, pair: Pair) -> Relation | None:
        if self.relations is None or pair[0] == pair[1]:
            return self.locks.get(pair)
        index = self.project.index
        return Relation(self.relations.codes[index[pair[0]], index[pair[1]]])

    def describe(self, pair: Pair) -> str:
        relation, (a, b) = self.relation(pair), pair
        if relation is None:
            return f"{a} and {b} have no relation yet"
        return f"{a} {'is kept' if pair in self.locks else 'is'} {relation.words} {b}"

    def pair_cell(self, pair: Pair) -> Cell:
        if (relation := self.relation(pair)) is None:
            return Cell()
        tip = f"{self.describe(pair)} (code {relation.value})"
        cell = Cell(f"{ARROWS[relation]} {self.pair_text(pair)}", tip=tip)
        if pair in self._conflicting:
            return cell._replace(ink="error", fill="error_soft", icon=_LOCK)
        return cell._replace(ink="accent", icon=_LOCK) if pair in self.locks else cell

    def pair_text(self, pair: Pair) -> str:
        if (relation := self.relation(pair)) is None:
            return ""
        return str(relation.value) if self.show_codes else relation.words

    def widest_cell(self) -> Cell:
        return Cell("→ 22" if self.show_codes else "→ right of", icon=_LOCK)

    def choices(self, place: Place) -> Sequence[str]:
        return [str(relation.value) if self.show_codes else relation.words for relation in Relation]

    def next_entry(self, place: Place, home: int) -> Place:
        """The cursor stays, so that the pair stays lit while its new relation is judged."""
        return place

    def read(self, pair: Pair, text: str) -> Relation | None:
        if is_blank(text) or text == "0":
            return None
        if (spelling := find_choice(text, list(_SPELLINGS))) is None:
            raise InputError(f"write left of, right of, above or below, not {text!r}")
        return _SPELLINGS[spelling]

    def store(self, values: Mapping[Pair, Relation | None]) -> Project:
        """Of a pair's two mirrored cells, the first that holds a relation counts."""
        locks: dict[Pair, Relation] = {}
        for (a, b), relation in values.items():
            if relation and (b, a) not in locks:
                locks[a, b] = relation
        # A lock that is already there keeps its place among the rules.
        new = [r.as_rule(*pair) for pair, r in locks.items() if self.locks.get(pair) != r]
        freed = [(a, b) for a, b in values if (a, b) not in locks and (b, a) not in locks]
        return lock_relations(unlock_relations(self.project, freed), new)

    def lock(self, places: Iterable[Place]) -> None:
        """Lock entries as they stand."""
        pairs = map(self.pair, places)
        self._set({pair: r for pair in pairs if (r := self.relation(pair))}, "Lock")

    def unlock(self, places: Iterable[Place]) -> None:
        self._set(dict.fromkeys(map(self.pair, places)), "Unlock")

    def change(self, places: Iterable[Place], relation: Relation) -> None:
        self._set({(a, b): relation for a, b in map(self.pair, places) if a != b}, "Change")

    def all_places(self) -> list[Place]:
        return [Place(*pair) for pair in combinations(range(len(self.names)), 2)]

    def places_on_one_floor(self) -> list[Place]:
        """A lock between floors would compare places on the sheet, which mean nothing."""
        floors = list(map(self.document.department_floors.get, self.names))
        return [place for place in self.all_places() if floors[place.row] == floors[place.column]]

    def _set(self, values: Mapping[Pair, Relation | None], verb: str) -> None:
        self.document.edit(f"{verb} relation{'s' * (len(values) > 1)}", self.store(values))
