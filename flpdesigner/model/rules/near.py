"""At most `gap` lies between `a` and `b`, along x and along y, on one floor."""

from typing import Any

from flpdesigner.model.geometry import gap
from flpdesigner.model.rules.kind import Kind, Scene


def _holds(rule: Any, scene: Scene) -> bool:
    clear = gap(scene.places[rule.a], scene.places[rule.b])
    return clear <= rule.gap + scene.slack and scene.on_one_floor(rule.a, rule.b)


KIND = Kind(
    ("near",),
    lambda rule: f"{rule.a} at most {rule.gap:g} from {rule.b}",
    _holds,
    measure="gap",
    prompt="Largest gap between {} and {}",
    entrances=True,
)
