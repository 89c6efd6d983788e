"""The colours of the plan, light and dark, each as "#rrggbb"."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from flpdesigner.model import Project

# After Paul Tol's "light" scheme for colour-blind readers, ordered so that neighbours differ most.
# Its orange is left out: warm strong colours are kept for faults.
HUES = ("#77aadd", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#aac266", "#b9a7d9", "#d9b38c")


@dataclass(frozen=True)
class Palette:
    dark: bool
    paper: str  # Around the floor.
    floor: str
    wall: str
    grid: str
    text: str
    muted: str  # Captions, rulers and dimension lines.
    occupied: str
    hatch: str
    aisle: str
    fixed_aisle: str
    marking: str  # The painted lines along an aisle.
    corridor: str
    doorway: str
    lift: str
    zone: str
    traffic: str
    flow: str
    move: str
    accent: str  # The selection and its flows.
    highlight: str
    good: str
    warning: str
    error: str
    products: tuple[str, ...]  # Strong, and apart from the traffic's blue.
    tint: float  # How much of a hue goes into a department's fill; the rest is floor.


LIGHT = Palette(
    dark=False,
    paper="#f1f3f5",
    floor="#ffffff",
    wall="#2b3440",
    grid="#e6e9ed",
    text="#1c232b",
    muted="#5d6875",
    occupied="#e2e5e9",
    hatch="#8d96a1",
    aisle="#dddfe0",
    fixed_aisle="#c8c4b4",
    marking="#c79a00",
    corridor="#e9e6dc",
    doorway="#b4651a",
    lift="#3b4cc0",
    zone="#7a3e9d",
    traffic="#3f9be0",
    flow="#2f4a6b",
    move="#c2257f",
    accent="#0a66c2",
    highlight="#b87800",
    good="#00795c",
    warning="#9a6200",
    error="#cc3311",
    products=("#c84b00", "#7a3e9d", "#00795c", "#c2257f", "#1c3f94", "#7a6200"),
    tint=0.42,
)
DARK = Palette(
    dark=True,
    paper="#181c21",
    floor="#232930",
    wall="#c3ccd6",
    grid="#2f363f",
    text="#eef1f5",
    muted="#9ea9b6",
    occupied="#333a43",
    hatch="#76818e",
    aisle="#4b4f55",
    fixed_aisle="#666250",
    marking="#c9a93c",
    corridor="#45443f",
    doorway="#e8a35c",
    lift="#9aa7ff",
    zone="#d3a6f0",
    traffic="#4aa3e8",
    flow="#c9dbf2",
    move="#ff8fcf",
    accent="#62b0ff",
    highlight="#f5c044",
    good="#4fd1a8",
    warning="#f0b347",
    error="#ff7a5c",
    products=("#ff9c54", "#d3a6f0", "#4fd1a8", "#ff8fcf", "#e6edff", "#e6d35a"),
    tint=0.32,
)


class Swatch(NamedTuple):
    fill: str
    edge: str
    text: str


def channels(colour: str) -> tuple[int, int, int]:
    red, green, blue = bytes.fromhex(colour[1:])
    return red, green, blue


def mix(base: str, other: str, share: float) -> str:
    """`base` with `share` of `other` stirred in."""
    pairs = zip(channels(base), channels(other), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in pairs).hex()


def contrast(a: str, b: str) -> float:
    """The contrast ratio of WCAG 2, from 1 to 21; text needs 4.5."""
    darker, lighter = sorted((_luminance(a), _luminance(b)))
    return (lighter + 0.05) / (darker + 0.05)


def _luminance(colour: str) -> float:
    levels = (value / 255 for value in channels(colour))
    red, green, blue = (v / 12.92 if v <= 0.04045 else ((v + 0.055) / 1.055) ** 2.4 for v in levels)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


@lru_cache(maxsize=4096)
def swatch(fill: str, palette: Palette) -> Swatch:
    """A fill with an edge and a text colour that can be read on it."""
    text = max(LIGHT.text, DARK.text, key=lambda ink: contrast(ink, fill))
    return Swatch(fill, mix(fill, palette.wall, 0.55), text)


def department_swatches(project: Project, palette: Palette) -> dict[str, Swatch]:
    """Each department's own colour as it is, or else a tint chosen by its place in the list."""
    tints = [mix(palette.floor, hue, palette.tint) for hue in HUES]
    return {
        department.name: swatch(department.colour or tints[i % len(tints)], palette)
        for i, department in enumerate(project.departments)
    }
