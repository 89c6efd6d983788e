"""`a` stands against a `wall`."""

from typing import Any, Literal

from flpdesigner.model.rules.kind import Kind, Scene

Wall = Literal["west", "east", "south", "north"]


def _holds(rule: Any, scene: Scene) -> bool:
    a = scene.places[rule.a]
    away = {"west": a.x, "south": a.y, "east": scene.width - a.right, "north": scene.height - a.top}
    return away[rule.wall] <= scene.slack


KIND = Kind(("on wall",), lambda rule: f"{rule.a} on the {rule.wall} wall", _holds, other="wall")
