"""The look of a plan, shared by the canvas and the exported drawings so that both agree."""

from flpdesigner.io.drawing.floor import aisle_bands, body_rect, floor_rect
from flpdesigner.io.drawing.flows import (
    FlowLine,
    Traffic,
    flow_bend,
    flow_lines,
    main_traffic,
    pair_traffic,
    traffic_of,
)
from flpdesigner.io.drawing.labels import Label, fit_label, printable
from flpdesigner.io.drawing.numbers import (
    format_area,
    format_cost,
    format_length,
    format_number,
    format_saving,
    format_size,
    round_step,
)
from flpdesigner.io.drawing.palette import (
    DARK,
    LIGHT,
    Palette,
    Swatch,
    department_swatches,
    mix,
    swatch,
)

# Line widths and distances in pixels of a screen at 96 to the inch.
WALL_WIDTH = 2.0
EDGE_WIDTH = 1.0
HATCH_SPACING = 7.0
HALO_WIDTH = 3.0  # A rim in the fill colour keeps a label readable where flows pass under it.
PIN_RADIUS = 3.0

__all__ = [
    "DARK",
    "EDGE_WIDTH",
    "HALO_WIDTH",
    "HATCH_SPACING",
    "LIGHT",
    "PIN_RADIUS",
    "WALL_WIDTH",
    "FlowLine",
    "Label",
    "Palette",
    "Swatch",
    "Traffic",
    "aisle_bands",
    "body_rect",
    "department_swatches",
    "fit_label",
    "floor_rect",
    "flow_bend",
    "flow_lines",
    "format_area",
    "format_cost",
    "format_length",
    "format_number",
    "format_saving",
    "format_size",
    "main_traffic",
    "mix",
    "pair_traffic",
    "printable",
    "round_step",
    "swatch",
    "traffic_of",
]
