"""A drawing's lines sorted by what they stand for: in metres, and square to the walls."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely

from flpdesigner.io.building.drawing import Drawing
from flpdesigner.io.building.entities import Stroke
from flpdesigner.io.building.layers import Role, role_of
from flpdesigner.io.building.options import Layers, layers_named
from flpdesigner.io.building.shapes import polygons
from flpdesigner.io.building.squaring import Levels, main_direction, turning
from flpdesigner.io.building.symbols import (
    are_columns,
    without_axes,
    without_dimensions,
    without_swings,
)
from flpdesigner.io.tables.options import ChoiceNeeded

MAX_WALL_LINES = 30_000
_OPENINGS: tuple[Role, ...] = ("door", "window", "opening")


class Sketch:
    """`metres` is the length of the drawing's unit; `angle` is that of the walls, if known."""

    def __init__(
        self, drawing: Drawing, layers: Layers, metres: float, angle: float | None = None
    ) -> None:
        self._drawing, self._metres = drawing, metres
        strokes = self._solid_lines(layers.walls)
        if len(strokes) > MAX_WALL_LINES:
            count = f"{len(strokes):,} lines; the limit is {MAX_WALL_LINES:,}"
            raise ChoiceNeeded(f"{drawing.file}: the layers of the walls have {count}", "layer")
        shapes = [stroke.shape for stroke in strokes or drawing.strokes]
        self.angle = main_direction(shapes) if angle is None else angle
        self._anchor = shapely.get_coordinates(max(shapes, key=lambda shape: shape.length))[0]
        self._turning = turning(self.angle)
        shapes += [stroke.shape for stroke in self._solid_lines(layers.obstacles)]
        self._levels = Levels(shapely.transform(np.array(shapes, dtype=object), self.turned))

        self.texts = [
            (stroke.text, shapely.transform(stroke.shape, self.turned)) for stroke in drawing.texts
        ]
        plain = [stroke for stroke in strokes if stroke.symbol is None]
        is_outline = [role_of(stroke.home) == "outline" for stroke in plain]
        walls = self._placed(s for s, outline in zip(plain, is_outline, strict=True) if not outline)
        outline = self._placed(s for s, outline in zip(plain, is_outline, strict=True) if outline)
        self.walls, self.swings = without_swings(
            without_axes(without_dimensions(walls or outline, self.texts))
        )
        self.outline = outline if walls else []  # An outline by itself is read as a wall.
        self.wall_roles = {role_of(s.home) for s in plain} - ({"outline"} if walls else set())
        self.obstacles = {
            layer: without_axes(self._placed(self._solid_lines([layer])), among_walls=False)
            for layer in layers.obstacles
        }
        self.column_symbols = self._placed(s for s in strokes if s.symbol == "column")
        self.openings: dict[Role, list[Any]] = {}
        for role in _OPENINGS:
            marks = (s for s in drawing.shown if (s.symbol or role_of(s.home)) == role)
            self.openings[role], swings = without_swings(self._placed(marks))
            self.swings += swings if role != "window" else []

    def turned(self, points: np.ndarray) -> np.ndarray:
        return (points - self._anchor) * self._metres @ self._turning

    def placed(self, points: np.ndarray) -> np.ndarray:
        return self._levels.snapped(self.turned(points))

    def in_drawing(self, points: np.ndarray) -> np.ndarray:
        return points @ self._turning.T / self._metres + self._anchor

    def layers_of_columns(self) -> tuple[str, ...]:
        """Those whose names say nothing, but whose shapes do."""
        return tuple(
            layer
            for layer in layers_named(self._drawing, None)
            if len(strokes := self._drawing.layers[layer]) < 5000
            and are_columns(self._placed(strokes))
        )

    def _solid_lines(self, layers: Iterable[str]) -> list[Stroke]:
        """Dashes show axes and what is overhead, unless a layer named as built has nothing else."""
        found: dict[int, Stroke] = {}
        dashed: list[Stroke] = []
        for layer in layers:
            strokes = self._drawing.layers[layer]
            solid = [stroke for stroke in strokes if not stroke.dashed]
            dashed += strokes
            found |= {id(s): s for s in solid or (strokes if role_of(layer) else ())}
        return list(found.values()) or dashed

    def _placed(self, strokes: Iterable[Stroke]) -> list[Any]:
        shapes = np.array([stroke.shape for stroke in strokes], dtype=object)
        return [
            part
            for shape in shapely.transform(shapes, self.placed)
            for part in ([shape] if shape.is_valid else polygons(shapely.make_valid(shape)))
        ]
