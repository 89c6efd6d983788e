"""The tuning of the heuristic search for rows."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """The schedule, moves and lengths of the annealing runs."""

    # Temperatures, in units of what moving a typical machine by its own length changes.
    hot: float = 1.5
    warm: float = 0.2  # For a run from the planner's own layout.
    cold: float = 0.02
    long_hall_machines: int = 70  # Beyond this, machines have far to travel and more heat pays.
    least_stages: int = 50
    # The price of a fault rises while most steps are invalid and falls otherwise, within a range.
    first_fault_price: float = 4.0
    fault_price_step: float = 1.4
    least_fault_price: float = 0.5
    most_fault_price: float = 1e6

    # Cumulative shares of the kinds of move; sliding takes the rest.
    swap: float = 0.35
    insert: float = 0.6
    change_row: float = 0.68
    exchange_tails: float = 0.76
    mirror: float = 0.8
    keep_spaces: float = 0.8  # How often a swap or an insertion keeps the spaces in its rows,
    close_gap: float = 0.5  # a change of row closes the gap that it leaves,
    join_tails: float = 0.7  # only the tails of two rows are exchanged,
    mirror_all_rows: float = 0.5  # and all rows are mirrored.
    near_share: float = 0.7  # Most good moves are between machines that stand near each other:
    near_per_row: int = 3  # within so many places, for each row.

    growth: int = 3  # Every second run is this many times longer, so the last have most time.
    # Runs stop growing at this many moves for each pair of machines: more runs then do better.
    longest_run_per_pair: int = 3000
    # A run with fewer moves for each pair cannot sort out a random start, and begins at a good one.
    random_start_per_pair: int = 100
    spaced_run_per_machine: int = 100  # After fewer moves for each, exact spacing is not worth it.
    cooling_share: float = 0.95  # Of the time left; the rest is for spacing the run's result.


TUNING = Tuning()
