"""Running the solvers behind the window."""

from flpdesigner.gui.solving.controller import Choices, Solving

__all__ = ["Choices", "Solving"]
