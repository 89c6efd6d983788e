"""The drawings' typeface, and the system's fonts for the characters that it lacks.

Roboto (Google, Apache licence 2.0) ships with the program, so that Latin, Vietnamese, Greek and
Cyrillic text looks the same everywhere, also on a server without fonts.
"""

import os
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

import uharfbuzz

REGULAR = Path(__file__).parent / "roboto" / "Roboto-Regular.ttf"
BOLD = REGULAR.with_name("Roboto-Medium.ttf")
CAP_HEIGHT = 0.71  # Of the font size.
# Covers the bold weight, and the fonts that an SVG viewer takes where it has no Roboto.
SPARE_WIDTH = 1.04

_EMBEDDABLE = {"glyf", "CFF ", "CBDT", "sbix"}  # The kinds of glyph that the PDF writer takes.
_FONT_FOLDERS = (
    "/usr/share/fonts",
    "/usr/local/share/fonts",
    "~/.local/share/fonts",
    "~/.fonts",
    "/System/Library/Fonts",
    "/Library/Fonts",
    "~/Library/Fonts",
    "$WINDIR/Fonts",
    "$LOCALAPPDATA/Microsoft/Windows/Fonts",
)
# Parts of file names: upright sans-serif fonts of wide coverage go best with Roboto.
_LIKED = ("notosans", "emoji", "dejavusans", "segoeui", "seguiemj", "msyh", "malgun", "arial")
_DISLIKED = ("bold", "italic", "oblique", "light", "thin", "black", "mono", "serif", "lastresort")


def measure(text: str) -> float:
    """The width of a line of text at font size 1."""
    return SPARE_WIDTH * sum(map(_advance, text))


def is_invisible(character: str) -> bool:
    """Joiners, direction marks and variation selectors need no glyph."""
    return unicodedata.category(character) == "Cf" or "\ufe00" <= character <= "\ufe0f"


@lru_cache(maxsize=65_536)
def font_for(character: str) -> Path | None:
    if _can_show(REGULAR, character):
        return REGULAR
    return next((path for path in _system_fonts() if _can_show(path, character)), None)


def cut_font(path: Path, characters: set[str]) -> bytes:
    """A font with only these characters. A whole Chinese font takes a PDF writer seconds."""
    wanted = uharfbuzz.SubsetInput()
    wanted.unicode_set.update({ord(character) for character in characters})
    wanted.flags = uharfbuzz.SubsetFlags.NOTDEF_OUTLINE | uharfbuzz.SubsetFlags.NO_HINTING
    return uharfbuzz.subset(_font(path).face, wanted).blob.data


def _can_show(path: Path, character: str) -> bool:
    font = _font(path)
    has_glyph = bool(font.get_nominal_glyph(ord(character)))
    return has_glyph and not _EMBEDDABLE.isdisjoint(font.face.table_tags)


@lru_cache(maxsize=65_536)
def _advance(character: str) -> float:
    if is_invisible(character):
        return 0
    if (path := font_for(character)) is None:
        return 1
    font = _font(path)
    return font.get_glyph_h_advance(font.get_nominal_glyph(ord(character))) / font.face.upem


@cache
def _font(path: Path) -> uharfbuzz.Font:
    try:
        blob = uharfbuzz.Blob.from_file_path(path)
    except uharfbuzz.HarfBuzzError:
        blob = uharfbuzz.Blob(b"")  # An unreadable font has no characters.
    return uharfbuzz.Font(uharfbuzz.Face(blob))


@cache
def _system_fonts() -> list[Path]:
    folders = (Path(os.path.expandvars(os.path.expanduser(name))) for name in _FONT_FOLDERS)  # noqa: PTH111
    files = (path for folder in folders if folder.is_absolute() for path in folder.rglob("*"))
    return sorted((f for f in files if f.suffix.lower() in (".ttf", ".otf", ".ttc")), key=_rank)


def _rank(path: Path) -> tuple[bool, int, Path]:
    name = path.stem.lower().replace(" ", "")
    liking = next((i for i, word in enumerate(_LIKED) if word in name), len(_LIKED))
    return any(word in name for word in _DISLIKED), liking, path
