"""A plan's contents made ready for paper or CAD: lettered, at a scale, with dimensions."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from flpdesigner.io.drawing import building, style
from flpdesigner.io.drawing.contents import Contents
from flpdesigner.io.drawing.floor import body_rect
from flpdesigner.io.drawing.flows import FlowLine, Traffic, flow_lines, main_traffic
from flpdesigner.io.drawing.fonts import measure
from flpdesigner.io.drawing.labels import Label, fit_whole
from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.scale import Scale
from flpdesigner.io.drawing.shapes import (
    Box,
    Dot,
    Group,
    Layers,
    Lines,
    Name,
    Pen,
    Pin,
    Shape,
    Text,
)
from flpdesigner.io.drawing.styling import Styling
from flpdesigner.io.drawing.subject import Subject
from flpdesigner.model import Rect
from flpdesigner.model.geometry import Point

NAME_SIZES = (13.0, 11.0, 9.0, 7.5)
MINOR_SIZE = 10.5  # Numbers that stand for names, and the names of occupied regions.
SMALLEST_NAME = 7.0  # About 5 points, which still reads in print.
CAD_WIDTH = 1.15  # CAD programs choose their own fonts, which may be this much wider.
MOST_FLOW_LINES = 5000  # Even "all" stops here: more is a solid blot that takes minutes to draw.
DIMENSION_OFFSET = 16.0
TICK = 4.0
BEHIND_PRODUCTS = 0.35  # The strength of all other traffic.
UNSCALED = Scale(1)  # For a plan that is made only to find the scale that suits its extent.


@dataclass(frozen=True)
class ScaledPlan:
    subject: Subject
    options: ExportOptions
    scale: Scale = UNSCALED
    for_cad: bool = False  # CAD zooms without limit, so each name is whole, however small.
    marked: frozenset[str] = frozenset()  # Departments to outline, such as those that move.
    is_small: bool = False  # One of several on a page, with smaller names and no sizes.

    @property
    def palette(self) -> style.Palette:
        return style.DARK if self.options.dark else style.LIGHT

    @property
    def pixel(self) -> float:
        """One pixel in the floor's unit."""
        return 1 / self.scale.zoom

    @cached_property
    def contents(self) -> Contents:
        subject, styling = self.subject, Styling(self.subject.project, self.palette)
        return Contents(styling, subject.layout, subject.floor, self.scale.zoom, 1, self.for_cad)

    @property
    def rim(self) -> float:
        """The pixels around the floors that the names of entrances and lifts take."""
        return building.side_rim(self.subject.project)

    @property
    def head(self) -> float:
        """Further pixels above them, for their own names."""
        return building.rim(self.subject.project) - self.rim

    @cached_property
    def traffic(self) -> list[Traffic]:
        return [pair for pair in self.contents.lines.traffic if self.contents.runs(pair.a, pair.b)]

    @cached_property
    def flow_lines(self) -> list[FlowLine]:
        choices = {
            "main": main_traffic(self.traffic, len(self.subject.layout)),
            "all": self.traffic[:MOST_FLOW_LINES],
            "none": [],
        }
        return flow_lines(choices[self.options.flows])

    @cached_property
    def extent(self) -> Rect:
        """With the flows that arch out of a hall."""
        extent = self.subject.extent
        heights = [extent.y, extent.top]
        lines = self.flow_lines if self.subject.project.rows else ()
        heights += (
            y for line in lines for run in self.contents.runs(line.a, line.b) for _, y in run
        )
        return Rect(extent.x, min(heights), extent.width, max(heights) - min(heights))

    @cached_property
    def labels(self) -> dict[str, Label]:
        names = self.contents.shown if self.options.labels else ()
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
        pinned = set(filter(self.subject.is_pinned, self.subject.layout))
        layers = self.contents.layers(
            pinned, None if self.options.flows == "none" else self.flow_lines
        )
        layers.setdefault("flows", [])
        shown, pen = self.contents.shown, Pen(self.palette.move, 1.5 * style.WALL_WIDTH)
        if outlines := [
            Box(body_rect(self.subject.project, shown[n]), pen=pen)
            for n in shown
            if n in self.marked
        ]:
            layers["moves"] = [Group("Outlines", outlines), *layers.get("moves", ())]
        if self.options.products:
            faint = self.contents.traffic(BEHIND_PRODUCTS) | self.contents.flows(
                self.flow_lines, strength=BEHIND_PRODUCTS
            )
            layers |= {name: groups for name, groups in faint.items() if layers.get(name)}
            layers |= self.contents.product_ways(self.options.products)
        return {
            layer: [Group(group.name, list(self._finished(layer, group))) for group in groups]
            for layer, groups in layers.items()
        } | {"dimensions": list(self._dimensions()) if self.options.dimensions else []}

    @cached_property
    def _faulty(self) -> set[str]:
        return {name for fault in self.subject.report.violations for name in fault.departments}

    def _finished(self, layer: str, group: Group) -> Iterator[Shape]:
        for shape in group.shapes:
            match shape:
                case Box() if layer == "departments" and group.name in self._faulty:
                    yield shape._replace(pen=Pen(self.palette.error, style.WALL_WIDTH))
                case Pin(rect, colour):
                    radius = min(style.PIN_RADIUS, min(rect.width, rect.height) / self.pixel / 10)
                    inset = 2.2 * radius * self.pixel
                    yield Dot((rect.right - inset, rect.top - inset), radius, colour)
                case Name(rect, text, swatch):
                    if label := self._label(layer, text, rect):
                        yield Text(rect.centre, label, swatch.text)
                case Text() if not self.options.labels:
                    pass
                case _:
                    yield shape

    def _label(self, layer: str, name: str, rect: Rect) -> Label | None:
        if layer != "departments":
            text = style.printable(name) * self.options.labels
        elif self.options.labels:
            return self.labels[name]
        else:
            text = self._detail(self.subject.layout[name]) * self.options.dimensions
        label = self._fit(text, rect, MINOR_SIZE) if text else None
        return label if label and not label.shortened else None

    def _fit(self, text: str, rect: Rect, largest: float, detail: str = "") -> Label | None:
        width, height = rect.width * self.scale.zoom, rect.height * self.scale.zoom
        if self.for_cad:
            return fit_whole(text, width, height, _cad_measure, largest, detail)
        return style.fit_label(
            text, width, height, measure, largest=largest, smallest=SMALLEST_NAME, detail=detail
        )

    def _department_label(self, name: str) -> Label:
        rect, body = self.subject.layout[name], self.contents.name_room(name)
        # Dimensions that were asked for are worth a smaller name; an area is not.
        sizes = NAME_SIZES if self.options.dimensions else NAME_SIZES[:1]
        sizes = (MINOR_SIZE,) if self.is_small else sizes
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
        if self.is_small or (self.for_cad and not self.options.dimensions):
            return ""
        # A bare number would pass for a second name.
        if project.rows:
            return "length " * (not project.unit) + style.format_length(rect.width, project.unit)
        if self.options.dimensions:
            return style.format_size(rect.width, rect.height, project.unit)
        return "area " * (not project.unit) + style.format_area(rect.area, project.unit)

    def _dimensions(self) -> Iterator[Group]:
        for storey in [self.subject] if self.subject.storey else self.subject.storeys:
            yield from self._dimensions_of(storey.floor, storey.extent)

    def _dimensions_of(self, floor: Rect, extent: Rect) -> Iterator[Group]:
        x = extent.x - (DIMENSION_OFFSET + self.rim) * self.pixel
        y = extent.top + (DIMENSION_OFFSET + self.rim + self.head) * self.pixel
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
