"""A facility layout designer. The names below are the public API; submodules are internal."""

from flpdesigner.io import load, save
from flpdesigner.model import check
from flpdesigner.solvers import solve

__version__ = "0.1.0"

__all__ = ["check", "load", "save", "solve"]
