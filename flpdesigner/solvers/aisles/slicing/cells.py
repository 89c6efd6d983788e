"""From a slicing tree to a plan.

A cell needs its departments' area and its aisles', and an aisle is as long as its cell is deep. So
the tree is cut up twice, the second time with the depths of the first. A cell too deep for its
department's shape limits takes spare floor.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.aisles.arrays import HIGH, NOWHERE, UNUSED, WAY, Floats, Ints, Plan, Site
from flpdesigner.solvers.blocks.search.slicing.tree import Tree, root_of
from flpdesigner.solvers.compiled.kernel import inlined

ANY_FAULT = 0.05  # Charged on top of a fault's size, so that a small one is not ignored.
FORGIVEN = 0.01  # Cutting twice is not exact, and the finish mends so little.
FULLEST = 0.997


class Cells(NamedTuple):
    flag: NDArray[np.bool_]  # [node]: a cut is an aisle; a department leans to its far side.
    frame: Floats  # The width over the height of all together, where the floor leaves a choice.
    edges: Floats  # [node, edge]
    beside: Floats  # [node, edge]: the width of the aisle there, or 0.
    need: Floats  # [node]
    order: Ints  # Parents before their children.
    margin: float  # The clearance.


@inlined
def _length(site: Site, i: int, axis: int, depth: float, margin: float) -> tuple[float, float]:
    """How long along the axis the department is in a cell so deep, and what share sticks out."""
    area, best, least = site.places[i]["area"], 0.0, np.inf
    wanted = area / max(depth - margin, 1e-3)
    for way in range(2):
        length = min(max(wanted, site.sizes[i, axis, way, 0]), site.sizes[i, axis, way, 1])
        badness = length if length >= wanted * (1 - FORGIVEN) else 1e3 + wanted - length
        if badness < least:
            best, least = length, badness
    return best, max(1 - best / wanted, 0.0)


@inlined
def _add_up(site: Site, tree: Tree, cells: Cells) -> None:
    edges, need = cells.edges, cells.need
    for k in range(2 * site.n - 2, -1, -1):
        node = cells.order[k]
        axis = tree.axis[tree.parent[node] if node < site.n else node]
        depth = edges[node, 1 - axis + HIGH] - edges[node, 1 - axis]
        if node < site.n:
            length = _length(site, node, axis, depth, cells.margin)[0]
            across = max(depth, site.places[node]["area"] / length + cells.margin)
            need[node] = (length + cells.margin) * across
        else:
            need[node] = need[tree.children[node, 0]] + need[tree.children[node, 1]]
            need[node] += cells.flag[node] * site.width * depth


@inlined
def _cut(site: Site, tree: Tree, cells: Cells) -> None:
    edges, root = cells.edges, root_of(tree)
    total = cells.need[root]
    width = min(max(np.sqrt(total * cells.frame[0]), total / site.floor[1]), site.floor[0])
    edges[root, 0], edges[root, 1] = 0.0, 0.0
    edges[root, 2], edges[root, 3] = width, min(total / width, site.floor[1])
    for k in range(2 * site.n - 1):
        node = cells.order[k]
        if node >= site.n:
            low, high, axis = tree.children[node, 0], tree.children[node, 1], tree.axis[node]
            for edge in range(WAY):
                edges[low, edge] = edges[high, edge] = edges[node, edge]
            aisle = cells.flag[node] * site.width
            room = max(edges[node, axis + HIGH] - edges[node, axis] - aisle, 1e-3)
            share = cells.need[low] / (cells.need[low] + cells.need[high])
            edges[low, axis + HIGH] = edges[node, axis] + room * share
            edges[high, axis] = edges[low, axis + HIGH] + aisle


@inlined
def cut_cells(site: Site, tree: Tree, cells: Cells) -> None:
    order, need, count = cells.order, cells.need, 1
    order[0] = root_of(tree)
    for k in range(2 * site.n - 1):
        if order[k] >= site.n:
            order[count], order[count + 1] = tree.children[order[k], 0], tree.children[order[k], 1]
            count += 2
    for k in range(2 * site.n - 2, -1, -1):
        node = order[k]
        need[node] = tree.area[node]
        if node >= site.n:
            need[node] = need[tree.children[node, 0]] + need[tree.children[node, 1]]
            need[node] += cells.flag[node] * site.width * np.sqrt(need[node])
    for again in range(3):
        if again:
            _add_up(site, tree, cells)
        _cut(site, tree, cells)


@inlined
def draw_plan(site: Site, tree: Tree, cells: Cells, plan: Plan) -> float:
    """Returns the faults of shapes, of the floor's size, and of the number of aisles."""
    edges, beside, root, slot = cells.edges, cells.beside, root_of(tree), site.first_slot
    excess = cells.need[root] / (site.floor[0] * site.floor[1]) - FULLEST
    faults = ANY_FAULT + site.n * excess if excess > 0 else 0.0
    for edge in range(WAY):
        beside[root, edge] = 0.0
    for k in range(2 * site.n - 1):
        node = cells.order[k]
        if node < site.n:
            faults += _draw_department(site, cells, plan, node, tree.axis[tree.parent[node]])
            continue
        low, high, axis = tree.children[node, 0], tree.children[node, 1], tree.axis[node]
        for edge in range(WAY):
            beside[low, edge] = beside[high, edge] = beside[node, edge]
        beside[low, axis + HIGH] = beside[high, axis] = cells.flag[node] * site.width
        if cells.flag[node]:
            if slot == site.first_region:
                return np.inf
            along = 1 - axis
            plan[axis, slot], plan[axis + HIGH, slot] = edges[low, axis + HIGH], edges[high, axis]
            plan[along, slot] = edges[node, along] - beside[node, along]
            plan[along + HIGH, slot] = edges[node, along + HIGH] + beside[node, along + HIGH]
            plan[WAY, slot] = along
            slot += 1
    while slot < site.first_region and plan[WAY, slot] != UNUSED:
        for edge in range(WAY):
            plan[edge, slot] = NOWHERE
        plan[WAY, slot] = UNUSED
        slot += 1
    return faults


@inlined
def _draw_department(site: Site, cells: Cells, plan: Plan, i: int, axis: int) -> float:
    """It fills its cell along the axis, and leans to an aisle across it."""
    edges, across = cells.edges[i], 1 - axis
    depth, room = edges[across + HIGH] - edges[across], edges[axis + HIGH] - edges[axis]
    length, fault = _length(site, i, axis, depth, cells.margin)
    fault += max(1 - (room - cells.margin) / length, 0.0)
    size = min(site.places[i]["area"] / length + cells.margin, depth)
    size = depth if size > depth * (1 - FORGIVEN) else size
    low, high = cells.beside[i, across], cells.beside[i, across + HIGH]
    far = cells.flag[i] if low == high else high > low
    plan[axis, i], plan[axis + HIGH, i] = edges[axis], edges[axis + HIGH]
    plan[across, i] = edges[across + HIGH] - size if far else edges[across]
    plan[across + HIGH, i] = plan[across, i] + size
    return ANY_FAULT + fault if fault > FORGIVEN else 0.0
