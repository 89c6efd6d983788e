"""The rows of the rules that have options, and of the columns."""

import math

import numpy as np

from flpdesigner.solvers.blocks.problem import HEIGHT, WIDTH, Boxes, Problem, X
from flpdesigner.solvers.blocks.rule_arrays import WALL
from flpdesigner.solvers.blocks.shaping.arrangement import IMPOSSIBLE, ROUNDING, Arrangement
from flpdesigner.solvers.blocks.shaping.rows import COLUMN, Program, ProgramRows, set_row
from flpdesigner.solvers.compiled.kernel import kernel, leaf_kernel

LEAST_HOLD = 2.0  # As hard as the flows of an average department pull.


@leaf_kernel
def add_choices(problem: Problem, arrangement: Arrangement, rows: ProgramRows, count: int) -> int:
    """Add the rows of each rule's option that suits the relations and is nearest the sketch."""
    choices = problem.choices
    for rule in range(len(choices.rule)):
        nearest, least = 0, math.inf
        for option in range(choices.first_option[rule], choices.first_option[rule + 1]):
            missing = 0.0
            for limit in range(choices.first_limit[option], choices.first_limit[option + 1]):
                missing += _missing(problem, arrangement, limit)
            if missing < least:
                nearest, least = option, missing
        for limit in range(choices.first_limit[nearest], choices.first_limit[nearest + 1]):
            about = choices.terms[limit, 0], choices.terms[limit, 1], choices.terms[limit, 2]
            edges = float(choices.terms[limit, 3])
            set_row(problem, rows, count, about, edges, choices.most[limit])
            if min(rows.first[count], rows.second[count]) < problem.n:  # Something can move.
                rows.choice[count] = rule
                count += 1
    return count


@leaf_kernel
def _missing(problem: Problem, arrangement: Arrangement, limit: int) -> float:
    terms, most, boxes = problem.choices.terms, problem.choices.most[limit], arrangement.sketch
    axis, i, j, edges = terms[limit, 0], terms[limit, 1], terms[limit, 2], terms[limit, 3]
    excess = -most
    if i != WALL:
        excess += boxes[axis, i] + edges * boxes[axis + 2, i] / 2
    if j != WALL:
        excess += edges * boxes[axis + 2, j] / 2 - boxes[axis, j]
    parted = edges < 0 and min(i, j) != WALL and arrangement.before[axis, j, i]
    if parted and problem.gap[j, i] > most + ROUNDING:
        return max(excess, 0.0) - IMPOSSIBLE
    return max(excess, 0.0)


@kernel
def add_columns(problem: Problem, arrangement: Arrangement, program: Program, count: int) -> int:
    """Add rows that keep each machine on the clearest side of each column."""
    boxes, columns, window = arrangement.sketch, problem.columns, np.zeros((2, 2))
    for i in problem.machines:
        if problem.fixed[i]:
            continue
        for axis in range(2):
            window[axis, 0], window[axis, 1] = 0.0, problem.floor[axis]
        for c in range(columns.shape[1]):
            clearest, axis, end, edge = -math.inf, 0, 0, 0.0
            for k in range(2):
                size = program.low[k, i]
                for side in range(2):
                    sign = 1 - 2 * side  # 1 where the column bounds the machine from below.
                    face = columns[k, c] + sign * columns[k + 2, c] / 2
                    clear = sign * (boxes[k, i] - face) - size / 2
                    room = face if side else problem.floor[k] - face
                    clear += IMPOSSIBLE if room < size - ROUNDING else 0.0
                    if clear > clearest:
                        clearest, axis, end, edge = clear, k, side, face
            bound = window[axis, end]
            window[axis, end] = min(bound, edge) if end else max(bound, edge)
        for axis in range(2):
            set_row(problem, program.rows, count, (axis, WALL, i), 1.0, -window[axis, 0])
            set_row(problem, program.rows, count + 1, (axis, i, WALL), 1.0, window[axis, 1])
            program.rows.choice[count] = program.rows.choice[count + 1] = COLUMN
            count += 2
    return count


@kernel
def hold_areas(
    problem: Problem, sketch: Boxes, program: Program, constraints: int, firmness: float
) -> float:
    """Charge for swelling, by which a department could reach what a rule pulls it towards.

    The charge is the area's tangent at the sketched shape, so another shape of the same area costs
    only in the second order. Returns the constant part.
    """
    rows, constant = program.rows, 0.0
    pulled = np.zeros(problem.n + 1, np.bool_)
    for row in range(constraints):
        if rows.choice[row] >= 0 and rows.edges[row] < 0:
            pulled[rows.first[row]] = pulled[rows.second[row]] = True
    for i in range(problem.n):
        if pulled[i] and program.high[X, i] > program.low[X, i]:
            area, load = program.area[i], LEAST_HOLD
            for j in range(problem.n):
                load += problem.weight[i, j]
            width = math.sqrt(area * abs(sketch[WIDTH, i] / sketch[HEIGHT, i]))
            width = min(max(width, program.low[X, i]), program.high[X, i])
            price = firmness * load / math.sqrt(area)
            program.pull[WIDTH, i] += price * area / width
            program.pull[HEIGHT, i] += price * width
            constant -= 2 * price * area
    return constant
