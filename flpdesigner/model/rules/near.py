"""At most `gap` lies between `a` and `b`, along x and along y."""

from flpdesigner.model.geometry import gap
from flpdesigner.model.rules.kind import Kind

KIND = Kind(
    ("near",),
    lambda rule: f"{rule.a} at most {rule.gap:g} from {rule.b}",
    lambda rule, scene: gap(scene.places[rule.a], scene.places[rule.b]) <= rule.gap + scene.slack,
    measure="gap",
    prompt="Largest gap between {} and {}",
    entrances=True,
)
