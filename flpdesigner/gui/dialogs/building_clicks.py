"""The points that the planner has clicked in the building dialog, and the options they make."""

import math
from dataclasses import dataclass, field, replace
from typing import cast, get_args

from flpdesigner.gui.dialogs.building_form import Extent, Tool
from flpdesigner.io.building.options import BuildingOptions, Mark, MarkKind
from flpdesigner.model.geometry import Point


@dataclass
class Clicks:
    """`points` give the floor's `extent`; the others belong to the tools of their names."""

    extent: Extent = "inside"
    points: list[Point] = field(default_factory=list)
    is_tracing: bool = False  # While the outline is not yet closed.
    marks: list[Mark] = field(default_factory=list)
    measure: list[Point] = field(default_factory=list)
    align: dict[int, Point] = field(default_factory=dict)  # By the plan's number.

    @property
    def is_incomplete(self) -> bool:
        return self.is_tracing or (self.extent == "rooms" and not self.points)

    @property
    def measured(self) -> float | None:
        return math.dist(*self.measure) if len(self.measure) == 2 else None

    def take_tool(self, tool: Tool) -> None:
        """Another way to give the extent starts afresh, and one left unfinished is given up."""
        is_extent = tool in get_args(Extent)
        if (is_extent and tool != self.extent) or (not is_extent and self.is_incomplete):
            self.extent, self.points = cast(Extent, tool) if is_extent else "inside", []
            self.is_tracing = tool == "corners"

    def add(self, tool: Tool, point: Point, plan: int | None) -> None:
        if tool == "inside":
            self.points, self.marks = [point], []  # They were made on another building.
        elif tool == "rooms" or (tool == "corners" and self.is_tracing):
            self.points.append(point)
        elif tool == "measure":
            self.measure = [*self.measure, point] if len(self.measure) == 1 else [point]
        elif tool == "align" and plan:
            self.align[plan] = point
        elif tool in get_args(MarkKind) and plan:
            self.marks.append(Mark(point, cast(MarkKind, tool), plan))

    def take_back(self, tool: Tool) -> None:
        if tool == "align":
            self.align = dict(list(self.align.items())[:-1])
        elif tool == "measure":
            del self.measure[-1:]
        elif tool in get_args(Extent):
            del self.points[-1:]
            self.is_tracing = tool == "corners"
        else:
            del self.marks[-1:]

    def shown(self, tool: Tool) -> list[Point]:
        """The points to draw while the tool is in hand."""
        if tool in get_args(MarkKind):
            return []
        return {"measure": self.measure, "align": list(self.align.values())}.get(tool, self.points)

    def added_to(self, options: BuildingOptions, floors: list[int]) -> BuildingOptions:
        """The options with these clicks. Points line the `floors` up once each has one."""
        points = tuple(self.points)
        is_aligned = len(floors) > 1 and all(number in self.align for number in floors)
        return replace(
            options,
            inside=points[-1] if points and self.extent == "inside" else None,
            rooms=points if self.extent == "rooms" else (),
            corners=points if self.extent == "corners" else (),
            marks=tuple(self.marks),
            align=tuple(self.align[number] for number in floors) if is_aligned else (),
        )
