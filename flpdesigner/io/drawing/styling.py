"""The part of a plan that does not depend on the layout, worked out once for a drag."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from flpdesigner.io.drawing import site, style
from flpdesigner.io.drawing.flows import (
    FlowLine,
    Traffic,
    flow_lines,
    main_traffic,
    pair_traffic,
)
from flpdesigner.io.drawing.name_places import NamePlaces
from flpdesigner.model import Project, Rect


@dataclass(frozen=True, eq=False)
class Styling:
    project: Project
    palette: style.Palette

    @cached_property
    def swatches(self) -> dict[str, style.Swatch]:
        return style.department_swatches(self.project, self.palette)

    @cached_property
    def name_places(self) -> NamePlaces:
        regions = () if self.project.rows else site.regions(self.project)
        return NamePlaces([region.rect for layer, region in regions if layer == "columns"])

    @cached_property
    def traffic(self) -> list[Traffic]:
        """What is drawn as lines, because it does not follow the aisles."""
        project = self.project
        return pair_traffic(
            project, (f for f in project.resulting_flows if not project.is_routed(f))
        )

    @cached_property
    def vehicles(self) -> dict[tuple[str, str], str | None]:
        """That of the heaviest flow from one place to another, which decides the lift."""
        flows = sorted(self.project.resulting_flows, key=self.project.weight)
        return {(flow.source, flow.target): flow.vehicle for flow in flows}

    @cached_property
    def without_aisles(self) -> "Styling":
        """For pictures that have none yet, in which every flow is a line."""
        project = self.project
        return Styling(replace(project, aisles=None), self.palette) if project.aisles else self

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

    def size_at(self, name: str, rect: Rect) -> str:
        """Its size in words, or the area that it has grown to."""
        department = self.project.department(name)
        grown = department.max_area and rect.area > 1.001 * department.block_area
        if grown and not self.project.rows:
            return style.format_area(rect.area, self.project.unit)
        return self.sizes[name]


@lru_cache(maxsize=1)
def lines_of(styling: Styling, names: tuple[str, ...]) -> list[FlowLine]:
    """The main flows of a selection."""
    chosen = set(names)
    traffic = [pair for pair in styling.traffic if pair.a in chosen or pair.b in chosen]
    return flow_lines(main_traffic(traffic, len(styling.project.names)))
