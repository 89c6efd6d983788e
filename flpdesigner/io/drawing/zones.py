"""A zone on the plan: a dashed outline, with its name in the upper left corner."""

from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.shapes import Group, Lines, Name, Pen
from flpdesigner.io.drawing.site import ring
from flpdesigner.model import Rect, Zone

TAG_HEIGHT, TAG_PADDING, LETTER_WIDTH = 22, 16, 6.5  # Pixels.


def zone_group(zone: Zone, palette: style.Palette, zoom: float, stretch: float) -> Group:
    swatch = style.Swatch(palette.floor, palette.zone, palette.zone)
    outline = Lines([ring(zone.rect)], zone_pen(palette))
    return Group(zone.name, [outline, Name(name_tag(zone, zoom, stretch), zone.name, swatch)])


def zone_pen(palette: style.Palette) -> Pen:
    return Pen(palette.zone, 1.8, dashed=True)


def name_tag(zone: Zone, zoom: float, stretch: float) -> Rect:
    width = min(zone.width, (TAG_PADDING + LETTER_WIDTH * len(zone.name)) / zoom)
    height = min(zone.height, TAG_HEIGHT / zoom / stretch)
    return Rect(zone.x, zone.rect.top - height, width, height)
