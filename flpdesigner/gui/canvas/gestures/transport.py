"""The tools for aisles, entrances, doors and columns."""

from dataclasses import replace
from typing import Literal

from flpdesigner.gui.canvas import item_commands, shapes
from flpdesigner.gui.canvas.gestures.gesture import Cursor, Gesture, Pointer
from flpdesigner.gui.canvas.gestures.items import aisle_snapper, place_words, point_snapper
from flpdesigner.gui.canvas.items import AisleItem
from flpdesigner.gui.canvas.items.item import point_rect
from flpdesigner.gui.canvas.items.joining import aisle_at, joined_to_all
from flpdesigner.gui.canvas.items.openings import nearest_door
from flpdesigner.gui.canvas.painting.marks import Feedback
from flpdesigner.gui.canvas.snapping import Snap, Snapper
from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.aisles import nearest_boundary
from flpdesigner.model import Aisle, Rect
from flpdesigner.model.aisle_widths import usual_width
from flpdesigner.model.remodelling.spans import distance_to

# A drag that strays sideways by less than this share of the usual width follows a centre line.
STROKE_SHARE = 0.6
DOOR_REACH = 14  # Pixels outside a machine that still count as its edge.


class DrawAisle(Gesture):
    """Draws an aisle: along its centre line at the usual width, or from corner to corner."""

    cursor = Cursor.CrossCursor

    def click(self) -> None:
        self.document.message.emit("Drag along the aisle, or from one corner to the other.")

    def begin(self) -> None:
        self._width = usual_width(self.space.project)
        self._aisle: Aisle | None = None

    def move(self, pointer: Pointer) -> None:
        space, (ax, ay), (bx, by) = self.space, self.start.point, pointer.point
        along: Literal["x", "y"] = "x" if abs(bx - ax) >= abs(by - ay) else "y"
        floor = space.floor_at((ax, ay))
        stroke = aisle_at(Rect.around(ax, ay, self._width, self._width), along, floor)
        snapper = aisle_snapper(space, AisleItem(stroke), space.placed.values())
        centring = self.snapped_rect(snapper, stroke.rect, pointer)
        snapper = replace(snapper, middles=((), ()))
        (left, bottom), _ = self.snapped_point(
            snapper, self.start._replace(modifiers=pointer.modifiers)
        )
        (right, top), snap = self.snapped_point(snapper, pointer)
        if min(abs(bx - ax), abs(by - ay)) < STROKE_SHARE * self._width:
            across = aisle_at(stroke.rect.moved(centring.dx, centring.dy), along, floor).rect
            if along == "x":
                bottom, top, snap = across.y, across.top, snap._replace(guide_y=centring.guide_y)
            else:
                left, right, snap = across.x, across.right, snap._replace(guide_x=centring.guide_x)
        drawn = shapes.spanned((left, bottom), (right, top), 3 / space.viewport.scale)
        self.feedback, self._aisle = Feedback(snap=snap), None
        if rect := drawn and shapes.overlap(drawn, floor):
            self._aisle = aisle_at(shapes.tidy(rect), along, floor)
            whole = joined_to_all(
                self._aisle, space.project.aisles_of(space.placed), space.project.slack
            )
            size = style.format_size(whole.width, whole.height, space.project.unit)
            self.feedback = Feedback(band=whole.rect, snap=snap, caption=size)

    def finish(self) -> None:
        if self._aisle:
            item_commands.add_aisle(self.space, self._aisle)


class PlaceAtPointer(Gesture):
    """Adds something at the pointer on release, and shows beforehand where it would land."""

    cursor = Cursor.CrossCursor

    def aim(self, pointer: Pointer) -> tuple[Rect | None, Snap]:
        raise NotImplementedError

    def add(self, rect: Rect) -> None:
        raise NotImplementedError

    def hover(self) -> None:
        self.move(self.start)

    def click(self) -> None:
        self.move(self.start)
        self.finish()

    def move(self, pointer: Pointer) -> None:
        rect, snap = self.aim(pointer)
        caption = place_words(rect, self.space.project, sized=False) if rect else ""
        self.feedback = Feedback(outline=rect, snap=snap, caption=caption)

    def finish(self) -> None:
        if self.feedback.outline:
            self.add(self.feedback.outline)
        else:
            self.document.message.emit("Click the edge of a machine.")


class PlaceEntrance(PlaceAtPointer):
    def aim(self, pointer: Pointer) -> tuple[Rect, Snap]:
        point, snap = self.snapped_point(point_snapper(self.space), pointer)
        edge = nearest_boundary(self.space.project, self.space.floor, point)
        return point_rect(edge.point), snap

    def add(self, rect: Rect) -> None:
        item_commands.add_entrance(self.space, (rect.x, rect.y))


class PlaceColumn(PlaceAtPointer):
    def aim(self, pointer: Pointer) -> tuple[Rect, Snap]:
        centres = [rect.centre for rect in self.space.project.building.columns]
        middles = [x for x, _ in centres], [y for _, y in centres]
        snapper = Snapper(middles=middles, floors=self.space.floor_rects)
        point, snap = self.snapped_point(snapper, pointer)
        return item_commands.column_at(self.space, point), snap

    def add(self, rect: Rect) -> None:
        item_commands.add_column(self.space, rect)


class PlaceDoor(PlaceAtPointer):
    def aim(self, pointer: Pointer) -> tuple[Rect | None, Snap]:
        space = self.space
        gaps = {
            name: distance_to(rect, pointer.point)
            for name, rect in space.on_show(space.placed).items()
        }
        name = min(gaps, key=gaps.__getitem__, default=None)
        if name is None or space.circles or gaps[name] * space.viewport.scale > DOOR_REACH:
            return None, Snap()
        self._machine = name
        point, snap = self.snapped_point(point_snapper(space, name), pointer)
        return point_rect(
            nearest_door(space.placed[name], point).point_on(space.placed[name])
        ), snap

    def add(self, rect: Rect) -> None:
        item_commands.add_door(self.space, self._machine, (rect.x, rect.y))
