"""Kim and Kim's space partitioning: from a location matrix to cells, by guillotine cuts.

The matrix is indexed [column, row], so that its axes are the floor's. A block of it is the tuple
(first column, first row, end column, end row), and the block's part of the floor is in proportion
to its area.
"""

from typing import NamedTuple

from flpdesigner.solvers.blocks.problem import HEIGHT, TALL, WIDE, WIDTH, Boxes, Floats, Ints, X, Y
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel

METHOD_A, METHOD_B, METHOD_C = range(3)
DUMMY = -1  # An element of the matrix without a facility.

Block = tuple[int, int, int, int]
Size = tuple[float, float]


class Partition(NamedTuple):
    """A location matrix, the cells that it decodes to, and scratch space."""

    method: int
    matrix: Ints  # [column, row]: an item or DUMMY.
    floor: Floats  # [axis]
    area: Floats  # [item]: of its cell, so with its share of the spare floor.
    least: Floats  # [item, TALL or WIDE, axis]: the least cell that holds it.
    cells: Boxes  # The result.
    # Work space.
    sums: Floats  # [column, row]: the area of all elements before both.
    blocks: Ints  # The blocks that are still to be cut,
    corners: Floats  # and the corner and size of each.


@leaf_kernel
def decode(partition: Partition) -> int:
    """Fill in the cells, and return how many break their shape limits."""
    _sum_areas(partition)
    columns, rows = partition.matrix.shape
    size = partition.floor[X], partition.floor[Y]
    waiting, broken = _push(partition, 0, (0, 0, columns, rows), (0.0, 0.0), size), 0
    while waiting:
        waiting -= 1
        bounds, place = partition.blocks[waiting], partition.corners[waiting]
        block = bounds[0], bounds[1], bounds[2], bounds[3]
        corner, size = (place[X], place[Y]), (place[WIDTH], place[HEIGHT])
        is_vector = min(block[2] - block[0], block[3] - block[1]) == 1
        if is_vector or partition.method == METHOD_A:
            by_columns = _strips(partition, block, corner, size, X, False)
            by_rows = _strips(partition, block, corner, size, Y, False)
            broken += _strips(partition, block, corner, size, int(by_rows <= by_columns), True)
            continue
        axis, at = _best_cut(partition, block, size)
        low, low_size, high, high_size = _halves(partition, block, size, axis, at)
        beyond = _with(corner, axis, corner[axis] + low_size[axis])
        waiting = _push(partition, waiting, low, corner, low_size)
        waiting = _push(partition, waiting, high, beyond, high_size)
    return broken


@leaf_kernel
def _best_cut(partition: Partition, block: Block, size: Size) -> tuple[int, int]:
    """The cut after which method A breaks the fewest limits. B cuts off an outer vector only."""
    fewest, best = partition.matrix.size + 1, (0, 0)
    for axis in range(2):
        first, last = block[axis] + 1, block[axis + 2] - 1
        for at in range(first, last + 1):
            if partition.method == METHOD_B and first < at < last:
                continue
            low, low_size, high, high_size = _halves(partition, block, size, axis, at)
            broken = _upper_bound(partition, low, low_size)
            if broken < fewest:
                broken += _upper_bound(partition, high, high_size)
            if broken < fewest:
                fewest, best = broken, (axis, at)
            if fewest == 0:
                return best
    return best


@inlined
def _upper_bound(partition: Partition, block: Block, size: Size) -> int:
    """What method A would break in the block."""
    broken = _strips(partition, block, (0.0, 0.0), size, X, False)
    return min(broken, _strips(partition, block, (0.0, 0.0), size, Y, False)) if broken else 0


@inlined
def _strips(
    partition: Partition, block: Block, corner: Size, size: Size, axis: int, place: bool
) -> int:
    """Cut the block into vectors along the axis, and those into elements. Counts broken limits."""
    across, broken, start = 1 - axis, 0, corner[axis]
    for k in range(block[axis], block[axis + 2]):
        vector = (k, block[1], k + 1, block[3]) if axis == X else (block[0], k, block[2], k + 1)
        thickness, offset = _area(partition, vector) / size[across], corner[across]
        for m in range(block[across], block[across + 2]):
            item = partition.matrix[k, m] if axis == X else partition.matrix[m, k]
            if item == DUMMY:
                continue
            length = partition.area[item] / thickness
            broken += not _holds(partition.least, item, axis, thickness, length)
            if place:
                cells = partition.cells
                cells[axis, item], cells[across, item] = start + thickness / 2, offset + length / 2
                cells[axis + 2, item], cells[across + 2, item] = thickness, length
                offset += length
        start += thickness
    return broken


@inlined
def _holds(least: Floats, item: int, axis: int, along: float, across: float) -> bool:
    tall = (least[item, TALL, axis] <= along) & (least[item, TALL, 1 - axis] <= across)
    return tall | ((least[item, WIDE, axis] <= along) & (least[item, WIDE, 1 - axis] <= across))


@inlined
def _halves(
    partition: Partition, block: Block, size: Size, axis: int, at: int
) -> tuple[Block, Size, Block, Size]:
    left, bottom, right, top = block
    low = (left, bottom, at, top) if axis == X else (left, bottom, right, at)
    high = (at, bottom, right, top) if axis == X else (left, at, right, top)
    low_size = _with(size, axis, _area(partition, low) / size[1 - axis])
    return low, low_size, high, _with(size, axis, _area(partition, high) / size[1 - axis])


@inlined
def _with(pair: Size, axis: int, value: float) -> Size:
    return (value, pair[1]) if axis == X else (pair[0], value)


@inlined
def _area(partition: Partition, block: Block) -> float:
    (left, bottom, right, top), sums = block, partition.sums
    return sums[right, top] - sums[left, top] - sums[right, bottom] + sums[left, bottom]


@inlined
def _sum_areas(partition: Partition) -> None:
    for column in range(partition.matrix.shape[0]):
        total = 0.0
        for row in range(partition.matrix.shape[1]):
            item = partition.matrix[column, row]
            total += 0.0 if item == DUMMY else partition.area[item]
            partition.sums[column + 1, row + 1] = partition.sums[column, row + 1] + total


@inlined
def _push(partition: Partition, waiting: int, block: Block, corner: Size, size: Size) -> int:
    """Put a block on the stack.

    Returns the new count. A block of dummies has no area but for rounding, and is dropped.
    """
    if size[X] * size[Y] < 1e-13 * partition.floor[X] * partition.floor[Y]:
        return waiting
    for axis in range(2):
        partition.blocks[waiting, axis] = block[axis]
        partition.blocks[waiting, axis + 2] = block[axis + 2]
        partition.corners[waiting, axis] = corner[axis]
        partition.corners[waiting, axis + 2] = size[axis]
    return waiting + 1
