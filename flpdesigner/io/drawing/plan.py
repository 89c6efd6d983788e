"""The plan itself as shapes: floor, occupied regions, departments, aisles, flows, dimensions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.flows import Point
from flpdesigner.io.drawing.fonts import measure
from flpdesigner.io.drawing.labels import Label, fit_one_line
from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.scale import Scale
from flpdesigner.io.drawing.shapes import Box, Dot, Group, Layers, Lines, Pen, Shape, Text
from flpdesigner.io.drawing.subject import Subject
from flpdesigner.model import Rect, Region

NAME_SIZES = (13.0, 11.0, 9.0, 7.5)
MINOR_SIZE = 10.5  # Numbers that stand for names, and the names of occupied regions.
SMALLEST_NAME = 7.0  # About 5 points, which still reads in print.
CAD_WIDTH = 1.15  # CAD programs choose their own fonts, which may be this much wider.
MOST_FLOW_LINES = 5000  # Even "all" stops here: more is a solid blot that takes minutes to draw.
CURVE_STEPS = 20
DIMENSION_OFFSET = 16.0
TICK = 4.0
UNSCALED = Scale(1)  # For a plan that is made only to find the scale that suits its extent.


@dataclass(frozen=True)
class Plan:
    subject: Subject
    options: ExportOptions
    scale: Scale = UNSCALED
    for_cad: bool = False  # CAD zooms without limit, so each name is one whole line, however small.

    @property
    def palette(self) -> style.Palette:
        return style.DARK if self.options.dark else style.LIGHT

    @property
    def pixel(self) -> float:
        """One pixel in the floor's unit."""
        return 1 / self.scale.zoom

    @cached_property
    def traffic(self) -> list[style.Traffic]:
        layout = self.subject.layout
        pairs = style.pair_traffic(self.subject.project)
        return [pair for pair in pairs if pair.a in layout and pair.b in layout]

    @cached_property
    def flow_lines(self) -> list[style.FlowLine]:
        choices = {
            "main": style.main_traffic(self.traffic, len(self.subject.layout)),
            "all": self.traffic[:MOST_FLOW_LINES],
            "none": [],
        }
        return style.flow_lines(choices[self.options.flows])

    @cached_property
    def extent(self) -> Rect:
        """With the flows that arch out of a hall."""
        extent = self.subject.extent
        heights = [extent.y, extent.top]
        heights += (y for line in self.flow_lines for _, y in self._path(line))
        return Rect(extent.x, min(heights), extent.width, max(heights) - min(heights))

    @cached_property
    def labels(self) -> dict[str, Label]:
        names = self.subject.layout if self.options.labels else ()
        return {name: self._department_label(name) for name in names}

    @property
    def numbered(self) -> list[str]:
        """The departments that show their number, since their name does not fit."""
        return [name for name, label in self.labels.items() if label.shortened]

    def zoom_to_fit(self, width: float, height: float) -> float:
        return min(width / self.extent.width, height / self.extent.height)

    def tag(self, name: str) -> str:
        return f"#{self.subject.project.index[name] + 1}"

    def layers(self) -> Layers:
        subject, palette = self.subject, self.palette
        wall = Box(subject.floor, pen=Pen(palette.wall, style.WALL_WIDTH))
        return {
            "floor": [Group("", [Box(subject.floor, palette.floor)])],
            "departments": list(self._departments()),
            "aisles": list(self._aisles()),
            "occupied": [self._region(region) for region in subject.project.occupied],
            "walls": [Group("", [wall])],
            "flows": [self._flow(line) for line in self.flow_lines],
            "dimensions": list(self._dimensions()) if self.options.dimensions else [],
        }

    def _fit(self, text: str, rect: Rect, largest: float, detail: str = "") -> Label | None:
        width, height = rect.width * self.scale.zoom, rect.height * self.scale.zoom
        if self.for_cad:
            return fit_one_line(text, width, height, _cad_measure, largest, detail)
        return style.fit_label(
            text, width, height, measure, largest=largest, smallest=SMALLEST_NAME, detail=detail
        )

    def _department_label(self, name: str) -> Label:
        project, rect = self.subject.project, self.subject.layout[name]
        body = style.body_rect(project, rect)
        # Dimensions that were asked for are worth a smaller name; an area is not.
        sizes = NAME_SIZES if self.options.dimensions else NAME_SIZES[:1]
        fits = (self._fit(name, body, size, self._detail(rect)) for size in sizes)
        if whole := [label for label in fits if label and not label.shortened]:
            return next((label for label in whole if label.detail), whole[0])
        tag, text = self.tag(name), style.printable(name)
        if 0 < len(text) <= len(tag):
            return Label((text,), SMALLEST_NAME)
        fitted = self._fit(tag, body, MINOR_SIZE)
        size = fitted.size if fitted and not fitted.shortened else SMALLEST_NAME
        return Label((tag,), size, turned=bool(fitted and fitted.turned), shortened=True)

    def _detail(self, rect: Rect) -> str:
        project = self.subject.project
        if self.for_cad and not self.options.dimensions:
            return ""
        # A bare number would pass for a second name.
        if project.rows:
            return "length " * (not project.unit) + style.format_length(rect.width, project.unit)
        if self.options.dimensions:
            return style.format_size(rect.width, rect.height, project.unit)
        return "area " * (not project.unit) + style.format_area(rect.area, project.unit)

    def _departments(self) -> Iterator[Group]:
        subject = self.subject
        swatches = style.department_swatches(subject.project, self.palette)
        faulty = {name for fault in subject.report.violations for name in fault.departments}
        for name, rect in subject.layout.items():
            swatch, body = swatches[name], style.body_rect(subject.project, rect)
            edge = Pen(swatch.edge, style.EDGE_WIDTH)
            if name in faulty:
                edge = Pen(self.palette.error, style.WALL_WIDTH)
            shapes: list[Shape] = [Box(rect, swatch.fill, edge)]
            if subject.is_pinned(name):
                shapes.append(self._pin(body, swatch.text))
            if label := self.labels.get(name):
                shapes.append(Text(body.centre, label, swatch.text))
            elif self.options.dimensions and (size := self._size_label(rect, body)):
                shapes.append(Text(body.centre, size, swatch.text))
            yield Group(name, shapes)

    def _size_label(self, rect: Rect, body: Rect) -> Label | None:
        label = self._fit(self._detail(rect), body, MINOR_SIZE)
        return label if label and not label.shortened else None

    def _pin(self, body: Rect, colour: str) -> Dot:
        radius = min(style.PIN_RADIUS, min(body.width, body.height) * self.scale.zoom / 10)
        inset = 2.2 * radius * self.pixel
        return Dot((body.right - inset, body.top - inset), radius, colour)

    def _region(self, region: Region) -> Group:
        palette = self.palette
        pen = Pen(palette.hatch, style.EDGE_WIDTH)
        shapes: list[Shape] = [Box(region.rect, palette.occupied, pen, pen._replace(width=0.6))]
        if self.options.labels and style.printable(region.name):
            label = self._fit(region.name, region.rect, MINOR_SIZE)
            if label and not label.shortened:
                shapes.append(Text(region.rect.centre, label, palette.text))
        return Group(region.name, shapes)

    def _aisles(self) -> Iterator[Group]:
        """Painted over the machines, whose rectangles are a whole pitch deep."""
        hatch = self.palette.hatch
        bands = style.aisle_bands(self.subject.project, self.subject.floor)
        for number, band in enumerate(bands, 1):
            y = band.centre[1]
            shapes: list[Shape] = [Box(band, self.palette.aisle, Pen(hatch, 0.6))]
            if self.for_cad or band.height > 4 * self.pixel:
                shapes.append(Lines([[(band.x, y), (band.right, y)]], Pen(hatch, 0.8, dashed=True)))
            yield Group(f"Aisle {number}", shapes)

    def _path(self, line: style.FlowLine) -> Sequence[Point]:
        a, b = self.subject.layout[line.a], self.subject.layout[line.b]
        project = self.subject.project
        start, end = style.body_rect(project, a).centre, style.body_rect(project, b).centre
        bend = style.flow_bend(project, a, b)
        return _curve(start, bend, end) if bend else [start, end]

    def _flow(self, line: style.FlowLine) -> Group:
        pen = Pen(self.palette.flow, line.width, line.opacity)
        name = f"{line.a} – {line.b}: {style.format_number(line.weight)}"
        return Group(name, [Lines([self._path(line)], pen)])

    def _dimensions(self) -> Iterator[Group]:
        floor, extent = self.subject.floor, self.subject.extent
        x = extent.x - DIMENSION_OFFSET * self.pixel
        y = extent.top + DIMENSION_OFFSET * self.pixel
        yield Group("Width", self._dimension((floor.x, y), (floor.right, y), upright=False))
        yield Group("Height", self._dimension((x, floor.y), (x, floor.top), upright=True))

    def _dimension(self, start: Point, end: Point, upright: bool) -> list[Shape]:
        """A line with a slash and a witness line at each end, and its length beside it."""
        tick, colour = TICK * self.pixel, self.palette.muted
        out_x, out_y = (-tick, 0.0) if upright else (0.0, tick)
        paths = [[start, end]]
        for x, y in (start, end):
            paths.append([(x - tick, y - tick), (x + tick, y + tick)])
            paths.append([(x + out_x, y + out_y), (x - 3 * out_x, y - 3 * out_y)])
        length = (end[1] - start[1]) / self.subject.stretch if upright else end[0] - start[0]
        label = Label((style.format_length(length, self.subject.project.unit),), 11, upright)
        at = (start[0] + end[0]) / 2 + 2.2 * out_x, (start[1] + end[1]) / 2 + 2.2 * out_y
        return [Lines(paths, Pen(colour, 0.8)), Text(at, label, colour)]


def _cad_measure(text: str) -> float:
    return CAD_WIDTH * measure(text)


def _curve(start: Point, bend: Point, end: Point) -> Sequence[Point]:
    def along(t: float, axis: int) -> float:
        return (1 - t) ** 2 * start[axis] + 2 * t * (1 - t) * bend[axis] + t**2 * end[axis]

    steps = (step / CURVE_STEPS for step in range(CURVE_STEPS + 1))
    return [(along(t, 0), along(t, 1)) for t in steps]
