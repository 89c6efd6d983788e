"""Rectangles for an arrangement, by the fastest solver that applies."""

import math
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.blocks.problem import (
    EUCLIDEAN,
    HEIGHT,
    WIDTH,
    Boxes,
    Floats,
    Problem,
    X,
    Y,
    cost_of,
)
from flpdesigner.solvers.blocks.shaping.arrangement import Arrangement, read_arrangement
from flpdesigner.solvers.blocks.shaping.interior_point import CONVERGED, CUT_OFF, solve_program
from flpdesigner.solvers.blocks.shaping.program import NO_ANCHORS, Anchors, build_program
from flpdesigner.solvers.blocks.shaping.rows import OVERFLOW_PRICE, Program
from flpdesigner.solvers.compiled.kernel import interpreted, kernel, leaf_kernel
from flpdesigner.solvers.stopping import Stopped

FIT_TOLERANCE = 4e-7  # Of the floor's longer side; the checker allows 1e-6.
FIRMER = 30.0  # How much harder areas are held, where the first solve fitted only by swelling.


class Shaped(NamedTuple):
    """The boxes that the second stage found for an arrangement, which may overflow the floor."""

    boxes: Boxes  # With exact areas, and shapes within their limits.
    cost: float  # Scaled; with anchors, their pull is included.
    overflow: float  # The sum of what is missing along all constraints; 0 if the boxes fit.
    arrangement: Arrangement
    program: Program
    duals: Floats  # [row]: how hard each row presses.

    @property
    def fits(self) -> bool:
        return self.overflow == 0

    @property
    def rank(self) -> tuple[float, float]:
        """Sorts what fits by its cost, ahead of the rest by its overflow."""
        return self.overflow, self.cost

    @property
    def merit(self) -> float:
        return self.cost + OVERFLOW_PRICE * (len(self.program.area) - 1) * self.overflow


class Shaper:
    """The second stage for one problem. With `compiled` false it needs no compiled kernel."""

    def __init__(
        self, problem: Problem, compiled: bool = True, anchors: Anchors = NO_ANCHORS
    ) -> None:
        self.problem, self.compiled, self.anchors = problem, compiled, anchors
        self._halt = np.zeros(1, np.int64)

    def halt(self) -> None:
        """Make running and later solves raise `Stopped`. Any thread may call it."""
        self._halt[0] = 1

    def halted(self) -> bool:
        return bool(self._halt[0])

    def read(self, boxes: Boxes) -> Arrangement:
        read = read_arrangement if self.compiled else interpreted(read_arrangement)
        return read(self.problem, boxes)

    def program(self, arrangement: Arrangement, firmness: float = 1.0) -> Program:
        build = build_program if self.compiled else interpreted(build_program)
        return build(self.problem, arrangement, self.anchors, firmness)

    def shape(self, guess: Boxes, arrangement: Arrangement | None = None) -> Shaped:
        """The best boxes for the arrangement, by default the one nearest to `guess`."""
        shaped = self.shape_below(math.inf, guess, arrangement)
        assert shaped is not None
        return shaped

    def shape_below(
        self, cutoff: float, guess: Boxes, arrangement: Arrangement | None = None
    ) -> Shaped | None:
        """Like `shape`, but may give up early if no boxes that fit can cost less than `cutoff`."""
        arrangement = arrangement or self.read(guess)
        program = self.program(arrangement)
        answer = self._solve(program, guess, cutoff)
        shaped = answer and self.finish(arrangement, program, *answer)
        if answer and shaped and not shaped.fits and self._swollen(program, answer[0]):
            arrangement = arrangement._replace(sketch=shaped.boxes)
            program = self.program(arrangement, FIRMER)
            answer = self._solve(program, guess, math.inf)
            again = answer and self.finish(arrangement, program, *answer)
            return again if again and again.rank < shaped.rank else shaped
        return shaped

    def _swollen(self, program: Program, variables: Boxes) -> bool:
        """Whether variables whose exact boxes overflow would fit as they are."""
        overflow = _overflow if self.compiled else interpreted(_overflow)
        return len(self.problem.choices.rule) > 0 and not overflow(program, variables)

    def _solve(self, program: Program, guess: Boxes, cutoff: float) -> tuple[Boxes, Floats] | None:
        if self.compiled and self.problem.metric != EUCLIDEAN:
            outcome = solve_program(program, guess, cutoff, self._halt)
            if self.halted():
                raise Stopped
            if outcome.status == CUT_OFF:
                return None
            if outcome.status == CONVERGED:
                return outcome.variables, outcome.duals
        from flpdesigner.solvers.blocks.shaping.conic import solve_conic  # scipy is slow to import.

        answer = solve_conic(self.problem, program, self.halted)
        if self.halted():
            raise Stopped
        return answer

    def finish(
        self, arrangement: Arrangement, program: Program, variables: Boxes, duals: Floats
    ) -> Shaped:
        """Turn any solver's answer to the program into exact boxes."""
        exact = _exact_boxes if self.compiled else interpreted(_exact_boxes)
        boxes, overflow = exact(self.problem, program, np.ascontiguousarray(variables))
        return Shaped(boxes, self.cost(boxes), overflow, arrangement, program, duals)

    def cost(self, boxes: Boxes) -> float:
        cost = cost_of(self.problem, boxes)
        if n := len(self.anchors.strength):
            moved = np.abs(boxes[:, :n] - self.anchors.boxes[:, :n])
            cost += float((self.anchors.strength * np.maximum(moved[:2], moved[2:] / 2)).sum())
        return cost


@kernel
def _exact_boxes(problem: Problem, program: Program, variables: Boxes) -> tuple[Boxes, float]:
    """Shrink each box to the squarest shape of its exact area, as the program allows more."""
    boxes, columns = problem.pins.copy(), np.zeros(variables.shape)
    for i in range(problem.n):
        if program.movable[i]:
            area, on_wall = program.area[i], problem.on_wall[i]
            widest, narrowest = variables[WIDTH, i], area / max(variables[HEIGHT, i], 1e-300)
            width = min(max(math.sqrt(area), narrowest), widest)
            # Against a wall, shrinking along the wall leaves the centre where it is.
            if on_wall[X, 0] or on_wall[X, 1]:
                width = widest
            elif on_wall[Y, 0] or on_wall[Y, 1]:
                width = narrowest
            boxes[WIDTH, i] = min(max(width, program.low[X, i]), program.high[X, i])
            boxes[HEIGHT, i] = area / boxes[WIDTH, i]
            for axis in range(2):
                shrunk = (variables[axis + 2, i] - boxes[axis + 2, i]) / 2
                towards_wall = int(on_wall[axis, 1]) - int(on_wall[axis, 0])
                boxes[axis, i] = variables[axis, i] + towards_wall * shrunk
            for part in range(4):
                columns[part, i] = boxes[part, i]
    return boxes, _overflow(program, columns)


@leaf_kernel
def _overflow(program: Program, columns: Boxes) -> float:
    rows, total, worst = program.rows, 0.0, 0.0
    for k in range(program.constraints):
        axis, i, j = rows.axis[k], rows.first[k], rows.second[k]
        reach = rows.edges[k] * (columns[axis + 2, i] + columns[axis + 2, j]) / 2
        excess = max(columns[axis, i] - columns[axis, j] + reach - rows.limit[k], 0.0)
        total, worst = total + excess, max(worst, excess)
    return total if worst > FIT_TOLERANCE * max(program.floor[X], program.floor[Y]) else 0.0
