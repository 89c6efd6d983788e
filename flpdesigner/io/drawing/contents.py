"""What a plan shows, as shapes in layers. The canvas and every export paint these."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.floor import aisle_bands, body_rect
from flpdesigner.io.drawing.flows import (
    FlowLine,
    Traffic,
    flow_lines,
    flow_path,
    main_traffic,
    pair_traffic,
)
from flpdesigner.io.drawing.shapes import Box, Group, Layers, Lines, Name, Pen, Pin, Shape
from flpdesigner.model import Project, Rect, Region
from flpdesigner.model.geometry import Point


@dataclass(frozen=True, eq=False)
class Styling:
    """The part of a plan that does not depend on the layout, worked out once for a drag."""

    project: Project
    palette: style.Palette

    @cached_property
    def swatches(self) -> dict[str, style.Swatch]:
        return style.department_swatches(self.project, self.palette)

    @cached_property
    def traffic(self) -> list[Traffic]:
        return pair_traffic(self.project)

    @cached_property
    def main_lines(self) -> list[FlowLine]:
        return flow_lines(main_traffic(self.traffic, len(self.project.names)))

    @cached_property
    def all_lines(self) -> list[FlowLine]:
        return flow_lines(self.traffic)

    @cached_property
    def sizes(self) -> dict[str, str]:
        """Each department's area in words, or in row mode its length."""
        rows, unit = self.project.rows, self.project.unit
        return {
            d.name: style.format_length(d.row_length(rows.pitch), unit)
            if rows
            else style.format_area(d.block_area, unit)
            for d in self.project.departments
        }


@lru_cache(maxsize=1)
def lines_of(styling: Styling, names: tuple[str, ...]) -> list[FlowLine]:
    """The main flows of a selection."""
    chosen = set(names)
    traffic = [pair for pair in styling.traffic if pair.a in chosen or pair.b in chosen]
    return flow_lines(main_traffic(traffic, len(styling.project.names)))


@dataclass(frozen=True)
class Contents:
    """A picture takes all `layers`. The editor takes them part by part, to paint between them."""

    styling: Styling
    layout: Mapping[str, Rect]
    floor: Rect
    zoom: float = 1  # Pixels for one unit of the floor.
    stretch: float = 1  # How many times too tall the painter draws it.

    def layers(
        self, pinned: Collection[str] = (), lines: Iterable[FlowLine] = (), wall: Pen | None = None
    ) -> Layers:
        standing = self.ground() | self.departments(pinned) | self.aisles() | self.site(wall)
        return standing | self.flows(lines)

    def ground(self) -> Layers:
        return {"floor": [Group("", [Box(self.floor, self.styling.palette.floor)])]}

    def departments(self, pinned: Collection[str], fading: float = 0) -> Layers:
        project, palette, groups = self.styling.project, self.styling.palette, []
        for name, rect in self.layout.items():
            swatch, body = self.styling.swatches[name], body_rect(project, rect)
            if fading:
                swatch = style.swatch(style.mix(swatch.fill, palette.occupied, fading), palette)
            box = Box(rect, swatch.fill, Pen(swatch.edge, style.EDGE_WIDTH))
            pins = [Pin(body, swatch.text)] * (name in pinned)
            # Without a unit, a size under a name such as "12" would read as part of the name.
            size = self.styling.sizes[name] if project.unit else ""
            groups.append(Group(name, [box, *pins, Name(body, name, swatch, size)]))
        return {"departments": groups}

    def aisles(self) -> Layers:
        return {"aisles": list(self._row_aisles())}

    def site(self, wall: Pen | None = None) -> Layers:
        """What stays put while departments move."""
        wall = wall or Pen(self.styling.palette.wall, style.WALL_WIDTH)
        return {
            "occupied": [self.region(region) for region in self.styling.project.occupied],
            "walls": [Group("", [Box(self.floor, pen=wall)])],
        }

    def region(self, region: Region) -> Group:
        palette = self.styling.palette
        pen = Pen(palette.hatch, style.EDGE_WIDTH)
        box = Box(region.rect, palette.occupied, pen, pen._replace(width=0.6))
        name = Name(region.rect, region.name, style.swatch(palette.occupied, palette))
        return Group(region.name, [box, name])

    def flows(
        self, lines: Iterable[FlowLine], colour: str | None = None, strength: float = 1
    ) -> Layers:
        """`strength` is a factor on the lines' opacity."""
        colour, groups = colour or self.styling.palette.flow, []
        for a, b, weight, width, opacity in lines:
            if path := self.path(a, b):
                line = Lines([path], Pen(colour, width, min(1, opacity * strength)))
                groups.append(Group(f"{a} – {b}: {style.format_number(weight)}", [line]))
        return {"flows": groups}

    def path(self, a: str, b: str) -> list[Point]:
        """Empty unless both are placed."""
        if a not in self.layout or b not in self.layout:
            return []
        return flow_path(self.styling.project, self.layout[a], self.layout[b], self.stretch)

    def _row_aisles(self) -> Iterator[Group]:
        """Painted over the machines, whose rectangles are a whole pitch deep."""
        palette = self.styling.palette
        for number, band in enumerate(aisle_bands(self.styling.project, self.floor), 1):
            y, dashes = band.centre[1], Pen(palette.hatch, 0.8, dashed=True)
            shapes: list[Shape] = [Box(band, palette.aisle, Pen(palette.hatch, 0.6))]
            if band.height * self.zoom * self.stretch > 4:
                shapes.append(Lines([[(band.x, y), (band.right, y)]], dashes))
            yield Group(f"Aisle {number}", shapes)
