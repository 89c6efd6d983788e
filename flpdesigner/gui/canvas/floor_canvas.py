"""The floor editor as the window sees it: a strip of tools over the floor, and its menus."""

from PySide6.QtCore import QPoint, QPointF, QSize, Qt, Signal
from PySide6.QtGui import QAction, QContextMenuEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QVBoxLayout, QWidget

from flpdesigner.gui.canvas import tray
from flpdesigner.gui.canvas.actions import Actions
from flpdesigner.gui.canvas.answer_field import AnswerField
from flpdesigner.gui.canvas.building_strip import FLOOR_EDITS, BuildingStrip
from flpdesigner.gui.canvas.surface import Surface
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets import theme

TOOLS = "select pan department region zone column aisle entrance door flow"
LAYERS = "grid flows all_flows moves legend underlay floor_below | circles delaunay voronoi"
WINDOW_MENUS = {
    "Edit": f"{TOOLS} route | select_all next previous add_next | rename delete",
    "View": f"zoom_in zoom_out fit | {LAYERS}",
    "Arrange": "move_only snap | pin unpin_all rotate swap wider taller place unplace"
    " | is_column is_outside door_in door_out | pairs",
    "Building": f"wall doorway corridor lift stairs | measure stops_on closed_to | {FLOOR_EDITS}"
    " | all_floors floor_up floor_down | send_up send_down keep_floor keep_room",
}
DEPARTMENT_MENU = (
    "pin rotate wider taller swap to_floor | keep_floor keep_room pairs"
    " | place unplace rename delete"
)
FLOOR_MENU = (
    "department region zone column aisle entrance door flow | wall doorway corridor lift stairs"
    " | copy_floor rename_floor elevation remove_floor | move_only snap"
    " | select_all place unpin_all | fit"
)


class FloorCanvas(QWidget):
    grabbed = Signal()  # The planner starts to move rectangles, so a running solve should stop.

    def __init__(
        self, document: Document, parent: QWidget | None = None, banner: QWidget | None = None
    ) -> None:
        """Build the canvas. A `banner` goes under the tools, so that they stay put."""
        super().__init__(parent)
        self.space = Workspace(document, self)
        self.surface = Surface(self.space, self)
        self.answer_field = AnswerField(self.space, self.surface)
        self.commands = Actions(self.space, self.surface)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self._tool_strip())
        self.building_strip = BuildingStrip(self.space, self.commands, self)
        self.building_strip.actionTriggered.connect(self._focus_floor)
        column.addWidget(self.building_strip)
        if banner:
            column.addWidget(banner)
        column.addWidget(self.surface, 1)
        self.setFocusProxy(self.surface)
        self.space.grabbed.connect(self.grabbed)
        document.route_wanted.connect(self._focus_floor)

    def menu_actions(self) -> dict[str, list[QAction]]:
        return {title: self.commands.listed(keys, self) for title, keys in WINDOW_MENUS.items()}

    def finish_editing(self) -> None:
        """Take what is half typed, cancel a gesture, and wait for the last drop to settle."""
        self.answer_field.leave()
        self.surface.cancel_gesture()
        self.space.runner.finish()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        space, surface = self.space, self.surface
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            item = space.selected_item
            chosen = [item.rect(space.shown)] if item else list(space.selected.values())
            middle = space.viewport.box(chosen[-1]).center() if chosen else None
            room = space.camera.room
            at = (middle if middle and room.contains(middle) else room.center()).toPoint()
        else:
            at = surface.mapFrom(self, event.pos())
            if surface.feedback() or not surface.rect().contains(at):
                return
            self._select_at(at)
        keys = space.item.menu if space.item else FLOOR_MENU
        keys = DEPARTMENT_MENU if space.document.selection else keys
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(
            [action for action in self.commands.listed(keys, menu) if action.isEnabled()]
        )
        menu.popup(surface.mapToGlobal(at))

    def _select_at(self, at: QPoint) -> None:
        """Select what was clicked, and put it last, where the menus look for their subject."""
        space, selection = self.space, self.space.document.selection
        point = space.viewport.point(QPointF(at))
        space.point_at(point)
        thing = tray.chip_at(space, QPointF(at)) or space.thing_at(point)
        if isinstance(thing, str):
            others = [other for other in selection if other != thing and thing in selection]
            space.document.select([*others, thing])
        else:
            space.select_item(thing)

    def _tool_strip(self) -> QToolBar:
        strip = QToolBar(self, iconSize=QSize(18, 18))
        strip.setAccessibleName("Floor tools")
        strip.addActions(self.commands.listed(f"{TOOLS} | move_only snap | pin rotate swap", strip))
        move_only = strip.widgetForAction(self.commands["move_only"])
        assert isinstance(move_only, QToolButton)
        move_only.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        strip.addWidget(gap)
        layers = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        layers.setIcon(theme.icon("mdi6.eye-outline"))
        layers.setText("Show")
        layers.setToolTip("Show or hide the grid, flows and overlays")
        layers.setMenu(QMenu(layers))
        layers.menu().addActions(self.commands.listed(LAYERS, strip))
        strip.addWidget(layers)
        strip.addActions(self.commands.listed("zoom_out zoom_in fit", strip))
        # Keys such as R and the arrows should work straight after a click on a tool.
        strip.actionTriggered.connect(self._focus_floor)
        return strip

    def _focus_floor(self) -> None:
        if not self.answer_field.isVisible():
            self.surface.setFocus()
