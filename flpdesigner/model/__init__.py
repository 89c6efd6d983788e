"""The immutable model: projects, layouts, their cost and their validity."""

from flpdesigner.model.building.parts import Doorway, Floor, Lift, Stop
from flpdesigner.model.cost import flow_costs, layout_cost, weight_matrix
from flpdesigner.model.demand import ProductFlow
from flpdesigner.model.errors import InputError
from flpdesigner.model.geometry import Aisle, Circle, Circles, Layout, Rect, bounding_rect
from flpdesigner.model.parts import (
    Alternative,
    Department,
    Facility,
    Flow,
    Moves,
    Region,
    Rows,
    Service,
    Underlay,
    Zone,
)
from flpdesigner.model.products import Product, Scenario, Step
from flpdesigner.model.project import Project
from flpdesigner.model.relations import Relation, RelativePositions
from flpdesigner.model.rules import Rule
from flpdesigner.model.transport import Aisles, Door, Entrance, Vehicle
from flpdesigner.model.validity import Report, check, is_valid
from flpdesigner.model.violation import Violation

__all__ = [
    "Aisle",
    "Aisles",
    "Alternative",
    "Circle",
    "Circles",
    "Department",
    "Door",
    "Doorway",
    "Entrance",
    "Facility",
    "Floor",
    "Flow",
    "InputError",
    "Layout",
    "Lift",
    "Moves",
    "Product",
    "ProductFlow",
    "Project",
    "Rect",
    "Region",
    "Relation",
    "RelativePositions",
    "Report",
    "Rows",
    "Rule",
    "Scenario",
    "Service",
    "Step",
    "Stop",
    "Underlay",
    "Vehicle",
    "Violation",
    "Zone",
    "bounding_rect",
    "check",
    "flow_costs",
    "is_valid",
    "layout_cost",
    "weight_matrix",
]
