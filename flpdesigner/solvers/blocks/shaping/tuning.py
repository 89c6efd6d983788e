"""The tuning of the papers' methods: the rounds of `two-stage` and `bpl`, and the repair."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """How arrangements are searched. Lengths are in sides of a mean department."""

    # Per round. A small plant does better with many short rounds, so both grow with the plant.
    most_samples: int = 12
    most_steps_per_department: int = 25
    final_solves: int = 15  # For the local search that ends a round.
    sdp_share: float = 0.15  # Of the time; improvements that come faster are passed on together.

    heat: float = 0.1  # The first temperature, as a share of one department's part of the cost.
    # Good arrangements that fit are joined by ones that nearly do, so the annealer prices overflow
    # far lower than the solver does. The price rises while nothing fits, and falls otherwise.
    least_price: float = 7.0
    first_price: float = 20.0
    most_price: float = 1000.0
    price_rise: float = 1.03
    price_fall: float = 0.85
    mending_share: float = 0.3  # Of the moves from a misfit switch a relation that presses hard.
    # Moves are drawn from the head of a ranking; these are the mean ranks.
    exchange_rank_per_department: float = 0.8
    switch_rank: int = 10
    mending_rank: int = 2
    unlike_sizes: float = 1.2  # How much an exchange's rank suffers from a difference in side.
    memory: int = 100  # A move that leads to one of so many last arrangements is drawn again,
    most_draws: int = 4  # up to so many times in all.
    shake: float = 0.08  # The standard deviation of the move that shifts all centres.

    # BPL: each round's penalty K, and the length over which corners are rounded. At first
    # departments can still slide past each other; in the end little overlap is left.
    bpl_rounds: tuple[tuple[float, float], ...] = (
        (3.0, 0.3),
        (12.0, 0.15),
        (50.0, 0.06),
        (300.0, 0.03),
    )
    bpl_steps: int = 40  # In each round.
    bpl_turning_rounds: int = 2  # For so long a machine may take shapes between its orientations.
    bpl_reach: float = 2.0  # Pairs further apart at the start of a round are left out of it.

    # The repair of an arrangement that does not fit.
    switch_attempts: int = 12
    switch_solves: int = 9  # The most that one attempt to find a helpful switch may take.
    largest_switched: int = 100  # Departments. Beyond, solves are slow and a switch mends little.
    largest_shake: float = 1.5
    thorough_work: int = 120  # Attempts times departments: a few seconds without compiled kernels.


TUNING = Tuning()
