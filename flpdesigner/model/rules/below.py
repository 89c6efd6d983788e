"""All of `a` lies below all of `b`."""

from flpdesigner.model.rules.kind import Kind

KIND = Kind(
    ("below", "above"),
    lambda rule: f"{rule.a} below {rule.b}",
    lambda rule, scene: scene.places[rule.a].top - scene.places[rule.b].y <= scene.slack,
)
