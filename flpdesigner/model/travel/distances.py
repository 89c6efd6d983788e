"""The distances between all places, without searching the building's ways for each layout anew."""

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model import graphs
from flpdesigner.model.building.ways import Ways


def place_distances(
    count: int, size: int, edges: NDArray[np.int64], lengths: NDArray[np.float64], ways: Ways
) -> NDArray[np.float64]:
    """From each start to each end, in a graph numbered as in `Routes`, of its own edges and `ways`.

    Only the stops that a layout uses matter, and the building remembers how far apart they are.
    """
    first, starts = 2 * count, np.arange(count)
    stop_numbers = edges - first
    at_stop = (stop_numbers >= 0) & (stop_numbers < len(ways.stops))
    used = np.unique(stop_numbers[at_stop])
    landings = np.unique(stop_numbers[at_stop & (edges[:, ::-1] >= first)])
    between = ways.between(landings, used)
    i, j = np.nonzero(np.isfinite(between))
    links, spans = np.column_stack([landings[i], used[j]]), between[i, j]
    if len(links) > len(ways.edges):  # With so many landings, the ways themselves are fewer.
        links, spans = ways.edges, ways.lengths
    links = first + np.vstack([links, links[:, ::-1]])
    graph = graphs.graph_of(size, np.vstack([edges, links]), np.r_[lengths, spans, spans])
    table = graphs.distances(graph, starts, count + starts)
    # That leaves out the trips that touch no aisle.
    out, back = at_stop[:, 1] & (edges[:, 0] < first), at_stop[:, 0] & (edges[:, 1] < first)
    if out.any():
        between = ways.between(stop_numbers[out, 1], stop_numbers[back, 0])
        trips = lengths[out, None] + between + lengths[back]
        np.minimum.at(table, (edges[out, 0, None], edges[back, 1] - count), trips)
    np.fill_diagonal(table, 0)
    return table
