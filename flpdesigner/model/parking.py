"""The traffic at entrances, which is parked with the block site since rows have no entrances."""

from dataclasses import replace
from itertools import takewhile

from flpdesigner.model.products import Product, Step
from flpdesigner.model.project import ParkedFlow, ParkedMode, Project


def parking_entrance_traffic(project: Project) -> Project:
    """Move the flows at entrances, and the routes' steps there, into the parked site."""
    assert project.parked is not None
    gates = project.entrance_points.keys()
    parked = {
        number: ParkedFlow(number, flow)
        for number, flow in enumerate(project.flows, 1)
        if flow.source in gates or flow.target in gates
    }
    whole = tuple(product for product in project.products if not gates.isdisjoint(product.places))
    return replace(
        project,
        flows=tuple(flow for number, flow in enumerate(project.flows, 1) if number not in parked),
        products=tuple(replace(p, route=_inner_route(project, p)) for p in project.products),
        parked=replace(project.parked, flows=tuple(parked.values()), products=whole),
    )


def with_entrance_traffic(project: Project, site: ParkedMode) -> Project:
    """Bring back what was parked with the site, each flow at its place in the list."""
    flows = list(project.flows)
    scenarios = {None, *(scenario.name for scenario in project.scenarios)}
    for parked in site.flows:
        if parked.flow.scenario in scenarios:
            flows.insert(parked.number - 1, parked.flow)
    names = {product.name for product in project.products}
    by_name = {product.name: product for product in site.products}
    renamed = {_inner_route(project, p): p for p in site.products if p.name not in names}
    products = (
        _with_entrance_steps(project, product, whole)
        if (whole := by_name.get(product.name) or renamed.get(product.route))
        else product
        for product in project.products
    )
    return replace(project, flows=tuple(flows), products=tuple(products))


def _with_entrance_steps(project: Project, product: Product, whole: Product) -> Product:
    """A route that was edited in row mode keeps the edit, between its old way in and way out."""
    if product.route == _inner_route(project, whole):
        return replace(product, route=whole.route)

    def at_entrance(step: str | Step) -> bool:
        return (step if isinstance(step, str) else step.at) in project.entrance_points

    way_in = tuple(takewhile(at_entrance, whole.route))
    way_out = tuple(takewhile(at_entrance, reversed(whole.route[len(way_in) :])))[::-1]
    return replace(product, route=(*way_in, *product.route, *way_out))


def _inner_route(project: Project, product: Product) -> tuple[str | Step, ...]:
    steps = zip(product.route, product.places, strict=True)
    return tuple(step for step, place in steps if place not in project.entrance_points)
