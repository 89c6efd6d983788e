"""Kim and Kim's simulated annealing of the location matrix (their section 4)."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.blocks.measures import entrance_cost
from flpdesigner.solvers.blocks.partitioning.cuts import DUMMY, Partition, decode
from flpdesigner.solvers.blocks.partitioning.tuning import TUNING
from flpdesigner.solvers.blocks.problem import (
    EUCLIDEAN,
    HORIZONTAL,
    Boxes,
    Floats,
    Ints,
    Problem,
    X,
    Y,
)
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel
from flpdesigner.solvers.compiled.random_numbers import RandomStream, below, new_stream, uniform

LEAST_COST = 1e-3  # Keeps the penalty alive in a plant without flows.
ROUNDING = 1e-9
WORK_BETWEEN_STOP_CHECKS = 1_000_000  # In units of `move_work`: about ten milliseconds.


class Wishes(NamedTuple):
    """The constraints beyond the paper's, as lists."""

    locks: Ints  # [lock]: axis, i, j.
    walls: Ints  # [rule]: item, axis, end.
    apart: Ints  # [rule]: i, j.
    clearance: float  # So much of a gap lies within the cells.
    fixed: Ints  # The fixed items that have a cell.


class Record(NamedTuple):
    """The best solution seen: one that breaks nothing beats any that does."""

    cells: Boxes
    score: Floats  # How much it breaks, its penalised cost, and its cost.


def anneal(
    problem: Problem,
    method: int,
    rng: np.random.Generator,
    epoch_work: float = math.inf,
    interrupted: Callable[[], bool] = bool,
) -> Record:
    """One run from a random matrix. `epoch_work` shortens the paper's epoch for a large plant."""
    partition, stream = new_partition(problem, method, rng), new_stream(rng)
    wishes = _wishes(problem, partition)
    record = Record(problem.pins.copy(), np.full(3, math.inf))
    move_work = partition.matrix.size * sum(partition.matrix.shape) + len(problem.flow_weight)
    epoch = int(
        min(TUNING.epoch_factor * math.comb(partition.matrix.size, 2), epoch_work / move_work + 1)
    )
    batch = WORK_BETWEEN_STOP_CHECKS // move_work + 1

    def tally(moves: int, temperature: float) -> Floats:
        total = np.zeros(2)
        while moves > 0 and not interrupted():
            total += _moves(
                problem, wishes, partition, record, stream, min(moves, batch), temperature
            )
            moves -= batch
        return total

    climbs, height = tally(problem.n, math.inf)
    temperature = height / climbs / -math.log(TUNING.first_acceptance) if climbs else 0.0
    idle = 0
    for _ in range(TUNING.most_epochs):
        if idle == TUNING.idle_epochs or interrupted():
            break
        before = tuple(record.score)
        climbs, _ = tally(epoch, temperature)
        # About as many moves go down as up.
        frozen = 2 * climbs < TUNING.frozen_acceptance * epoch
        idle = 0 if tuple(record.score) != before else idle + frozen
        temperature *= TUNING.cooling
    return record


def matrix_shape(count: int, floor: Floats) -> tuple[int, int]:
    """Columns and rows for k = 1 (section 2): the side that was rounded up less gains one."""
    exact = np.sqrt(count * floor / floor[::-1])
    shape = np.ceil(exact - ROUNDING).astype(int)
    shape[(shape - exact).argmin()] += 1
    return min(int(shape[X]), count + 1), min(int(shape[Y]), count + 1)


def new_partition(problem: Problem, method: int, rng: np.random.Generator) -> Partition:
    """The arrays of one run.

    Cells are larger than their departments by the clearance, and share the spare floor.
    """
    n, floor = problem.n, problem.floor
    centres, halves = problem.pins[:2, n:], problem.pins[2:, n:] / 2
    on_floor = np.diff(np.clip([centres - halves, centres + halves], 0, floor[:, None]), axis=0)
    rim = problem.clearance
    area = np.append((np.sqrt(problem.area[:n]) + rim) ** 2, on_floor[0].prod(axis=0))
    area[n:] *= area[n:] >= TUNING.small_region
    items = np.flatnonzero(area)

    sides = np.stack([problem.min_width, problem.area[:, None] / problem.max_width], axis=2)
    least = np.minimum(sides + rim, floor) * (1 - ROUNDING)
    least[n:] = 0
    columns, rows = matrix_shape(len(items), floor)
    elements = np.append(items, np.full(columns * rows - len(items), DUMMY))
    return Partition(
        method=method,
        matrix=rng.permutation(elements).reshape(columns, rows),
        floor=floor,
        area=area * floor.prod() / area.sum(),
        least=least,
        cells=problem.pins.copy(),
        sums=np.zeros((columns + 1, rows + 1)),
        blocks=np.zeros((columns + rows, 4), np.int64),
        corners=np.zeros((columns + rows, 4)),
    )


def _wishes(problem: Problem, partition: Partition) -> Wishes:
    masks = problem.locked, problem.on_wall, np.triu(problem.gap > problem.clearance)
    locks, walls, apart = (np.ascontiguousarray(np.argwhere(mask)) for mask in masks)
    fixed = np.flatnonzero(problem.fixed & (partition.area > 0))
    return Wishes(locks, walls, apart, problem.clearance, fixed)


@leaf_kernel
def _moves(
    problem: Problem,
    wishes: Wishes,
    partition: Partition,
    record: Record,
    stream: RandomStream,
    count: int,
    temperature: float,
) -> tuple[float, float]:
    """Exchange two elements, `count` times. Returns the number and sum of the climbs taken."""
    matrix, climbs, height = partition.matrix, 0.0, 0.0
    columns, rows = matrix.shape
    current = _evaluate(problem, wishes, partition, record)
    for _ in range(count):
        a = below(stream, columns), below(stream, rows)
        b = below(stream, columns), below(stream, rows)
        if matrix[a] == matrix[b]:
            continue
        matrix[a], matrix[b] = matrix[b], matrix[a]
        rise = _evaluate(problem, wishes, partition, record) - current
        if rise > -temperature * math.log(uniform(stream)):
            matrix[a], matrix[b] = matrix[b], matrix[a]
            continue
        if rise > ROUNDING * current:
            climbs, height = climbs + 1, height + rise
        current += rise
    return climbs, height


@leaf_kernel
def _evaluate(problem: Problem, wishes: Wishes, partition: Partition, record: Record) -> float:
    """The paper's T_D·(1 + α·N_s), where N_s also counts broken wishes. Keeps the record."""
    cells, score = partition.cells, record.score
    broken = decode(partition) + _broken_rules(problem, wishes, cells)
    broken += _return_to_pins(problem, wishes, cells)
    cost = _travel(problem, cells)
    value = (cost + LEAST_COST) * (1 + TUNING.penalty * broken)
    if (broken > 0, value) < (score[0] > 0, score[1] * (1 - ROUNDING)):
        score[0], score[1], score[2] = broken, value, cost
        for part in range(4):
            for item in range(cells.shape[1]):
                record.cells[part, item] = cells[part, item]
    return value


@inlined
def _travel(problem: Problem, cells: Boxes) -> float:
    total = 0.0
    for flow in range(len(problem.flow_weight)):
        i, j = problem.flow_ends[flow, 0], problem.flow_ends[flow, 1]
        dx = abs(cells[X, i] - cells[X, j])
        dy = 0.0 if problem.metric == HORIZONTAL else abs(cells[Y, i] - cells[Y, j])
        distance = math.sqrt(dx * dx + dy * dy) if problem.metric == EUCLIDEAN else dx + dy
        total += problem.flow_weight[flow] * distance
    for flow in range(len(problem.entrance_flows.weight)):
        i = problem.entrance_flows.department[flow]
        total += entrance_cost(problem, flow, cells[X, i], cells[Y, i])
    return total


@inlined
def _broken_rules(problem: Problem, wishes: Wishes, cells: Boxes) -> float:
    broken = 0.0
    for k in range(len(wishes.locks)):
        axis, i, j = wishes.locks[k, 0], wishes.locks[k, 1], wishes.locks[k, 2]
        broken += _clear(cells, axis, i, j) < -ROUNDING
    for k in range(len(wishes.walls)):
        i, axis, end = wishes.walls[k, 0], wishes.walls[k, 1], wishes.walls[k, 2]
        broken += (
            abs(cells[axis, i] - end * problem.floor[axis]) > cells[axis + 2, i] / 2 + ROUNDING
        )
    for k in range(len(wishes.apart)):
        i, j = wishes.apart[k, 0], wishes.apart[k, 1]
        gap = -math.inf
        for axis in range(2):
            gap = max(gap, _clear(cells, axis, i, j), _clear(cells, axis, j, i))
        broken += gap + wishes.clearance < problem.gap[i, j] - ROUNDING
    return broken


@inlined
def _return_to_pins(problem: Problem, wishes: Wishes, cells: Boxes) -> float:
    """Put fixed items back on their pins.

    Returns how far the pins reached out of their cells, in sides of a mean department.
    """
    outside = 0.0
    for i in wishes.fixed:
        for axis in range(2):
            play = (cells[axis + 2, i] - problem.pins[axis + 2, i]) / 2
            outside += max(abs(cells[axis, i] - problem.pins[axis, i]) - play, 0.0)
            cells[axis, i], cells[axis + 2, i] = problem.pins[axis, i], problem.pins[axis + 2, i]
    return outside


@inlined
def _clear(cells: Boxes, axis: int, i: int, j: int) -> float:
    return cells[axis, j] - cells[axis, i] - (cells[axis + 2, i] + cells[axis + 2, j]) / 2
