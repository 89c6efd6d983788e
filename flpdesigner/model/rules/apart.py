"""At least `gap` lies between `a` and `b`, along x or along y, or they are on two floors."""

from typing import Any

from flpdesigner.model.geometry import gap
from flpdesigner.model.rules.kind import Kind, Scene


def _holds(rule: Any, scene: Scene) -> bool:
    clear = gap(scene.places[rule.a], scene.places[rule.b])
    return clear >= rule.gap - scene.slack or not scene.on_one_floor(rule.a, rule.b)


KIND = Kind(
    ("apart from",),
    lambda rule: f"{rule.a} at least {rule.gap:g} from {rule.b}",
    _holds,
    measure="gap",
    prompt="Least gap between {} and {}",
    entrances=True,
)
