"""What lies on the floor besides departments. Gestures and commands treat all kinds alike."""

from collections.abc import Iterator

from flpdesigner.gui.canvas.items.aisles import AisleItem
from flpdesigner.gui.canvas.items.item import Item
from flpdesigner.gui.canvas.items.lifts import LiftItem, ShaftItem, StopItem
from flpdesigner.gui.canvas.items.openings import DoorItem, EntranceItem
from flpdesigner.gui.canvas.items.regions import RegionItem
from flpdesigner.gui.canvas.items.walls import DoorwayItem, WallItem
from flpdesigner.gui.canvas.items.zones import ZoneItem
from flpdesigner.model import Project

# In the order in which the keyboard steps through them.
KINDS: tuple[type[Item], ...] = (
    RegionItem,
    WallItem,
    DoorwayItem,
    ShaftItem,
    StopItem,
    ZoneItem,
    AisleItem,
    EntranceItem,
    DoorItem,
)

__all__ = [
    "AisleItem",
    "DoorItem",
    "DoorwayItem",
    "EntranceItem",
    "Item",
    "LiftItem",
    "RegionItem",
    "ShaftItem",
    "StopItem",
    "WallItem",
    "ZoneItem",
    "items_of",
]


def items_of(project: Project) -> Iterator[Item]:
    return (item for kind in KINDS for item in kind.all(project))
