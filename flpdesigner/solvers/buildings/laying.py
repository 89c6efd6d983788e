"""Laying out one part of a building: by the free annealer, or by packing where that gets caught."""

import math
import time
from collections.abc import Callable

import numpy as np

from flpdesigner.solvers.aisles.arrays import Plan, Site
from flpdesigner.solvers.aisles.free.run import Annealer
from flpdesigner.solvers.aisles.jobs import AisleJob, Found, run_job
from flpdesigner.solvers.aisles.starts import ruggedness_of, with_bands
from flpdesigner.solvers.aisles.tidying import Finished, tidied
from flpdesigner.solvers.buildings.part import Part

LEAST_RUGGEDNESS = 0.3  # Divided by the departments. Very few have no random layouts to speak of.
ROOMY = 3  # With so many departments, a space starts with aisles from wall to wall.


class Clock:
    """A job's random numbers, and its time, which is shared out by work."""

    def __init__(
        self, seed: tuple[int, int], work: float, seconds: float, halted: Callable[[], bool]
    ) -> None:
        self.rng, self.halted = np.random.default_rng(seed), halted
        self._work, self._deadline = work, time.perf_counter() + seconds

    def seconds_for(self, work: float) -> float:
        """The time for a step. Only where little is left does it cut the step short."""
        left = max(self._deadline - time.perf_counter(), 1e-3)
        share, self._work = work / max(self._work, 1.5 * work), self._work - work
        return left * share if math.isfinite(left) else math.inf


def anneal_part(
    site: Site, plan: Plan, start: float, work: float, clock: Clock, desperate: bool = False
) -> Found:
    """One run of the free annealer, finished exactly."""
    ruggedness = max(ruggedness_of(site, clock.rng), LEAST_RUGGEDNESS / max(site.n, 1))
    job = AisleJob(
        (int(clock.rng.integers(2**32)), 0), work, False, start, plan, desperate=desperate
    )
    return run_job(site, ruggedness, job, clock.seconds_for(work), clock.halted)


def anneal_among_aisles(
    site: Site, plan: Plan, start: float, work: float, clock: Clock, desperate: bool = False
) -> Finished | None:
    """Anneal the departments alone. Aisles that can move get caught in thin walls."""
    pinned, given = site.pinned.copy(), site.given.copy()
    slots = slice(site.first_slot, site.first_region)
    pinned[slots], given[:, slots] = True, plan[:, slots]
    junctions = site.drawn_junctions + 2 * (slots.stop - slots.start)
    held = site._replace(
        first_slot=slots.stop, drawn_junctions=junctions, pinned=pinned, given=given
    )
    finished = anneal_part(held, plan, start, work, clock, desperate).finished or tidied(held, plan)
    return finished and (tidied(site, finished.plan, halted=clock.halted) or finished)


def with_first_aisles(part: Part, trunk: Plan, rng: np.random.Generator) -> Plan:
    """The trunk, and bands where many need aisles. An open hall may do with bands alone."""
    site = part.site
    roomy = site.n >= ROOMY or not trunk.size
    is_open = roomy and site.first_wall == len(site.pinned) - 1
    alone = (is_open or site.first_aisle < site.first_slot) and rng.random() < 0.5
    plan = part.plan if alone else part.with_aisles(part.plan, trunk)
    return with_bands(site, plan, rng) if roomy else plan


def rule_breakers(part: Part, plan: Plan, rng: np.random.Generator) -> list[int]:
    """The free department with the most faults in this plan, if it has rules."""
    site = part.site
    annealer = Annealer(site, plan, rng)
    annealer.rest()
    strain = annealer.strain[: site.n] * ~site.pinned[: site.n] * rng.uniform(0.5, 1, site.n)
    if not strain.any():
        return []
    place = site.places[strain.argmax()]
    return [int(part.departments[strain.argmax()])] * int(place["first_limit"] < place["end_limit"])
