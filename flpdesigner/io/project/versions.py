"""The oldest format that can hold a project, so that a colleague's older copy still opens it."""

from typing import Any

NEWEST = 3

_RECT = dict.fromkeys(("x", "y", "width", "height"))
_LAYOUT = {"*": _RECT}
_SITE = {
    **dict.fromkeys(("metric", "clearance", "facility", "rows")),
    "occupied": {**_RECT, "name": None},
    "rules": {
        **dict.fromkeys(("a", "b", "gap")),
        "kind": ("left_of", "below", "apart", "on_wall"),
        "wall": ("west", "east", "south", "north"),
    },
    "layout": _LAYOUT,
    "baseline": _LAYOUT,
    "alternatives": {"name": None, "layout": _LAYOUT, "kept": None},
}
# The keys of each object, or the choices of a value; None stands for anything. Released shapes
# never change.
_VERSION_1: dict[str, Any] = {
    **_SITE,
    **dict.fromkeys(("name", "notes", "unit")),
    "departments": {
        **dict.fromkeys(("name", "area", "width", "height", "length", "rotatable", "colour")),
        **dict.fromkeys(("max_aspect", "min_aspect", "min_side")),
        "fixed": _RECT,
    },
    "flows": dict.fromkeys(("from", "to", "amount", "unit_cost")),
    "underlay": {"lines": None, "image": None, "place": _RECT, "opacity": None},
    "parked": {**_SITE, "pins": _LAYOUT},
}


_TURNED = {**_RECT, "turn": None}
_LAYOUT_2 = {"*": _TURNED}
_AISLE = {**_RECT, "along": None}
_SITE_2 = {
    **_SITE,
    "occupied": {**_RECT, "name": None, "kind": ("column", "outside")},
    "rules": {
        **dict.fromkeys(("a", "b", "gap", "length", "zone")),
        "kind": ("left_of", "below", "apart", "on_wall", "touch", "near", "within"),
        "wall": ("west", "east", "south", "north", "any"),
    },
    "layout": _LAYOUT_2,
    "baseline": _LAYOUT_2,
    "network": _AISLE,
    "baseline_network": _AISLE,
    "alternatives": {
        **dict.fromkeys(("name", "kept", "on_curve")),
        "layout": _LAYOUT_2,
        "network": _AISLE,
    },
    "aisles": {**dict.fromkeys(("width", "automatic", "most")), "fixed": _AISLE},
    "zones": {**_RECT, "name": None},
    "moves": dict.fromkeys(("most", "budget", "change_aisles")),
}
_VERSION_2 = {
    **_VERSION_1,
    **_SITE_2,
    "departments": {
        **_VERSION_1["departments"],
        "fixed": _TURNED,
        "doors": dict.fromkeys(("side", "at", "use")),
        "move_cost": None,
    },
    "flows": dict.fromkeys(("from", "to", "amount", "unit_cost", "direct", "vehicle")),
    "underlay": {**_VERSION_1["underlay"], "place": _TURNED},
    "entrances": dict.fromkeys(("name", "x", "y")),
    "vehicles": dict.fromkeys(("name", "speed", "cost_per_hour", "handling")),
    "drawing": dict.fromkeys(("unit", "scale", "x", "y", "angle")),
    "parked": {**_SITE_2, "pins": _LAYOUT_2},
}
_MOST_REGIONS = 1000  # That versions 1 and 2 read.


def version_needed(data: dict[str, Any]) -> int:
    if len(data.get("occupied", ())) > _MOST_REGIONS:
        return NEWEST
    shapes = enumerate((_VERSION_1, _VERSION_2), 1)
    return next((version for version, shape in shapes if _fits(data, shape)), NEWEST)


def _fits(value: Any, shape: Any) -> bool:
    if not isinstance(shape, dict):
        return shape is None or value in shape
    if isinstance(value, list):
        return all(_fits(item, shape) for item in value)
    if "*" in shape:
        return _fits(list(value.values()), shape["*"])
    return value.keys() <= shape.keys() and all(
        _fits(member, shape[key]) for key, member in value.items() if shape[key]
    )
