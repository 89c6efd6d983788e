"""One annealing run on the grid."""

import math

import numpy as np

from flpdesigner.solvers.blocks.problem import WIDTH, Boxes, Floats, Ints, Problem, load_of
from flpdesigner.solvers.blocks.search.grid.annealing import BLOCKED, EMPTY, Grid, shuffle
from flpdesigner.solvers.blocks.search.grid.terms import distance, rule_terms
from flpdesigner.solvers.blocks.search.grid.tuning import TUNING
from flpdesigner.solvers.compiled.random_numbers import new_stream
from flpdesigner.solvers.pace import Pace, cooled


def anneal_grid(problem: Problem, boxes: Boxes, pace: Pace, rng: np.random.Generator) -> Boxes:
    """`boxes` with each free department moved to the centre of a cell. They overlap a little."""
    free = np.flatnonzero(~problem.fixed)
    shape = _shape_for(problem, free)
    grid = _new_grid(problem, boxes, free, shape, rng)
    stream, longest = new_stream(rng), float(shape.max())
    hot = max(TUNING.hot_per_cell * longest, TUNING.least_hot) * math.sqrt(
        (problem.floor / shape).prod()
    )
    cold = TUNING.cold * math.sqrt((problem.floor / shape).prod())
    reach = longest
    for progress, length, moves in pace.stages(35e-9 + 4e-9 * len(grid.partner) / len(free)):
        accepted = shuffle(grid, stream, moves, cooled(progress, hot, cold), round(reach))
        reach = max(
            min(reach * (1 + accepted - TUNING.accepted_share) ** length, longest),
            TUNING.least_reach,
        )
    ordered = boxes.copy()
    ordered[:WIDTH, free] = _centres(problem, shape)[:, grid.cell]
    return ordered


def _shape_for(problem: Problem, free: Ints) -> Ints:
    """Columns and rows, for cells about as large as a mean department with its clearance."""
    wanted = ((np.sqrt(problem.area[free]) + problem.clearance) ** 2).mean()
    largest = problem.floor.prod() / len(free)
    side = math.sqrt(min(max(wanted, largest / TUNING.most_cells), largest))
    return np.ceil(problem.floor / side).astype(np.int64)


def _centres(problem: Problem, shape: Ints) -> Floats:
    """[axis, cell], with the padding north of the floor."""
    places = np.indices((shape[0], 2 * shape[1])).reshape(2, -1)
    return (places + 0.5) * (problem.floor / shape)[:, None]


def _new_grid(
    problem: Problem, boxes: Boxes, free: Ints, shape: Ints, rng: np.random.Generator
) -> Grid:
    columns, rows = shape.tolist()
    centres = _centres(problem, shape)
    steps = np.indices((2 * columns, 2 * rows)).reshape(2, -1) - shape[:, None]
    offsets = steps * (problem.floor / shape)[:, None]
    number = np.cumsum(~problem.fixed) - 1  # Of each free item, among the free ones.
    rent = _flows_to_what_stands(problem, centres)
    flows = problem.weight[np.ix_(free, free)]
    i, j = np.nonzero(flows)
    links, tables = [np.column_stack([i, j, 0 * i, flows[i, j]])], [distance(problem, offsets)]

    stands, places = np.append(problem.fixed, True), np.pad(problem.pins[:WIDTH], ((0, 0), (0, 1)))
    load = np.append(load_of(problem), 0)
    for item, other, shortfall in rule_terms(problem, boxes):
        weight = TUNING.rule_weight + max(load[item], load[other])
        for mover, partner, sign in ((item, other, 1), (other, item, -1)):
            if stands[mover]:
                continue
            if stands[partner]:
                rent[mover] += weight * shortfall(sign * (centres - places[:, partner, None]))
            else:
                links.append(np.array([[number[mover], number[partner], len(tables), weight]]))
                tables.append(shortfall(-sign * offsets))

    table = np.vstack(links)
    table = table[np.argsort(table[:, 0], kind="stable")]
    holder = _holders(problem, centres, len(free))
    cell = rng.permutation(np.flatnonzero(holder == EMPTY))[: len(free)]
    holder[cell] = np.arange(len(free))
    return Grid(
        columns=columns,
        rows=rows,
        cell=cell,
        holder=holder,
        rent=rent[free].astype(np.float32),
        first_link=np.searchsorted(table[:, 0], np.arange(len(free) + 1)),
        partner=table[:, 1].astype(np.int64),
        origin=table[:, 2].astype(np.int64) * offsets.shape[1] + (2 * columns + 1) * rows,
        weight=table[:, 3].astype(np.float32),
        prices=np.concatenate(tables).astype(np.float32),
    )


def _flows_to_what_stands(problem: Problem, centres: Floats) -> Floats:
    """[department, cell]: the cost of its flows with pinned departments and entrances."""
    pinned = np.flatnonzero(problem.fixed[: problem.n])
    away = distance(problem, centres[:, None] - problem.pins[:WIDTH, pinned, None])
    rent = np.einsum("ip,pc->ic", problem.weight[:, pinned], away)
    department, point, weight = problem.entrance_flows
    away = distance(problem, centres[:, None] - point[:, :, None])
    np.add.at(rent, department, weight[:, None] * away)
    return rent


def _holders(problem: Problem, centres: Floats, needed: int) -> Ints:
    """What each cell holds at first.

    Cells under fixed items are blocked, as far as `needed` others remain.
    """
    on_floor = centres[1] < problem.floor[1]
    pins = problem.pins[:, problem.fixed, None]
    covered = (np.abs(centres[:, None] - pins[:WIDTH]) < pins[WIDTH:] / 2).all(axis=0).any(axis=0)
    holder = np.where(on_floor, EMPTY, BLOCKED)
    holder[np.flatnonzero(covered & on_floor)[: on_floor.sum() - needed]] = BLOCKED
    return holder
