"""Names rooms after the texts that stand in them."""

import re
from collections.abc import Sequence

import shapely
from shapely import Polygon

from flpdesigner.io.building.dxf.entities import Stroke

_MOST_WORDS, _LONGEST_NAME = 4, 40
_MOST_RIVALS = 6  # More texts of one height in a room label what stands there.
_LINE_SPACING = 2  # In heights of the text.
_MEASURE = re.compile(r"""[\d.,]+\s*(m2|m²|qm|sq|sf|ft|mm|cm|m\b|['"]|x\s*\d)|\b1\s*:\s*\d""", re.I)
_ROOM_NUMBER = re.compile(r"[A-Za-z]{1,2}[-. ]?\d[\d.]*[a-z]?")


def room_names(rooms: Sequence[Polygon], texts: Sequence[Stroke]) -> list[str]:
    """For each room the largest text that reads like a name; of several, the most central."""
    names = [text._replace(text=name) for text in texts if (name := _as_name(text.text))]
    tree = shapely.STRtree([text.shape for text in names])
    return [_name_in(room, [names[i] for i in tree.query(room, "contains")]) for room in rooms]


def _as_name(text: str) -> str:
    words = " ".join(line for line in text.splitlines() if not _MEASURE.search(line)).split()
    name = " ".join(words)
    has_word = bool(re.match(r"[\d. -]{0,6}[^\W\d_]", name)) and sum(map(str.isalpha, name)) > 1
    is_short = len(words) <= _MOST_WORDS and len(name) <= _LONGEST_NAME and not name.endswith(":")
    return name if is_short and (has_word or _ROOM_NUMBER.fullmatch(name)) else ""


def _name_in(room: Polygon, texts: list[Stroke]) -> str:
    height = max((text.height for text in texts), default=0)
    tallest = [text for text in texts if text.height >= 0.95 * height]
    if not 0 < len(tallest) <= _MOST_RIVALS:
        return ""
    main = min(tallest, key=lambda text: text.shape.distance(room.centroid))
    lines = [
        text
        for text in tallest
        if abs(text.shape.y - main.shape.y) <= _LINE_SPACING * height
        and abs(text.shape.x - main.shape.x) <= _LINE_SPACING * height
    ]
    return " ".join(dict.fromkeys(t.text for t in sorted(lines, key=lambda t: -t.shape.y)))
