"""The alternatives: use, keep, name, compare, or take as the baseline."""

from collections.abc import Callable

from PySide6.QtCore import QItemSelectionModel, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QListView, QToolBar, QWidget

from flpdesigner.gui.deciding.candidate_list import CandidateDelegate, CandidateModel
from flpdesigner.gui.deciding.compare import CompareDialog
from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.gui.widgets.refresher import Refresher
from flpdesigner.gui.widgets.stacking import stack
from flpdesigner.model.baseline import with_baseline
from flpdesigner.model.candidates import Candidate, is_shown, with_kept, with_shown, without


class AlternativesPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.model = CandidateModel(document, self)
        self.view = self._make_view()
        self.setFocusProxy(self.view)
        self._hint = plain_text.label(
            "Optimise finds several different layouts. They appear here, to keep and compare.",
            "muted",
            wrap=True,
        )
        self._hint.setObjectName("sheet")
        self._hint.setMargin(12)
        self._tools = QToolBar(iconSize=QSize(18, 18))
        self.use = self._add("Put on the Floor", "mdi6.check", self._use)
        self.keep = self._add("Keep", "mdi6.star-outline", self._keep)
        self.keep.setToolTip("Keep: the next search will not replace it")
        self.keep.setCheckable(True)
        self.rename = self._add("Name", "mdi6.pencil-outline", self._rename, "F2")
        self.baseline = self._add("Set as Baseline", "mdi6.flag-outline", self._set_baseline)
        self.compare = self._add("Compare Side by Side", "mdi6.scale-balance", self.open_comparison)
        self.remove = self._add("Remove", "mdi6.trash-can-outline", self._remove, "Del")
        stack(self, self._hint, self.view, self._tools, stretched=1)
        signals = document.changed, document.scenario_in_view_changed, theme.changed
        self._refresher = Refresher(self, self._refresh, *signals)

    def open_comparison(self) -> None:
        self._refresher.catch_up()
        CompareDialog(self._document, self._selected(), self).open()

    def _make_view(self) -> QListView:
        view = QListView(uniformItemSizes=True)
        view.setAccessibleName("Alternatives")
        view.setModel(self.model)
        view.setItemDelegate(CandidateDelegate(self.model, view))
        view.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        view.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        view.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        view.activated.connect(self._use)
        view.selectionModel().selectionChanged.connect(self._enable)
        return view

    def _add(self, text: str, icon: str, run: Callable[[], None], keys: str = "") -> QAction:
        action = QAction(theme.icon(icon), text, self)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(run)
        self.view.addAction(action)
        self._tools.addAction(action)
        return action

    def _selected(self) -> list[Candidate]:
        return [self.model.rows[index.row()] for index in self.view.selectedIndexes()]

    def _refresh(self) -> None:
        chosen = [(each.kind == "baseline", each.layout) for each in self._selected()]
        scrolled = self.view.verticalScrollBar().value()
        self.model.reload()
        for row, each in enumerate(self.model.rows):
            if (each.kind == "baseline", each.layout) in chosen:
                select = QItemSelectionModel.SelectionFlag.Select
                self.view.selectionModel().setCurrentIndex(self.model.index(row), select)
        self.view.doItemsLayout()
        self.view.verticalScrollBar().setValue(scrolled)
        self._hint.setVisible(not self.model.rows)
        if column := self.layout():
            column.activate()  # Or a busy window paints a gap where the hint was.
        self._enable()

    def _enable(self) -> None:
        chosen = self._selected()
        one = chosen[0] if len(chosen) == 1 else None
        self.use.setEnabled(bool(one and not is_shown(self._document.project, one)))
        for action in (self.keep, self.rename, self.baseline):
            action.setEnabled(bool(one and one.kind != "baseline"))
        self.keep.setChecked(bool(one and one.kept))
        self.compare.setEnabled(len(self.model.rows) > 1)
        self.remove.setEnabled(any(each.kind != "current" for each in chosen))

    def _use(self) -> None:
        for each in self._selected()[:1]:
            self._document.edit("Use Layout", with_shown(self._document.project, each.layout))

    def _keep(self) -> None:
        [chosen] = self._selected()
        project = with_kept(self._document.project, chosen, not chosen.kept)
        self._document.edit("Release Layout" if chosen.kept else "Keep Layout", project)

    def _rename(self) -> None:
        self.view.edit(self.view.selectedIndexes()[0])

    def _set_baseline(self) -> None:
        [chosen] = self._selected()
        self._document.edit("Set Baseline", with_baseline(self._document.project, chosen.layout))

    def _remove(self) -> None:
        self._document.edit("Remove Layout", without(self._document.project, self._selected()))
