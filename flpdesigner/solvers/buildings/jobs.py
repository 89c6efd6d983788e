"""The units of work of the search in buildings: seat everyone anew, or rework a few spaces."""

from dataclasses import dataclass

from flpdesigner.solvers.aisles.arrays import Plan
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


def seat_and_furnish(survey: Survey, seats: Seats, job: SeatingJob, clock: Clock) -> Furnished:
    """Where a space cannot be laid out, it is given less, and the rest is kept."""
    allowance, earlier, start = allowance_of(seats, job.boldness), job.earlier, job.start
    furnisher = Furnisher(survey, seats, (job.work - job.seat_work) / survey.site.n, clock)
    before, work = seats.nearest_to(earlier.plan) if earlier else None, job.seat_work
    for _ in range(FURNISHING.rounds):
        if start < 1 or before is None:
            pace = Pace(work, clock.seconds_for(work), clock.halted)
            seated = choose_seats(seats, allowance, before, start, pace, clock.rng)
        else:
            seated = before
        earlier = furnisher.furnish(seated, earlier, before)
        if earlier.failed is None:
            break
        allowance = allowance.without(seats, seated, earlier.failed)
        before, start, work = seated, FURNISHING.reseat_from, job.seat_work / 4
    assert earlier is not None
    return earlier


def rework(survey: Survey, job: ReworkJob, clock: Clock) -> Furnishing | None:
    """Reheat the spaces. None if that gives nothing better."""
    part = Part(survey, job.plan, job.spaces)
    finished, _ = anneal_part(part.site, part.plan, job.start, job.work, clock)
    if finished is None or finished.travel > WORTH_DRESSING * measure(part.site, part.plan)[0]:
        return None
    return part.furnishing(dressed(part.site, finished, clock.halted))
