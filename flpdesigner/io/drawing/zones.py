"""A zone on the plan: a dashed outline, with its name in the upper left corner."""

from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.shapes import Group, Lines, Name, Pen
from flpdesigner.model import Rect, Zone

TAG_HEIGHT, TAG_PADDING, LETTER_WIDTH = 22, 16, 6.5  # Pixels.


def zone_group(zone: Zone, palette: style.Palette, zoom: float, stretch: float) -> Group:
    swatch = style.Swatch(palette.floor, palette.zone, palette.zone)
    r = zone.rect
    corners = [(r.x, r.y), (r.right, r.y), (r.right, r.top), (r.x, r.top), (r.x, r.y)]
    outline = Lines([corners], Pen(palette.zone, 1.8, dashed=True))
    return Group(zone.name, [outline, Name(name_tag(zone, zoom, stretch), zone.name, swatch)])


def name_tag(zone: Zone, zoom: float, stretch: float) -> Rect:
    width = min(zone.width, (TAG_PADDING + LETTER_WIDTH * len(zone.name)) / zoom)
    height = min(zone.height, TAG_HEIGHT / zoom / stretch)
    return Rect(zone.x, zone.rect.top - height, width, height)
