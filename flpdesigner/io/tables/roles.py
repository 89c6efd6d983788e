"""The parts that columns play in each kind of table."""

from flpdesigner.io.tables.options import Kind

Roles = dict[int, str]  # By column. A column without a role is not read.

IGNORE = "ignore"
_PAIRS = {"from": "From", "to": "To"}
_CARRIAGE = {"unit_cost": "Unit cost", "direct": "Direct"}
_LOAD = {"batch": "Units a trip", "vehicle": "Vehicle", "scenario": "Scenario or year"}
_DEMAND = {
    "product": "Product",
    "quantity": "Quantity",
    "scenario_volume": "Quantity in a scenario",
    **_LOAD,
}
_ROUTES = {
    "step": "Station of a step",
    "route": "Whole route",
    "sequence": "Step number",
    "visit": "Step numbers at a station",
}
_CHART = {"name": "Row names", "code": "Row codes", "chart": "Values"}

# For each kind of table, its roles and what the window calls them.
ROLES: dict[Kind, dict[str, str]] = {
    "departments": {
        "name": "Name",
        "code": "Code",
        "area": "Area",
        "total_area": "Area of all copies",
        "width": "Width",
        "length": "Length or depth",
        "inches": "Inches of the column before",
        "size": "Width × length",
        "diameter": "Diameter",
        "row_length": "Length in a row",
        "quantity": "Quantity",
        "max_aspect": "Greatest aspect",
        "min_aspect": "Least aspect",
        "min_side": "Shortest side",
        "rotatable": "May turn",
        "x": "Today's left edge",
        "y": "Today's lower edge",
        "centre_x": "Today's centre x",
        "centre_y": "Today's centre y",
        "placed_width": "Today's width",
        "placed_length": "Today's length",
        "fixed": "Fixed",
        "colour": "Colour",
        "move_cost": "Cost of moving",
        "unit": "Unit of the sizes",
        "doors": "Doors",
        "turn": "Today's turn",
    },
    "flows": {
        **_PAIRS,
        "amount": "Amount",
        "amount_back": "Amount back",
        **_LOAD,
        **_CARRIAGE,
        **_CHART,
    },
    "closeness": {**_PAIRS, "rating": "Rating", **_CHART},
    "routings": {**_DEMAND, **_CARRIAGE, **_ROUTES},
    "products": {**_DEMAND, **_ROUTES},
    "volumes": _DEMAND,
    "scenarios": {"name": "Name", "weight": "Weight"},
    "entrances": {"name": "Name", "x": "X", "y": "Y", "unit": "Unit"},
    "vehicles": {
        "name": "Name",
        "speed": "Speed",
        "cost_per_hour": "Cost per hour",
        "handling": "Time to load and unload",
    },
    "settings": {"name": "Setting", "value": "Value"},
}
REPEATED_ROLES = frozenset({"chart", "step", "visit", "unit", "inches", "scenario_volume"})
# Those that name things. Of several columns that could, the first is taken without a question.
TEXT_ROLES = (
    "name",
    "code",
    "from",
    "to",
    "product",
    "step",
    "route",
    "visit",
    "vehicle",
    "scenario",
)
