"""What stands in the way of a valid layout, and what the solvers and readers had to say."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from flpdesigner.gui.document import Document
from flpdesigner.gui.solving import Solving
from flpdesigner.gui.widgets import theme
from flpdesigner.gui.widgets.banner import Banner, Offer, remedy_offers
from flpdesigner.gui.widgets.refresher import Refresher
from flpdesigner.gui.widgets.stacking import stack
from flpdesigner.solvers.remarks import Remark

_MOST_VIOLATIONS = 200
_ICONS: dict[theme.Tone, str] = {
    "warning": "mdi6.alert-outline",
    "accent": "mdi6.information-outline",
    "good": "mdi6.check-circle-outline",
}


class Entry(NamedTuple):
    tone: theme.Tone
    text: str
    departments: tuple[str, ...] = ()


def mend_offers(solving: Solving, remark: Remark) -> list[Offer]:
    remedy = remark.remedy
    return [Offer(remedy.text, lambda: solving.optimise_with(remedy))] if remedy else []


class ProblemsPanel(QWidget):
    """The headline says what is wrong and offers the cure; the list gives the particulars."""

    changed = Signal()

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self._entries: list[Entry] = []
        self._file_notices: Sequence[str] = ()
        self.headline = Banner(closable=False)
        self.list = QListWidget()
        self.list.setAccessibleName("Problems")
        self.list.setWordWrap(True)
        self.list.setSpacing(2)
        self.list.itemSelectionChanged.connect(self._light_up)
        self.list.itemActivated.connect(self._select)
        self.setFocusProxy(self.list)
        stack(self, self.headline, self.list)
        document.opened.connect(self.show_file_notices)
        document.changed.connect(self.changed)
        solving.changed.connect(self.changed)
        Refresher(self, self._refresh, self.changed)

    @property
    def count(self) -> int:
        report = self._document.report
        violations = len(report.violations) if report else 0
        faults = sum(remark.is_fault for remark in self._solving.remarks)
        return bool(self._solving.conflict) + violations + faults + len(self._file_notices)

    def show_file_notices(self, notices: Sequence[str] = ()) -> None:
        self._file_notices = notices
        self.changed.emit()

    def _refresh(self) -> None:
        report = self._document.report
        if conflict := self._solving.conflict:
            self.headline.say(conflict.message, "error", remedy_offers(self._document, conflict))
        elif report and not report.valid and not self._solving.task:
            mend = Offer("Optimise from Here", lambda: self._solving.optimise(from_layout=True))
            self.headline.say(
                "The layout is out of date: it no longer fits the project.", "warning", [mend]
            )
        elif mendable := [each for each in self._solving.remarks if each.is_fault and each.remedy]:
            self.headline.say(
                mendable[0].message, "warning", mend_offers(self._solving, mendable[0])
            )
        else:
            self.headline.hide()
        self.list.clear()
        self._entries = list(self._particulars())
        for tone, text, _ in self._entries:
            QListWidgetItem(theme.icon(_ICONS[tone], tone), text, self.list)

    def _particulars(self) -> Iterator[Entry]:
        conflict, report = self._solving.conflict, self._document.report
        for rule in conflict.rules[:_MOST_VIOLATIONS] if conflict else ():
            names = self._document.project.departments_in(rule)
            yield Entry("warning", f"Rule in the conflict: {rule}", names)
        violations = report.violations if report else ()
        for violation in violations[:_MOST_VIOLATIONS]:
            yield Entry("warning", violation.message, violation.departments)
        if len(violations) > _MOST_VIOLATIONS:
            yield Entry("warning", f"… and {len(violations) - _MOST_VIOLATIONS:,} more")
        if not self.count:
            yield Entry("good", "No problems.")
        for remark in self._solving.remarks:
            tone: theme.Tone = "warning" if remark.is_fault else "accent"
            yield Entry(tone, remark.message, remark.departments)
        for notice in (*self._file_notices, *self._solving.notices):
            yield Entry("accent", notice)

    def _departments(self) -> list[str]:
        """Those of the selected entry; a layout may also place names that the project lacks."""
        chosen = (self._entries[index.row()] for index in self.list.selectedIndexes())
        known = self._document.project.index
        return [name for entry in chosen for name in entry.departments if name in known]

    def _light_up(self) -> None:
        self._document.set_highlight(self._departments())

    def _select(self) -> None:
        self._document.select(self._departments())
