"""`a` stands against a `wall` of its floor. "any" includes the edges of what lies outside."""

from typing import Any, Literal

from flpdesigner.model.geometry import facing, gap
from flpdesigner.model.rules.kind import Kind, Scene

Wall = Literal["west", "east", "south", "north", "any"]


def _holds(rule: Any, scene: Scene) -> bool:
    a = scene.places[rule.a]
    floor = scene.building.floor_at(a.centre).rect
    away = {"west": a.x - floor.x, "east": floor.right - a.right}
    away |= {"south": a.y - floor.y, "north": floor.top - a.top}
    if rule.wall != "any":
        return away[rule.wall] <= scene.slack
    side = min(a.right - a.x, a.top - a.y)
    return min(away.values()) <= scene.slack or any(
        gap(a, out) <= scene.slack
        and facing(a, out) >= min(side, out.width, out.height) / 2 - scene.slack
        for out in scene.building.outside
    )


def _sentence(rule: Any) -> str:
    return f"{rule.a} on " + ("any outer wall" if rule.wall == "any" else f"the {rule.wall} wall")


KIND = Kind(("on wall",), _sentence, _holds, other="wall")
