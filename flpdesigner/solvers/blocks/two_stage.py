"""The papers' methods: circles, then rectangles by the SDP or by BPL.

A round relaxes several samples, as the papers do, and then anneals from the best of them to
neighbouring arrangements. One iteration is one sample or one step of the annealer.
"""

import contextlib
import itertools
from collections.abc import Iterator

import numpy as np

from flpdesigner.model import RelativePositions, is_valid
from flpdesigner.solvers.blocks.circles.relaxation import Centres, as_boxes, relax, to_circles
from flpdesigner.solvers.blocks.problem import to_boxes, to_layout
from flpdesigner.solvers.blocks.shaping import bpl
from flpdesigner.solvers.blocks.shaping.annealing import ArrangementAnnealer
from flpdesigner.solvers.blocks.shaping.arrangement import with_matrix
from flpdesigner.solvers.blocks.shaping.repair import overflowing_chain, repair, repair_thoroughly
from flpdesigner.solvers.blocks.shaping.shaper import Shaped
from flpdesigner.solvers.blocks.shaping.stoppable import shaper_for
from flpdesigner.solvers.blocks.shaping.switching import improve
from flpdesigner.solvers.blocks.shaping.tuning import TUNING
from flpdesigner.solvers.results import CirclesMoved
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.settings import SecondStage
from flpdesigner.solvers.stopping import Stopped

LEAST_GAIN = 1e-6  # Relative; above the differences between the solvers.


def two_stage(run: Run) -> None:
    _Search(run, run.settings.second_stage or "sdp").run()


def circles_then_bpl(run: Run) -> None:
    _Search(run, "bpl").run()


class _Search:
    """Rounds of sampled circles, each followed by annealing over arrangements."""

    def __init__(self, run: Run, stage: SecondStage) -> None:
        self._run, self._stage = run, stage
        self._shaper = shaper_for(run, stage)
        self._problem = self._shaper.problem
        self._best: Shaped | None = None  # Of this round; valid.
        self._unreported = False
        self._nearest_miss: Shaped | None = None
        self._report_seconds = self._reported_at = 0.0

    def run(self) -> None:
        run = self._run
        with contextlib.suppress(Stopped):
            for shaped in self._trials():
                run.iterations += 1
                self._consider(shaped)
                if run.proven or run.stop.reached(run.iterations):
                    break
        self._report()
        if self._nearest_miss and not run.stop.cancel.is_set():
            lead = "No valid layout was found in the time given. In the nearest one"
            run.conflict = overflowing_chain(run.project, self._problem, self._nearest_miss, lead)

    def _trials(self) -> Iterator[Shaped]:
        run, n = self._run, self._problem.n
        for round_number in itertools.count():
            rng, samples = np.random.default_rng([run.seed, round_number]), []
            if run.start and round_number == 0:
                samples.append(self._shaper.shape(to_boxes(run.project, self._problem, run.start)))
            for _ in range(min(2 + n // 2, TUNING.most_samples)):
                samples.append(self._sample(rng))
                # The annealer repairs as it goes, but a first layout should not wait for it.
                yield samples[-1] if run.best else repair(self._shaper, samples[-1])
            annealer = ArrangementAnnealer(self._shaper, samples, rng)
            steps = n * min(n, TUNING.most_steps_per_department)
            for step in range(steps):
                yield annealer.step(step / steps)
            if self._best:
                yield improve(self._shaper, self._best, TUNING.final_solves)
            else:
                yield repair_thoroughly(self._shaper, min(samples, key=lambda s: s.rank), rng)
            self._report()
            self._best = None

    def _sample(self, rng: np.random.Generator) -> Shaped:
        run, problem, shaper = self._run, self._problem, self._shaper
        if run.stop.interrupted():
            raise Stopped
        centres = relax(
            problem,
            rng,
            run.settings,
            on_iterate=self._show if run.progress and not run.iterations else None,
            interrupted=run.stop.interrupted,
        )
        boxes = as_boxes(problem, centres)
        if self._stage == "bpl":
            return shaper.shape(bpl.settle(problem, boxes, run.stop.interrupted))
        circles = to_circles(run.project, problem, centres)
        relations = RelativePositions.from_circles(run.project.names, circles)
        relations = relations.with_rules(run.project.rules)
        return shaper.shape(boxes, with_matrix(shaper.read(boxes), relations))

    def _show(self, centres: Centres) -> None:
        self._run.report(CirclesMoved(to_circles(self._run.project, self._problem, centres)))

    def _consider(self, shaped: Shaped) -> None:
        run = self._run
        if not shaped.fits:
            if not self._nearest_miss or shaped.overflow < self._nearest_miss.overflow:
                self._nearest_miss = shaped
        elif self._is_record(shaped):
            self._best, self._unreported = shaped, True
        if run.stop.iterations:  # What a counted run offers must not depend on the clock.
            due = run.best is None
        else:
            due = (run.stop.elapsed - self._reported_at) * TUNING.sdp_share >= self._report_seconds
        if due or run.stop.remaining < 2 * self._report_seconds:
            self._report()

    def _is_record(self, shaped: Shaped) -> bool:
        if self._best and shaped.cost >= self._best.cost * (1 - LEAST_GAIN):
            return False
        project = self._run.project
        return is_valid(project, to_layout(project, self._problem, shaped.boxes))

    def _report(self) -> None:
        """Offer the round's best: by the SDP if that is the second stage and there is time."""
        run, shaped = self._run, self._best
        if not (shaped and self._unreported):
            return
        began = run.stop.elapsed
        if self._stage == "sdp":
            with contextlib.suppress(Stopped):
                shaped = self._shaper.by_sdp(shaped)
        self._unreported, self._reported_at = False, run.stop.elapsed
        self._report_seconds = self._reported_at - began
        run.offer(to_layout(run.project, self._problem, shaped.boxes))
