"""Sorts a drawing's lines by what they stand for, in metres and square to the walls."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely

from flpdesigner.io.building.dxf.drawing import DxfDrawing
from flpdesigner.io.building.dxf.entities import Stroke
from flpdesigner.io.building.dxf.layers import Layers, layers_named
from flpdesigner.io.building.dxf.symbols import (
    are_columns,
    is_pattern,
    without_axes,
    without_dimensions,
    without_swings,
)
from flpdesigner.io.building.shapes import hull, polygons
from flpdesigner.io.building.squaring import EdgeLines, main_direction
from flpdesigner.io.building.storey import Squaring
from flpdesigner.io.building.words import Role, role_of
from flpdesigner.io.tables.options import ChoiceNeeded

MAX_WALL_LINES = 30_000
_OPENINGS: tuple[Role, ...] = ("door", "window", "opening")


class Sketch:
    """A drawing's walls, outline, obstacles, doors and texts.

    `metres` is the length of the drawing's unit, and `angle` that of its walls, if known.
    """

    def __init__(
        self, drawing: DxfDrawing, layers: Layers, metres: float, angle: float | None = None
    ) -> None:
        self.drawing, self.layers = drawing, layers
        strokes = self._solid_lines(layers.walls)
        if len(strokes) > MAX_WALL_LINES:
            count = f"{len(strokes):,} lines; the limit is {MAX_WALL_LINES:,}"
            raise ChoiceNeeded(f"{drawing.file}: the layers of the walls have {count}", "layer")
        shapes = [stroke.shape for stroke in strokes or drawing.strokes]
        angle = main_direction(shapes) if angle is None else angle
        x, y = shapely.get_coordinates(max(shapes, key=lambda shape: shape.length))[0].tolist()
        self.squaring = Squaring(metres, angle, (x, y))
        self.turned = self.squaring.from_file
        shapes += [stroke.shape for stroke in self._solid_lines(layers.obstacles)]
        self._edge_lines = EdgeLines(shapely.transform(np.array(shapes, dtype=object), self.turned))

        self.texts = [
            (stroke.text, shapely.transform(stroke.shape, self.turned)) for stroke in drawing.texts
        ]
        patterns = {
            layer: hull(lines)
            for layer in layers.walls
            if role_of(layer) is None and len(layers.walls) > 1
            if is_pattern(lines := self._placed(drawing.layers.get(layer, [])))
        }
        plain = [s for s in strokes if s.symbol is None and s.home not in patterns]
        is_outline = [role_of(stroke.home) == "outline" for stroke in plain]
        walls = self._placed(s for s, outline in zip(plain, is_outline, strict=True) if not outline)
        outline = self._placed(s for s, outline in zip(plain, is_outline, strict=True) if outline)
        self.walls, self.swings = without_swings(
            without_axes(without_dimensions(walls or outline, self.texts))
        )
        self.outline = outline if walls else []  # An outline by itself is read as a wall.
        self.outline += [area.exterior for area in patterns.values() if area.area]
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

    def placed(self, points: np.ndarray) -> np.ndarray:
        return self._edge_lines.snapped(self.turned(points))

    def layers_of_columns(self) -> tuple[str, ...]:
        """The unnamed layers whose shapes are columns."""
        return tuple(
            layer
            for layer in layers_named(self.drawing, None)
            if len(strokes := self.drawing.layers[layer]) < 5000
            and are_columns(self._placed(strokes))
        )

    def _solid_lines(self, layers: Iterable[str]) -> list[Stroke]:
        """The strokes that are not dashed, as axes are, unless a named layer has no others."""
        found: dict[int, Stroke] = {}
        dashed: list[Stroke] = []
        for layer in layers:
            strokes = self.drawing.layers.get(layer, [])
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
