"""The schedules by which the free annealer is run.

Energy is counted so that moving an anchored department by its own size costs 1, and travel in
ruggednesses of the present cost. Work is in seconds of the nominal core.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.pace import cooled

Curve = Callable[[float], float]  # Of a run's progress, from 0 to 1.

AISLE_PRICE = 0.12  # An aisle must save this much, or it is left out.
DRAG_AISLE_PRICE = 1.5  # Higher, or anchors would pay for any tangle that spares one a step.
SETTING_FROM = 0.8  # The progress at which a search's faults begin to count in earnest.


class Schedule(NamedTuple):
    """How one kind of annealing run cools and stiffens."""

    temperature: Curve
    stiffness: Curve  # The weight of faults.
    pull: float = 0.0  # The weight of travel. Runs that know the cost's scale set their own.
    aisle_price: float = AISLE_PRICE
    aisle_share: float = 0.1  # Of the moves.
    # A move is dropped unrouted if its faults cost more than travel is likely to gain:
    gain: float = 1.0  # so much,
    gain_by_heat: float = 0.0  # and so many times the temperature.
    # How fast the faults that will not go get dearer. Unless None, their items get more moves too.
    stiffening: float | None = 1.0


def geometric(first: float, last: float, delay: float = 1) -> Curve:
    """From `first` to `last` by equal factors. With a `delay` above 1, most of it comes late."""
    return lambda progress: first * (last / first) ** progress**delay


def falling(first: float, zero_at: float = 1, power: float = 1) -> Curve:
    return lambda progress: first * (zero_at - progress) ** power


def constant(value: float) -> Curve:
    return lambda _: value


def stepped(*values: float) -> Curve:
    """For a run with one stage for each value."""
    return lambda progress: values[round(progress * (len(values) - 1))]


def evenly(stages: int) -> list[float]:
    """The progress of each stage of a run, from 0 to 1."""
    return np.linspace(0, 1, stages).tolist()


def searching(scale: float) -> Schedule:
    """The search proper. Its stiffness stays low, or the arrangement would freeze early."""

    def stiffness(progress: float) -> float:
        setting = max(progress - SETTING_FROM, 0) / (1 - SETTING_FROM)
        return geometric(2.5, 7.0)(progress) * scale * 15.0**setting

    return Schedule(
        lambda progress: cooled(progress, 0.9, 0.09), stiffness, gain=0.3, gain_by_heat=3
    )


def moving_few(hot: float, soft: float, pull: float) -> Schedule:
    """A few departments among pinned ones, from this first temperature and stiffness."""
    temperature, stiffness = geometric(hot, 0.01, delay=1.5), geometric(soft, 400.0, delay=2)
    return Schedule(temperature, stiffness, pull, gain=1 + pull, gain_by_heat=3)


# Faults alone, for a plan that does not fit.
MENDING = Schedule(falling(0.17, zero_at=1.01), constant(6.0), aisle_share=0.2, gain=0.3)
# Between two pictures of a drag: blind to the flows, and over in a few milliseconds.
FOLLOWING = Schedule(
    temperature=stepped(0.25, 0.15, 0.08, 0.02, 1e-6),
    stiffness=stepped(6.0, 15.0, 40.0, 120.0, 400.0),
    aisle_price=DRAG_AISLE_PRICE,
    aisle_share=0.06,
    gain=0.0,
    stiffening=0.0,
)
# At the drop, with the flows: warm, for another way to make room,
RETRYING = Schedule(
    temperature=falling(0.4, zero_at=1.02),
    stiffness=geometric(8.0, 160.0, delay=2),
    pull=1.5,
    aisle_price=DRAG_AISLE_PRICE,
    stiffening=0.5,
)
# and cool and stiff, to shorten the ways within the arrangement.
SETTLING = Schedule(
    falling(0.1, power=2), constant(100.0), pull=1.5, aisle_price=0.5, stiffening=None
)


class DragTuning(NamedTuple):
    """Making room during a drag."""

    pull: float = 7.0  # The strength of the dragged department's anchor,
    aisle_hold: float = 1.5  # and of an aisle's.
    steadiness: float = 0.9  # Another arrangement must do this much better, lest pictures flicker.
    nearest: int = 12  # Departments around each end of the drag, which get most of the moves.
    mendable: float = 0.5  # Faults that the exact finish may be able to mend.
    trial_work: float = 0.003
    trial_stages: int = 5
    rescues: tuple[float, ...] = (1, 10, 50)  # Times that work, while there is no valid picture.
    # At the drop.
    near_enough: float = 0.6  # In sides of an average department. For one that is further off,
    insisting: float = 25  # trials of so many times the work are made.
    stages: int = 20
    settle_work: float = 0.15
    settle_seconds: float = 0.4
    retries: int = 4
    retry_work: float = 0.05  # Of each.
    retry_seconds: float = 0.25  # Of all.


DRAG = DragTuning()
