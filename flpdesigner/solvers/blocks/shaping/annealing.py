"""Annealing over arrangements: change the boxes a little, then solve again."""

import itertools
from collections import deque

import numpy as np

from flpdesigner.solvers.blocks.problem import HORIZONTAL, WIDTH, Boxes, Floats, Y
from flpdesigner.solvers.blocks.shaping.arrangement import Arrangement
from flpdesigner.solvers.blocks.shaping.shaper import Shaped, Shaper
from flpdesigner.solvers.blocks.shaping.switching import switches
from flpdesigner.solvers.blocks.shaping.tuning import TUNING


class ArrangementAnnealer:
    """Simulated annealing whose every step solves the convex program of a new arrangement."""

    def __init__(self, shaper: Shaper, starts: list[Shaped], rng: np.random.Generator) -> None:
        """Begin at the most promising of the starts."""
        self._shaper, self._problem, self._rng = shaper, shaper.problem, rng
        self._tried: deque[tuple[bytes, bytes]] = deque(maxlen=TUNING.memory)
        self._price = TUNING.first_price
        self._current = min(starts, key=self._energy)
        self._free = np.flatnonzero(~self._problem.fixed)

    def step(self, progress: float) -> Shaped:
        """Try one move, and return its outcome whether it is taken or not. `progress` is 0 to 1."""
        for _ in range(TUNING.most_draws):
            arrangement = self._draw()
            key = np.packbits(arrangement.before).tobytes(), arrangement.orientation.tobytes()
            if key not in self._tried:
                break
        self._tried.append(key)
        trial = self._shaper.shape(self._current.boxes, arrangement)
        allowance = TUNING.heat / self._problem.n * (1 - progress) * self._rng.exponential()
        if self._energy(trial) <= self._energy(self._current) * (1 + allowance):
            self._current = trial
        price = self._price * (TUNING.price_fall if self._current.fits else TUNING.price_rise)
        self._price = min(max(price, TUNING.least_price), TUNING.most_price)
        return trial

    def _draw(self) -> Arrangement:
        if not self._current.fits and self._rng.random() < TUNING.mending_share:
            return self._switch(TUNING.mending_rank)
        moves = self._exchange, self._exchange, self._switch, self._beside_partner, self._shake
        return moves[self._rng.integers(len(moves))]()

    def _energy(self, shaped: Shaped) -> float:
        return shaped.cost + self._price * shaped.overflow

    def _exchange(self) -> Arrangement:
        if len(self._free) < 2:
            return self._switch()
        first, second = (self._free[ends] for ends in np.triu_indices(len(self._free), 1))
        ranking = np.argsort(self._exchange_costs()[first, second], kind="stable")
        rank = int(self._rng.exponential(TUNING.exchange_rank_per_department * len(self._free)))
        chosen = ranking[rank % len(ranking)]
        pair = [first[chosen], second[chosen]]
        boxes = self._current.boxes.copy()
        boxes[:, pair] = boxes[:, pair[::-1]]
        return self._shaper.read(self._shrunk(boxes) if self._rng.random() < 0.5 else boxes)

    def _exchange_costs(self) -> Floats:
        """[i, j]: a guess at what exchanging the two would add to the cost."""
        problem, distance = self._problem, self._distances()
        at_place = np.einsum("ik,kj->ij", problem.weight, distance)  # i's flows from j's place.
        moved = at_place - at_place.diagonal()[:, None]
        side = np.sqrt(problem.area[: problem.n])
        unlike = TUNING.unlike_sizes * np.abs(side[:, None] - side) * self._current.cost / problem.n
        return moved + moved.T + 2 * problem.weight * distance + unlike

    def _switch(self, mean_rank: float = TUNING.switch_rank) -> Arrangement:
        count = 1 + int(self._rng.exponential(mean_rank))
        options = list(itertools.islice(switches(self._shaper, self._current), count))
        if not options:
            return self._shake()
        return options[-1][1]

    def _beside_partner(self) -> Arrangement:
        """Let one end of a costly flow share the other's box."""
        problem, rng = self._problem, self._rng
        costs = problem.weight * self._distances() * ~problem.fixed[: problem.n, None]
        if not costs.any():
            return self._exchange()
        guest, host = divmod(rng.choice(costs.size, p=costs.ravel() / costs.sum()), problem.n)
        axis, side = rng.integers(2), rng.choice([-1, 1])
        boxes = self._current.boxes.copy()
        length = boxes[axis + 2, host]
        share = problem.area[guest] / (problem.area[guest] + problem.area[host])
        boxes[:, guest] = boxes[:, host]
        boxes[axis + 2, [guest, host]] = length * share, length * (1 - share)
        boxes[axis, guest] += side * length * (1 - share) / 2
        boxes[axis, host] -= side * length * share / 2
        return self._shaper.read(np.where(problem.fixed, problem.pins, boxes))

    def _shake(self) -> Arrangement:
        boxes = self._shrunk(self._current.boxes)
        boxes[:WIDTH, self._free] += self._rng.normal(0, TUNING.shake, (2, len(self._free)))
        return self._shaper.read(boxes)

    def _shrunk(self, boxes: Boxes) -> Boxes:
        """Smaller boxes, whose relations follow the centres more and the edges less."""
        shrunk = boxes.copy()
        shrunk[WIDTH:, self._free] *= self._rng.uniform(0.1, 1)
        return shrunk

    def _distances(self) -> Floats:
        axes = Y if self._problem.metric == HORIZONTAL else 2
        centres = self._current.boxes[:axes, : self._problem.n, None]
        return np.abs(centres - centres.mT).sum(axis=0)
