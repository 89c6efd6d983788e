"""The numbers that steer growing."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """A step is one linear program. Its length, how far an edge may move, is in aisle widths."""

    most_extra_cost: float = 0.03  # As a share of the cost before growing.
    cost_price: float = 0.5  # So many percent of the floor are worth one percent of the cost.
    filling_price: float = 0.1  # Likewise, in Fill to the Walls.
    price_rise: float = 1.5  # After a step that would cost more than is allowed.
    lengths: tuple[float, ...] = (1.0, 0.5, 0.2)  # Each is taken until it no longer helps.
    opening_length: float = 1.5
    # What a unit of area is worth as a department or an aisle, against 1 as a reserve, so that
    # neither takes floor that could be used later.
    department_worth: float = 0.95
    aisle_worth: float = 0.9
    inertia: float = 0.01  # Keeps in place what nothing pulls at.
    least_gain: float = 1e-4  # As a share of the floor.
    promising: float = 3e-3  # A trial that loses no larger share is settled before it is judged.
    # Once every opening has been tried, random trials follow. So many of them try an opening
    # again, and so many of the reserves, which may stand in its way, must yield.
    retry_share: float = 0.7
    yield_share: float = 0.5
    patience: int = 40  # Random trials in a row that gain nothing, before the search ends.
    most_steps: int = 200
    alternative_steps: int = 8
    # Of a solve's time limit, growing gets this share, or these seconds for each department.
    time_share: float = 0.2
    seconds_each: float = 0.15
    alternatives_share: float = 0.2  # Of that time.


TUNING = Tuning()
