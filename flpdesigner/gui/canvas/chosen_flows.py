"""The flows that the selection brings out: a department's, an entrance's, or one from a table."""

from collections.abc import Sequence
from typing import NamedTuple

from flpdesigner.gui.canvas.items import EntranceItem
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.contents import Contents
from flpdesigner.io.drawing.flows import FlowLine
from flpdesigner.io.drawing.routes import ROUTE_WIDTH, Route, find_routes
from flpdesigner.io.drawing.styling import lines_of
from flpdesigner.model import Flow, flow_costs


class ChosenFlows(NamedTuple):
    """The selection's flows: straight lines, and routes along aisles."""

    lines: Sequence[FlowLine]
    routes: Sequence[Route]


def chosen_flows(space: Workspace, contents: Contents, *, routed: bool) -> ChosenFlows:
    project, names, flows = contents.lines.project, space.document.selection, _selected(space)
    if flows:
        source, target = flows[0].source, flows[0].target
        weight = sum(project.weight(flow) for flow in flows if not project.is_routed(flow))
        lines, names = [FlowLine(source, target, weight, ROUTE_WIDTH, 1)] * (weight > 0), (source,)
    else:
        if isinstance(item := space.selected_item, EntranceItem):
            names = (item.name(project),)
        lines = lines_of(contents.lines, names)
    routes = find_routes(project, contents.layout, flows or project.resulting_flows, names * routed)
    return ChosenFlows(lines, routes)


def selected_flow_words(space: Workspace) -> str:
    """How far the selected flow goes, and by which way."""
    project, flows = space.project, _selected(space)
    if space.circles or not flows:
        return ""
    for flow, distance, _, no_route in flow_costs(project, space.placed):
        if flow is flows[0]:
            way = "along the aisles" if project.is_routed(flow) else "direct" * bool(project.aisles)
            words = (
                "no route" if no_route else f"{style.format_length(distance, project.unit)} {way}"
            )
            return f"{flow.source} → {flow.target}: {words}".rstrip()
    return ""


def _selected(space: Workspace) -> list[Flow]:
    ends = space.document.selected_flow
    return (
        [flow for flow in space.project.resulting_flows if (flow.source, flow.target) == ends]
        if ends
        else []
    )
