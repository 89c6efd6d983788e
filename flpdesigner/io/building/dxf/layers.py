"""Chooses the layers that are read as walls and as obstacles."""

from collections.abc import Iterable
from typing import NamedTuple

from flpdesigner.io.building.dxf.drawing import DxfDrawing
from flpdesigner.io.building.options import BuildingOptions
from flpdesigner.io.building.words import Role, role_of
from flpdesigner.io.tables.options import ChoiceNeeded, some
from flpdesigner.model.errors import did_you_mean


class Layers(NamedTuple):
    walls: tuple[str, ...]
    obstacles: tuple[str, ...]


def layers_named(drawing: DxfDrawing, *roles: Role | None) -> tuple[str, ...]:
    """The visible layers whose names give one of these roles."""
    homes = sorted({stroke.home for stroke in drawing.shown})
    return tuple(layer for layer in homes if role_of(layer) in roles)


def layers_to_try(drawing: DxfDrawing, options: BuildingOptions) -> list[Layers]:
    """The sets of layers to read: those named as walls, then these with the unnamed ones."""
    obstacles = layers_named(drawing, "column", "obstacle", "stairs", "lift")
    if options.obstacles is not None:
        obstacles = _found(drawing, options.obstacles)
    if options.outline is not None:
        chosen = [options.outline] if isinstance(options.outline, str) else options.outline
        tries = [_found(drawing, chosen)]
    else:
        named, unnamed, others = (
            tuple(layer for layer in layers_named(drawing, *roles) if layer not in obstacles)
            for roles in (("wall", "partition", "outline"), (None,), ("other", "machine"))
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


def _found(drawing: DxfDrawing, names: Iterable[str]) -> tuple[str, ...]:
    known = {layer.casefold(): layer for layer in drawing.layers}
    for name in names:
        if name.casefold() not in known:
            hint = did_you_mean(name, drawing.layers)
            message = f"{drawing.file} has no lines on a layer {name!r}{hint}"
            raise ChoiceNeeded(f"{message}; it has {listed(drawing.layers, 20)}", "layer")
    return tuple(dict.fromkeys(known[name.casefold()] for name in names))
