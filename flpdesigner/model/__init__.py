"""The immutable model: projects, layouts, their cost and their validity."""

from flpdesigner.model.cost import flow_costs, layout_cost, weight_matrix
from flpdesigner.model.errors import InputError
from flpdesigner.model.geometry import Circle, Circles, Layout, Rect, bounding_rect
from flpdesigner.model.parts import (
    Alternative,
    Department,
    Facility,
    Flow,
    Region,
    Rows,
    Rule,
    Underlay,
)
from flpdesigner.model.project import Project
from flpdesigner.model.relations import Relation, RelativePositions
from flpdesigner.model.validity import Report, Violation, check, is_valid

__all__ = [
    "Alternative",
    "Circle",
    "Circles",
    "Department",
    "Facility",
    "Flow",
    "InputError",
    "Layout",
    "Project",
    "Rect",
    "Region",
    "Relation",
    "RelativePositions",
    "Report",
    "Rows",
    "Rule",
    "Underlay",
    "Violation",
    "bounding_rect",
    "check",
    "flow_costs",
    "is_valid",
    "layout_cost",
    "weight_matrix",
]
