"""Edits of products and scenarios that keep whatever names them right."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from flpdesigner.model.edits import products_through
from flpdesigner.model.parts import Flow
from flpdesigner.model.products import Product, Scenario
from flpdesigner.model.project import Project
from flpdesigner.model.robustness import best_in


def with_products(
    project: Project,
    products: Iterable[Product],
    renamed: Mapping[str, str] | None = None,
    scenarios: Iterable[Scenario] | None = None,
) -> Project:
    """The scenarios' volumes follow renamed products, and go with those that are gone.

    `scenarios` take the place of the project's own, and already have the new names.
    """
    products, renamed = tuple(products), renamed or {}
    present = {product.name for product in products}

    def followed(scenario: Scenario) -> Scenario:
        if not renamed and scenario.volumes.keys() <= present:
            return scenario
        volumes = ((renamed.get(old, old), volume) for old, volume in scenario.volumes.items())
        return replace(scenario, volumes={name: v for name, v in volumes if name in present})

    parked = project.parked
    if parked and parked.products:
        whole = (
            replace(p, name=renamed[p.name]) if p.name in renamed else p for p in parked.products
        )
        parked = replace(parked, products=tuple(p for p in whole if p.name in present))
    scenarios = map(followed, project.scenarios) if scenarios is None else scenarios
    return replace(project, products=products, scenarios=tuple(scenarios), parked=parked)


def with_scenarios(
    project: Project, scenarios: Iterable[Scenario], renamed: Mapping[str, str] | None = None
) -> Project:
    """A scenario's own flows follow its new name or go with it; its best layout is renamed too."""
    scenarios, renamed = tuple(scenarios), renamed or {}
    present = {None, *(scenario.name for scenario in scenarios)}
    layouts = {best_in(old): best_in(new) for old, new in renamed.items()}

    def followed(flow: Flow) -> Flow:
        name = renamed.get(flow.scenario or "")
        return replace(flow, scenario=name) if name else flow

    parked = project.parked
    if parked:
        gated = (replace(each, flow=followed(each.flow)) for each in parked.flows)
        parked = replace(parked, flows=tuple(f for f in gated if f.flow.scenario in present))
    return replace(
        project,
        scenarios=scenarios,
        flows=tuple(flow for flow in map(followed, project.flows) if flow.scenario in present),
        alternatives=tuple(
            replace(each, name=layouts.get(each.name, each.name)) for each in project.alternatives
        ),
        parked=parked,
    )


def scaled_volumes(products: Iterable[Product], factor: float) -> dict[str, float]:
    """A scenario's volumes, as a multiple of the products' own. At 1 it simply follows them."""
    return {p.name: float(f"{p.volume * factor:.12g}") for p in products if factor != 1}


def with_step_added(project: Project, name: str, place: str) -> Project:
    """The product's route goes on to a place."""
    products = (
        replace(p, route=(*p.route, place)) if p.name == name else p for p in project.products
    )
    return replace(project, products=tuple(products))


def rerouting_note(before: Project, after: Project) -> str:
    """Which routes an edit has shortened by removing departments or entrances; empty if none."""
    if not after.products or len(after.places) >= len(before.places):
        return ""
    names = products_through(before, set(before.places) - set(after.places))
    if len(names) > 1:
        return f"The routes of {names[0]} and {len(names) - 1:,} more now go on to their next step."
    return f"The route of {names[0]} now goes on to its next step." if names else ""
