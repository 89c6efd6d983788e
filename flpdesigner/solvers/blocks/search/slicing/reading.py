"""Read a slicing tree from a picture: exactly where it has clean cuts, else by its centres."""

import numpy as np

from flpdesigner.solvers.blocks.problem import Boxes, Floats, Ints
from flpdesigner.solvers.blocks.search.slicing.tree import Tree

CLEAN = 1e-5  # A cut that no box crosses by more than this is clean.
LEAST_AREA = 1e-12  # Of the total. Finding a common ancestor relies on every leaf adding to it.


def read_tree(areas: Floats, boxes: Boxes, frame: Floats) -> Tree:
    leaves = len(areas)
    stump = 2 * leaves - 1
    tree = Tree(
        children=np.full((2 * leaves, 2), -1),
        parent=np.full(2 * leaves, -1),
        axis=np.zeros(2 * leaves, np.int64),
        area=np.concatenate([areas.clip(LEAST_AREA * areas.sum()), np.full(leaves, np.inf)]),
        by_area=np.argsort(areas),
        stack=np.zeros(2 * leaves, np.int64),
    )
    waiting, node = [(np.arange(leaves), frame, stump, 0)], stump
    while waiting:
        group, size, above, side = waiting.pop()
        if len(group) == 1:
            tree.children[above, side], tree.parent[group[0]] = group[0], above
            continue
        node -= 1
        tree.children[above, side], tree.parent[node] = node, above
        tree.axis[node], halves = _best_cut(tree.area, boxes, group, size)
        for half_side, half in enumerate(halves):
            half_size = size.copy()
            half_size[tree.axis[node]] *= tree.area[half].sum() / tree.area[group].sum()
            waiting.append((half, half_size, node, half_side))
    for node in range(leaves, stump):  # Children were numbered below their parents.
        tree.area[node] = tree.area[tree.children[node]].sum()
    return tree


def _best_cut(areas: Floats, boxes: Boxes, group: Ints, size: Floats) -> tuple[int, list[Ints]]:
    """A clean cut if there is one; then one across the longer side; then the most even."""
    options = []
    for axis in range(2):
        order = group[np.argsort(boxes[axis, group], kind="stable")]
        centres, halves = boxes[axis, order], boxes[axis + 2, order] / 2
        reach = np.maximum.accumulate(centres + halves)[:-1]
        begin = np.minimum.accumulate((centres - halves)[::-1])[::-1][1:]
        uneven = np.abs(np.cumsum(areas[order])[:-1] / areas[order].sum() - 0.5)
        rank = 2 * (reach - begin > CLEAN) + (size[axis] < size[1 - axis]) + uneven
        options.append((rank.min(), axis, np.split(order, [int(rank.argmin()) + 1])))
    return min(options, key=lambda option: option[0])[1:]
