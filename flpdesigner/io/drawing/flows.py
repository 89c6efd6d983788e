"""Which flows are drawn, and how, so that they inform and do not bury the plan."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flpdesigner.io.drawing.floor import body_rect
from flpdesigner.model import Flow, Project, Rect
from flpdesigner.model.geometry import Point

THINNEST = 0.8  # Pixels. A flow 30,000 times lighter than the heaviest is still a visible line.
THICKEST = 7.0
FAINTEST = 0.28
STRONGEST = 0.7
ROOMY_COUNT = 12  # With more lines than this, the thickest gets thinner.
# About one and a half lines to a department can still be told apart.
LINES_PER_DEPARTMENT = 1.5
LINE_COUNT_RANGE = (40, 150)
SLENDER = 3  # A flow longer than this many depths of the hall arches out of it,
ARCH = 0.3  # to half this share of its length.
CURVE_STEPS = 20


class Traffic(NamedTuple):
    """All flows between two departments, both directions added; most of it goes from a to b."""

    a: str
    b: str
    weight: float


class FlowLine(NamedTuple):
    a: str
    b: str
    weight: float
    width: float
    opacity: float


def pair_traffic(project: Project, flows: Iterable[Flow] | None = None) -> list[Traffic]:
    """Heaviest first. It does not depend on the layout, so keep it while dragging."""
    directed: dict[tuple[str, str], float] = defaultdict(float)
    for flow in project.resulting_flows if flows is None else flows:
        if flow.source != flow.target and (weight := project.weight(flow)) > 0:
            directed[flow.source, flow.target] += weight
    traffic = []
    for (a, b), there in directed.items():
        back = directed.get((b, a), 0)
        if (there, b) > (back, a):
            traffic.append(Traffic(a, b, there + back))
    return sorted(traffic, key=lambda pair: -pair.weight)


def main_traffic(traffic: Sequence[Traffic], departments: int) -> Sequence[Traffic]:
    """As many of the heaviest pairs as a plan of that many departments can carry."""
    fewest, most = LINE_COUNT_RANGE
    return traffic[: min(most, max(fewest, round(LINES_PER_DEPARTMENT * departments)))]


def flow_lines(traffic: Sequence[Traffic]) -> list[FlowLine]:
    """Lines in painting order, lightest first. Width grows with the square root of the weight."""
    if not traffic:
        return []
    heaviest = max(pair.weight for pair in traffic)
    shares = [math.sqrt(pair.weight / heaviest) for pair in traffic]
    # Many lines of like weight share the ink that a few heavy ones would get.
    ink = min(1, math.sqrt(ROOMY_COUNT / sum(share**2 for share in shares)))
    return [
        FlowLine(
            *pair,
            width=THINNEST + (THICKEST - THINNEST) * share * ink,
            opacity=FAINTEST * math.sqrt(ink) + (STRONGEST - FAINTEST) * share * ink,
        )
        for pair, share in zip(reversed(traffic), reversed(shares), strict=True)
    ]


def flow_path(project: Project, a: Rect, b: Rect, stretch: float = 1) -> list[Point]:
    """From centre to centre. An arch suits the proportions of rows that are drawn taller."""
    if project.rows is None:
        return [a.centre, b.centre]
    (ax, ay), (bx, by) = body_rect(project, a).centre, body_rect(project, b).centre
    seen = (Rect(r.x / stretch, r.y, r.width / stretch, r.height) for r in (a, b))
    if not (bend := flow_bend(project, *seen)):
        return [(ax, ay), (bx, by)]
    steps = (step / CURVE_STEPS for step in range(CURVE_STEPS + 1))
    shares = (((1 - t) ** 2, 2 * t * (1 - t), t**2) for t in steps)
    x, y = bend[0] * stretch, bend[1]
    return [(u * ax + v * x + w * bx, u * ay + v * y + w * by) for u, v, w in shares]


def flow_bend(project: Project, a: Rect, b: Rect) -> Point | None:
    """The control point of a quadratic curve between the centres, or None for a straight line.

    Flows along the rows would all lie on one line, so they arch, the long ones higher than the
    short: towards the aisle, or out of the hall where it is too slender to hold them.
    """
    if (rows := project.rows) is None:
        return None
    (ax, ay), (bx, by) = sorted((a.centre, b.centre))
    x, y, span, depth = (ax + bx) / 2, (ay + by) / 2, bx - ax, rows.count * rows.pitch
    if span > SLENDER * depth:
        rise = ARCH * span
        return x, y - rise if ay < (depth - rows.pitch / 2) / 2 else y + rise
    if abs(ay - by) > rows.pitch / 2:
        return None
    rise = rows.pitch * span / (span + a.width + b.width)
    return x, y + rise if y < depth - rows.pitch else y - rise
