"""A slicing tree and the moves on it. Every move returns the move that undoes it.

The first nodes are the leaves, one for each item; the last is a stump that holds the root.
"""

from typing import NamedTuple

from flpdesigner.solvers.blocks.problem import Floats, Ints
from flpdesigner.solvers.blocks.search.slicing.tuning import TUNING
from flpdesigner.solvers.compiled.kernel import inlined
from flpdesigner.solvers.compiled.random_numbers import RandomStream, below, uniform

SWAP, REGRAFT, FLIP, MIRROR, TRANSPOSE = range(5)
Move = tuple[int, int, int, int, int]  # Kind, node, other node, axis, side.

NO_FOCUS = -1


class Tree(NamedTuple):
    """A slicing tree: each node cuts its cell in two along an axis, by its children's areas."""

    children: Ints  # [node, low or high side of the cut]
    parent: Ints
    axis: Ints  # [node]: along which its children lie.
    area: Floats  # [node]
    by_area: Ints  # The leaves, smallest first.
    stack: Ints  # Scratch.


@inlined
def root_of(tree: Tree) -> int:
    return tree.children[len(tree.parent) - 1, 0]


@inlined
def common_ancestor(tree: Tree, a: int, b: int) -> int:
    while a != b:
        # An ancestor has more area than its descendants, so the smaller node cannot be it.
        if tree.area[a] < tree.area[b]:
            a = tree.parent[a]
        else:
            b = tree.parent[b]
    return a


@inlined
def propose(tree: Tree, stream: RandomStream, focus: int) -> tuple[Move, int]:
    """A random move, and the node whose cell holds all that it changes.

    `focus` is the leaf of a dragged department, which gets more of the moves. `pick` is compared
    with the tuning's cumulative shares.
    """
    leaves = len(tree.by_area)
    while True:
        pick, axis, side = uniform(stream), below(stream, 2), below(stream, 2)
        if pick >= TUNING.regraft_near:
            node = leaves + below(stream, leaves - 1)
            kind = (
                FLIP
                if pick < TUNING.flip_cut
                else MIRROR
                if pick < TUNING.mirror_part
                else TRANSPOSE
            )
            return (kind, node, node, axis, side), node
        if focus != NO_FOCUS and uniform(stream) < TUNING.focus_share:
            a, b = focus, below(stream, 2 * leaves - 1)
        elif pick < TUNING.swap_alike:
            rank = below(stream, leaves)
            a, b = (
                tree.by_area[rank],
                tree.by_area[(rank + 1 + below(stream, TUNING.alike_ranks)) % leaves],
            )
        else:
            a = below(stream, 2 * leaves - 1)
            b = _node_near(tree, a, stream)
        top = common_ancestor(tree, a, b)
        if top == a:
            continue
        if pick >= TUNING.swap_near and b != tree.parent[a]:
            return (REGRAFT, a, b, axis, side), top
        if top != b:
            return (SWAP, a, b, axis, side), top


@inlined
def _node_near(tree: Tree, node: int, stream: RandomStream) -> int:
    """A random node nearby: climb a few levels, then pick among those below about evenly."""
    root, mean_area = root_of(tree), tree.area[root_of(tree)] / len(tree.by_area)
    while node != root:
        node = tree.parent[node]
        if uniform(stream) > TUNING.climb:
            break
    while tree.children[node, 0] >= 0 and uniform(stream) * 2 * tree.area[node] > mean_area:
        low = tree.children[node, 0]
        node = low if uniform(stream) * tree.area[node] < tree.area[low] else tree.children[node, 1]
    return node


@inlined
def apply_move(tree: Tree, move: Move) -> Move:
    kind, a, b, axis, side = move
    if kind == REGRAFT:
        return _regraft(tree, a, b, axis, side)
    if kind == SWAP:
        above_a, side_a = tree.parent[a], _side_of(tree, a)
        above_b, side_b = tree.parent[b], _side_of(tree, b)
        _attach(tree, a, above_b, side_b)
        _attach(tree, b, above_a, side_a)
        _update_areas(tree, above_a)
        _update_areas(tree, above_b)
    elif kind == FLIP:
        tree.axis[a] = 1 - tree.axis[a]
        if side:
            _exchange_children(tree, a)
    else:
        _reflect(tree, a, kind == TRANSPOSE, axis, side)
    return move


@inlined
def _side_of(tree: Tree, node: int) -> int:
    return int(tree.children[tree.parent[node], 1] == node)


@inlined
def _attach(tree: Tree, node: int, above: int, side: int) -> None:
    tree.children[above, side], tree.parent[node] = node, above


@inlined
def _exchange_children(tree: Tree, node: int) -> None:
    tree.children[node, 0], tree.children[node, 1] = tree.children[node, 1], tree.children[node, 0]


@inlined
def _update_areas(tree: Tree, node: int) -> None:
    while tree.parent[node] >= 0:
        tree.area[node] = tree.area[tree.children[node, 0]] + tree.area[tree.children[node, 1]]
        node = tree.parent[node]


@inlined
def _regraft(tree: Tree, node: int, target: int, axis: int, side: int) -> Move:
    """Take the node out together with its cut, and put it on one side of the target."""
    cut, old_side = tree.parent[node], _side_of(tree, node)
    sibling, old_axis = tree.children[cut, 1 - old_side], tree.axis[cut]
    _attach(tree, sibling, tree.parent[cut], _side_of(tree, cut))
    _attach(tree, cut, tree.parent[target], _side_of(tree, target))
    _attach(tree, node, cut, side)
    _attach(tree, target, cut, 1 - side)
    tree.axis[cut] = axis
    _update_areas(tree, tree.parent[sibling])
    _update_areas(tree, cut)
    return REGRAFT, node, sibling, old_axis, old_side


@inlined
def _reflect(tree: Tree, top: int, in_diagonal: bool, axis: int, other_diagonal: int) -> None:
    """Mirror the subtree along the axis, or transpose it in one of the two diagonals."""
    tree.stack[0], size = top, 1
    while size:
        size -= 1
        node = tree.stack[size]
        if tree.children[node, 0] >= 0:
            if other_diagonal == 1 if in_diagonal else tree.axis[node] == axis:
                _exchange_children(tree, node)
            if in_diagonal:
                tree.axis[node] = 1 - tree.axis[node]
            tree.stack[size], tree.stack[size + 1] = tree.children[node, 0], tree.children[node, 1]
            size += 2
