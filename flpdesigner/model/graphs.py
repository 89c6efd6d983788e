"""Shortest paths and connected pieces, through scipy, which is slow to import and seldom needed."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

CELLS_AT_ONCE = 2_000_000  # Bounds the memory that distances to every node take.


def graph_of(size: int, edges: NDArray[np.int64], lengths: NDArray[np.float64]) -> Any:
    """A directed graph. Of two edges between the same nodes, the shorter one counts."""
    from scipy.sparse import csr_array

    order = np.lexsort((lengths, edges[:, 1], edges[:, 0]))
    edges, lengths = edges[order].astype(np.int32), lengths[order]
    first = np.diff(edges, axis=0, prepend=-1).any(axis=1)
    starts = edges[first, 0].searchsorted(np.arange(size + 1)).astype(np.int32)
    # A stored zero is an edge of no length.
    return csr_array((lengths[first], edges[first, 1], starts), (size, size), dtype=float)


def two_way_graph_of(size: int, edges: NDArray[np.int64], lengths: NDArray[np.float64]) -> Any:
    return graph_of(size, np.vstack([edges, edges[:, ::-1]]), np.tile(lengths, 2))


def distances(
    graph: Any, sources: NDArray[np.int64], targets: NDArray[np.int64]
) -> NDArray[np.float64]:
    """One row for each source; infinite where there is no path."""
    from scipy.sparse.csgraph import dijkstra

    table, step = np.empty((len(sources), len(targets))), CELLS_AT_ONCE // (graph.shape[0] + 1) + 1
    for k in range(0, len(sources), step):
        table[k : k + step] = dijkstra(graph, indices=sources[k : k + step])[:, targets]
    return table


def predecessors(graph: Any, source: int) -> list[int]:
    """The node before each one on its shortest path; negative where there is none."""
    from scipy.sparse.csgraph import dijkstra

    found: list[int] = dijkstra(graph, indices=source, return_predecessors=True)[1].tolist()
    return found


def path_to(before: list[int], target: int) -> list[int]:
    """The nodes from the source of these predecessors to the target."""
    nodes = [target]
    while before[nodes[-1]] >= 0:
        nodes.append(before[nodes[-1]])
    return nodes[::-1]


def components(size: int, edges: NDArray[np.int64]) -> NDArray[np.int64]:
    """A label for each node, the same for those that hang together."""
    from scipy.sparse.csgraph import connected_components

    graph = graph_of(size, edges, np.ones(len(edges)))
    return np.asarray(connected_components(graph, directed=False)[1], np.int64)
