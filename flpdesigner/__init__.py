"""A facility layout designer. The names below are the public API; submodules are internal."""

from flpdesigner.io import load, save
from flpdesigner.io.export import ExportOptions, export
from flpdesigner.io.figures.data import figures
from flpdesigner.model import (
    Aisle,
    Aisles,
    Alternative,
    Department,
    Door,
    Entrance,
    Facility,
    Flow,
    InputError,
    Layout,
    Moves,
    Project,
    Rect,
    Region,
    Report,
    Rows,
    Rule,
    Vehicle,
    Violation,
    Zone,
    check,
)
from flpdesigner.solvers import Result, Settings, solve
from flpdesigner.solvers.move_curve import MoveCurve, worth_moving

__version__ = "0.1.0"

__all__ = [
    "Aisle",
    "Aisles",
    "Alternative",
    "Department",
    "Door",
    "Entrance",
    "ExportOptions",
    "Facility",
    "Flow",
    "InputError",
    "Layout",
    "MoveCurve",
    "Moves",
    "Project",
    "Rect",
    "Region",
    "Report",
    "Result",
    "Rows",
    "Rule",
    "Settings",
    "Vehicle",
    "Violation",
    "Zone",
    "check",
    "export",
    "figures",
    "load",
    "save",
    "solve",
    "worth_moving",
]
