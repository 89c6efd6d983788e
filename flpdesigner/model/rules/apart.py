"""At least `gap` lies between `a` and `b`, along x or along y."""

from flpdesigner.model.geometry import gap
from flpdesigner.model.rules.kind import Kind

KIND = Kind(
    ("apart from",),
    lambda rule: f"{rule.a} at least {rule.gap:g} from {rule.b}",
    lambda rule, scene: gap(scene.places[rule.a], scene.places[rule.b]) >= rule.gap - scene.slack,
    measure="gap",
    prompt="Least gap between {} and {}",
    entrances=True,
)
