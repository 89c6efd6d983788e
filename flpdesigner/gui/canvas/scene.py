"""One frame of the editor: which layers are painted, and in what order."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPixmap

from flpdesigner.gui.canvas.actions import COMMANDS
from flpdesigner.gui.canvas.chosen_flows import chosen_flows, selected_flow_words
from flpdesigner.gui.canvas.faults import Faults
from flpdesigner.gui.canvas.handles import handles_of
from flpdesigner.gui.canvas.painting import amounts, marks, rulers, text
from flpdesigner.gui.canvas.painting import circles as discs
from flpdesigner.gui.canvas.painting.context import PaintContext
from flpdesigner.gui.canvas.painting.plan import paint_labels, paint_layers
from flpdesigner.gui.canvas.painting.products import paint_product_captions
from flpdesigner.gui.canvas.painting.rule_marks import paint_rule_marks
from flpdesigner.gui.canvas.painting.underlay import paint_underlay
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.io.drawing.floor import body_rect
from flpdesigner.io.drawing.shapes import Box, Pen, Shape, all_shapes
from flpdesigner.model import Circle, Circles, Project, Rect, RelativePositions, bounding_rect
from flpdesigner.model.relations import locked_relations

OVER_UNDERLAY = 0.75  # The opacity of departments, so that the building shows through.
STALE_FADING = 0.7
HELD = 0.7  # The opacity of what is being dragged.
# Factors on a flow's opacity. In a drag, the selection's own must not bury the ghost.
OWN_FLOWS, OWN_FLOWS_IN_A_DRAG, BEHIND_SELECTION = 1.4, 0.8, 0.3
BANDS_BEHIND_SELECTION = 0.45


def paint_backdrop(context: PaintContext, space: Workspace) -> None:
    """Paint what lies under the departments and stays put in a drag, and the rulers."""
    context.painter.save()
    context.painter.setClipRect(context.visible)
    paint_layers(context, context.contents({}, space.floor).ground())
    for floor in space.floor_rects if "grid" in space.options else ():
        rulers.paint_grid(context, floor)
    marks.paint_beneath(context, space.beneath, space.floor_rects)
    if context.project.underlay and "underlay" in space.options:
        if space.document.floor_in_view:
            context.painter.setClipRect(context.viewport.box(space.floor) & context.visible)
        paint_underlay(context, context.project.underlay)
    context.painter.restore()
    rulers.paint_rulers(context, space.floor_rects)


def paint_site(context: PaintContext, space: Workspace) -> None:
    """Paint the building, over the departments. Rows without a hall have an extent, no walls."""
    wall = None if context.project.facility else Pen(context.palette.hatch)
    paint_labels(context, paint_layers(context, context.contents({}, space.floor).site(wall)))


def site_key(project: Project) -> tuple[object, ...]:
    """All that `paint_site` depends on. The smallest area decides which rooms are marked."""
    smallest = min((department.block_area for department in project.departments), default=0)
    return project.building, project.zones, project.unit, smallest


class Scene:
    """Paints one frame of the workspace over the cached backdrop."""

    def __init__(
        self,
        context: PaintContext,
        space: Workspace,
        shapes: Mapping[str, Rect],
        faults: Faults,
        feedback: marks.Feedback,
        site: QPixmap,
        gliding: bool,
    ) -> None:
        self._context, self._space, self._faults, self._feedback = context, space, faults, feedback
        self._document, self._options = space.document, space.options
        self._shapes, self._site, self._gliding = shapes, site, gliding
        self._contents = context.contents(shapes, space.floor)
        if space.circles:
            self._contents = replace(self._contents, styling=context.styling.without_aisles)
        self._chosen = chosen_flows(space, self._contents, routed=not gliding)
        self._tags: list[Shape] = []  # Words on the routes, which go over all else.
        self._stale = bool(faults.violations) and "move_only" not in space.options

    def paint(self, pointer: QPointF) -> None:
        context, space, feedback = self._context, self._space, self._feedback
        if chosen := feedback.held or space.selected:
            rulers.paint_extent(context, bounding_rect(chosen.values()))
        context.painter.save()
        context.painter.setClipRect(context.visible)
        if space.circles:
            self._paint_circles(self._circles_in_view(space.circles))
        else:
            self._paint_rectangles()
        paint_labels(context, self._tags)
        if (products := self._document.selected_products) and not space.circles:
            paint_product_captions(context, space.placed, products)
        if any(self._chosen) and not (feedback.held or self._document.step == "relations"):
            amounts.paint_amounts(context, self._contents, *self._chosen)
        if words := selected_flow_words(space):
            self._paint_footnote(words, context.palette.accent)
        elif self._document.highlight:
            self._paint_pair()
        elif hint := _hint(space):
            self._paint_footnote(hint, context.palette.muted)
        if not (feedback.held or feedback.band or space.trial):
            self._paint_handles()
        self._paint_notes()
        marks.paint_feedback(context, feedback, pointer)
        context.painter.restore()

    def _paint_rectangles(self) -> None:
        context, project, palette = self._context, self._context.project, self._context.palette
        floor, held, ghosts = self._space.floor, self._feedback.held, self._feedback.ghosts
        standing = {name: rect for name, rect in self._shapes.items() if name not in held}
        looks = self._space.pinned, STALE_FADING * self._stale
        opacity = OVER_UNDERLAY if project.underlay and "underlay" in self._options else 1
        layers = context.contents(standing, floor).departments(*looks) | self._contents.aisles()
        labels = paint_layers(context, layers, opacity)
        context.painter.drawPixmap(0, 0, self._site)
        labels += paint_layers(context, context.contents(held, floor).departments(*looks), HELD)
        rects = {**standing, **held}
        paint_layers(context, context.contents(rects, floor).service())
        marks.paint_overlaps(context, self._in_view(self._faults.overlaps))
        self._paint_flows()
        if "moves" in self._options:
            paint_layers(context, self._contents.moves())
        routed = not (self._gliding or held)
        doors = (self._contents if routed else context.contents(rects, floor)).doors(routed)
        labels += paint_layers(
            context, doors | self._contents.entrances() | self._contents.lifts(self._shows_traffic)
        )
        for rect in self._in_view(self._faults.items):
            marks.paint_item_outline(context, rect, palette.error)
        self._paint_overlays()
        marks.paint_ghosts(context, self._boxes(ghosts, ghosts), palette.accent)
        for names, colour, width in self._outlines():
            marks.paint_outlines(context, self._boxes(rects, names), colour, width)
        self._paint_signs(labels, rects)
        if len(selection := self._document.selection) == 1 and self._boxes(rects, selection):
            broken = {violation.rule for violation in self._faults.violations}
            paint_rule_marks(context, selection[0], rects, broken)
        astray = {v.departments[0] for v in self._faults.violations if v.kind == "moved"}
        marks.paint_ghosts(context, self._boxes(project.pins, astray), palette.error)

    def _boxes(self, rects: Mapping[str, Rect], names: Iterable[str]) -> list[QRectF]:
        project, viewport = self._context.project, self._context.viewport
        shown = self._in_view(rects[name] for name in names if name in rects)
        return [viewport.box(body_rect(project, rect)) for rect in shown]

    def _in_view(self, rects: Iterable[Rect]) -> list[Rect]:
        return [rect for rect in rects if self._space.shows(rect.centre)]

    def _circles_in_view(self, circles: Circles) -> Circles:
        return {name: c for name, c in circles.items() if self._space.shows((c.x, c.y))}

    def _paint_circles(self, circles: Circles) -> None:
        context = self._context
        context.painter.drawPixmap(0, 0, self._site)
        discs.paint_discs(context, circles)
        relations = self._document.step == "relations"
        if not relations:
            self._paint_flows()
        paint_labels(
            context, paint_layers(context, self._contents.entrances() | self._contents.lifts())
        )
        self._paint_diagrams(circles, always=relations)
        for names, colour, width in self._outlines():
            discs.paint_rings(
                context, {n: circles[n] for n in names if n in circles}, colour, width
            )
        squares = {name: discs.inner_square(circle) for name, circle in circles.items()}
        layers = context.contents(squares, self._space.floor).departments(self._space.pinned)
        self._paint_signs((s for s in all_shapes(layers) if not isinstance(s, Box)), squares)

    def _outlines(self) -> list[tuple[tuple[str, ...], str, float]]:
        """The departments to outline, with colour and width. Widest first, so that all show."""
        palette, document = self._context.palette, self._document
        return [
            (document.highlight, palette.highlight, 5),
            (tuple(self._faults.marked), palette.error, 3),
            (document.selection + self._feedback.lit, palette.accent, 2),
        ]

    def _paint_signs(self, labels: Iterable[Shape], rects: Mapping[str, Rect]) -> None:
        paint_labels(self._context, labels)
        for box in self._boxes(rects, self._faults.marked):
            marks.paint_warning(self._context, box)

    @property
    def _shows_traffic(self) -> bool:
        """Bands take longer to work out than all the rest, and in a glide nothing joins."""
        moving = self._gliding or self._feedback.held or self._space.trial
        return bool(self._options & {"flows", "all_flows"}) and not moving

    def _paint_flows(self) -> None:
        context, styling, contents = self._context, self._contents.lines, self._contents
        products = () if self._space.circles or self._gliding else self._document.selected_products
        if self._options & {"flows", "all_flows"}:
            lines = styling.all_lines if "all_flows" in self._options else styling.main_lines
            behind = self._document.selection or products or any(self._chosen)
            strength = BEHIND_SELECTION if behind else 1
            if self._shows_traffic:
                paint_layers(context, contents.traffic(max(strength, BANDS_BEHIND_SELECTION)))
            if self._faults.violations and not self._gliding:
                paint_layers(context, contents.flows_without_route())
            paint_layers(context, contents.flows(lines, strength=strength))
        strength = OWN_FLOWS_IN_A_DRAG if self._feedback.held else OWN_FLOWS
        paint_layers(context, contents.flows(self._chosen.lines, styling.palette.accent, strength))
        self._tags += paint_layers(
            context, contents.chosen_routes(self._chosen.routes, styling.palette.accent)
        )
        if products:
            self._tags += paint_layers(context, contents.product_ways(products))

    def _paint_overlays(self) -> None:
        """Paint circles and their diagrams over the rectangles, if they are asked for."""
        if self._context.project.rows or not self._options & {"circles", "delaunay", "voronoi"}:
            return
        circles: Circles = {name: _circle_of(rect) for name, rect in self._shapes.items()}
        if "circles" in self._options:
            circles = self._document.circles or circles
            shown = self._circles_in_view(circles)
            discs.paint_rings(self._context, shown, self._context.palette.muted, 1)
        self._paint_diagrams(circles, always=False)

    def _paint_diagrams(self, circles: Circles, *, always: bool) -> None:
        space = self._space
        for floor in space.floors or space.project.building.floors:
            own = {n: c for n, c in circles.items() if space.floor_of((c.x, c.y)) == floor}
            if own and (always or "voronoi" in self._options):
                discs.paint_voronoi(self._context, own, floor.rect)
            if own and (always or "delaunay" in self._options):
                discs.paint_delaunay(self._context, own)

    def _paint_pair(self) -> None:
        """An arrow between the two departments of an RPM cell, with their relation in words."""
        context, pair = self._context, self._document.highlight
        if len(set(pair)) != 2 or not all(name in self._shapes for name in pair):
            return
        if (conflict := self._document.conflict) and conflict.departments == pair:
            return  # Lit for that reason, and not as a cell.
        a, b = pair[0], pair[-1]
        start, end = (context.viewport.pixel(*self._shapes[name].centre) for name in (a, b))
        inset = (end - start) * 0.15  # Leaves the names readable.
        marks.paint_arrow(context, start + inset, end - inset, context.palette.highlight)
        if circles := self._space.circles:
            read = RelativePositions.from_circles((a, b), circles)
        else:
            read = RelativePositions.from_layout((a, b), self._shapes)
        rules = (rule for rule in context.project.rules if rule.names in ((a, b), (b, a)))
        locked = locked_relations(rules).get((a, b))
        words = f"{a} {(locked or read.relation(a, b)).words} {b}" + (" (locked)" if locked else "")
        self._paint_footnote(words, context.palette.warning)

    def _paint_footnote(self, words: str, colour: str) -> None:
        view = self._context.visible
        text.paint_caption(self._context, QPointF(view.center().x(), view.bottom()), words, colour)

    def _paint_handles(self) -> None:
        context, space = self._context, self._space
        if (item := space.selected_item) and self._in_view([item.rect(space.shown)]):
            marks.paint_item_outline(context, item.rect(space.shown), context.palette.accent)
        # Where a key has sent the selection, while the others are still making room.
        aim = space.runner.aim or {}
        aimed = [aim] if isinstance(aim, Rect) else aim.values()
        marks.paint_ghosts(context, map(context.viewport.box, aimed), context.palette.accent)
        marks.paint_handles(context, handles_of(space).values())

    def _paint_notes(self) -> None:
        context, palette, found = self._context, self._context.palette, self._faults.violations
        view, viewport = context.visible, context.viewport
        top = QPointF(view.center().x(), view.top())
        if found:
            more = f", and {len(found) - 1} more" if len(found) > 1 else ""
            verdict = "Out of date" if self._stale else "Not valid"
            text.paint_caption(context, top, f"{verdict}: {found[0].message}{more}", palette.error)
        if viewport.y_scale > 1.05 * viewport.scale:
            words = "Rows are drawn taller than to scale"
            text.paint_caption(context, view.bottomRight(), words, palette.muted)
        if not (self._document.shown_layout or self._space.circles or self._space.tool != "select"):
            hint = "Press Optimise, or drag departments onto the floor from below"
            if not context.project.departments:
                hint = (
                    "Add departments in the table, import them, or draw them with the tools above"
                )
            # A building that is being drawn stays in sight.
            at = (
                QPointF(view.center().x(), view.bottom())
                if context.project.occupied
                else view.center()
            )
            text.paint_caption(context, at, hint, palette.muted)


def _hint(space: Workspace) -> str:
    if space.tool != "select":
        return f"{COMMANDS[space.tool].tip}. Esc puts the tool away."
    return "Drag a circle to pin it there" if space.circles else ""


def _circle_of(rect: Rect) -> Circle:
    return Circle(*rect.centre, math.sqrt(rect.area / math.pi))
