"""One step of growing: the linear program that proposes the next layout."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from flpdesigner.model import Layout
from flpdesigner.solvers.growing.appraisal import Appraisal
from flpdesigner.solvers.growing.arrangement import Arrangement
from flpdesigner.solvers.growing.program import Box, Program
from flpdesigner.solvers.growing.reserves import Reserve
from flpdesigner.solvers.growing.traffic import Traffic
from flpdesigner.solvers.growing.tuning import TUNING


class StepBounds(NamedTuple):
    """What one step may and must do to the layout and its reserves of usable spare floor."""

    length: float  # How far an edge may move, in aisle widths.
    opening: Sequence[Reserve] = ()  # New reserves, which must become an aisle wide.
    yielding: Collection[int] = ()  # The numbers of old reserves that may shrink away.


def proposal(current: Appraisal, step: StepBounds, price: float, seconds: float) -> Layout | None:
    """The nearby layout with the most area in use, less the `price` of its trips.

    None if the opening cannot be made.
    """
    program = Program(step.length * current.width)
    arrangement = Arrangement(current.project, current.layout, program)
    Traffic(arrangement).add(price)
    for box in arrangement.growers:
        _gain_area(program, box, TUNING.department_worth)
    for box in arrangement.aisles:
        _gain_area(program, box, TUNING.aisle_worth)
    _add_reserves(arrangement, current, step)
    return arrangement.solved() if program.solve(TUNING.inertia * current.width, seconds) else None


def _add_reserves(arrangement: Arrangement, current: Appraisal, step: StepBounds) -> None:
    """Keep each reserve free, an aisle wide, and against the aisle or reserve that leads to it."""
    program, ways = arrangement.program, list(arrangement.aisles)
    for k, (corners, parent) in enumerate([*current.reserves, *step.opening]):
        ways.append(box := program.box(corners, (True, True)))
        _gain_area(program, box, 1)
        insist, least = k >= len(current.reserves), 0 if k in step.yielding else current.width
        for extent in box:
            program.keep_before(*extent, least, insist)
        if parent is not None and least:
            _keep_bordering(program, box, ways[parent], least, insist)
    arrangement.keep_free(ways[len(arrangement.aisles) :])


def _gain_area(program: Program, box: Box, worth: float) -> None:
    program.gain(box[0].terms(worth * box[1].length) + box[1].terms(worth * box[0].length))


def _keep_bordering(program: Program, a: Box, b: Box, shared: float, insist: bool) -> None:
    sides = ((k, p[k].high, q[k].low) for k in range(2) for p, q in ((a, b), (b, a)))
    axis, end, start = min(sides, key=lambda side: abs(side[1].value - side[2].value))
    program.keep_level(end, start)
    for p, q in ((a, b), (b, a)):
        program.keep_before(p[1 - axis].low, q[1 - axis].high, shared, insist)
