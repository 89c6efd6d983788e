"""Dragging in block mode.

Each move draws a few pictures of how the others might make room, and solves the convex program of
each with every department anchored where it was. The picture that disturbs least wins. All start
from the layout as it was, so dragging back restores it.
"""

import copy
import math
import time
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flpdesigner.model import Layout, Project, Rect, is_valid
from flpdesigner.solvers.blocks.neighbourhood import LARGEST, Neighbourhood, neighbourhood, pinned
from flpdesigner.solvers.blocks.problem import (
    WIDTH,
    Boxes,
    Problem,
    fill_of,
    to_boxes,
    to_layout,
    to_problem,
    without_flows,
)
from flpdesigner.solvers.blocks.search.hopping.basins import Hopper
from flpdesigner.solvers.blocks.search.hopping.energy import Softness
from flpdesigner.solvers.blocks.search.slicing.annealing import Best, TreeStage, anneal
from flpdesigner.solvers.blocks.search.slicing.run import FULL_FLOOR, cells_for, tree_for
from flpdesigner.solvers.blocks.search.slicing.tree import Tree
from flpdesigner.solvers.blocks.shaping.program import Anchors
from flpdesigner.solvers.blocks.shaping.shaper import Shaped, Shaper
from flpdesigner.solvers.blocks.shaping.switching import improve
from flpdesigner.solvers.compiled.random_numbers import new_stream
from flpdesigner.solvers.kernel_groups import kernels_loaded

NOTHING_SPARE = 0.9999
ARRIVED = 1e-6


class Tuning(NamedTuple):
    """How the others make room. For the anchors' scale: a mean department's flows pull 2."""

    steadiness: float = 0.85  # Another arrangement must do this much better, or it would flicker.
    longest_chain: int = 40  # The most departments that the dragged one is strong enough to push.
    # Pushing soft rectangles aside: softly first, then firmly.
    push: Softness = Softness(stiffness=30.0, smoothing=0.2)
    firm: Softness = Softness(stiffness=300.0, smoothing=0.1)
    push_precision: float = 1e-3
    soft_pull: float = 4.0  # The anchor of a dragged soft rectangle,
    soft_hold: float = 0.2  # and of each other one.
    hopping_effort: int = 50_000  # Evaluations times items; about two milliseconds.
    # Hopping is the dearest trial, and for nearly the same place it finds nearly the same.
    hopping_step: float = 0.15  # In sides of a mean department.
    # Pushing seldom works on a full floor; with more departments there is no time to try.
    most_pushed_when_full: int = 40
    # On a full floor the department is grafted into another cut, and the faults are then mended.
    grafting: TreeStage = TreeStage(moves=800, temperature=0.01, fault_weight=0.5)
    mending: TreeStage = TreeStage(moves=1500, temperature=0.01, fault_weight=10.0)
    settle_hold: float = 0.35  # The anchor of each department, on release.
    settle_solves: int = 40
    settle_seconds: float = 0.25


TUNING = Tuning()


class BlockDrag:
    """One drag of departments in block mode, from taking hold to the drop."""

    def __init__(self, project: Project, layout: Layout, names: Collection[str]) -> None:
        self._project = project.with_pins(dict.fromkeys(names))
        self._problem, self._before = to_problem(self._project), layout
        self._flowless = without_flows(self._problem)
        self._origin = self._last = to_boxes(self._project, self._problem, layout)
        self._dragged = np.isin(
            np.arange(len(self._problem.area)), [project.index[n] for n in names]
        )
        # Stronger than all that it may have to push, so that it arrives wherever it can.
        self._strength = np.where(self._dragged, min(self._problem.n, TUNING.longest_chain), 1.0)
        self._full = self._problem.n > 1 and fill_of(self._problem) > FULL_FLOOR
        # With no floor to spare, an arrangement has one layout, and solving it again is wasted.
        self._rigid = self._problem.n <= LARGEST and fill_of(self._problem) > NOTHING_SPARE
        self._hopped_for = np.full_like(self._origin, np.inf)
        self._shaped: Shaped | None = None
        self._layout: Layout | None = None

    def move(self, wanted: Mapping[str, Rect]) -> Layout | None:
        target = self._target(wanted)
        part = self._around(self._flowless, self._origin, target)
        anchors = Anchors(part.inside(target), self._strength[part.order[: part.problem.n]])
        shaper = Shaper(part.problem, kernels_loaded("shaping"), anchors)
        if self._rigid and self._shaped:
            best = self._shaped._replace(cost=shaper.cost(self._shaped.boxes))
        else:
            best = shaper.shape(part.inside(self._last))
        for picture in self._pictures(part, target):
            cutoff = TUNING.steadiness * best.cost if best.fits else math.inf
            trial = shaper.shape_below(cutoff, picture)
            if trial and trial.rank < (best.overflow, cutoff):
                best = trial
            if best.fits and self._miss(part.outside(best.boxes), target) < ARRIVED:
                break
        if not best.fits and not self._layout:
            best = improve(shaper, best, TUNING.settle_solves // 8)  # The layout was stale.
        if best.fits:
            self._shaped = best
            self._accept(part.outside(best.boxes), wanted)
        return self._layout

    def settle(self) -> Layout | None:
        if self._layout is None:
            return None
        deadline = time.perf_counter() + TUNING.settle_seconds
        part = self._around(
            pinned(self._problem, self._last, self._dragged), self._last, self._last
        )
        boxes = part.inside(self._last)
        anchors = Anchors(boxes, np.full(part.problem.n, TUNING.settle_hold))
        shaper = Shaper(part.problem, kernels_loaded("shaping"), anchors)
        shaped = improve(
            shaper,
            shaper.shape(boxes),
            TUNING.settle_solves,
            lambda: time.perf_counter() > deadline,
        )
        dropped = {n: self._layout[n] for n, i in self._project.index.items() if self._dragged[i]}
        boxes = part.outside(shaped.boxes)
        settled = to_layout(self._project, self._problem, boxes, self._layout).with_rects(dropped)
        return settled if is_valid(self._project, settled) else self._layout

    def _target(self, wanted: Mapping[str, Rect]) -> Boxes:
        """The layout as it was, with the dragged departments where they are wanted on the floor."""
        boxes = self._with(wanted)
        half = boxes[WIDTH:] / 2
        boxes[:WIDTH] = boxes[:WIDTH].clip(half, self._problem.floor[:, None] - half)
        return np.where(self._dragged, boxes, self._origin)

    def _with(self, wanted: Mapping[str, Rect]) -> Boxes:
        boxes = self._origin.copy()
        for name, rect in wanted.items():
            boxes[:, self._project.index[name]] = *rect.centre, rect.width, rect.height
            boxes[:, self._project.index[name]] /= self._problem.unit
        return boxes

    def _around(self, problem: Problem, before: Boxes, after: Boxes) -> Neighbourhood:
        places = np.hstack([before[:WIDTH, self._dragged], after[:WIDTH, self._dragged]])
        return neighbourhood(problem, before, places)

    def _miss(self, boxes: Boxes, target: Boxes) -> float:
        return float(np.abs(boxes - target)[:, self._dragged].max())

    def _pictures(self, part: Neighbourhood, target: Boxes) -> Iterator[Boxes]:
        if not kernels_loaded("search"):
            yield part.inside(target)
            return
        resliced = self._full and part.problem is self._flowless
        if resliced:
            yield self._resliced(target)
            if self._problem.n > TUNING.most_pushed_when_full:
                return
        strength = np.where(self._dragged, TUNING.soft_pull, TUNING.soft_hold)[
            part.order[: part.problem.n]
        ]
        start = part.inside(target)
        hopper = Hopper(part.problem, start, np.random.default_rng(0), Anchors(start, strength))
        hopper.hop(TUNING.push, TUNING.push_precision, 0)
        yield hopper.boxes
        if not resliced and self._miss(self._hopped_for, target) >= TUNING.hopping_step:
            self._hopped_for = target
            hopper.hop(TUNING.push, TUNING.push_precision, TUNING.hopping_effort // len(part.order))
            hopper.hop(
                TUNING.firm, TUNING.push_precision, TUNING.hopping_effort // len(part.order) // 3
            )
            yield hopper.boxes

    @cached_property
    def _tree(self) -> Tree:
        return tree_for(self._problem, self._origin)

    def _resliced(self, target: Boxes) -> Boxes:
        """Graft the dragged department into another cut, since a full floor allows no pushing."""
        anchors = Anchors(target, self._strength[: self._problem.n])
        cells = cells_for(self._flowless, spread=1, anchors=anchors)
        best, stream = Best(np.full(2, np.inf), target.copy()), new_stream(np.random.default_rng(0))
        tree, focus = copy.deepcopy(self._tree), int(self._dragged.argmax())
        for stage in (TUNING.grafting._replace(focus=focus), TUNING.mending):
            anneal(self._flowless, tree, cells, best, stream, stage)
        return np.where(self._problem.fixed, self._problem.pins, best.boxes)

    def _accept(self, boxes: Boxes, wanted: Mapping[str, Rect]) -> None:
        layout = to_layout(self._project, self._problem, boxes, {**self._before, **wanted})
        # Where it has arrived, it takes the very figures that the planner snapped to.
        arrived = self._miss(boxes, self._with(wanted)) < ARRIVED
        for option in [layout.with_rects(wanted), layout] if arrived else [layout]:
            if is_valid(self._project, option):
                self._layout, self._last = option, boxes
                return
