"""A plan with what explains it: heading, scale bar, legend, and the key to numbered departments."""

import math

from flpdesigner.io.drawing import legend, style
from flpdesigner.io.drawing.fonts import measure
from flpdesigner.io.drawing.labels import elide, wrap
from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.plan import ScaledPlan
from flpdesigner.io.drawing.product_ways import WAY_WIDTH, way_colours
from flpdesigner.io.drawing.scale import exact_scale, fitting_scale
from flpdesigner.io.drawing.shapes import (
    Anchor,
    Box,
    Dot,
    Drawing,
    Group,
    Lines,
    Pen,
    Shape,
    Text,
    line_of_text,
)
from flpdesigner.io.drawing.subject import Subject
from flpdesigner.io.figures.products import product_costs, product_text
from flpdesigner.model import Rect
from flpdesigner.model.geometry import Point

# All in pixels.
MARGIN = 24.0
DIMENSION_ROOM = 24.0  # More margin to the left and above, with dimensions.
LEGEND_HEIGHT = 40.0
LEGEND_WIDTH = 620.0  # What the legend needs, under a floor that is narrower.
NOTE_SIZE = 10.0
NOTE_PITCH = 15.0
KEY_COLUMN = 220.0
PLAN_WIDTHS = (1000.0, 4000.0)
DEPARTMENTS_AT_LEAST_WIDTH = 25  # With more, the picture's area grows in step.
FLOOR_WIDTH = 600.0  # Of each of several floors.
READABLE_ROW = 36.0


def draw_picture(subject: Subject, options: ExportOptions, for_cad: bool = False) -> Drawing:
    """A drawing that stands alone, on a sheet of its own size."""
    notes = _Notes(_scaled_plan(subject, options, for_cad))
    notes.add_heading()
    notes.add_legend()
    notes.add_key()
    return notes.drawing()


def draw_plan_with_legend(plan: ScaledPlan) -> Drawing:
    """For a sheet that has a title block and a schedule."""
    notes = _Notes(plan)
    notes.add_legend()
    return notes.drawing()


def room_for_plan(width: float, height: float, plan: ScaledPlan) -> tuple[float, float]:
    """What margins and legend leave of a space."""
    margins = 2 * (MARGIN + plan.rim) + DIMENSION_ROOM * plan.options.dimensions
    notes = LEGEND_HEIGHT + _symbols_height(plan, LEGEND_WIDTH)
    notes += len(plan.options.products) * legend.LINE_PITCH
    return width - margins, height - margins - plan.head - notes


def _symbols(plan: ScaledPlan, width: float) -> list[legend.Entry]:
    """Flows and traffic are left out, since their samples come with numbers."""
    marks = legend.marks_of(plan.subject.project, plan.subject.layout)
    marks = [mark for mark in marks if mark not in ("flow", "traffic")]
    return legend.arranged(marks, width, lambda text: NOTE_SIZE * measure(text))


def _symbols_height(plan: ScaledPlan, width: float) -> float:
    entries = _symbols(plan, width)
    return (entries[-1].line + 1) * legend.LINE_PITCH if entries else 0


def _scaled_plan(subject: Subject, options: ExportOptions, for_cad: bool) -> ScaledPlan:
    project = subject.project
    if options.scale:
        return ScaledPlan(subject, options, exact_scale(options.scale, project.unit), for_cad)
    least, most = PLAN_WIDTHS
    width = min(most, least * math.sqrt(max(1, len(subject.layout) / DEPARTMENTS_AT_LEAST_WIDTH)))
    if project.floors:
        width = min(
            most,
            max(width, FLOOR_WIDTH * subject.extent.width / max(f.width for f in project.floors)),
        )
    if project.rows:
        width = min(most, max(width, READABLE_ROW * subject.extent.width / project.rows.pitch))
    if not for_cad:
        subject = subject.with_readable_rows(width / subject.extent.width)
    zoom = ScaledPlan(subject, options).zoom_to_fit(width, 0.8 * width)
    return ScaledPlan(subject, options, fitting_scale(zoom, project.unit), for_cad)


class _Notes:
    """Places things around a plan, in pixels from the legend's left and the plan's foot."""

    def __init__(self, plan: ScaledPlan) -> None:
        self._plan, self._palette = plan, plan.palette
        extent, zoom = plan.extent, plan.scale.zoom
        self._left = -DIMENSION_ROOM * plan.options.dimensions - plan.rim
        self._width = max(extent.width * zoom, LEGEND_WIDTH)
        self._indent = (self._width - extent.width * zoom) / 2  # Centres a narrow plan.
        self._top, self._bottom = extent.height * zoom - self._left + plan.head, -plan.rim
        self._groups: list[Group] = []

    def drawing(self) -> Drawing:
        left, bottom = self._left - MARGIN, self._bottom - MARGIN
        right = self._width + self._plan.rim + MARGIN
        extent = self._rect(left, bottom, right - left, self._top + MARGIN - bottom)
        return Drawing({**self._plan.layers(), "legend": self._groups}, extent, self._plan.scale)

    def add_heading(self) -> None:
        subject, scale, palette = self._plan.subject, self._plan.scale, self._palette
        facts = [subject.floor_text, f"{subject.headline.caption.lower()} {subject.cost_text}"]
        if scale.ratio and not self._plan.for_cad:
            facts.append(f"scale {scale}")
        lines = [(subject.title, 18.0, palette.text, True)]
        if subject.warning:
            lines.append((subject.warning, 13, palette.error, True))
        lines.append(("  ·  ".join(facts), 11, palette.muted, False))
        self._top += 10
        shapes: list[Shape] = []
        for text, size, colour, bold in reversed(lines):
            shown = elide(text, self._width / size, measure)
            at = self._at(0, self._top + 0.7 * size)
            shapes.insert(0, line_of_text(at, shown, size, colour, bold=bold))
            self._top += 1.4 * size
        self._groups.append(Group("Heading", shapes))

    def add_legend(self) -> None:
        self._bottom -= LEGEND_HEIGHT
        y = self._bottom + 18
        x = self._add_scale_bar(y) + 40
        x = self._add_flow_samples(self._add_band_samples(x, y), y)
        self._add_symbols()
        self._add_products()
        subject, aisles = self._plan.subject, self._plan.subject.project.aisles
        if any(map(subject.is_pinned, subject.layout)) or (aisles and aisles.fixed):
            dot = Dot(self._at(x, y), style.PIN_RADIUS, self._palette.text)
            self._groups.append(Group("Pin", [dot, self._note(x + 8, y, "fixed")]))

    def add_key(self) -> None:
        plan = self._plan
        if not plan.numbered:
            return
        columns = int(self._width // KEY_COLUMN)
        count = math.ceil(len(plan.numbered) / columns)
        top, shapes = self._bottom - NOTE_PITCH, []
        for column in range(columns):
            x, y = column * KEY_COLUMN, top
            for name in plan.numbered[column * count : (column + 1) * count]:
                shapes.append(self._note(x, y, plan.tag(name)))
                for line in wrap(style.printable(name), KEY_COLUMN / NOTE_SIZE - 4.5, measure):
                    at = self._at(x + 3.2 * NOTE_SIZE, y)
                    shapes.append(line_of_text(at, line, NOTE_SIZE, self._palette.text))
                    y -= NOTE_PITCH
            self._bottom = min(self._bottom, y + NOTE_PITCH / 2)
        self._groups.append(Group("Key", shapes))

    def _add_scale_bar(self, y: float) -> float:
        """Returns where the bar ends."""
        length = style.round_step(60 * self._plan.pixel)
        end, parts, palette = length * self._plan.scale.zoom, 5, self._palette
        shapes: list[Shape] = [
            Box(
                self._rect(i * end / parts, y - 2.5, end / parts, 5),
                palette.floor if i % 2 else palette.muted,
                Pen(palette.muted, 0.8),
            )
            for i in range(parts)
        ]
        text = style.format_length(length, self._plan.subject.project.unit)
        shapes += [self._note(0, y - 13, "0", "middle"), self._note(end, y - 13, text, "middle")]
        if (stretch := self._plan.subject.stretch) != 1:
            warning = f"lengths only: rows are drawn {style.format_number(stretch)} times as deep"
            shapes.append(line_of_text(self._at(0, y - 28), warning, NOTE_SIZE, palette.warning))
        self._groups.append(Group("Scale bar", shapes))
        return end

    def _add_symbols(self) -> None:
        plan, top, shapes = self._plan, self._bottom, list[Shape]()
        for mark, x, line in _symbols(plan, self._width):
            y = top - (line + 0.6) * legend.LINE_PITCH
            shapes += legend.sample(mark, self._at(x, y), plan.pixel, self._palette)
            shapes.append(self._note(x + legend.TEXT_INDENT, y, mark))
        self._bottom -= _symbols_height(plan, self._width)
        self._groups += [Group("Symbols", shapes)] * bool(shapes)

    def _add_products(self) -> None:
        plan, now = self._plan, self._plan.subject.comparison.now
        colours = way_colours(now.project, plan.options.products, self._palette)
        for cost in product_costs(now, colours) if colours else ():
            self._bottom -= legend.LINE_PITCH
            y, pen = self._bottom + 0.4 * legend.LINE_PITCH, Pen(colours[cost.product], WAY_WIDTH)
            text = elide(
                style.printable(product_text(cost, now)),
                (self._width - legend.TEXT_INDENT) / NOTE_SIZE,
                measure,
            )
            sample = Lines([[self._at(0, y), self._at(legend.SAMPLE_WIDTH, y)]], pen)
            self._groups.append(Group("Product", [sample, self._note(legend.TEXT_INDENT, y, text)]))

    def _add_band_samples(self, x: float, y: float) -> float:
        """The busiest and the quietest stretch. Returns where the next entry starts."""
        bands, caption = self._plan.contents.bands, "trips along the aisles, both ways"
        if not bands.bands or self._plan.options.flows == "none":
            return x
        shapes: list[Shape] = [self._note(x, y - 15, caption)]
        caption_end = x + NOTE_SIZE * measure(caption)
        for trips in dict.fromkeys((bands.bands[-1].trips, bands.bands[0].trips)):
            width, text = bands.width(trips, self._plan.scale.zoom), style.format_number(trips, 3)
            ends = [self._at(x + width / 2, y), self._at(x + 28 - width / 2, y)]
            shapes.append(Lines([ends], Pen(self._palette.traffic, width, rounded=True)))
            shapes.append(self._note(x + 33, y, text))
            x += 47 + NOTE_SIZE * measure(text)
        self._groups.append(Group("Band widths", shapes))
        return max(x, caption_end) + 24

    def _add_flow_samples(self, x: float, y: float) -> float:
        """The heaviest, a middling and the lightest line. Returns where the next entry starts."""
        lines, traffic = self._plan.flow_lines, self._plan.traffic
        if not lines:
            return x
        halfway = (lines[0].width + lines[-1].width) / 2
        middling = min(lines, key=lambda line: abs(line.width - halfway))
        samples = {style.format_number(s.weight): s for s in (lines[-1], middling, lines[0])}
        caption = "direct " * bool(self._plan.contents.bands.bands) + "flow × unit cost, both ways"
        if len(lines) < len(traffic):
            share = sum(line.weight for line in lines) / sum(pair.weight for pair in traffic)
            caption = (
                f"the {len(lines):,} heaviest of {len(traffic):,} pairs, "
                f"{math.floor(100 * share)}% of all flow"
            )
        shapes: list[Shape] = [self._note(x, y - 15, caption)]
        caption_end = x + NOTE_SIZE * measure(caption)
        for text, line in samples.items():
            pen = Pen(self._palette.flow, line.width, line.opacity)
            shapes.append(Lines([[self._at(x + 3, y), self._at(x + 25, y)]], pen))
            shapes.append(self._note(x + 33, y, text))
            x += 47 + NOTE_SIZE * measure(text)
        self._groups.append(Group("Flow widths", shapes))
        return max(x, caption_end) + 24

    def _note(self, x: float, y: float, text: str, anchor: Anchor = "start") -> Text:
        return line_of_text(self._at(x, y), text, NOTE_SIZE, self._palette.muted, anchor)

    def _at(self, x: float, y: float) -> Point:
        extent, pixel = self._plan.extent, self._plan.pixel
        return extent.x + (x - self._indent) * pixel, extent.y + y * pixel

    def _rect(self, x: float, y: float, width: float, height: float) -> Rect:
        return Rect(*self._at(x, y), width * self._plan.pixel, height * self._plan.pixel)
