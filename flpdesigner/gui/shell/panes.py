"""The floor in the middle, and the panels around it."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from flpdesigner.gui import panels
from flpdesigner.gui.canvas import FloorCanvas
from flpdesigner.gui.deciding.alternatives import AlternativesPanel
from flpdesigner.gui.deciding.costliest import CostliestFlows
from flpdesigner.gui.deciding.floor_use import FloorUse
from flpdesigner.gui.deciding.problems import ProblemsPanel
from flpdesigner.gui.deciding.summary import Summary
from flpdesigner.gui.deciding.will_it_hold import WillItHold
from flpdesigner.gui.document import Document
from flpdesigner.gui.preferences import Preferences
from flpdesigner.gui.shell.drawer import Drawer
from flpdesigner.gui.solving import Solving
from flpdesigner.gui.widgets import theme
from flpdesigner.gui.widgets.banner import Banner
from flpdesigner.gui.widgets.refresher import Refresher
from flpdesigner.gui.widgets.stacking import stack

_TALL_WINDOW = 900  # Pixels. In a lower window the drawer starts closed, for the floor's sake.


class Panes(QSplitter):
    def __init__(self, document: Document, solving: Solving, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, parent, handleWidth=1, childrenCollapsible=False)
        self._document, self._solving = document, solving
        self.banner = Banner()
        self.canvas = FloorCanvas(document, banner=self.banner)
        self.summary = Summary(document, solving)
        self.departments = panels.DepartmentsPanel(document)
        self.flows = panels.FlowsPanel(document)
        self.products = panels.ProductsPanel(document)
        self.site = panels.SitePanel(document)
        self.building = panels.BuildingPanel(document)
        self.rules = panels.RulesPanel(document)
        self.selection = panels.SelectionPanel(document)
        self.alternatives = AlternativesPanel(document)
        self.relations = panels.RelationsPanel(document)
        self.charts = stack(QWidget())  # Filled by `load_charts`.
        self.moves = stack(QWidget())  # Likewise.
        self.costliest = CostliestFlows(document)
        self.floor_use = FloorUse(document)
        self.holding = WillItHold(document, solving)
        self.problems = ProblemsPanel(document, solving)

        # From the outside in: Qt styles a widget again whenever one of its parents moves.
        self._columns = QSplitter(self, handleWidth=1, childrenCollapsible=False)
        self.tables, self._choosing, self.drawer = QTabWidget(self._columns), QTabWidget(), Drawer()
        self._columns.addWidget(self.canvas)
        self.results = stack(QWidget(self._columns), self.summary, self._choosing)
        self._columns.setStretchFactor(1, 1)
        self.addWidget(self.drawer)
        self.setStretchFactor(0, 1)
        self._tabs_of: dict[QWidget, QTabWidget] = {}
        for tabs, panel, title in (
            (self.tables, self.departments, "Departments"),
            (self.tables, self.flows, "Flows"),
            (self.tables, self.products, "Products"),
            (self.tables, self.site, "Site"),
            (self.tables, self.rules, "Rules"),
            (self.tables, self.building, "Building"),
            (self._choosing, self.alternatives, "Alternatives"),
            (self._choosing, self.selection, "Selection"),
            (self.drawer, self.relations, "Relative positions"),
            (self.drawer, self.charts, "Charts"),
            (self.drawer, self.costliest, "Costliest flows"),
            (self.drawer, self.floor_use, "Use of the floor"),
            (self.drawer, self.moves, "Worth moving"),
            (self.drawer, self.holding, "Will it hold"),
            (self.drawer, self.problems, "Problems"),
        ):
            tabs.addTab(panel, title)
            self._tabs_of[panel] = tabs

        self.summary.problems_wanted.connect(lambda: self.reveal(self.problems))
        self.flows.of_products.products_wanted.connect(self._show_products)
        self.holding.scenarios_wanted.connect(self.show_scenarios)
        self.canvas.grabbed.connect(solving.finish)
        solving.began.connect(lambda: self._choosing.setCurrentWidget(self.alternatives))
        document.selection_changed.connect(self._follow_selection)
        Refresher(self, self._count_problems, self.problems.changed)

    def load_charts(self) -> None:
        from flpdesigner.gui.deciding.plots import Charts  # pyqtgraph would delay the window.
        from flpdesigner.gui.deciding.worth_moving import WorthMoving

        for holder, panel in ((self.charts, Charts), (self.moves, WorthMoving)):
            if (column := holder.layout()) is not None and column.isEmpty():
                column.addWidget(panel(self._document, self._solving))

    def reveal(self, panel: QWidget, *, focus: bool = False) -> None:
        tabs = self._tabs_of[panel]
        tabs.setCurrentWidget(panel)
        if tabs is self.drawer:
            self.drawer.set_open(True)
        else:
            (self.tables if tabs is self.tables else self.results).show()
        if focus:
            panel.setFocus()

    def show_scenarios(self) -> None:
        self.products.show_scenarios()
        self.reveal(self.products, focus=True)

    def finish_editing(self) -> None:
        """Shortcuts and tool buttons take no focus, so a half-typed cell would be missed."""
        panels.finish_typing()
        self.canvas.finish_editing()

    def restore(self, preferences: Preferences, width: int, height: int) -> None:
        left, right = (
            max(350, self.tables.tabBar().sizeHint().width(), width // 5),
            max(230, width // 7),
        )
        self._columns.setSizes([left, width - left - right, right])
        self.setSizes([height, height * 3 // 10])
        for key, splitter in (("rows", self), ("columns", self._columns)):
            if isinstance(state := preferences.value(f"panels/{key}"), QByteArray):
                splitter.restoreState(state)
        shown = preferences.text(
            "panels/shown", "tables results" + " drawer" * (height > _TALL_WINDOW)
        )
        self.tables.setVisible("tables" in shown)
        self.results.setVisible("results" in shown)
        self.drawer.set_open("drawer" in shown)
        for key, tabs in (("table", self.tables), ("drawer", self.drawer)):
            if (number := preferences.text(f"panels/{key}")).isdecimal():
                tabs.setCurrentIndex(min(int(number), tabs.count() - 1))

    def remember(self, preferences: Preferences) -> None:
        shown = {
            "tables": not self.tables.isHidden(),
            "results": not self.results.isHidden(),
            "drawer": self.drawer.is_open,
        }
        preferences.setValue("panels/shown", " ".join(key for key in shown if shown[key]))
        preferences.setValue("panels/columns", self._columns.saveState())
        preferences.setValue("panels/table", str(self.tables.currentIndex()))
        preferences.setValue("panels/drawer", str(self.drawer.currentIndex()))
        if self.drawer.is_open:
            preferences.setValue("panels/rows", self.saveState())

    def _show_products(self) -> None:
        self.products.show_products()
        self.reveal(self.products)

    def _follow_selection(self) -> None:
        selected = self._document.selection
        self._choosing.setCurrentWidget(self.selection if selected else self.alternatives)

    def _count_problems(self) -> None:
        place, count = self.drawer.indexOf(self.problems), self.problems.count
        report = self._document.report
        self.drawer.setTabText(place, f"Problems ({count:,})" if count else "Problems")
        grave = self._solving.conflict or (report and not report.valid)
        self.drawer.setTabIcon(place, theme.icon("mdi6.alert", "warning") if grave else QIcon())
