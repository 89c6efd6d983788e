"""The state of the canvas that is not in the document, and what lies where."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Literal, NamedTuple

from PySide6.QtCore import QObject, QPointF, Signal

from flpdesigner.gui.canvas.camera import Camera
from flpdesigner.gui.canvas.placing import LivePlacement, Placement, Placer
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

Tool = Literal["select", "pan", "department", "region", "flow"]
Option = Literal[
    "move_only", "snap", "grid", "flows", "all_flows", "underlay", "circles", "delaunay", "voronoi"
]

ROOM_FOR_HANDLES = 30  # Pixels. On a shorter side, handles would leave nothing to drag it by.


class Question(NamedTuple):
    """A word or number to type in place. `accept` raises InputError to have it typed again."""

    at: Point
    prompt: str
    text: str
    accept: Callable[[str], None]


class Workspace(QObject):
    changed = Signal()  # The tool, an option or the selected region.
    redrawn = Signal()  # Only the picture: the view or a gesture's feedback.
    grabbed = Signal()  # The planner starts to move rectangles.
    asked = Signal(Question)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.camera = Camera()
        self.placer = Placer(document, self)
        self.tool: Tool = "select"
        self.options: set[Option] = {"snap", "grid", "flows", "underlay"}
        self.region: int | None = None  # The selected one, by its place in `occupied`.
        self._styling = Styling(document.project, theme.palette())
        self._placed: tuple[Project, Layout | None, Layout] | None = None
        document.changed.connect(self._follow_regions)
        document.selection_changed.connect(self._follow_selection)
        document.opened.connect(self._start_afresh)

    @property
    def project(self) -> Project:
        return self.document.project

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
        project, shown = self.project, self.document.shown_layout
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
    def selected(self) -> dict[str, Rect]:
        shapes = self.shapes
        return {name: shapes[name] for name in self.document.selection if name in shapes}

    @property
    def pinned(self) -> set[str]:
        return {*self.project.pins, *(self.document.pinned_circles if self.circles else ())}

    @property
    def floor(self) -> Rect:
        return style.floor_rect(self.project, None if self.waiting else self.placed)

    def use(self, tool: Tool) -> None:
        self.tool = tool
        self.changed.emit()

    def switch(self, option: Option, on: bool) -> None:
        self.options = self.options | {option} if on else self.options - {option}
        self.changed.emit()

    def select_region(self, index: int | None) -> None:
        self.document.select(())
        self.region = index
        self.changed.emit()

    def department_at(self, point: Point) -> str | None:
        """Of several, the smallest, which would otherwise be out of reach."""
        if circles := self.circles:
            sizes = {
                n: c.radius for n, c in circles.items() if math.dist((c.x, c.y), point) <= c.radius
            }
        else:
            sizes = {name: r.area for name, r in self.placed.items() if r.holds(point)}
        return min(reversed(sizes), key=sizes.__getitem__, default=None)

    def thing_at(self, point: Point) -> str | int | None:
        """A department's name or a region's index: a selected department, or else the smaller."""
        name, regions = self.department_at(point), enumerate(self.project.occupied)
        areas: dict[str | int, float] = {i: r.rect.area for i, r in regions if r.rect.holds(point)}
        if name and (self.circles or name in self.document.selection):
            return name
        if name:
            areas[name] = self.placed[name].area
        return min(areas, key=areas.__getitem__, default=None)

    def handles(self) -> dict[Handle, QPointF]:
        """The pixels of the handles on the selected region, or on one department that has them."""
        rect, selected = None, self.selected
        if self.region is not None:
            rect = self.project.occupied[self.region].rect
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

    def snapper(self, neighbours: Iterable[Rect], *, without_region: int | None = None) -> Snapper:
        regions = (r.rect for i, r in enumerate(self.project.occupied) if i != without_region)
        return Snapper([self.floor, *regions], neighbours, self.project.clearance)

    def start_placement(self, rects: Mapping[str, Rect]) -> Placement:
        """Take hold of departments. Those still waiting start at the given rectangles."""
        self.placer.abandon()
        self.grabbed.emit()
        placed = Layout({**rects, **self.placed}, self.placed.network)
        if "move_only" in self.options:
            return Placement(placed, rects)
        return LivePlacement(self.project, placed, rects)

    def place(self, text: str, wanted: Mapping[str, Rect], step: object = None) -> None:
        """A drag and a drop in one."""
        placement = self.start_placement(wanted)
        placement.move(wanted)
        self.placer.drop(text, placement, step)

    def _start_afresh(self) -> None:
        self.region = None
        self.use("select")

    def _follow_regions(self, before: Project) -> None:
        if len(before.occupied) != len(self.project.occupied):
            self.region = None

    def _follow_selection(self) -> None:
        if self.document.selection:
            self.region = None


def describe(names: Collection[str]) -> str:
    """For the name of an undo step."""
    return style.printable(*names) if len(names) == 1 else f"{len(names)} departments"
