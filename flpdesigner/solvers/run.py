"""One solve in progress. A method reads its task here and hands its findings back."""

import logging
import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

from flpdesigner.model import Layout, Project, layout_cost
from flpdesigner.model.moves import is_limited, moved_departments
from flpdesigner.model.validity import violations
from flpdesigner.solvers.alternatives import Shortlist
from flpdesigner.solvers.conflicts import advice_for
from flpdesigner.solvers.results import Conflict, Event, Improved, Notice, Progress, Result, Status
from flpdesigner.solvers.settings import Settings
from flpdesigner.solvers.stopping import StopRule

SHORTLIST_SIZE = 6  # The best layout and its alternatives.
LEAST_DIFFERENCE = 0.1
DEAREST_ALTERNATIVE = 1.25  # Times the best cost. Beyond that nobody would choose it.
SAME_COST = 1e-5  # Relative. Such layouts are mirror images, or exchange equals.
PROOF_TOLERANCE = 1e-7  # A bound this close to the cost, relatively, proves it optimal.

_log = logging.getLogger(__name__)


def worth_a_look(cost: float, best_cost: float) -> bool:
    return cost <= DEAREST_ALTERNATIVE * best_cost


def same_cost(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=SAME_COST)


@dataclass
class Run:
    """A solve's task, stop rule and best layouts. Each layout passes the checker in `offer`."""

    project: Project
    stop: StopRule = field(default_factory=StopRule)
    seed: int = 0
    threads: int = 1
    start: Layout | None = None
    settings: Settings = field(default_factory=Settings)
    progress: Progress | None = None

    # Set by the method.
    iterations: int = 0
    bound: float | None = None
    conflict: Conflict | None = None

    def __post_init__(self) -> None:
        self._shortlist = Shortlist[Layout](SHORTLIST_SIZE, LEAST_DIFFERENCE)
        # Where a department without flows stands does not make another layout.
        ends = {end for flow in self.project.resulting_flows for end in (flow.source, flow.target)}
        self._telling = [name for name in self.project.names if name in ends] or self.project.names
        self.refused = 0  # Offers that were cheap enough to keep, but invalid.
        self._notices: list[str] = []
        self._lock = threading.RLock()
        self._standing_in: Callable[[], bool] = bool
        self._best_by_stand_in = False

    @property
    def best(self) -> Layout | None:
        return self._shortlist.best

    @property
    def best_cost(self) -> float:
        return self._shortlist.best_score

    @property
    def proven(self) -> bool:
        # No cost is negative, so zero needs no proof.
        return self.best is not None and self.best_cost * (1 - PROOF_TOLERANCE) <= (self.bound or 0)

    def offer(self, layout: Layout) -> bool:
        """Keep the layout if it is valid and among the best. Returns whether it is the new best."""
        cost = layout_cost(self.project, layout)
        with self._lock:
            if not self._shortlist.wants(cost):
                return False
            if fault := next(violations(self.project, layout), None):
                self.refused += 1
                _log.debug("The checker refused a layout: %s", fault.message)
                return False
            improved = cost < self.best_cost
            centres = [layout[name].centre for name in self._telling]
            # Layouts with few moves all look alike; what tells them apart is who moves.
            moved = is_limited(self.project) and moved_departments(self.project, layout)
            self._shortlist.add(layout, cost, centres, moved)
            if improved:
                self._best_by_stand_in = self._standing_in()
                self.report(Improved(layout, cost, self.stop.elapsed))
            return improved

    def stand_in_while(self, condition: Callable[[], bool]) -> None:
        """Mark a weaker method as at work. Until it has a valid layout, its time does not count."""
        self._standing_in, self._best_by_stand_in = condition, True
        self.stop.pause_while(lambda: self.best is None and condition())

    def report(self, event: Event) -> None:
        if self.progress:
            with self._lock:
                self.progress(event)

    def notice(self, text: str) -> None:
        if text not in self._notices:
            self._notices.append(text)
            self.report(Notice(text))

    def result(self, method: str) -> Result:
        found = self.best is not None
        status: Status = "optimal" if self.proven else "feasible" if found else "no_layout"
        return Result(
            status=status,
            layout=self.best,
            cost=self.best_cost if found else None,
            bound=self.best_cost if self.proven else self.bound,
            seconds=self.stop.elapsed,
            iterations=self.iterations,
            method=method,
            seed=self.seed,
            alternatives=tuple(
                entry.item
                for before, entry in pairwise(self._shortlist.entries)
                if worth_a_look(entry.score, self.best_cost)
                if entry.family != before.family or not same_cost(entry.score, before.score)
            ),
            notices=tuple(self._notices),
            conflict=None if found else self.conflict or self._gave_up(),
            stand_in=status == "feasible" and self._best_by_stand_in,
        )

    def _gave_up(self) -> Conflict:
        if self.stop.cancel.is_set():
            return Conflict("Stopped before a valid layout was found.")
        return Conflict(f"No valid layout was found in the time given. {advice_for(self.project)}")
