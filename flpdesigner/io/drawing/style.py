"""Colours, labels, numbers and line widths, for the window and the exports alike."""

from flpdesigner.io.drawing.floor import floor_rect
from flpdesigner.io.drawing.labels import Label, fit_label, printable
from flpdesigner.io.drawing.palette import (
    DARK,
    LIGHT,
    Palette,
    Swatch,
    department_swatches,
    mix,
    swatch,
)
from flpdesigner.io.figures.numbers import (
    format_area,
    format_cost,
    format_length,
    format_number,
    format_size,
    round_step,
)

# Line widths and distances in pixels of a screen at 96 to the inch.
WALL_WIDTH = 2.0
EDGE_WIDTH = 1.0
HALO_WIDTH = 3.0  # A rim in the fill colour keeps a label readable where flows pass under it.
PIN_RADIUS = 3.0

__all__ = [
    "DARK",
    "EDGE_WIDTH",
    "HALO_WIDTH",
    "LIGHT",
    "PIN_RADIUS",
    "WALL_WIDTH",
    "Label",
    "Palette",
    "Swatch",
    "department_swatches",
    "fit_label",
    "floor_rect",
    "format_area",
    "format_cost",
    "format_length",
    "format_number",
    "format_size",
    "mix",
    "printable",
    "round_step",
    "swatch",
]
