"""What the import dialog calls the kinds of table and the roles of columns."""

from flpdesigner.io.tables.options import Kind

KIND_TITLES: dict[Kind, str] = {
    "departments": "Departments",
    "flows": "Flows",
    "closeness": "Closeness",
    "products": "Products",
    "routings": "Routings as flows",
    "volumes": "Volumes",
    "scenarios": "Scenarios",
    "entrances": "Entrances",
    "vehicles": "Vehicles",
    "floors": "Floors",
    "settings": "Settings",
}
_ROLE_TITLES = {
    "ignore": "Not read",
    "total_area": "Area of all copies",
    "length": "Length or depth",
    "inches": "Inches of the column before",
    "size": "Width × length",
    "row_length": "Length in a row",
    "max_aspect": "Longest shape",
    "min_aspect": "Squarest shape",
    "min_side": "Shortest side",
    "max_area": "May grow to",
    "rotatable": "May turn",
    "move_cost": "Cost of moving",
    "unit": "Unit of the sizes",
    "chart": "Values of the chart",
    "batch": "Units a trip",
    "scenario": "Scenario or year",
    "scenario_volume": "Quantity in a scenario",
    "step": "Station of a step",
    "route": "Whole route",
    "sequence": "Step number",
    "visit": "Step numbers at a station",
    "handling": "Time to load and unload",
}
_TODAY = {
    "x": "left edge",
    "y": "lower edge",
    "centre_x": "centre x",
    "centre_y": "centre y",
    "placed_width": "width",
    "placed_length": "length",
    "turn": "turn",
    "floor": "floor",
}


def role_title(kind: Kind, role: str) -> str:
    if kind == "departments" and role in _TODAY:
        return f"Today's {_TODAY[role]}"
    return _ROLE_TITLES.get(role) or role.replace("_", " ").capitalize()
