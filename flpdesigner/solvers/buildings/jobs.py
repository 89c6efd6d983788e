"""The units of work of the search in buildings: seat everyone anew, or rework a few spaces."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.aisles.arrays import Floats, Ints, Plan
from flpdesigner.solvers.aisles.tidying import dressed, measure
from flpdesigner.solvers.buildings.furnishing import Clock, Furnished, Furnisher, anneal_part
from flpdesigner.solvers.buildings.part import Furnishing, Part
from flpdesigner.solvers.buildings.seating import allowance_of, choose_seats
from flpdesigner.solvers.buildings.seats import Seats
from flpdesigner.solvers.buildings.survey import Survey
from flpdesigner.solvers.buildings.tuning import FURNISHING
from flpdesigner.solvers.pace import Pace

WORTH_DRESSING = 1.003  # Times the travel that a reworked part had before.


@dataclass(frozen=True)
class SeatingJob:
    seed: tuple[int, int]
    work: float
    seat_work: float  # The rest is for laying the spaces out.
    boldness: float
    limits: Floats
    cautious: bool  # Nothing has fitted yet, so any valid plan will do.
    earlier: Furnished | None = None
    start: float = 0  # On the seats' cooling schedule. At 1 the earlier seats are kept.


@dataclass(frozen=True)
class ReworkJob:
    seed: tuple[int, int]
    work: float
    lineage: int
    plan: Plan
    spaces: tuple[int, ...]
    start: float


class Seated(NamedTuple):
    furnished: Furnished
    limits: Floats  # [space]: less than it failed to hold; infinite if it did not fail.


def seat_and_furnish(survey: Survey, seats: Seats, job: SeatingJob, clock: Clock) -> Seated:
    """Where a space cannot be laid out, it is given less, and the rest is kept."""
    first = priced = allowance = allowance_of(seats, job.boldness, job.limits)
    lay_work = (job.work - job.seat_work) / survey.site.n
    furnisher, earlier = Furnisher(survey, seats, lay_work, clock, job.cautious), job.earlier
    before, start, work = (
        seats.nearest_to(earlier.plan) if earlier else None,
        job.start,
        job.seat_work,
    )

    def chosen(before: Ints | None, start: float) -> tuple[Ints, float]:
        pace = Pace(work, clock.seconds_for(work), clock.halted)
        return choose_seats(seats, priced, before, start, pace, clock.rng)

    for _ in range(FURNISHING.rounds):
        seated, overload = (
            (before, 0) if before is not None and start == 1 else chosen(before, start)
        )
        if overload and start and job.cautious:  # A large department may have to oust several.
            seated = min((seated, overload), chosen(None, 0), key=lambda each: each[1])[0]
        earlier = furnisher.furnish(seated, earlier, before)
        if earlier.failed is None:
            break
        allowance = allowance.without(seats, seated, earlier.failed)
        priced = allowance.holding(seats, seated, earlier.failed)
        before, start, work = seated, FURNISHING.reseat_from, job.seat_work / 2
    assert earlier is not None
    return Seated(
        earlier, np.where(allowance.capacity < first.capacity, allowance.capacity, np.inf)
    )


def rework(survey: Survey, job: ReworkJob, clock: Clock) -> Furnishing | None:
    """Reheat the spaces. None if that gives nothing better."""
    part = Part(survey, job.plan, job.spaces)
    finished = anneal_part(part.site, part.plan, job.start, job.work, clock)
    if finished is None or finished.travel > WORTH_DRESSING * measure(part.site, part.plan)[0]:
        return None
    return part.furnishing(dressed(part.site, finished, clock.halted))
