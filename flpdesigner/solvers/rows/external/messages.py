"""What passes between a solve and its side solver."""

from collections.abc import Callable
from typing import NamedTuple

from flpdesigner.solvers.rows.hall import Floats, Hall, Ints
from flpdesigner.solvers.rows.plan import Plan


class Task(NamedTuple):
    hall: Hall
    start: Plan | None
    solver: str
    deadline: float  # By time.time(), which both processes share.
    iterations: int | None
    seed: int


class Found(NamedTuple):
    x: Floats
    row: Ints


class Bound(NamedTuple):
    """No layout costs less. Infinity means that there is no layout."""

    value: float


class Refusal(NamedTuple):
    """The user asked for something that cannot be done."""

    message: str


Send = Callable[[Found | Bound | Refusal], None]
