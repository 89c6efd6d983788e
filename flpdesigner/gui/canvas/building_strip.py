"""The strip with a tab for each floor and the building's tools. A plain hall goes without."""

from PySide6.QtCore import QPoint, QSignalBlocker, QSize, Qt
from PySide6.QtWidgets import QMenu, QSizePolicy, QTabBar, QToolBar, QToolButton, QWidget

from flpdesigner.gui.canvas.actions import Actions
from flpdesigner.gui.canvas.workspace import BUILDING_TOOLS, Workspace
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.model.remodelling.walls import walls_of

FLOOR_EDITS = "add_floor copy_floor rename_floor elevation remove_floor"
LONGEST_TAB = 22  # Characters.


class BuildingStrip(QToolBar):
    def __init__(self, space: Workspace, commands: Actions, parent: QWidget) -> None:
        super().__init__(parent, iconSize=QSize(18, 18))
        self._space, self._commands, self._names = space, commands, list[str]()
        self.setAccessibleName("Building tools")
        self.addActions(
            commands.listed(f"{' '.join(BUILDING_TOOLS)} | keep_floor keep_room |", self)
        )
        floors = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        floors.setIcon(theme.icon("mdi6.layers-plus"))
        floors.setText("Floors")
        floors.setToolTip("Add, copy, rename or remove a floor")
        floors.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._edits = QMenu(floors)
        self._edits.addActions(commands.listed(FLOOR_EDITS, self))
        floors.setMenu(self._edits)
        self.addWidget(floors)
        self.tabs = QTabBar(expanding=False, drawBase=False)
        self.tabs.setAccessibleName("Floor in view")
        self.tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tabs.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.tabs.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(self.tabs)
        self.tabs.currentChanged.connect(self._view)
        self.tabs.tabBarDoubleClicked.connect(self._rename)
        self.tabs.customContextMenuRequested.connect(self._show_edits)
        for signal in (space.changed, space.document.changed):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        space, project = self._space, self._space.document.project
        has_building = not project.building.is_plain or bool(walls_of(project))
        self.setVisible(not project.rows and (has_building or space.tool in BUILDING_TOOLS))
        names, viewed = [floor.name for floor in project.floors], space.document.floor_in_view
        with QSignalBlocker(self.tabs):
            if names != self._names:
                self._names = names
                while self.tabs.count():
                    self.tabs.removeTab(0)
                for name in ["All", *names] if names else []:
                    short = name if len(name) <= LONGEST_TAB else f"{name[:LONGEST_TAB]}…"
                    self.tabs.addTab(plain_text.menu_text(short))
            self.tabs.setCurrentIndex(names.index(viewed) + 1 if viewed in names else 0)

    def _view(self, tab: int) -> None:
        self._space.document.view_floor(self._names[tab - 1] if tab > 0 else None)

    def _rename(self, tab: int) -> None:
        if tab > 0:
            self._commands["rename_floor"].trigger()

    def _show_edits(self, at: QPoint) -> None:
        if (tab := self.tabs.tabAt(at)) > 0:
            self._view(tab)
        self._edits.popup(self.tabs.mapToGlobal(at))
