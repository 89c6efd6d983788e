"""The captions of the selected products: each one's length and its share of the cost."""

from functools import lru_cache

from PySide6.QtCore import QPointF

from flpdesigner.gui.canvas.painting.context import PaintContext
from flpdesigner.gui.canvas.painting.text import CAPTION_HEIGHT, caption_width, paint_caption
from flpdesigner.io.drawing.product_ways import way_colours
from flpdesigner.io.drawing.styling import Styling
from flpdesigner.io.figures.products import product_costs, product_text
from flpdesigner.model import Layout
from flpdesigner.model.figures import Figures


def paint_product_captions(context: PaintContext, layout: Layout, names: tuple[str, ...]) -> None:
    """Down from the upper left corner, each in the colour of its way."""
    lines = _captions(context.styling, layout, names)
    for number, (text, colour) in enumerate(lines):
        at = QPointF(caption_width(text) / 2, (number + 0.7) * (CAPTION_HEIGHT + 2))
        paint_caption(context, context.visible.topLeft() + at, text, colour)


@lru_cache(maxsize=1)
def _captions(styling: Styling, layout: Layout, names: tuple[str, ...]) -> list[tuple[str, str]]:
    """Each line with its colour. Kept, since a share needs the cost of every flow."""
    figures = Figures(styling.project, layout)
    colours = way_colours(styling.project, names, styling.palette)
    lines = [
        (product_text(cost, figures), colours[cost.product])
        for cost in product_costs(figures, colours)
    ]
    if more := len(names) - len(colours):
        lines.append((f"and {more:,} more, not drawn", styling.palette.muted))
    return lines
