"""The tuning of the annealing of slicing trees."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """The schedule and moves of a run. Temperatures and weights are in units of the ruggedness."""

    hot: float = 0.85
    cold: float = 0.18
    fault_weight: float = 5.0
    # Faults get dearer while fewer moves than this, times the progress, end on a valid layout.
    valid_share: float = 0.12
    dearer: float = 1.15  # The factor, per fortieth of the run.
    # In equilibrium a move seldom gains more than a few temperatures. One whose faults cost more
    # than this many is refused before its cost is worked out.
    likely_gain: float = 5.0
    likely_loss: float = 3.0  # Nor does one that is accepted often lose more than this many.

    # Cumulative shares of the moves. The rest transpose a part.
    swap_alike: float = 0.15
    swap_near: float = 0.45
    regraft_near: float = 0.85
    flip_cut: float = 0.92
    mirror_part: float = 0.97
    focus_share: float = 0.4  # Of the swaps and regrafts move the dragged department, if any.
    climb: float = 0.65  # The chance of looking one level further up for a partner.
    alike_ranks: int = 6  # How far apart, in order of area, two leaves still count as alike.

    # The ruggedness overrates the steps of a plant with many flows, which would freeze only in the
    # last moments of a run. Such a run is steered: kept so cool that few moves change the cost.
    many_departments: int = 40
    many_flows: int = 6  # Per department.
    first_changes: float = 0.12  # The share of the moves that may change it.
    last_changes: float = 0.01
    first_chill: float = 0.3  # A reheat nears its temperature from below, lest its start melt.
    chill_step: float = 1.05
    screened: float = 0.5  # The share of a steered run's moves that are screened swaps.
    screening_draws: int = 20  # The most pairs drawn for one of those,
    screening_ranks: int = 14  # and how far apart the two may be, in order of area.
    bay_depth: tuple[float, float] = (1.1, 2.0)  # In sides of a mean department.


TUNING = Tuning()
