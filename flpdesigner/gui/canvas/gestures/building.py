"""The tools for walls, doorways, corridors, lifts and stairs."""

from dataclasses import replace

from flpdesigner.gui.canvas import building_commands, shapes
from flpdesigner.gui.canvas.gestures.gesture import Cursor, Gesture, Pointer
from flpdesigner.gui.canvas.gestures.items import place_words
from flpdesigner.gui.canvas.painting.marks import Feedback
from flpdesigner.gui.canvas.snapping import Snapper
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.io.drawing import style
from flpdesigner.model import Rect, bounding_rect
from flpdesigner.model.building.parts import Doorway
from flpdesigner.model.geometry import Point
from flpdesigner.model.remodelling import corridors, doorways, walls
from flpdesigner.model.remodelling.spans import Span, pushed_into, span

STRAY_PIXELS = 14  # A drag that strays less than this sideways draws one wall, and not a room.
WALL_REACH = 14  # Pixels from a wall within which a click cuts it.
LEAST_PIXELS = 5  # Less than this is a slip of the hand.


class BuildingTool(Gesture):
    """Shows what a click or a drag would add, and adds it on release."""

    cursor = Cursor.CrossCursor
    miss = ""  # What to say when there is nothing to add.

    def add(self) -> None:
        raise NotImplementedError

    def click(self) -> None:
        self.hover()
        self.finish()

    def finish(self) -> None:
        if self.feedback.pieces or self.feedback.arrow:
            self.add()
        else:
            self.document.message.emit(self.miss)

    def corners(self, snapper: Snapper, pointer: Pointer) -> tuple[Point, Point]:
        """Where the drag began and where it is now, on one floor. Sets the snapping's guides."""
        start, _ = self.snapped_point(snapper, self.start._replace(modifiers=pointer.modifiers))
        end, snap = self.snapped_point(snapper, pointer)
        self.feedback, floor = Feedback(snap=snap), self.space.floor_at(start)
        return shapes.point_within(start, floor), shapes.point_within(end, floor)

    def show(self, pieces: list[Rect], caption: str = "") -> None:
        if pieces:
            caption = caption or place_words(bounding_rect(pieces), self.space.project)
            self.feedback = replace(self.feedback, pieces=tuple(pieces), caption=caption)


class DrawWall(BuildingTool):
    """Draws one wall along a drag, or the walls of a room from corner to corner."""

    miss = "Drag along the wall, or across a room. The outer walls are there already."

    def begin(self) -> None:
        self._snapper = wall_snapper(self.space)

    def move(self, pointer: Pointer) -> None:
        project, (a, b) = self.space.project, self.corners(self._snapper, pointer)
        spans = [Span(*sorted(ends)) for ends in zip(a, b, strict=True)]
        pixels = pointer.pixel - self.start.pixel
        axis = int(abs(pixels.y()) > abs(pixels.x()))
        if min(abs(pixels.x()), abs(pixels.y())) < STRAY_PIXELS or not spans[1 - axis].length:
            self._strokes = [(axis, spans[axis], a[1 - axis])]
            caption = style.format_length(spans[axis].length, project.unit)
        else:
            self._strokes = [(k, spans[k], line) for k in (0, 1) for line in spans[1 - k]]
            caption = f"Room, {style.format_size(spans[0].length, spans[1].length, project.unit)}"
        rects = (walls.wall_along(project, *stroke) for stroke in self._strokes)
        self.show([rect for rect in rects if rect], caption)

    def add(self) -> None:
        building_commands.add_walls(self.space, self._strokes)


class CutDoorway(BuildingTool):
    """Cuts a doorway of the usual width with a click, or of any width with a drag."""

    miss = "Click a wall. In the outer wall, place an entrance instead."

    def hover(self) -> None:
        self.move(self.start)

    def move(self, pointer: Pointer) -> None:
        space, project, start = self.space, self.space.project, self.start.point
        self.feedback = Feedback()
        wall = doorways.wall_near(project, start, WALL_REACH / space.viewport.scale)
        if wall is None or not space.shows(start):
            return
        snapper, axis = space.snapper(()), wall.axis
        if abs(pointer.point[axis] - start[axis]) * space.viewport.scale > WALL_REACH:
            wanted = Span(*sorted(point[axis] for point in self.corners(snapper, pointer)))
        else:
            width = doorways.usual_opening(project)
            rect = Rect.around(*start, width, width)
            snap = self.snapped_rect(replace(snapper, solids=()), rect, pointer)
            wanted = span(rect.moved(snap.dx, snap.dy), axis)
        self._doorway: Doorway | None = doorways.doorway_in(project, wall, wanted)
        if doorway := self._doorway:
            width_words = style.format_length(doorway.clear_width, project.unit)
            at = place_words(doorway.rect, project, sized=False)
            self.show([doorway.rect], f"{width_words} wide at {at}")

    def add(self) -> None:
        if self._doorway:
            building_commands.add_doorway(self.space, self._doorway)


class MarkCorridor(BuildingTool):
    """Marks a rectangle with a drag, or all the floor between walls with a click."""

    miss = "Drag from corner to corner over free floor, or click between walls."

    def hover(self) -> None:
        if self.space.shows(self.start.point):
            self.show(corridors.enclosed_at(self.space.project, self.start.point), "Corridor")

    def begin(self) -> None:
        self._snapper = self.space.snapper(())

    def move(self, pointer: Pointer) -> None:
        least = LEAST_PIXELS / self.space.viewport.scale
        if rect := shapes.spanned(*self.corners(self._snapper, pointer), least):
            self.show(corridors.corridor_within(self.space.project, rect))

    def add(self) -> None:
        building_commands.add_corridor(self.space, self.feedback.pieces)


class PlaceLift(BuildingTool):
    """A click places a shaft, and a drag draws one. A drag to another floor draws a link."""

    miss = "Click where the shaft stands, or drag from corner to corner."

    def hover(self) -> None:
        space, point = self.space, self.start.point
        if space.shows(point):
            rect = building_commands.shaft_at(space, point)
            snap = self.snapped_rect(space.snapper(()), rect, self.start)
            self.feedback = Feedback(snap=snap)
            self.show([pushed_into(rect.moved(snap.dx, snap.dy), space.floor_at(point))])

    def move(self, pointer: Pointer) -> None:
        space, snapper = self.space, self.space.snapper(())
        start, end = self.corners(snapper, pointer)
        if (other := space.floor_at(pointer.point)) != space.floor_at(start):
            end = shapes.point_within(self.snapped_point(snapper, pointer)[0], other)
            self.feedback = Feedback(arrow=(start, end), caption="A link, without a shaft")
        elif rect := shapes.spanned(start, end, LEAST_PIXELS / space.viewport.scale):
            self.show([rect])

    def add(self) -> None:
        if self.feedback.arrow:
            building_commands.add_link(self.space, *self.feedback.arrow)
        else:
            building_commands.add_lift(self.space, self.feedback.pieces[0])


def wall_snapper(space: Workspace) -> Snapper:
    """Snaps to the centre lines of walls, also on the floor below, and to all other edges."""
    project, snapper = space.project, space.snapper(space.placed.values())
    thickest = max((wall.across.length for wall in walls.walls_of(project).values()), default=0)
    thin = {r for r in snapper.solids if min(r.width, r.height) <= thickest + project.slack}
    floor = space.current_floor.rect
    near = [rect for rect in thin if floor.holds(rect.centre)]
    xs = [rect.centre[0] for rect in near if rect.width < rect.height]
    ys = [rect.centre[1] for rect in near if rect.width > rect.height]
    return replace(snapper, solids=[r for r in snapper.solids if r not in thin], middles=(xs, ys))
