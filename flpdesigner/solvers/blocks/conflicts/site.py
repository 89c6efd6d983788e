"""What the checks know about a block project, in its own units. Axis 0 is x and axis 1 is y."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from flpdesigner.model import Department, Project, Rect, Rule
from flpdesigner.model.errors import SMALLEST_SIZE
from flpdesigner.model.floor import allowed_widths
from flpdesigner.model.geometry import TOLERANCE
from flpdesigner.solvers.lowering import WALLS

Span = tuple[float, float]

# The checker forgives a little in each length. A proof must hold however that adds up.
MARGIN = 4 * TOLERANCE


@dataclass(frozen=True)
class SiteFacts:
    """The floor, pins, widths and rules that the checks reason about.

    `rules` may be fewer than the project's, to try whether that mends a conflict.
    """

    project: Project
    rules: tuple[Rule, ...]
    floor: tuple[float, float]  # The size of the sheet, which is the floor if there is only one.
    # The widths that a department may have on this floor: one range for each way it can be turned.
    widths: Mapping[str, list[Span]]
    pins: Mapping[str, Rect]

    @classmethod
    def of(cls, project: Project) -> "SiteFacts":
        assert project.facility is not None
        floor = project.facility.width, project.facility.height
        widths = {d.name: widths_within(d, *floor) for d in project.departments}
        return cls(project, project.rules, floor, widths, dict(project.pins))

    @property
    def slack(self) -> float:
        return MARGIN * max(self.floor)

    @cached_property
    def floors(self) -> list[Rect]:
        return [floor.rect for floor in self.project.building.floors]

    @cached_property
    def wall_rules(self) -> Mapping[tuple[str, str], Rule]:
        return {(rule.a, rule.wall): rule for rule in self.rules if rule.wall}

    def least(self, name: str, axis: int) -> float:
        """The shortest that the department can be along the axis."""
        if pin := self.pins.get(name):
            return (pin.width, pin.height)[axis]
        if axis == 0:
            return self.widths[name][0][0]
        return self.project.department(name).block_area / self.widths[name][-1][1]

    def most(self, name: str, axis: int) -> float:
        """The longest that the department can be along the axis."""
        department, pin = self.project.department(name), self.pins.get(name)
        area = pin.area if pin else department.max_area or department.block_area
        return area / self.least(name, 1 - axis)

    @cached_property
    def earliest_end(self) -> list[dict[str, float]]:
        """The least that each department's high edge can be, as [axis][name]."""
        return [{name: self._extremes(name, axis)[0] for name in self.widths} for axis in range(2)]

    @cached_property
    def latest_start(self) -> list[dict[str, float]]:
        return [{name: self._extremes(name, axis)[1] for name in self.widths} for axis in range(2)]

    def room_between(self, a: str, b: str, axis: int) -> float:
        """The widest gap that the two can have along the axis, in either order."""
        start, end = self.latest_start[axis], self.earliest_end[axis]
        return max(start[b] - end[a], start[a] - end[b])

    @cached_property
    def pin_rims(self) -> list[Rect]:
        """The pins with their clearance, which ends with their floor."""
        margin, floor_at = 2 * self.project.clearance, self.project.building.floor_at
        rims = (
            (
                Rect.around(*pin.centre, pin.width + margin, pin.height + margin),
                floor_at(pin.centre),
            )
            for pin in self.pins.values()
        )
        return [common(rim, floor.rect, 0) or rim for rim, floor in rims]

    @cached_property
    def obstacles(self) -> list[Rect]:
        """Where no free department may be."""
        return [*self.project.building.solids, *self.pin_rims]

    @cached_property
    def columns(self) -> list[Rect]:
        return list(self.project.building.columns)

    @cached_property
    def apart_rules(self) -> list[Rule]:
        """The `apart` rules between two departments."""
        return [rule for rule in self.rules if rule.kind == "apart" and rule.b in self.widths]

    def _extremes(self, name: str, axis: int) -> tuple[float, float]:
        if pin := self.pins.get(name):
            return span(pin, axis)[::-1]
        at_low, at_high = ((name, wall) in self.wall_rules for wall in WALLS[axis])
        least = self.least(name, axis)
        lows, highs = zip(*(span(floor, axis) for floor in self.floors), strict=True)
        earliest_end = min(highs) if at_high else min(lows) + least
        return earliest_end, max(lows) if at_low else max(highs) - least


def span(rect: Rect, axis: int) -> Span:
    return (rect.y, rect.top) if axis else (rect.x, rect.right)


def common(a: Rect, b: Rect, slack: float) -> Rect | None:
    x, y = max(a.x, b.x), max(a.y, b.y)
    width, height = min(a.right, b.right) - x, min(a.top, b.top) - y
    return Rect(x, y, width, height) if min(width, height) > max(slack, SMALLEST_SIZE) else None


def widths_within(department: Department, width: float, height: float) -> list[Span]:
    """The ranges of widths with which the department fits a space of this size."""
    slack = MARGIN * max(width, height)
    area = department.block_area
    return [
        (min(max(area / height, low), high), max(min(width, high), low))
        for low, high in allowed_widths(department)
        if max(low, area / (height + slack)) <= min(high, width + slack)
    ]
