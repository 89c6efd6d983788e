"""All of `a` lies left of all of `b`."""

from flpdesigner.model.rules.kind import Kind

KIND = Kind(
    ("left of", "right of"),
    lambda rule: f"{rule.a} left of {rule.b}",
    lambda rule, scene: scene.places[rule.a].right - scene.places[rule.b].x <= scene.slack,
)
