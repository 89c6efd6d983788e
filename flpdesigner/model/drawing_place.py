"""Where the floor lies in the CAD drawing that it was read from."""

import math
from dataclasses import dataclass, replace
from typing import Literal, get_args

from flpdesigner.model.errors import require_choice, require_number, require_positive
from flpdesigner.model.geometry import Point

DrawingUnit = Literal["mm", "cm", "dm", "m", "in", "ft", "us-ft", "yd"]


@dataclass(frozen=True, slots=True)
class DrawingPlace:
    """The floor's origin is at `x`, `y` of the drawing, its x axis `angle` degrees anticlockwise.

    `scale` is the drawing's units in one of the project's. It is kept rather than worked out,
    since giving the project another unit changes none of its numbers.
    """

    unit: DrawingUnit
    scale: float = 1
    x: float = 0
    y: float = 0
    angle: float = 0

    def __post_init__(self) -> None:
        require_choice("the drawing's unit", self.unit, get_args(DrawingUnit))
        require_positive("the drawing's scale", self.scale)
        for key in ("x", "y", "angle"):
            require_number(f"the drawing's {key}", getattr(self, key))

    def to_drawing(self, x: float, y: float) -> Point:
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        return self.x + self.scale * (x * cos - y * sin), self.y + self.scale * (x * sin + y * cos)

    def with_origin_at(self, x: float, y: float) -> "DrawingPlace":
        """The place of a floor whose origin is at this point of the present one."""
        x, y = self.to_drawing(x, y)
        return replace(self, x=x, y=y)
