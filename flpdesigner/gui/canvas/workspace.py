"""The state of the canvas that is not in the document, and what lies where."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Literal, NamedTuple

from PySide6.QtCore import QObject, QPointF, Signal

from flpdesigner.gui.canvas.camera import Camera
from flpdesigner.gui.canvas.items import AisleItem, DoorItem, Item, ZoneItem, items_of
from flpdesigner.gui.canvas.placement_runner import PlacementRunner
from flpdesigner.gui.canvas.shapes import (
    HANDLES,
    Handle,
    can_reshape,
    handle_point,
)
from flpdesigner.gui.canvas.snapping import Snapper
from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets import theme
from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.styling import Styling
from flpdesigner.model import Circles, Layout, Project, Rect
from flpdesigner.model.geometry import Point, network_of, only

Tool = Literal[
    "select", "pan", "department", "region", "zone", "column", "aisle", "entrance", "door", "flow"
]
Option = Literal[
    "move_only", "snap", "grid", "flows", "all_flows", "moves", "legend", "underlay",
    "circles", "delaunay", "voronoi",
]  # fmt: skip

ROOM_FOR_HANDLES = 30  # Pixels. On a shorter side, handles would leave nothing to drag it by.


class Question(NamedTuple):
    """A word or number to type in place. `accept` raises InputError to have it typed again."""

    at: Point
    prompt: str
    text: str
    accept: Callable[[str], None]


class Workspace(QObject):
    """The tool, options, camera and selected item, shared by gestures, commands and painting."""

    changed = Signal()  # The tool, an option or the selected item.
    redrawn = Signal()  # Only the picture: the view or a gesture's feedback.
    grabbed = Signal()  # The planner starts to move rectangles.
    asked = Signal(Question)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.camera = Camera()
        self.runner = PlacementRunner(document, self)
        self.tool: Tool = "select"
        self.options: set[Option] = {"snap", "grid", "flows", "moves", "legend", "underlay"}
        self.item: Item | None = None  # The selected one. Departments are selected in the document.
        self.trial_checked = False  # A solver has found the trial valid.
        self._shown: Project | None = None
        self._styling = Styling(document.project, theme.palette())
        self._placed: tuple[Project, Layout | None, Layout] | None = None
        document.changed.connect(self._follow_project)
        self.runner.landed.connect(self.show_trial)
        document.selection_changed.connect(self._follow_selection)
        document.opened.connect(self._start_afresh)

    @property
    def trial(self) -> Project | None:
        return self.document.trial

    @property
    def project(self) -> Project:
        return self.trial or self.document.project

    @property
    def shown(self) -> Project:
        """The project with the layout on show, which is where items are looked for."""
        project, placed = self.project, self.placed or None
        if placed is project.layout:
            return project
        if not (self._shown and self._shown.layout is placed):
            self._shown = project.with_layout(placed)
        return self._shown

    @property
    def viewport(self) -> Viewport:
        return self.camera.viewport

    @property
    def styling(self) -> Styling:
        if (
            self._styling.project is not self.project
            or self._styling.palette is not theme.palette()
        ):
            self._styling = Styling(self.project, theme.palette())
        return self._styling

    @property
    def circles(self) -> Circles | None:
        """The circles, while they are shown in place of the rectangles."""
        return None if self.document.step == "rectangles" else self.document.circles

    @property
    def placed(self) -> Layout:
        """The rectangles on show. A fixed department has one even before there is a layout."""
        project = self.project
        shown = self.trial.layout if self.trial else self.document.shown_layout
        if not (self._placed and self._placed[0] is project and self._placed[1] is shown):
            placed = only(
                project.names, Layout({**project.pins, **(shown or {})}, network_of(shown))
            )
            # The very same layout where possible, whose routes are known already.
            self._placed = project, shown, shown if shown and shown == placed else placed
        return self._placed[2]

    @property
    def waiting(self) -> list[str]:
        """The departments that have no rectangle yet."""
        placed = self.placed
        if self.circles or len(placed) == len(self.project.names):
            return []
        return [name for name in self.project.names if name not in placed]

    @property
    def shapes(self) -> Mapping[str, Rect]:
        """The rectangles on show, or squares that stand for the circles."""
        if circles := self.circles:
            return {name: circle.as_square() for name, circle in circles.items()}
        return self.placed

    @property
    def centres(self) -> dict[str, Point]:
        """The middle of everything that a flow can end at."""
        return {
            **{n: rect.centre for n, rect in self.shapes.items()},
            **self.project.entrance_points,
        }

    @property
    def selected(self) -> dict[str, Rect]:
        shapes = self.shapes
        return {name: shapes[name] for name in self.document.selection if name in shapes}

    @property
    def aimed(self) -> dict[str, Rect]:
        """The selection where the last key has sent it, though it may not have landed yet."""
        aim, selected = self.runner.aim, self.selected
        return aim if isinstance(aim, dict) and aim.keys() == selected.keys() else selected

    @property
    def pinned(self) -> set[str]:
        return {*self.project.pins, *(self.document.pinned_circles if self.circles else ())}

    @property
    def selected_item(self) -> Item | None:
        """The selected item, unless the preview on show lacks it."""
        return self.item if self.item and self.item in self.item.all(self.shown) else None

    @property
    def floor(self) -> Rect:
        return style.floor_rect(self.project, None if self.waiting else self.placed)

    def use(self, tool: Tool) -> None:
        self.tool = tool
        self.changed.emit()

    def switch(self, option: Option, on: bool) -> None:
        self.options = self.options | {option} if on else self.options - {option}
        self.changed.emit()

    def select_item(self, item: Item | None) -> None:
        self.document.select(())
        self.document.select_flow(None)
        self.item = item
        self.changed.emit()

    def show_trial(self, project: Project | None = None, *, checked: bool = False) -> None:
        self.trial_checked = checked
        self.document.set_trial(project)

    def department_at(self, point: Point) -> str | None:
        """The department at a point; of several the smallest, which is otherwise out of reach."""
        if circles := self.circles:
            sizes = {
                n: c.radius for n, c in circles.items() if math.dist((c.x, c.y), point) <= c.radius
            }
        else:
            sizes = {name: r.area for name, r in self.placed.items() if r.holds(point)}
        return min(reversed(sizes), key=sizes.__getitem__, default=None)

    def thing_at(self, point: Point) -> str | Item | None:
        """What a click takes: a door or entrance, else what is selected, else the smallest."""
        name, project = self.department_at(point), self.shown
        if name and self.circles:
            return name
        items = [item for item in items_of(project) if item.is_at(project, point, self.viewport)]
        if self.circles:
            items = [item for item in items if not isinstance(item, AisleItem | DoorItem)]
        in_front = [item for item in items if item.is_in_front(project, point, self.viewport)]
        if name:  # Departments stand on a zone.
            items = [item for item in items if item in in_front or not isinstance(item, ZoneItem)]
        areas: dict[str | Item, float] = {item: item.rect(project).area for item in items}
        if name:
            areas[name] = self.placed[name].area
        selected, points = {self.item, *self.document.selection}, list[str | Item](in_front)
        return min(
            points or [t for t in areas if t in selected] or areas,
            key=areas.__getitem__,
            default=None,
        )

    def handles(self) -> dict[Handle, QPointF]:
        """The pixels of the handles on the selected item, or on one department that has them."""
        rect, selected = None, self.selected
        if item := self.selected_item:
            rect = None if item.is_point else item.rect(self.shown)
        elif len(selected) == 1 and not self.circles and can_reshape(self.project, *selected):
            (rect,) = selected.values()
        if rect is None or self.tool != "select":
            return {}
        box = self.viewport.box(rect)
        if max(box.width(), box.height()) < ROOM_FOR_HANDLES:
            return {}
        roomy = min(box.width(), box.height()) >= ROOM_FOR_HANDLES
        handles = (handle for handle in HANDLES if roomy or all(handle))
        return {handle: self.viewport.pixel(*handle_point(rect, handle)) for handle in handles}

    def snapper(self, neighbours: Iterable[Rect], without: Item | None = None) -> Snapper:
        project = self.shown
        items = [item for item in items_of(project) if item != without and not item.is_point]
        return Snapper(
            aisles=[item.aisle for item in items if isinstance(item, AisleItem)],
            solids=[self.floor, *(item.rect(project) for item in items)],
            neighbours=list(neighbours),
            clearance=project.clearance,
        )

    def _start_afresh(self) -> None:
        self.item = None
        self.use("select")

    def _follow_project(self, before: Project) -> None:
        self._shown = None
        if self.project.rows and self.tool in ("column", "aisle", "entrance", "door"):
            self.use("select")
        self.item = self.item and self.item.after(before, self.project)

    def _follow_selection(self) -> None:
        if self.document.selection:
            self.item = None


def describe(names: Collection[str]) -> str:
    """One department's name, or their number, for the name of an undo step."""
    return style.printable(*names) if len(names) == 1 else f"{len(names)} departments"
