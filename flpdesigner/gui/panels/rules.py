"""The rules as a table of sentences: Paint | left of | Assembly."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.panel import Panel
from flpdesigner.gui.panels.sheet.frame import caption, row_buttons, strip, with_fault_bar
from flpdesigner.gui.panels.sheet.lighting import FloorLight
from flpdesigner.gui.panels.sheet.model import Cell, Place
from flpdesigner.gui.panels.sheet.record_view import RecordView
from flpdesigner.gui.panels.sheet.records import RecordModel
from flpdesigner.gui.panels.sheet.schema import CellError, Schema, Values
from flpdesigner.gui.panels.sheet.values import Column, find_choice, read_choice
from flpdesigner.gui.widgets.stacking import stack
from flpdesigner.io.tables.options import counted
from flpdesigner.model import InputError, Project, Rule
from flpdesigner.model.edits import other_parties
from flpdesigner.model.rules import KINDS, PHRASES, phrased

_KINDS = tuple(PHRASES)
_KIND_COLUMN, _OTHER_COLUMN = 1, 2


class RuleSchema(Schema[Rule]):
    noun = "rule"

    def columns(self, project: Project) -> tuple[Column, ...]:
        other = "Another department, an entrance, a wall or a zone"
        measure = "The gap for “apart from” and “near”; the length to share for “touching”"
        return (
            Column("a", "Keep", "department", required=True, choices=project.names),
            Column("kind", "Rule", "choice", ", ".join(_KINDS), required=True, choices=_KINDS),
            Column("other", "Other", tip=other, required=True),
            Column("measure", "Distance", "number", measure, project.unit or ""),
        )

    def records(self, project: Project) -> tuple[Rule, ...]:
        return project.rules

    def value(self, record: Rule, key: str) -> Any:
        return KINDS[record.kind].phrases[0] if key == "kind" else getattr(record, key)

    def build(self, project: Project, old: Rule | None, values: Values, typed: Values) -> Rule:
        a, phrase, measure = values["a"], values["kind"], values["measure"]
        kind = KINDS[PHRASES[phrase][0]]
        if not kind.measure and typed.get("measure") is not None:
            raise CellError("measure", f"“{phrase}” takes no distance")
        other = _read_other(project, phrase, values["other"], typed)
        if kind.other == "b" and other == a:
            key = "other" if "other" in typed else "a"
            raise CellError(key, "a rule needs two different departments")
        if kind.measure and measure is None:
            raise CellError("measure", f"the rule needs a {kind.measure}", missing=True)
        return phrased(phrase, a, other, measure if kind.measure else None)

    def store(
        self, project: Project, records: tuple[Rule, ...], changes: Sequence[object]
    ) -> Project:
        return replace(project, rules=records)


def _read_other(project: Project, phrase: str, text: str, typed: Values) -> str:
    choices, what = other_parties(project, phrase)
    try:
        return read_choice(text, choices, what)
    except InputError as error:
        if "other" in typed:
            raise CellError("other", str(error)) from None
        raise CellError("other", f"the rule now needs a {what}", missing=True) from None


class RuleModel(RecordModel[Rule]):
    def __init__(self, document: Document) -> None:
        super().__init__(document, RuleSchema())
        self.broken: set[Rule | None] = set()
        self._conflicting: dict[Rule, str] = {}

    def refresh(self) -> None:
        document = self.document
        report = document.report if document.project.rules else None
        conflict = document.conflict if document.project.rules else None
        self.broken = {v.rule for v in report.violations if v.rule} if report else set()
        self._conflicting = dict.fromkeys(conflict.rules, conflict.message) if conflict else {}
        super().refresh()

    def record_cell(self, record: Rule, column: Column) -> Cell:
        cell = super().record_cell(record, column)
        if record in self._conflicting:
            return cell._replace(ink="error", tip=self._conflicting[record])
        if record in self.broken:
            return cell._replace(ink="warning", tip=f"{record}: the layout does not keep this yet")
        return cell._replace(tip=str(record))

    def names_at(self, place: Place) -> tuple[str, ...]:
        rule = self.row(place.row).record
        return self.project.departments_in(rule) if rule else ()

    def all_choices(self, place: Place) -> Sequence[str]:
        if place.column != _OTHER_COLUMN:
            return super().all_choices(place)
        kind = find_choice(self.text(Place(place.row, _KIND_COLUMN)), _KINDS)
        return other_parties(self.project, kind)[0] if kind else self.project.names


class RulesPanel(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._rules = RuleModel(document)
        self.table = RecordView(self._rules, "Rules")
        self.summary = caption()
        top = strip(self.summary, *row_buttons(self.table))
        stack(self, top, with_fault_bar(self.table))
        self.setFocusProxy(self.table)
        FloorLight(self.table, self._rules.names_at)

    def refresh(self) -> None:
        self._rules.refresh()
        count, broken = len(self.document.project.rules), len(self._rules.broken)
        summary = counted(count, "rule") + (f", {broken:,} not kept yet" if broken else "")
        self.summary.setText(summary if count else "Such as: Dock, on wall, south")
