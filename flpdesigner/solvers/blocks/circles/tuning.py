"""The tuning of the first stage."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """How the circles relax. Lengths are in sides of a mean department."""

    # Jankovits et al. found no pattern in the good values of α and K, and advise sampling them.
    alpha_range: tuple[float, float] = (1.0, 3.0)
    dispersion_range: tuple[float, float] = (0.6, 1.8)
    neutral_alpha: float = 2.0  # For the calibration rounds.
    phi_per_smallest_side: float = 2 / 3  # As in their runs on the 20-department problem.
    # The energy of the flows per department. The repeller t/D is then a match for them.
    attraction: float = 10.0
    # In model (7) the repeller does most of the spreading; more K would drive circles to the walls.
    improved_dispersion: float = 0.15
    spring_stiffness: float = 30.0  # Enough to hold circles apart against their flows when K is 1.
    spring_ease: float = 0.05  # The spring's kink is rounded over this depth, for the minimiser.
    rule_weight: float = 150.0  # Of rules and fixed items: a few times the strongest usual flow.
    rule_ease: float = 0.3  # Their kinks are rounded over this depth.

    # How far flows reach is not known beforehand. Short calibration rounds measure how much of the
    # floor the circles cover, and correct the flows' strength by at most this factor each.
    largest_correction: float = 3.0
    calibration_steps: int = 12
    final_steps: int = 50
    large_plant: int = 200  # Above this many items a step is slow, so the final round is cut short.
    # Added to D, round by round. Soft circles pass through each other instead of jamming where they
    # started, and two on one spot have a finite energy.
    calibration_softness: tuple[float, ...] = (1.0, 0.5, 0.2)
    final_softness: float = 0.02


TUNING = Tuning()
