"""The units of work of the search in buildings: seat everyone anew, or rework a few spaces."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.aisles.arrays import Floats, Ints, Plan
from flpdesigner.solvers.aisles.tidying import dressed, measure
from flpdesigner.solvers.buildings.furnishing import Furnished, Furnisher
from flpdesigner.solvers.buildings.laying import Clock, anneal_among_aisles, anneal_part
from flpdesigner.solvers.buildings.part import Furnishing, Part
from flpdesigner.solvers.buildings.seating import Allowance, Chosen, allowance_of, choose_seats
from flpdesigner.solvers.buildings.seats import Seats
from flpdesigner.solvers.buildings.survey import Survey
from flpdesigner.solvers.buildings.tuning import FURNISHING
from flpdesigner.solvers.pace import Pace

WORTH_DRESSING = 1.003  # Times the travel that a reworked part had before.


class Attempt(NamedTuple):
    """Where a seating job ended, for another to go on from."""

    furnished: Furnished
    seated: Ints | None = None
    allowance: Allowance | None = None
    learnt: Floats | float = np.inf  # [space]: its new capacity, where it has failed.
    jobs: int = 0  # That have worked on it.


@dataclass(frozen=True)
class SeatingJob:
    """Seat all departments, afresh or from an earlier attempt, and lay out what has changed."""

    seed: tuple[int, int]
    work: float
    lay_work: float  # The shares of that for annealing the spaces, and for each run of the seats.
    seat_work: float
    boldness: float
    capacities: Floats  # [space]: what earlier jobs have found it to hold.
    cautious: bool  # Nothing has fitted yet, so any valid plan will do.
    earlier: Attempt | None = None
    start: float = 0  # On the seats' cooling schedule. At 1 the earlier seats are kept.
    seat_runs: int = 1  # Groups of departments seldom change halls within one run.


@dataclass(frozen=True)
class ReworkJob:
    """Anneal one or two spaces of a valid plan again."""

    seed: tuple[int, int]
    work: float
    lineage: int
    plan: Plan
    spaces: tuple[int, ...]
    start: float
    fixes_aisles: bool


def seat_and_furnish(survey: Survey, seats: Seats, job: SeatingJob, clock: Clock) -> Attempt:
    """Seat the departments and lay the spaces out. One that fails is given less the next round."""
    lay_work, start = job.lay_work / survey.site.n, job.start
    furnisher = Furnisher(survey, seats, lay_work, clock, job.cautious)
    earlier, before, allowance = job.earlier[:3] if job.earlier else (None, None, None)
    first = allowance = allowance or allowance_of(seats, job.boldness, job.capacities)
    if earlier and before is None:
        before = seats.nearest_to(earlier.plan)
    for _ in range(FURNISHING.rounds):
        priced = allowance.wary(seats) if job.cautious else allowance
        if earlier and earlier.failed and before is not None:
            priced = priced.settled(seats, before, earlier.failed)
        seated = before
        if start < 1 or seated is None:
            seated = _seated(seats, priced, before, start, job, clock)
        earlier = furnisher.furnish(seated, earlier, before)
        if earlier.failed is None:
            break
        allowance = allowance.without(seats, seated, earlier.failed)
        before, start = seated, FURNISHING.reseat_from
    assert earlier is not None
    learnt = np.where(allowance.capacity < first.capacity, allowance.capacity, np.inf)
    return Attempt(earlier, seated, allowance, learnt, job.earlier.jobs + 1 if job.earlier else 1)


def _seated(
    seats: Seats,
    allowance: Allowance,
    before: Ints | None,
    start: float,
    job: SeatingJob,
    clock: Clock,
) -> Ints:
    def chosen(before: Ints | None, start: float) -> Chosen:
        pace = Pace(job.seat_work, clock.seconds_for(job.seat_work), clock.halted)
        return choose_seats(seats, allowance, before, start, pace, clock.rng)

    best = min(chosen(before, start) for _ in range(1 if start else job.seat_runs))
    if best.overload and start and job.cautious:  # A large department may have to oust several.
        best = min(best, chosen(None, 0), key=lambda each: each.overload)
    return np.array(best.seated)


def rework(survey: Survey, job: ReworkJob, clock: Clock) -> Furnishing | None:
    """Reheat the spaces. None if that gives nothing better."""
    part = Part(survey, job.plan, job.spaces)
    task = part.site, part.plan, job.start, job.work, clock
    finished = anneal_among_aisles(*task) if job.fixes_aisles else anneal_part(*task).finished
    if finished is None or finished.travel > WORTH_DRESSING * measure(part.site, part.plan)[0]:
        return None
    return part.furnishing(dressed(part.site, finished, clock.halted))
