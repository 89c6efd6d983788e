"""Which doors and junctions each flow's shortest trip takes."""

from flpdesigner.solvers.aisles.arrays import IN, OUT, Floats, Ints, Records, Site
from flpdesigner.solvers.aisles.network import DOORS, FAR, STOPS, Network, way_between
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel

STEP = 1e-4  # Junctions nearer to each other count as one; their distances are single precision.


@leaf_kernel
def choose_trips(
    site: Site, network: Network, flows: Records, trips: Ints, traffic: Floats
) -> None:
    """Fills `trips` [flow] with its two doors, or -1, and its first and last junction, or 0; and
    `traffic` [junction, junction] with the weight that goes straight from one to the other."""
    between = network.between[0]
    for number in range(len(flows)):
        flow, trip, shortest = flows[number], trips[number], FAR
        i, j = flow["source"], flow["target"]
        trip[0] = -1
        for k in range(network.counts[0, DOORS, i] * (1 - flow["direct"])):
            for m in range(network.counts[0, DOORS, j]):
                start, end = network.doors[0, i, k], network.doors[0, j, m]
                length = way_between(between, start, end)
                if start["use"] != IN and end["use"] != OUT and length < shortest:
                    trip[0], trip[1], shortest = k, m, length
        start, end = network.doors[0, i, trip[0]], network.doors[0, j, trip[1]]
        if trip[0] < 0 or start["aisle"] == end["aisle"]:
            continue
        shortest = FAR
        for first, to_first in (
            (start["before"], start["to_before"]),
            (start["after"], start["to_after"]),
        ):
            for last, to_last in (
                (end["before"], end["to_before"]),
                (end["after"], end["to_after"]),
            ):
                if to_first + between[first, last] + to_last < shortest:
                    trip[2], trip[3] = first, last
                    shortest = to_first + between[first, last] + to_last
        _follow(site, network, trip[2], trip[3], flow["weight"], traffic)


@inlined
def _follow(
    site: Site, network: Network, at: int, last: int, weight: float, traffic: Floats
) -> None:
    """Each step goes as far along one aisle as a shortest way can."""
    between = network.between[0]
    for _ in range(len(between)):
        best, onward = FAR, at
        for side in range(2):
            a = network.joined[0, at, side]
            stops, count, here = (
                network.stops[0, a - site.first_aisle],
                network.counts[0, STOPS, a],
                0.0,
            )
            for k in range(count):
                here = stops[k]["along"] if stops[k]["junction"] == at else here
            for k in range(count):
                junction, step = stops[k]["junction"], abs(stops[k]["along"] - here)
                score = step * (1 - STEP) + between[junction, last] - STEP * (junction == last)
                if junction != at and score < best:
                    best, onward = score, junction
        if at == last or onward == at:
            return
        traffic[at, onward] += weight
        at = onward
