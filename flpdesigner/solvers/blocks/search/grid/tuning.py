"""The tuning of the annealing on a grid."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """Temperatures are in mean flows per department, times cells."""

    hot_per_cell: float = 0.2  # Of the floor's longer side: flows that span more order it sooner.
    least_hot: float = 2.5
    cold: float = 0.18
    most_cells: int = 6  # Per department. On an emptier floor the cells are larger.
    rule_weight: float = 2.0  # On top of the flows that could pull against the rule.
    accepted_share: float = 0.25  # Moves get shorter while fewer are accepted,
    least_reach: int = 2  # down to so many cells.
    hopeless_loss: int = 12  # A move that loses so many temperatures is refused without a draw.


TUNING = Tuning()
