"""Swaps worth trying. Most lose by far, which shows long before the tree is cut again."""

import numpy as np

from flpdesigner.solvers.blocks.problem import X, Y
from flpdesigner.solvers.blocks.search.slicing.cells import ACCEPTED, LANES, Cells
from flpdesigner.solvers.blocks.search.slicing.tree import SWAP, Move, Tree, common_ancestor
from flpdesigner.solvers.blocks.search.slicing.tuning import TUNING
from flpdesigner.solvers.compiled.kernel import inlined
from flpdesigner.solvers.compiled.random_numbers import RandomStream, below


@inlined
def screened_swap(tree: Tree, cells: Cells, stream: RandomStream, most: float) -> tuple[Move, int]:
    """Like `propose`: the first pair drawn whose exchange of centres costs less than `most`."""
    a = b = 0
    for _ in range(TUNING.screening_draws):
        rank = below(stream, len(tree.by_area) - 1)
        above = 1 + below(stream, min(TUNING.screening_ranks, len(tree.by_area) - 1 - rank))
        a, b = tree.by_area[rank], tree.by_area[rank + above]
        if max(a, b) < len(cells.weight) and _exchange_cost(cells, a, b) < most:
            break
    return (SWAP, a, b, 0, 0), common_ancestor(tree, a, b)


@inlined
def _exchange_cost(cells: Cells, a: int, b: int) -> float:
    """What exchanging two centres adds to the rectilinear cost: guide enough for any metric."""
    x, y = cells.centres[ACCEPTED, X], cells.centres[ACCEPTED, Y]
    of_a, of_b, total = cells.weight[a], cells.weight[b], np.float32(0)
    for block in range(0, len(of_a), LANES):
        for lane in range(LANES):
            j = np.uint64(block + lane)
            further = abs(x[b] - x[j]) + abs(y[b] - y[j]) - abs(x[a] - x[j]) - abs(y[a] - y[j])
            total += (of_a[j] - of_b[j]) * further
    return total + 2 * of_a[b] * (abs(x[a] - x[b]) + abs(y[a] - y[b]))
