"""Methods that turn a project into a layout."""

from flpdesigner.solvers.methods import find_conflict, methods_for, solve
from flpdesigner.solvers.results import (
    CirclesMoved,
    Conflict,
    Event,
    Improved,
    Notice,
    Remedy,
    Result,
)
from flpdesigner.solvers.settings import Settings

__all__ = [
    "CirclesMoved",
    "Conflict",
    "Event",
    "Improved",
    "Notice",
    "Remedy",
    "Result",
    "Settings",
    "find_conflict",
    "methods_for",
    "solve",
]
