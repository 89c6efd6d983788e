"""What the planner can settle about a drawing, and which layers are then read as what."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from flpdesigner.io.building.drawing import Drawing
from flpdesigner.io.building.layers import Role, role_of
from flpdesigner.io.tables.options import ChoiceNeeded, some
from flpdesigner.model.drawing_place import DrawingUnit
from flpdesigner.model.errors import did_you_mean, require_positive
from flpdesigner.model.geometry import Point


@dataclass(frozen=True, kw_only=True)
class BuildingOptions:
    """None leaves a matter to be read from the drawing. Points are in its own coordinates."""

    outline: str | tuple[str, ...] | None = None  # The layers of the walls or the outline.
    obstacles: tuple[str, ...] | None = None
    drawing_unit: DrawingUnit | None = None
    underlay: bool = True
    inner_walls: bool = True
    widest_door: float | None = None  # In the project's unit.
    inside: Point | None = None  # The floor is the building around this point,
    rooms: tuple[Point, ...] = ()  # or only the rooms around these,
    corners: tuple[Point, ...] = ()  # or what lies within this outline.

    def __post_init__(self) -> None:
        require_positive("the widest door", self.widest_door)


class Layers(NamedTuple):
    walls: tuple[str, ...]
    obstacles: tuple[str, ...]


def layers_named(drawing: Drawing, *roles: Role | None) -> tuple[str, ...]:
    """Those that CAD shows."""
    homes = sorted({stroke.home for stroke in drawing.shown})
    return tuple(layer for layer in homes if role_of(layer) in roles)


def layers_to_try(drawing: Drawing, options: BuildingOptions) -> list[Layers]:
    """First those whose names say so; then, should they not serve, those whose names don't."""
    obstacles = layers_named(drawing, "column", "obstacle")
    if options.obstacles is not None:
        obstacles = _found(drawing, options.obstacles)
    if options.outline is not None:
        chosen = [options.outline] if isinstance(options.outline, str) else options.outline
        tries = [_found(drawing, chosen)]
    else:
        named, unnamed, others = (
            tuple(layer for layer in layers_named(drawing, *roles) if layer not in obstacles)
            for roles in (("wall", "partition", "outline"), (None,), ("other",))
        )
        tries = [named] if any(role_of(layer) != "partition" for layer in named) else []
        tries += [named + unnamed] if named or unnamed else [others if len(others) == 1 else ()]
    return [
        Layers(walls, tuple(layer for layer in obstacles if layer not in walls))
        for walls in dict.fromkeys(tries)
    ]


def listed(layers: Iterable[str], most: int = 5) -> str:
    names = list(layers)
    return ("layer " if len(names) == 1 else "layers ") + some(map(repr, names), most)


def _found(drawing: Drawing, names: Iterable[str]) -> tuple[str, ...]:
    known = {layer.casefold(): layer for layer in drawing.layers}
    for name in names:
        if name.casefold() not in known:
            hint = did_you_mean(name, drawing.layers)
            message = f"{drawing.file} has no lines on a layer {name!r}{hint}"
            raise ChoiceNeeded(f"{message}; it has {listed(drawing.layers, 20)}", "layer")
    return tuple(dict.fromkeys(known[name.casefold()] for name in names))
