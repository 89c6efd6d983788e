"""The values by which the search in buildings is tuned. Work is in seconds of the nominal core."""

from typing import NamedTuple

from flpdesigner.solvers.planning import Lengthening


class SeatTuning(NamedTuple):
    """The annealing of seats. Heat and stiffness are multiples of what one move changes."""

    hot: float = 0.25
    cold: float = 0.01
    stiffness: tuple[float, float] = (0.4, 12.0)  # The weight of faults, at first and at last.
    dearer: float = 1.25  # Each stage, while a space is too full,
    dearer_from: float = 0.25  # from so far along the schedule, up to so many times.
    dearest: float = 25.0
    move_work: float = 1.2e-7
    flow_work: float = 0.8e-8  # More for each flow of a department.


class FurnishingTuning(NamedTuple):
    """From seats to a valid plan."""

    rounds: int = 3  # Of seating anew in one job, after some space could not be laid out.
    reseat_from: float = 0.75  # Where on the cooling schedule those rounds start.
    relief: float = 0.93  # Of its load: the capacity of a space that was too full.
    leaving: float = 6.0  # In those rounds, the price of another space. All flows cost about 3.
    risk: float = 0.7  # Until a plan is valid: the price of an intricate room, by load squared.
    alike: float = 0.75  # A space that fails one department is spared those of this share of it.
    insisting: float = 0.8  # The share of spaces that must lay aisles to all stops that trips use.
    lay_from: tuple[float, float] = (0.0, 0.3)  # On the free annealer's cooling schedule,
    mend_from: float = 0.6  # for a space that has a layout with faults,
    packed_from: float = 0.4  # and for one that has been packed.
    simple_trunk: int = 4  # With more aisles from stop to stop, or thrice the walls, it is packed.
    retry_work: float = 2.5  # Times that of the first attempt.
    least_work: float = 5e-3  # For each department of a space.


class SearchTuning(NamedTuple):
    """How the budget is spent."""

    lineages: int = 4  # Valid plans that are improved side by side.
    lengthening: Lengthening = Lengthening(growth=0.5, budget_share=0.03)
    seat_work: float = 1.5e-3  # For each department, at least.
    seat_runs: int = 6  # More runs for a fresh plan, if no seat is exact.
    space_work: float = 0.06  # For building and finishing a part.
    patience: int = 8  # Jobs that go on from one failed attempt, before another is begun.
    holding_share: float = 0.6  # Of the jobs on an intricate room leave its aisles as they are.
    fresh_share: float = 0.18  # The share of the budget that goes to fresh plans.
    # A space's capacity is multiplied by the boldness: first, and the range to draw from.
    first_boldness: float = 0.7
    boldness: tuple[float, float] = (0.8, 1.08)
    bolder: tuple[float, float] = (0.97, 1.05)  # Half the jobs vary that of a good plan instead.
    forgetting: float = 1.02  # Each job raises the limits that failures have taught.
    greed: float = 25.0  # How surely the best lineage is chosen, at the end of the budget.
    # Of the later jobs, so many seat anew: if no seat is exact, and if all are.
    seating_share: tuple[float, float] = (0.03, 0.88)
    memory: int = 6  # Fewer do if the last so many have often failed.
    reseat_share: float = 0.7  # Of those go on from a lineage's seats.
    laying_share: float = 0.85  # Of such a job's work, if no seat is exact.
    reseat_from: tuple[float, float] = (0.2, 0.7)
    pair_share: float = 0.3  # Of the jobs that rework spaces take two, so that departments swap.
    rework_from: tuple[float, float] = (0.28, 0.72)
    pair_from: tuple[float, float] = (0.58, 0.82)
    rework_share: float = 0.012  # Of the budget, for one such job at most,
    longest_rework: float = 3.5e-4  # and times its departments cubed.
    longest: float = 1e-4  # Likewise for a job that seats everyone.


SEATS, FURNISHING, SEARCH = SeatTuning(), FurnishingTuning(), SearchTuning()
