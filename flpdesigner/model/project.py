"""The project: everything that a planner has entered and decided. Edits return copies."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import get_args

from flpdesigner.model.drawing_place import DrawingPlace
from flpdesigner.model.errors import (
    InputError,
    did_you_mean,
    require_at_most,
    require_choice,
    require_number,
)
from flpdesigner.model.geometry import TOLERANCE, Aisle, Layout, Point, Rect, network_of
from flpdesigner.model.parts import (
    Alternative,
    Department,
    Facility,
    Flow,
    Metric,
    Moves,
    Region,
    Rows,
    Underlay,
    Unit,
    Zone,
)
from flpdesigner.model.rules import KINDS, Rule
from flpdesigner.model.transport import Aisles, Entrance, Vehicle

# Several times any real plant. Memory and most methods grow with the square of the departments.
MAX_DEPARTMENTS = 1000
MAX_FLOWS = 250_000
MAX_RULES = 250_000
MAX_REGIONS = 1000
MAX_ROWS = 1000
MAX_ENTRANCES = 200
MAX_VEHICLES = 100
MAX_ZONES = 1000


@dataclass(frozen=True)
class ParkedMode:
    """The site and layouts of the mode not in use, so that switching back loses nothing."""

    metric: Metric = "rectilinear"
    clearance: float = 0
    facility: Facility | None = None
    rows: Rows | None = None
    occupied: tuple[Region, ...] = ()
    rules: tuple[Rule, ...] = ()
    pins: Layout | None = None
    layout: Layout | None = None
    baseline: Layout | None = None
    alternatives: tuple[Alternative, ...] = ()
    aisles: Aisles | None = None
    zones: tuple[Zone, ...] = ()
    moves: Moves | None = None


@dataclass(frozen=True, kw_only=True)
class Project:
    """A plant, in row mode if it has `rows` and in block mode otherwise.

    A stored layout may be stale, that is, no longer valid after an edit; `check` says why.
    """

    name: str = ""
    notes: str = ""
    unit: Unit | None = None
    metric: Metric = "rectilinear"
    clearance: float = 0
    facility: Facility | None = None
    rows: Rows | None = None
    departments: tuple[Department, ...]
    flows: tuple[Flow, ...] = ()
    occupied: tuple[Region, ...] = ()
    rules: tuple[Rule, ...] = ()
    layout: Layout | None = None
    baseline: Layout | None = None
    alternatives: tuple[Alternative, ...] = ()
    underlay: Underlay | None = None
    parked: ParkedMode | None = None
    aisles: Aisles | None = None
    entrances: tuple[Entrance, ...] = ()
    vehicles: tuple[Vehicle, ...] = ()
    zones: tuple[Zone, ...] = ()
    drawing: DrawingPlace | None = None
    moves: Moves | None = None

    def __post_init__(self) -> None:
        # Callers may pass lists and dicts; the project must not change when they do.
        for key in (
            "departments",
            "flows",
            "occupied",
            "rules",
            "alternatives",
            "entrances",
            "vehicles",
            "zones",
        ):
            object.__setattr__(self, key, tuple(getattr(self, key)))
        for key in ("layout", "baseline"):
            rects = getattr(self, key)
            if not isinstance(rects, Layout) or not rects:
                object.__setattr__(self, key, Layout(rects) if rects else None)
        self._check_settings()
        self._check_departments()
        self._check_references()

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(department.name for department in self.departments)

    @cached_property
    def places(self) -> tuple[str, ...]:
        """Where a flow may start or end: the departments, then the entrances."""
        return (*self.names, *self.entrance_points)

    @cached_property
    def index(self) -> Mapping[str, int]:
        """Each name's place in `departments`."""
        return {name: i for i, name in enumerate(self.names)}

    def department(self, name: str) -> Department:
        return self.departments[self.index[name]]

    @property
    def pins(self) -> Layout:
        """The rectangles of the fixed departments."""
        return Layout((d.name, d.fixed) for d in self.departments if d.fixed)

    @cached_property
    def entrance_points(self) -> Mapping[str, Point]:
        return {entrance.name: entrance.point for entrance in self.entrances}

    @cached_property
    def zone_rects(self) -> Mapping[str, Rect]:
        return {zone.name: zone.rect for zone in self.zones}

    def departments_in(self, rule: Rule) -> tuple[str, ...]:
        """The rule's names, without an entrance."""
        return rule.names if rule.b in self.index else (rule.a,)

    @property
    def slack(self) -> float:
        """How far a position may be off, in block mode."""
        assert self.facility is not None
        return TOLERANCE * max(self.facility.width, self.facility.height)

    @cached_property
    def _rates(self) -> Mapping[str | None, float]:
        return {None: 1, **{vehicle.name: vehicle.cost_per_length for vehicle in self.vehicles}}

    @cached_property
    def _without_doors(self) -> frozenset[str]:
        return frozenset(d.name for d in self.departments if d.doors == ())

    def weight(self, flow: Flow) -> float:
        """What the flow costs for each unit of distance, its vehicle included."""
        return flow.weight * self._rates[flow.vehicle]

    def is_routed(self, flow: Flow) -> bool:
        """Whether the flow goes along aisles."""
        needs_none = flow.source in self._without_doors or flow.target in self._without_doors
        return self.aisles is not None and not (flow.direct or needs_none)

    def aisles_of(self, layout: Mapping[str, Rect] | None) -> tuple[Aisle, ...]:
        """The planner's aisles, then the layout's own; none while aisles are off."""
        return self.aisles.fixed + network_of(layout) if self.aisles else ()

    def with_layout(self, layout: Layout | None) -> "Project":
        return replace(self, layout=layout)

    def with_pins(self, pins: Mapping[str, Rect | None]) -> "Project":
        """Fix the named departments at their rectangles, or free them with None."""
        departments = (
            replace(d, fixed=pins[d.name]) if d.name in pins else d for d in self.departments
        )
        return replace(self, departments=tuple(departments))

    def _check_settings(self) -> None:
        if self.facility is None and self.rows is None:
            raise InputError("a project needs a 'facility' or 'rows'")
        if self.rows and self.aisles:
            raise InputError("row mode does not lay aisles; remove 'rows' or 'aisles'")
        require_choice("the metric", self.metric, get_args(Metric))
        if self.unit is not None:
            require_choice("the unit", self.unit, get_args(Unit))
        require_number("the clearance", self.clearance, 0)
        for what, count, limit in (
            ("departments", len(self.departments), MAX_DEPARTMENTS),
            ("flows", len(self.flows), MAX_FLOWS),
            ("rules", len(self.rules), MAX_RULES),
            ("occupied regions", len(self.occupied), MAX_REGIONS),
            ("rows", self.rows.count if self.rows else 0, MAX_ROWS),
            ("entrances", len(self.entrances), MAX_ENTRANCES),
            ("vehicles", len(self.vehicles), MAX_VEHICLES),
            ("zones", len(self.zones), MAX_ZONES),
        ):
            require_at_most(what, count, limit)

    def _check_departments(self) -> None:
        for i, department in enumerate(self.departments):
            last = self.index[department.name]
            if last != i:
                raise InputError(
                    f"departments {i + 1} and {last + 1} are both called {department.name!r}"
                )
            if self.rows is None and not department.block_area:
                raise InputError(f"{department.name!r} needs an area, or a width and a height")

    def _check_references(self) -> None:
        places = _unique("entrance", (e.name for e in self.entrances), self.names)
        vehicles = _unique("vehicle", (vehicle.name for vehicle in self.vehicles))
        place = "department or entrance" if self.entrances else "department"
        _check_known("flow", ((flow.source, flow.target) for flow in self.flows), place, places)
        _check_known("flow", ((flow.vehicle,) for flow in self.flows), "vehicle", vehicles)
        self._check_rules("", self, places)
        if self.parked:
            self._check_rules("parked ", self.parked, places)
            parked_rows = self.parked.rows is not None
            if parked_rows == (self.rows is not None) or not (parked_rows or self.parked.facility):
                raise InputError("'parked' must hold the other mode's 'rows' or 'facility'")

    def _check_rules(self, prefix: str, site: "Project | ParkedMode", places: set[str]) -> None:
        what, rules = f"{prefix}rule", site.rules
        zones = _unique(f"{prefix}zone", (zone.name for zone in site.zones))
        own = [(r.a,) if self.entrances and KINDS[r.kind].entrances else r.names for r in rules]
        for number, names in enumerate(own, 1):
            if gates := [name for name in names if name in places and name not in self.index]:
                raise InputError(
                    f"{what} {number} names an unknown department {gates[0]!r}: that is an "
                    "entrance, which only 'b' of 'near' or 'apart' may be"
                )
        _check_known(what, own, "department", self.index)
        _check_known(what, ((rule.b,) for rule in rules), "department or entrance", places)
        _check_known(what, ((rule.zone,) for rule in rules), "zone", zones)


def _unique(what: str, names: Iterable[str], taken: Iterable[str] = ()) -> set[str]:
    known = set(taken)
    for number, name in enumerate(names, 1):
        if name in known:
            raise InputError(f"{what} {number} is called {name!r}, and that name is taken")
        known.add(name)
    return known


def _check_known(
    what: str, items: Iterable[tuple[str | None, ...]], noun: str, known: Collection[str]
) -> None:
    for number, names in enumerate(items, 1):
        for name in names:
            if name is not None and name not in known:
                hint = did_you_mean(name, sorted(known))
                raise InputError(f"{what} {number} names an unknown {noun} {name!r}{hint}")
