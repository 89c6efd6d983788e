"""The state of the canvas that is not in the document, and what lies where."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Literal, NamedTuple, get_args

from PySide6.QtCore import QObject, Signal

from flpdesigner.gui.canvas.camera import Camera
from flpdesigner.gui.canvas.items import AisleItem, DoorItem, Item, ZoneItem, items_of
from flpdesigner.gui.canvas.placement_runner import PlacementRunner
from flpdesigner.gui.canvas.snapping import Snapper
from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets import theme
from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.styling import Styling
from flpdesigner.model import Circles, Layout, Project, Rect
from flpdesigner.model.building.parts import Floor
from flpdesigner.model.geometry import Point, network_of, only
from flpdesigner.model.remodelling.floors import beneath, floor_named
from flpdesigner.model.remodelling.spans import distance_to

BuildingTool = Literal["wall", "doorway", "corridor", "lift", "stairs"]
Tool = Literal[
    "select", "pan", "department", "region", "zone", "column", "aisle", "entrance", "door", "flow",
    "route", BuildingTool,
]  # fmt: skip
Option = Literal[
    "move_only", "snap", "grid", "flows", "all_flows", "moves", "legend", "underlay", "floor_below",
    "circles", "delaunay", "voronoi",
]  # fmt: skip

BUILDING_TOOLS: tuple[Tool, ...] = get_args(BuildingTool)


class Question(NamedTuple):
    """A word or number to type in place. `accept` raises InputError to have it typed again."""

    at: Point
    prompt: str
    text: str
    accept: Callable[[str], None]
    ticks: dict[str, bool] | None = None  # Boxes under the field, which writes their state here.


class Workspace(QObject):
    """The tool, options, camera and selected item, shared by gestures, commands and painting."""

    changed = Signal()  # The tool, an option or the selected item.
    redrawn = Signal()  # Only the picture: the view or a gesture's feedback.
    grabbed = Signal()  # The planner starts to edit the layout, so a running search ends.
    asked = Signal(Question)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.camera = Camera()
        self.runner = PlacementRunner(document, self)
        self.tool: Tool = "select"
        self.options: set[Option] = {"snap", "grid", "flows", "moves", "legend", "underlay"}
        self.options.add("floor_below")
        self._pointed = 0  # The floor that was last clicked.
        self.item: Item | None = None  # The selected one. Departments are selected in the document.
        self.trial_checked = False  # A solver has found the trial valid.
        self._shown: Project | None = None
        self._styling = Styling(document.project, theme.palette())
        self._placed: tuple[Project, Layout | None, Layout] | None = None
        document.changed.connect(self._follow_project)
        self.runner.landed.connect(self.show_trial)
        document.selection_changed.connect(self._follow_selection)
        document.floor_in_view_changed.connect(self._follow_floor)
        document.route_wanted.connect(lambda: self.use("route"))
        document.selected_products_changed.connect(self._follow_products)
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
        project = self.document.in_view(self.project)
        if self._styling.project is not project or self._styling.palette is not theme.palette():
            self._styling = Styling(project, theme.palette())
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
        """What is on show: the floor in view, or else the whole sheet."""
        if viewed := floor_named(self.project, self.document.floor_in_view):
            return viewed.rect
        sized = self.project.facility or self.waiting
        return style.floor_rect(self.project, None if sized else self.placed)

    @property
    def floors(self) -> list[Floor]:
        """The floors on show; none in a plain hall."""
        viewed = self.document.floor_in_view
        return [floor for floor in self.project.floors if viewed in (None, floor.name)]

    @property
    def floor_rects(self) -> list[Rect]:
        return [floor.rect for floor in self.floors] or [self.floor]

    @property
    def current_floor(self) -> Floor:
        """The one that commands act on: the floor in view, or else the one last clicked."""
        floors = self.floors or self.project.building.floors
        return floors[min(self._pointed, len(floors) - 1)]

    @property
    def beneath(self) -> list[Rect]:
        """What shows of the floors below."""
        floors = self.floors if "floor_below" in self.options else []
        return [rect for floor in floors for rect in beneath(self.project, floor)]

    def floor_of(self, point: Point) -> Floor:
        return self.project.building.floor_at(point)

    def floor_at(self, point: Point) -> Rect:
        """The nearest of the floors on show."""
        return min(self.floor_rects, key=lambda rect: distance_to(rect, point))

    def shows(self, point: Point) -> bool:
        viewed = self.document.floor_in_view
        return viewed is None or self.floor_of(point).name == viewed

    def on_show(self, rects: Mapping[str, Rect]) -> Mapping[str, Rect]:
        if self.document.floor_in_view is None:
            return rects
        return {name: rect for name, rect in rects.items() if self.shows(rect.centre)}

    def point_at(self, point: Point) -> None:
        """Make the floor at this point the current one."""
        self._pointed = self.project.building.floor_number(point)

    def reveal(self, rect: Rect) -> None:
        """Bring a rectangle into sight, on whichever floor it lies."""
        self.point_at(rect.centre)
        if not self.shows(rect.centre):
            self.document.view_floor(self.floor_of(rect.centre).name)
        self.camera.reveal(rect)

    def use(self, tool: Tool) -> None:
        self.tool = tool
        self.changed.emit()

    def switch(self, option: Option, on: bool) -> None:
        self.options = self.options | {option} if on else self.options - {option}
        self.changed.emit()

    def select_item(self, item: Item | None) -> None:
        self.document.select(())
        self.document.select_flow(None)
        self.document.select_products(())
        self.item = item
        self.changed.emit()

    def show_trial(self, project: Project | None = None, *, checked: bool = False) -> None:
        self.trial_checked = checked
        self.document.set_trial(project)

    def department_at(self, point: Point) -> str | None:
        """The department at a point; of several the smallest, which is otherwise out of reach."""
        if not self.shows(point):
            return None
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
        if (name and self.circles) or not self.shows(point):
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

    def snapper(self, neighbours: Iterable[Rect], without: Item | None = None) -> Snapper:
        project = self.shown
        items = [item for item in items_of(project) if item != without and not item.is_point]
        return Snapper(
            aisles=[item.aisle for item in items if isinstance(item, AisleItem)],
            solids=[*self.floor_rects, *self.beneath, *(item.rect(project) for item in items)],
            floors=[floor.rect for floor in project.floors],
            neighbours=list(neighbours),
            clearance=project.clearance,
        )

    def _start_afresh(self) -> None:
        self.item, self._pointed = None, 0
        self.use("select")

    def _follow_project(self, before: Project) -> None:
        self._shown = None
        in_blocks_only = "column", "aisle", "entrance", "door", *BUILDING_TOOLS
        lacks_floors = self.tool in ("lift", "stairs") and len(self.project.floors) < 2
        if lacks_floors or (self.project.rows and self.tool in in_blocks_only):
            self.use("select")
        self.item = self.item and self.item.after(before, self.project)

    def _follow_products(self) -> None:
        if self.tool == "route" and len(self.document.selected_products) != 1:
            self.use("select")

    def _follow_selection(self) -> None:
        if self.document.selection:
            self.item = None
        if (selected := self.selected) and not self.on_show(selected):
            self.reveal(next(iter(selected.values())))

    def _follow_floor(self) -> None:
        if (item := self.selected_item) and not self.shows(item.rect(self.shown).centre):
            self.item = None  # Or a key would change it unseen.
        self.camera.fit()
        self.changed.emit()


def describe(names: Collection[str]) -> str:
    """One department's name, or their number, for the name of an undo step."""
    return style.printable(*names) if len(names) == 1 else f"{len(names)} departments"
