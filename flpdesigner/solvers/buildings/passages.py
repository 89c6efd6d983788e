"""Which spaces need aisles for a seating, and which of their stops those aisles should reach."""

from collections import defaultdict

import numpy as np

from flpdesigner.solvers.aisles.arrays import FAR, NO_DOORS, ROUTED, Ints, each_flow
from flpdesigner.solvers.buildings.seats import Seats
from flpdesigner.solvers.buildings.survey import Survey

BUSY_STOPS = 3  # Of a space, beyond those that it cannot do without.

Passages = dict[int, list[int]]  # For each space that needs aisles, the nodes to join.


def passages_for(survey: Survey, seats: Seats, seated: Ints, fewest: bool) -> Passages:
    """The nodes that each space must join, and unless `fewest` those that most trips want."""
    if not survey.has_aisles:
        return {}
    site, tables, spaces = survey.site, seats.tables, seats.tables.space[seated]
    has_doors = site.places["doors"][: len(seated)] != NO_DOORS
    drawn = [number for number, room in enumerate(survey.rooms) if len(room.drawn)]
    # Whatever has a door must be connected with the root, whether or not it has flows.
    root = np.array([] if survey.root is None else [survey.root], int)
    ends = [seats.seats[seat].nodes for seat in seated[has_doors]]
    trips = [(0, root, nodes, np.inf) for nodes in ends + [survey.landable(k) for k in drawn]]
    for _, i, j, measure, weight, access, _ in each_flow(site).tolist():
        if measure == ROUTED and spaces[i] != spaces[j] and (access or not fewest):
            nodes = seats.seats[seated[i]].nodes, seats.seats[seated[j]].nodes
            trips.append((access, *nodes, np.inf if access else weight))
    traffic, through = _traffic(survey, trips)

    served = {*spaces[has_doors & ~tables.is_doorstep[seated]].tolist(), *drawn, *through} - {-1}
    passages = {}
    for space in sorted(served):
        nodes = survey.rooms[space].nodes.tolist()
        needed = [k for k in nodes if k < site.first_stop or traffic[k] == np.inf]
        others = sorted(
            (k for k in nodes if traffic[k] and k not in needed), key=traffic.__getitem__
        )
        passages[space] = sorted(needed + others[-BUSY_STOPS:])
    return passages


def _traffic(
    survey: Survey, trips: list[tuple[int, Ints, Ints, float]]
) -> tuple[defaultdict[int, float], set[int]]:
    """The weight that passes each node, and the spaces that must let trips through.

    A trip goes from one of some nodes to one of others. An infinite weight marks one that must.
    """
    n, by_access = (
        survey.site.n,
        defaultdict[int, defaultdict[tuple[int, int], float]](lambda: defaultdict(float)),
    )
    for access, starts, targets, weight in trips:
        if len(starts) and len(targets):
            lengths = survey.distances[access][starts[:, None] - n, targets - n]
            k, m = divmod(int(lengths.argmin()), len(targets))
            if lengths[k, m] < FAR:
                by_access[access][int(starts[k]), int(targets[m])] += weight
    traffic, through = defaultdict[int, float](float), set()
    for access, weights in by_access.items():
        taken = survey.links_between(access, *np.transpose(list(weights)))
        for (ends, weight), links in zip(weights.items(), taken, strict=True):
            through |= {link.space for link in links if weight == np.inf}
            for node in {*ends, *(node for link in links for node in link[:2])}:
                traffic[node] += weight
    return traffic, through
