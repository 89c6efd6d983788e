"""What a planner can choose about an exported drawing."""

from dataclasses import dataclass
from typing import Literal, get_args

from flpdesigner.model import InputError
from flpdesigner.model.errors import require_choice, require_positive

FlowChoice = Literal["main", "all", "none"]
Origin = Literal["drawing", "floor"]

# Long and short side in millimetres.
PAPERS = {
    "A4": (297, 210),
    "A3": (420, 297),
    "A2": (594, 420),
    "A1": (841, 594),
    "A0": (1189, 841),
    "Letter": (279.4, 215.9),
    "Tabloid": (431.8, 279.4),
}
DPI_RANGE = (30, 1200)


@dataclass(frozen=True, kw_only=True)
class ExportOptions:
    """A format ignores the options that mean nothing to it."""

    flows: FlowChoice = "main"  # "main" is as many of the heaviest as stay readable.
    dimensions: bool = False
    labels: bool = True
    scale: float | None = None  # 100 for 1:100; None for a customary scale that suits.
    paper: str | None = None  # For PDF; None for the smallest that suits.
    dpi: int = 200  # For PNG.
    dark: bool = False  # For SVG and PNG.
    baseline: bool = False  # The baseline, marked as such, in place of the layout.
    origin: Origin = "drawing"  # For DXF: over the building's drawing, if it came from one.
    coordinates: bool = False  # For PDF: the lists of places, routes and stretches of aisle.
    products: tuple[str, ...] = ()  # Those whose ways are drawn.

    def __post_init__(self) -> None:
        names = self.products
        object.__setattr__(self, "products", (names,) if isinstance(names, str) else tuple(names))
        require_choice("flows", self.flows, get_args(FlowChoice))
        require_choice("the origin", self.origin, get_args(Origin))
        require_positive("the scale", self.scale)
        if self.paper is not None:
            require_choice("the paper", self.paper, PAPERS)
        if not DPI_RANGE[0] <= self.dpi <= DPI_RANGE[1]:
            raise InputError(f"dpi must be from {DPI_RANGE[0]} to {DPI_RANGE[1]}, not {self.dpi}")
