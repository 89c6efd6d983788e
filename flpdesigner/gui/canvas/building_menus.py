"""Menus that list floors or vehicles: move to ..., stops on ..., closed to ..."""

from functools import partial

from PySide6.QtWidgets import QWidget

from flpdesigner.gui.canvas import building_commands, floor_commands
from flpdesigner.gui.canvas.items import DoorwayItem, LiftItem
from flpdesigner.gui.canvas.pair_menus import ListMenu
from flpdesigner.gui.canvas.workspace import Workspace


class ToFloorMenu(ListMenu):
    def available(self) -> bool:
        space = self.space
        return bool(space.project.floors and space.selected and not space.circles)

    def list_choices(self) -> None:
        space = self.space
        here = {space.floor_of(rect.centre) for rect in space.selected.values()}
        for floor in space.project.floors:
            if here != {floor}:
                self.offer(floor.name, partial(floor_commands.send, space, floor))


class StopsMenu(ListMenu):
    def available(self) -> bool:
        return isinstance(self.space.selected_item, LiftItem)

    def list_choices(self) -> None:
        space, item = self.space, self.space.selected_item
        served = item.floors(space.project) if isinstance(item, LiftItem) else []
        for floor in space.project.floors:
            toggle = partial(building_commands.toggle_stop, space, floor.name)
            self.offer(floor.name, toggle, ticked=floor in served)


class ClosedMenu(ListMenu):
    empty = "Add vehicles under Flows first"

    def available(self) -> bool:
        return isinstance(self.space.selected_item, LiftItem | DoorwayItem)

    def list_choices(self) -> None:
        space, item = self.space, self.space.selected_item
        barred = item.closed_to(space.project) if isinstance(item, LiftItem | DoorwayItem) else ()
        for vehicle in space.project.vehicles:
            toggle = partial(building_commands.toggle_closed, space, vehicle.name)
            self.offer(vehicle.name, toggle, ticked=vehicle.name in barred)


def building_menus(space: Workspace, parent: QWidget) -> dict[str, ListMenu]:
    return {
        "to_floor": ToFloorMenu("Move to Floor", "mdi6.swap-vertical", space, parent),
        "stops_on": StopsMenu("Stops On", "mdi6.layers-triple-outline", space, parent),
        "closed_to": ClosedMenu("Closed To", "mdi6.cancel", space, parent),
    }
