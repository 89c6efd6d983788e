"""The project: everything that a planner has entered and decided. Edits return copies."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, make_dataclass, replace
from functools import cached_property
from typing import Annotated, Any, TypeVar, get_args

from flpdesigner.model.building.building import Building, BuildingParts, building_of
from flpdesigner.model.building.parts import Doorway, Floor, Lift
from flpdesigner.model.demand import (
    FlowTable,
    ProductFlow,
    mean_volumes,
    route_table,
    weighted_flows,
)
from flpdesigner.model.drawing_place import DrawingPlace
from flpdesigner.model.errors import (
    InputError,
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
from flpdesigner.model.products import Product, Scenario
from flpdesigner.model.references import check_references
from flpdesigner.model.rules import Rule
from flpdesigner.model.transport import Aisles, Entrance, Vehicle

# Several times any real plant. Memory and most methods grow with the square of the departments.
MAX_DEPARTMENTS = 1000
MAX_FLOWS = 250_000
MAX_RULES = 250_000
MAX_REGIONS = 20_000
MAX_ROWS = 1000
MAX_ENTRANCES = 200
MAX_VEHICLES = 100
MAX_ZONES = 1000
MAX_FLOORS = 100
MAX_DOORWAYS = 3000
MAX_LIFTS = 100
MAX_STOPS = 1000  # Of all lifts together.
MAX_PRODUCTS = 20_000
MAX_STEPS = 400_000  # Of all routes together.
MAX_SCENARIOS = 50
LONGEST_LABEL = 20

# Each list of a project, what its items are called, and the most that it may hold.
LISTS = {
    "departments": ("departments", MAX_DEPARTMENTS),
    "flows": ("flows", MAX_FLOWS),
    "rules": ("rules", MAX_RULES),
    "occupied": ("occupied regions", MAX_REGIONS),
    "entrances": ("entrances", MAX_ENTRANCES),
    "vehicles": ("vehicles", MAX_VEHICLES),
    "zones": ("zones", MAX_ZONES),
    "floors": ("floors", MAX_FLOORS),
    "doorways": ("doorways", MAX_DOORWAYS),
    "lifts": ("lifts", MAX_LIFTS),
    "products": ("products", MAX_PRODUCTS),
    "scenarios": ("scenarios", MAX_SCENARIOS),
}

# Marks a field of which block mode and row mode each have their own. `ParkedMode` gets it too.
Value = TypeVar("Value")
_OF_MODE = "of one mode"
OfMode = Annotated[Value, _OF_MODE]


@dataclass(frozen=True)
class ParkedFlow:
    """A flow at an entrance, and its `number` in the list of flows that it returns to."""

    number: int
    flow: Flow


@dataclass(frozen=True, kw_only=True)
class Project:
    """A plant, in row mode if it has `rows` and in block mode otherwise.

    A stored layout may be stale, that is, no longer valid after an edit; `check` says why.
    """

    name: str = ""
    notes: str = ""
    unit: Unit | None = None
    metric: OfMode[Metric] = "rectilinear"
    clearance: OfMode[float] = 0
    facility: OfMode[Facility | None] = None
    rows: OfMode[Rows | None] = None
    departments: tuple[Department, ...]
    flows: tuple[Flow, ...] = ()
    occupied: OfMode[tuple[Region, ...]] = ()
    rules: OfMode[tuple[Rule, ...]] = ()
    layout: OfMode[Layout | None] = None
    baseline: OfMode[Layout | None] = None
    alternatives: OfMode[tuple[Alternative, ...]] = ()
    underlay: Underlay | None = None
    parked: "ParkedMode | None" = None
    aisles: OfMode[Aisles | None] = None
    entrances: tuple[Entrance, ...] = ()
    vehicles: tuple[Vehicle, ...] = ()
    zones: OfMode[tuple[Zone, ...]] = ()
    drawing: DrawingPlace | None = None
    moves: OfMode[Moves | None] = None
    floors: OfMode[tuple[Floor, ...]] = ()
    doorways: OfMode[tuple[Doorway, ...]] = ()
    lifts: OfMode[tuple[Lift, ...]] = ()
    products: tuple[Product, ...] = ()
    scenarios: tuple[Scenario, ...] = ()
    period: str | None = None  # Such as "day". It and the currency are labels, and change no cost.
    currency: str | None = None
    square_up: bool = False  # Whether `auto` prefers a block plan without gaps, where it can.

    def __post_init__(self) -> None:
        # Callers may pass lists and dicts; the project must not change when they do.
        for key in (*LISTS, "alternatives"):
            object.__setattr__(self, key, tuple(getattr(self, key)))
        for key in ("layout", "baseline"):
            rects = getattr(self, key)
            if not isinstance(rects, Layout) or not rects:
                object.__setattr__(self, key, Layout(rects) if rects else None)
        self._check_settings()
        self._check_departments()
        check_references(self)
        if self.aisles:
            self.building.require_few_tracks()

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

    @cached_property
    def place_numbers(self) -> Mapping[str, int]:
        """Each name's place in `places`."""
        return {name: i for i, name in enumerate(self.places)}

    def department(self, name: str) -> Department:
        return self.departments[self.index[name]]

    @property
    def pins(self) -> Layout:
        """The rectangles of the fixed departments."""
        return Layout((d.name, d.fixed) for d in self.departments if d.fixed)

    @cached_property
    def building(self) -> Building:
        """What follows from the site. Projects with the same site share one."""
        site = self.facility, self.floors, self.occupied, self.doorways, self.lifts, self.entrances
        width = self.aisles.width if self.aisles else None
        return building_of(BuildingParts(*site, self.vehicles, width, self.metric))

    @cached_property
    def entrance_points(self) -> Mapping[str, Point]:
        return {entrance.name: entrance.point for entrance in self.entrances}

    @cached_property
    def zone_rects(self) -> Mapping[str, Rect]:
        """What `within` may name: the zones, then the floors."""
        return {z.name: z.rect for z in self.zones} | {f.name: f.rect for f in self.floors}

    @cached_property
    def resulting_flows(self) -> tuple[Flow, ...]:
        """The listed flows, then the products' trips, as weighted means over the scenarios.

        Trips with the same ends and vehicle are one `ProductFlow`, which names their products.
        """
        listed = weighted_flows(self.flows, self.scenarios)
        if not self.products:
            return listed
        return (*listed, *route_table(self.products).flows(list(self.mean_volumes.values())))

    @cached_property
    def flow_table(self) -> FlowTable:
        """The resulting flows as arrays."""
        return FlowTable.of(self.resulting_flows, self.place_numbers, self._rates)

    @cached_property
    def mean_volumes(self) -> Mapping[str, float]:
        """Each product's volume, as the weighted mean over the scenarios."""
        return mean_volumes(self.products, self.scenarios)

    def flows_of(self, product: Product) -> tuple[ProductFlow, ...]:
        """One product's part of the resulting flows, step by step."""
        volume = self.mean_volumes[product.name]
        return tuple(
            ProductFlow(source, target, volume / load, vehicle=vehicle, products=(product.name,))
            for source, target, vehicle, load in product.legs()
        )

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
        for key, (what, limit) in LISTS.items():
            require_at_most(what, len(getattr(self, key)), limit)
        require_at_most("rows", self.rows.count if self.rows else 0, MAX_ROWS)
        require_at_most("steps in its routes", sum(len(p.route) for p in self.products), MAX_STEPS)
        require_at_most("stops of lifts", sum(len(lift.stops) for lift in self.lifts), MAX_STOPS)
        for what, label in (("period", self.period), ("currency", self.currency)):
            if label and len(label) > LONGEST_LABEL:
                raise InputError(f"the {what} is a label of at most {LONGEST_LABEL} characters")

    def _check_departments(self) -> None:
        for i, department in enumerate(self.departments):
            last = self.index[department.name]
            if last != i:
                raise InputError(
                    f"departments {i + 1} and {last + 1} are both called {department.name!r}"
                )
            if self.rows is None and not department.block_area:
                raise InputError(f"{department.name!r} needs an area, or a width and a height")


def _parked_fields() -> Iterator[tuple[str, Any, Any]]:
    """The name, type and default of each field that is `OfMode`, and a place for the pins."""
    for each in fields(Project):
        if each.name == "layout":  # Saved files have the pins before it.
            yield "pins", Layout | None, None
        if each.name in MODE_KEYS:
            yield each.name, each.type, each.default


MODE_KEYS = tuple(each.name for each in fields(Project) if _OF_MODE in get_args(each.type))
_Mode: Any = make_dataclass("_Mode", _parked_fields(), frozen=True)


@dataclass(frozen=True)
class ParkedMode(_Mode):
    """The site and layouts of the mode not in use, so that switching back loses nothing."""

    pins: Layout | None = None
    flows: tuple[ParkedFlow, ...] = ()
    products: tuple[Product, ...] = ()  # Those whose routes pass an entrance, with all their steps.
