"""One frame of the editor: which layers are painted, and in what order."""

import math
from collections.abc import Mapping

from PySide6.QtCore import QPointF, QRectF

from flpdesigner.gui.canvas.faults import Faults
from flpdesigner.gui.canvas.painting import circles as discs
from flpdesigner.gui.canvas.painting import departments, flows, marks, rulers, site, text
from flpdesigner.gui.canvas.painting.easel import Easel
from flpdesigner.gui.canvas.painting.underlay import paint_underlay
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.model import Circle, Circles, Rect, RelativePositions, bounding_rect
from flpdesigner.model.relations import locked_relations

OVER_UNDERLAY = 0.75  # The opacity of departments, so that the building shows through.
HELD = 0.7  # The opacity of what is being dragged.
# Factors on a flow's opacity. In a drag, the selection's own must not bury the ghost.
OWN_FLOWS, OWN_FLOWS_IN_A_DRAG, BEHIND_SELECTION = 1.4, 0.8, 0.3


def paint_backdrop(easel: Easel, space: Workspace) -> None:
    """The layers that a drag leaves alone."""
    floor = space.floor
    easel.painter.save()
    easel.painter.setClipRect(easel.visible)
    site.paint_floor(easel, floor)
    if "grid" in space.options:
        site.paint_grid(easel, floor)
    site.paint_aisles(easel, floor)
    if easel.project.underlay and "underlay" in space.options:
        paint_underlay(easel, easel.project.underlay)
    site.paint_regions(easel)
    easel.painter.restore()
    rulers.paint_rulers(easel)


class Scene:
    def __init__(
        self,
        easel: Easel,
        space: Workspace,
        shapes: Mapping[str, Rect],
        faults: Faults,
        feedback: marks.Feedback,
    ) -> None:
        self._easel, self._space, self._faults, self._feedback = easel, space, faults, feedback
        self._document, self._options = space.document, space.options
        self._shapes = shapes
        self._own_lines = easel.look.lines_of(frozenset(space.document.selection))
        self._stale = bool(faults.violations) and "move_only" not in space.options

    def paint(self, pointer: QPointF) -> None:
        easel, space, feedback = self._easel, self._space, self._feedback
        if chosen := feedback.held or space.selected:
            rulers.paint_extent(easel, bounding_rect(chosen.values()))
        easel.painter.save()
        easel.painter.setClipRect(easel.visible)
        if space.circles:
            self._paint_circles(space.circles)
        else:
            self._paint_rectangles()
        if self._own_lines and not (feedback.held or self._document.step == "relations"):
            flows.paint_amounts(easel, self._shapes, self._own_lines)
        self._paint_pair()
        if feedback == marks.Feedback():
            self._paint_handles()
        self._paint_notes()
        marks.paint_feedback(easel, feedback, pointer)
        easel.painter.restore()

    def _paint_rectangles(self) -> None:
        easel, project, palette = self._easel, self._easel.project, self._easel.palette
        standing = {n: rect for n, rect in self._shapes.items() if n not in self._feedback.held}
        boxes = departments.body_boxes(project, easel.viewport, standing)
        swatches = easel.look.faded_swatches if self._stale else easel.look.swatches
        see_through = project.underlay and "underlay" in self._options
        departments.paint_bodies(easel, boxes, swatches, OVER_UNDERLAY if see_through else 1)
        site.paint_walls(easel, self._space.floor)
        held = departments.body_boxes(project, easel.viewport, self._feedback.held)
        ghosts = departments.body_boxes(project, easel.viewport, self._feedback.ghosts)
        departments.paint_bodies(easel, held, swatches, HELD)
        boxes = {**boxes, **held}
        marks.paint_overlaps(easel, self._faults.overlaps)
        self._paint_flows()
        self._paint_overlays()
        marks.paint_ghosts(easel, ghosts.values(), palette.accent)
        for names, colour, width in self._outlines():
            marks.paint_outlines(easel, (boxes[n] for n in names if n in boxes), colour, width)
        departments.paint_names(easel, boxes, swatches)
        self._paint_signs(boxes)
        astray = {v.departments[0] for v in self._faults.violations if v.kind == "moved"}
        pins = (easel.viewport.box(pin) for name, pin in project.pins.items() if name in astray)
        marks.paint_ghosts(easel, pins, palette.error)

    def _paint_circles(self, circles: Circles) -> None:
        easel = self._easel
        site.paint_walls(easel, self._space.floor)
        discs.paint_discs(easel, circles)
        relations = self._document.step == "relations"
        if not relations:
            self._paint_flows()
        self._paint_diagrams(circles, always=relations)
        for names, colour, width in self._outlines():
            discs.paint_rings(easel, {n: circles[n] for n in names if n in circles}, colour, width)
        boxes = discs.inner_boxes(easel.viewport, circles)
        departments.paint_names(easel, boxes, easel.look.swatches)
        self._paint_signs(boxes)

    def _outlines(self) -> list[tuple[tuple[str, ...], str, float]]:
        """Widest first, so that a department that is all three shows all three."""
        palette, document = self._easel.palette, self._document
        return [
            (document.highlight, palette.highlight, 5),
            (tuple(self._faults.marked), palette.error, 3),
            (document.selection + self._feedback.lit, palette.accent, 2),
        ]

    def _paint_signs(self, boxes: Mapping[str, QRectF]) -> None:
        for name in self._space.pinned.intersection(boxes):
            departments.paint_pin(self._easel, boxes[name])
        for name in self._faults.marked.intersection(boxes):
            marks.paint_warning(self._easel, boxes[name])

    def _paint_flows(self) -> None:
        easel, selection = self._easel, self._document.selection
        if self._options & {"flows", "all_flows"}:
            lines = easel.look.all_lines if "all_flows" in self._options else easel.look.main_lines
            strength = BEHIND_SELECTION if selection else 1
            flows.paint_flows(easel, self._shapes, lines, easel.palette.flow, strength)
        if selection:
            strength = OWN_FLOWS_IN_A_DRAG if self._feedback.held else OWN_FLOWS
            flows.paint_flows(easel, self._shapes, self._own_lines, easel.palette.accent, strength)

    def _paint_overlays(self) -> None:
        """Over rectangles: the first stage's circles if asked for, or else one for each."""
        if self._easel.project.rows or not self._options & {"circles", "delaunay", "voronoi"}:
            return
        circles: Circles = {name: _circle_of(rect) for name, rect in self._shapes.items()}
        if "circles" in self._options:
            circles = self._document.circles or circles
            discs.paint_rings(self._easel, circles, self._easel.palette.muted, 1)
        self._paint_diagrams(circles, always=False)

    def _paint_diagrams(self, circles: Circles, *, always: bool) -> None:
        if circles and (always or "voronoi" in self._options):
            discs.paint_voronoi(self._easel, circles, self._space.floor)
        if circles and (always or "delaunay" in self._options):
            discs.paint_delaunay(self._easel, circles)

    def _paint_pair(self) -> None:
        """An arrow between the two departments of an RPM cell, with their relation in words."""
        easel, pair = self._easel, self._document.highlight
        if len(set(pair)) != 2 or not all(name in self._shapes for name in pair):
            return
        if (conflict := self._document.conflict) and conflict.departments == pair:
            return  # Lit for that reason, and not as a cell.
        a, b = pair[0], pair[-1]
        start, end = (easel.viewport.pixel(*self._shapes[name].centre) for name in (a, b))
        inset = (end - start) * 0.15  # Leaves the names readable.
        marks.paint_arrow(easel, start + inset, end - inset, easel.palette.highlight)
        if circles := self._space.circles:
            read = RelativePositions.from_circles((a, b), circles)
        else:
            read = RelativePositions.from_layout((a, b), self._shapes)
        rules = (rule for rule in easel.project.rules if rule.names in ((a, b), (b, a)))
        locked = locked_relations(rules).get((a, b))
        words = f"{a} {(locked or read.relation(a, b)).words} {b}" + (" (locked)" if locked else "")
        foot = QPointF(easel.visible.center().x(), easel.visible.bottom())
        text.paint_caption(easel, foot, words, easel.palette.warning)

    def _paint_handles(self) -> None:
        easel, space = self._easel, self._space
        if space.region is not None:
            box = easel.viewport.box(easel.project.occupied[space.region].rect)
            marks.paint_outlines(easel, [box], easel.palette.accent, 2)
        marks.paint_handles(easel, space.handles().values())

    def _paint_notes(self) -> None:
        easel, palette, found = self._easel, self._easel.palette, self._faults.violations
        view, viewport = easel.visible, easel.viewport
        top = QPointF(view.center().x(), view.top())
        if found:
            more = f", and {len(found) - 1} more" if len(found) > 1 else ""
            verdict = "Stale" if self._stale else "Not valid"
            text.paint_caption(easel, top, f"{verdict}: {found[0].message}{more}", palette.error)
        if viewport.y_scale > 1.05 * viewport.scale:
            words = "Rows are drawn taller than to scale"
            text.paint_caption(easel, view.bottomRight(), words, palette.muted)
        if not (self._document.shown_layout or self._space.circles or self._feedback.band):
            hint = "Press Optimise, or drag departments onto the floor from below"
            if not easel.project.departments:
                hint = (
                    "Add departments in the table, import them, or draw them with the tools above"
                )
            text.paint_caption(easel, view.center(), hint, palette.muted)


def _circle_of(rect: Rect) -> Circle:
    return Circle(*rect.centre, math.sqrt(rect.area / math.pi))
