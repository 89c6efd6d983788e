"""What passes between a solve and its side solver."""

from collections.abc import Callable
from typing import NamedTuple

from flpdesigner.solvers.rows.hall import Floats, Hall, Ints
from flpdesigner.solvers.rows.plan import RowPlan


class SideTask(NamedTuple):
    """What a side solver is to solve, and by when."""

    hall: Hall
    start: RowPlan | None
    solver: str
    deadline: float  # By time.time(), which both processes share.
    iterations: int | None
    seed: int


class Found(NamedTuple):
    """A plan that the side solver has found."""

    x: Floats
    row: Ints


class Bound(NamedTuple):
    """A lower bound on the cost. Infinity means that there is no layout."""

    value: float


class Refusal(NamedTuple):
    """The message for a request that cannot be met."""

    message: str


Send = Callable[[Found | Bound | Refusal], None]
