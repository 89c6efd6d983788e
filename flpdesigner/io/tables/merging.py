"""Laying what was read over what a project has: departments, flows, and rules from ratings."""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from operator import attrgetter
from statistics import median
from typing import Any

from flpdesigner.io.tables.options import Caveat, ImportOptions, counted, some
from flpdesigner.model import Department, Flow, Product, Project, Rect, Rule, Scenario
from flpdesigner.model.shape_limits import DEFAULT_MAX_ASPECT, lacks_shape_limit

_GAP_SHARE = 0.5  # Of a typical department's side: clearly apart, yet easy to fit.
_TOUCH_SHARE = 0.3  # Of the shorter side of the two: room for a door, and for other neighbours.
_key = attrgetter("source", "target", "direct")  # What a new flow replaces an old one by.
_SIZE_KEYS = ("name", "area", "width", "height", "length")


@dataclass
class TrafficRead:
    """What the tables of flows, ratings and products gave."""

    says_vehicles: bool
    has_letters: bool = False  # Whether ratings are A, E, I, O, U and X, and not numbers.
    moved: list[Flow] = field(default_factory=list)
    rated: list[Flow] = field(default_factory=list)
    apart: list[tuple[str, str]] = field(default_factory=list)
    absolute: list[tuple[str, str]] = field(default_factory=list)  # Rated A.
    products: dict[str, Product] = field(default_factory=dict)
    volumes: dict[str, dict[str, float]] = field(default_factory=dict)  # By scenario and product.
    weights: dict[str, float] = field(default_factory=dict)  # By scenario.


def with_products(old: Project, new: TrafficRead, notices: list[Caveat]) -> dict[str, Any]:
    """The project's products and scenarios, with the new ones laid over those of the same name."""
    scenarios = {scenario.name: scenario for scenario in old.scenarios}
    named = dict.fromkeys([*new.volumes, *(flow.scenario for flow in new.moved if flow.scenario)])
    for name in [*new.weights, *named] if named or scenarios or new.products else ():
        before = scenarios.get(name, Scenario(name))
        volumes = {**before.volumes, **new.volumes.get(name, {})}
        scenarios[name] = Scenario(name, new.weights.get(name, before.weight), volumes)
    if named:
        text = f"Read as scenarios, so that the cost is their mean: {some(map(repr, named))}"
        notices.append(Caveat(text, "column"))
    products = {product.name: product for product in old.products} | new.products
    return {"products": tuple(products.values()), "scenarios": tuple(scenarios.values())}


def updated(old: Department | None, new: Department) -> Department:
    """The new department, with what the table does not say kept; its pin, if its size stays."""
    if old is None:
        return new
    kept = {
        key.name: getattr(old, key.name)
        for key in fields(new)
        if key.name not in _SIZE_KEYS and getattr(new, key.name) == key.default
    }
    if (new.area, new.width, new.height) != (old.area, old.width, old.height):
        kept.pop("fixed", None)
    if old.doors and not (new.width and new.height):
        kept.pop("doors", None)
    return replace(new, **kept)


def with_shape_limits(
    departments: list[Department],
    kept: Container[str],
    places: Mapping[str, Rect],
    options: ImportOptions,
    notices: list[Caveat],
) -> list[Department]:
    """Give a largest aspect to the areas that have no shape limit, except those to be `kept`."""
    limit = options.max_aspect or DEFAULT_MAX_ASPECT
    limits = {
        d.name: max(d.min_aspect or 1, places[d.name].aspect if d.name in places else 1)
        for d in departments
        if lacks_shape_limit(d) and d.name not in kept and limit < math.inf
    }
    limits = {name: math.ceil(least) if least > limit else limit for name, least in limits.items()}
    if limits:
        count = counted(len(limits), "department")
        text = f"No shape limit is given for {count}, so the largest aspect is {limit:g}"
        if longer := some(repr(name) for name, own in limits.items() if own > limit):
            text += f", or more where today's shape or the least aspect needs it: {longer}"
        notices.append(Caveat(text, "max_aspect"))
    return [replace(d, max_aspect=limits.get(d.name, d.max_aspect)) for d in departments]


def merged_flows(old: Sequence[Flow], new: TrafficRead, notices: list[Caveat]) -> tuple[Flow, ...]:
    """Replace the flows of the same pair, and add the ratings, though never twice."""
    if not old:
        return (*new.moved, *new.rated)
    pairs = {_key(flow) for flow in new.moved}
    repeats = {*new.rated, *(replace(flow, direct=False) for flow in new.rated)}
    kept = [flow for flow in old if _key(flow) not in pairs and flow not in repeats]
    if len(kept) < len(old):
        notices.append(Caveat(f"{counted(len(old) - len(kept), 'flow')} of the project replaced"))
    if beside := sum((flow.source, flow.target, not flow.direct) in pairs for flow in kept):
        text = f"{counted(beside, 'flow')} of the project kept beside new ones of the same pair"
        notices.append(Caveat(f"{text}, since only one of the two is direct"))
    moved = new.moved if new.says_vehicles else _with_old_vehicles(old, new.moved, notices)
    return (*kept, *moved, *new.rated)


def _with_old_vehicles(old: Iterable[Flow], new: list[Flow], notices: list[Caveat]) -> list[Flow]:
    used = defaultdict(set)
    for flow in old:
        used[_key(flow)].add(flow.vehicle)
    if not any(any(vehicles) for vehicles in used.values()):
        return new
    only = {key: vehicle for key, (vehicle, *others) in used.items() if not others}
    flows = [replace(flow, vehicle=only.get(_key(flow))) for flow in new]
    if count := sum(flow.vehicle is not None for flow in flows):
        notices.append(Caveat(f"{counted(count, 'flow')} kept the vehicle of the one replaced"))
    if count := sum(flow.vehicle is None for flow in flows):
        text = f"No vehicle is given for {counted(count, 'new flow')}"
        notices.append(Caveat(f"{text}, whose cost is then distance and not money"))
    return flows


def merged_rules(
    project: Project, new: TrafficRead, options: ImportOptions, notices: list[Caveat]
) -> tuple[Rule, ...]:
    """The project's rules, with those that the ratings give laid over them."""
    rules = _apart_rules(project, new.apart, options, notices)
    rules += _touch_rules(project, new.absolute, options, notices)
    by_pair = {(rule.kind, frozenset(rule.names)): rule for rule in rules}
    kept = (rule for rule in project.rules if (rule.kind, frozenset(rule.names)) not in by_pair)
    return (*kept, *by_pair.values())


def _side(department: Department) -> float:
    return math.sqrt(department.block_area) or department.row_length(1)


def _apart_rules(
    project: Project, pairs: list[tuple[str, str]], options: ImportOptions, notices: list[Caveat]
) -> list[Rule]:
    gates = project.entrance_points
    ordered = ((b, a) if a in gates else (a, b) for a, b in pairs)
    placed = {frozenset(pair): pair for pair in ordered if pair[0] not in gates}
    if fixed := sum(a in gates and b in gates for a, b in pairs):
        notices.append(Caveat(f"{counted(fixed, 'pair')} of two entrances cannot be kept apart"))
    if not placed:
        return []
    gap = options.gap
    if gap is None:
        side = median(map(_side, project.departments))
        gap = float(f"{_GAP_SHARE * side + project.clearance:.2g}")
    text = f"{counted(len(placed), 'keep-apart rule')} with a gap of {gap:g}"
    notices.append(Caveat(text, "gap"))
    return [Rule("apart", a, b, gap=gap) for a, b in placed.values()]


def _touch_rules(
    project: Project, pairs: list[tuple[str, str]], options: ImportOptions, notices: list[Caveat]
) -> list[Rule]:
    able = [pair for pair in pairs if all(name in project.index for name in pair)]
    if not options.touch:
        if able:
            text = f"A ratings can also become touch rules: {counted(len(able), 'pair')}"
            notices.append(Caveat(text, "touch"))
        return []
    if len(able) < len(pairs):
        count = counted(len(pairs) - len(able), "pair")
        notices.append(Caveat(f"An entrance cannot touch, so no rule is made for {count} rated A"))
    lengths = [options.touch_length or _touch_length(map(project.department, p)) for p in able]
    if lengths:
        span = " to ".join(f"{length:g}" for length in sorted({min(lengths), max(lengths)}))
        text = f"{counted(len(able), 'touch rule')} for the pairs rated A, over a length of {span}"
        notices.append(Caveat(text, "touch_length"))
    elif not pairs:
        notices.append(Caveat("No pair is rated A, so there are no touch rules", "touch"))
    return [Rule("touch", a, b, length=n) for (a, b), n in zip(able, lengths, strict=True)]


def _touch_length(pair: Iterable[Department]) -> float:
    shortest = min(min(d.width, d.height) if d.width and d.height else _side(d) for d in pair)
    return float(f"{_TOUCH_SHARE * shortest:.2g}")
