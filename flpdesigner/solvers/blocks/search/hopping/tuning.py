"""The tuning of basin hopping."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """The schedule, moves and descent of a run. Lengths are in sides of a mean department."""

    hot: float = 0.9  # Temperatures, in units of the problem's ruggedness.
    cold: float = 0.1
    # The stiffness is steered so that the springs hold a set share of the energy, the strain. That
    # needs no knowledge of the plant: dense flows or a tight floor call for stiffer springs.
    first_strain: float = 0.18
    last_strain: float = 0.001
    softest: float = 10.0  # The stiffness of a fresh start.
    stiffest: float = 1e6
    fastest_softening: float = 0.7  # Factors on the stiffness, per fortieth of the run.
    fastest_stiffening: float = 2.2
    jam_heat: float = 0.03  # Strain that will not go adds heat, so that a packing does not freeze.
    smoothing: float = 0.45  # Times the root of the strain, which is about the overlaps' depth.
    # Per fortieth of the run: the most that blame multiplies a firmness by, and the power kept.
    blame: float = 5.0
    remembered: float = 0.73

    # Cumulative shares of the moves, in proportion to what each was seen to gain per evaluation.
    # The rest put a department into a gap.
    swap_near: float = 0.17
    swap_alike: float = 0.35
    exchange: float = 0.48
    beside: float = 0.67
    reflect: float = 0.82
    pair_up: float = 0.89
    turn: float = 0.95
    with_followers: float = 0.4  # How often a department takes its close partners along.
    near_draws: int = 12  # A move takes the best of so many random draws: the nearest department,
    alike_draws: int = 4  # the one most alike in area,
    gap_draws: int = 8  # or the clearest place.

    precision: float = 0.04  # Of the temperature: smaller gains do not change what is accepted.
    descent_memory: int = 3  # The steps that L-BFGS remembers.
    pace_steps: int = 4  # A descent's pace is its gain over so many steps.
    patience: float = 3.0  # It goes on while its goal is within this many such gains.
    most_evaluations: int = 400  # In one descent.
    longest_step: float = 1.0  # A longer one jumps over neighbours.

    large_plant: int = 64  # From so many free departments on, hops are made in windows
    window: int = 20  # of so many departments,
    window_margin: float = 0.2  # which may push this far into their held neighbours.


TUNING = Tuning()
