"""The semidefinite lower bound for a single row: section 2.2 of Anjos and Vieira (2017).

The matrix Z stands for the products of the signs r[i, j], which say who is right of whom. With
several rows the same relaxation bounds only one assignment without spaces, so it is not offered.
"""

import math
import time
import warnings
from collections.abc import Iterator
from itertools import combinations, count
from typing import NamedTuple

import cvxpy as cp
import numpy as np
from scipy import sparse

from flpdesigner.solvers.rows.external.messages import Bound, Send, SideTask
from flpdesigner.solvers.rows.hall import Floats, Hall, Ints

# (14) and (15): with these signs, Z[a, b] + Z[a, c] + Z[b, c] is at least -1.
TRIANGLE_SIGNS = np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]])


class Tuning(NamedTuple):
    """The rounds of the cutting-plane method."""

    first_iterations: int = 100  # Of SCS in a round. They double, so a rough bound comes first.
    most_iterations: int = 2000
    cuts_per_sign: int = 6  # Triangle inequalities added in a round, for each row of Z.
    least_violation: float = 1e-3  # Of one that is worth adding.
    most_rounds: int = 30


TUNING = Tuning()


def send_bounds(task: SideTask, send: Send) -> None:
    rounds = range(min(task.iterations or TUNING.most_rounds, TUNING.most_rounds))
    for _, bound in zip(rounds, semidefinite_bounds(task.hall, task.deadline), strict=False):
        send(Bound(bound))


def semidefinite_bounds(hall: Hall, deadline: float = math.inf) -> Iterator[float]:
    """A valid bound after each round of cuts. Pins, regions and rules are left out."""
    if hall.rows != 1:
        raise ValueError("the semidefinite bound is valid only for a single row")
    constant, cost = _objective(hall)
    if not cost.any():
        yield constant
        return
    size, scale = len(cost), np.abs(cost).max()
    equalities, cuts = _equalities(len(hall.length)), sparse.csr_array((0, size * size))
    for done in count():
        iterations = min(TUNING.first_iterations << done, TUNING.most_iterations)
        z, bound = _solve(cost / scale, equalities, cuts, iterations, deadline)
        yield _rounded_up(hall, constant + scale * bound)
        binding = cuts[cuts @ z.ravel() < -1 + 10 * TUNING.least_violation]
        fresh = _violated_triangles(z)
        if not fresh.shape[0] and iterations == TUNING.most_iterations:
            return
        cuts = sparse.vstack([binding, fresh], format="csr")


def _sign_numbers(machines: int) -> Ints:
    """The row of Z for each pair, in either order."""
    number = np.zeros((machines, machines), np.int64)
    number[np.triu_indices(machines, 1)] = np.arange(math.comb(machines, 2))
    return number + number.T


def _objective(hall: Hall) -> tuple[float, Floats]:
    """The objective (10a): k adds its length between i and j when r[i, k] × r[k, j] is 1."""
    length, machines = hall.length + hall.clearance, len(hall.length)
    number, cost = _sign_numbers(machines), np.zeros((math.comb(machines, 2),) * 2)
    for i, j in hall.pairs.tolist():
        k = np.setdiff1d(np.arange(machines), (i, j))
        sign = np.sign(k - i) * np.sign(j - k)
        cost[number[i, k], number[k, j]] += hall.weight[i, j] * length[k] * sign / 2
    return float(hall.weight.sum() * length.sum() / 4), (cost + cost.T) / 2


def _equalities(machines: int) -> sparse.csr_array:
    """The equalities (16) and (12), each written so that its right side is -1."""
    number, size = _sign_numbers(machines), math.comb(machines, 2)
    i, j, k = np.array(list(combinations(range(machines), 3))).T
    triples = np.column_stack([number[i, j], number[j, k], number[i, k]])
    diagonal = -sparse.eye_array(size * size, format="csr")[:: size + 1]
    transitive = _triangle_rows(triples, np.tile([1, -1, -1], (len(triples), 1)), size)
    return sparse.vstack([diagonal, transitive], format="csr")


def _triangle_rows(triples: Ints, signs: Ints, size: int) -> sparse.csr_array:
    """For each (a, b, c), the signed sum of Z[a, b], Z[a, c] and Z[b, c]."""
    entries = triples[:, [0, 0, 1]] * size + triples[:, [1, 2, 2]]
    starts = 3 * np.arange(len(triples) + 1)
    values = signs.ravel().astype(float)
    return sparse.csr_array((values, entries.ravel(), starts), (len(triples), size * size))


def _violated_triangles(z: Floats) -> sparse.csr_array:
    """For each row of Z, the few most violated triangles that begin there."""
    found = []
    for a in range(len(z) - 2):
        ab, bc = z[a, a + 1 :], z[a + 1 :, a + 1 :]
        for kind, (s, t, u) in enumerate(TRIANGLE_SIGNS):
            sums = np.triu(s * ab[:, None] + t * ab + u * bc, 1)
            worst = sums.argmin(axis=1)
            least = sums[np.arange(len(ab)), worst]
            for b in np.argsort(least)[: TUNING.cuts_per_sign]:
                if least[b] < -1 - TUNING.least_violation:
                    found.append((least[b], a, a + 1 + b, a + 1 + worst[b], kind))
    chosen = (
        np.array(sorted(found)[: TUNING.cuts_per_sign * len(z)]).reshape(-1, 5).astype(np.int64)
    )
    return _triangle_rows(chosen[:, 1:4], TRIANGLE_SIGNS[chosen[:, 4]], len(z))


def _solve(
    cost: Floats,
    equalities: sparse.csr_array,
    cuts: sparse.csr_array,
    iterations: int,
    deadline: float,
) -> tuple[Floats, float]:
    """Z, and a bound from the multipliers that holds however far the solver has come."""
    size = len(cost)
    z = cp.Variable((size, size), PSD=True)
    flat = cp.vec(z, order="C")
    constraints = [equalities @ flat == -1, *([cuts @ flat >= -1] if cuts.shape[0] else [])]
    problem = cp.Problem(cp.Minimize(cost.ravel() @ flat), constraints)
    seconds = 0 if deadline == math.inf else max(0.1, 0.7 * (deadline - time.time()) - 1)
    with warnings.catch_warnings(action="ignore"):  # That the solution is inaccurate.
        problem.solve(cp.SCS, max_iters=iterations, eps=1e-6, time_limit_secs=seconds)
    multipliers = -np.asarray(constraints[0].dual_value)
    if cuts.shape[0]:
        multipliers = np.concatenate([multipliers, np.maximum(constraints[1].dual_value, 0)])
    rest = cost - (sparse.vstack([equalities, cuts]).T @ multipliers).reshape(size, size)
    # Z is semidefinite and its trace is its size, so it cannot make more of the rest than this.
    lowest = np.linalg.eigvalsh((rest + rest.T) / 2)[0]
    return np.asarray(z.value), float(size * lowest - multipliers.sum())


def _rounded_up(hall: Hall, bound: float) -> float:
    """The bound, raised to a possible cost: with whole data, costs differ by whole numbers."""
    length = hall.length + hall.clearance
    if (length % 1).any() or (hall.weight % 1).any():
        return bound
    base = float(hall.weight.sum(axis=1) @ length / 2)
    return base + math.ceil(bound - base - 1e-9 * abs(bound))
