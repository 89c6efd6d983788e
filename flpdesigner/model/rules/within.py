"""All of `a` lies in a `zone`."""

from typing import Any

from flpdesigner.model.rules.kind import Kind, Scene


def _holds(rule: Any, scene: Scene) -> bool:
    a, zone = scene.places[rule.a], scene.zones[rule.zone]
    return max(zone.x - a.x, zone.y - a.y, a.right - zone.right, a.top - zone.top) <= scene.slack


KIND = Kind(("within",), lambda rule: f"{rule.a} within {rule.zone}", _holds, other="zone")
