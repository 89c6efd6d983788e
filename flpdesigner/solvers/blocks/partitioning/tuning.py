"""The tuning of Kim and Kim's annealing."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """The paper's parameters, and our limits on a run. An epoch is the moves at one temperature."""

    first_acceptance: float = 0.65  # F0: the share of uphill moves that is accepted at first.
    cooling: float = 0.85  # γ: the temperature's factor from one epoch to the next.
    epoch_factor: int = 2  # l: an epoch's moves for each pair of the matrix's elements.
    penalty: float = 0.3  # α: the share of the cost that each broken limit adds.
    idle_epochs: int = 3  # So many without a gain end a run.
    # As in Johnson et al., whom the paper follows, an epoch is idle only if few moves are taken.
    frozen_acceptance: float = 0.02
    most_epochs: int = 50  # By then it is cold, but shortened epochs would go on finding gains.
    # The paper's epoch takes minutes for hundreds of departments. So the first run's epoch is at
    # most this much work, a whole epoch up to about 30 departments, and later ones double it.
    first_epoch_work: float = 1.5e6
    most_doublings: int = 20
    # An obstacle below this share of a mean department takes no cell; the finish steps round it.
    small_region: float = 0.25


TUNING = Tuning()
