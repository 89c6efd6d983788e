"""`a` and `b` face each other over at least `length`, no further apart than the clearance."""

from typing import Any

from flpdesigner.model.geometry import facing, gap
from flpdesigner.model.rules.kind import Kind, Scene


def _holds(rule: Any, scene: Scene) -> bool:
    a, b = scene.places[rule.a], scene.places[rule.b]
    close = gap(a, b) <= scene.clearance + scene.slack and scene.on_one_floor(rule.a, rule.b)
    return close and facing(a, b) >= rule.length - scene.slack


KIND = Kind(
    ("touching",),
    lambda rule: f"{rule.a} touching {rule.b} over {rule.length:g}",
    _holds,
    measure="length",
    prompt="Least length that {} and {} share",
)
