"""The oldest format that can hold a project, so that a colleague's older copy still opens it."""

from typing import Any

NEWEST = 2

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
# The keys of each object, or the choices of a value; None stands for anything. It never changes.
_VERSION_1 = {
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


def version_needed(data: dict[str, Any]) -> int:
    return 1 if _fits(data, _VERSION_1) else NEWEST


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
