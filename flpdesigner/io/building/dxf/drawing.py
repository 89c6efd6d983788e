"""Reads a DXF file into plain shapes, by layer."""

import codecs
import io
import logging
import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from flpdesigner.io.building.dxf.entities import Expander, Stroke
from flpdesigner.io.building.shapes import outlines
from flpdesigner.io.building.storey import PlanView
from flpdesigner.io.building.units import UNIT_CODES
from flpdesigner.io.building.words import legible
from flpdesigner.io.tables.options import some
from flpdesigner.io.text import MEGABYTE
from flpdesigner.model import InputError
from flpdesigner.model.drawing_place import DrawingUnit

MAX_FILE_BYTES = 50 * MEGABYTE
MAX_ENTITIES = 200_000  # With blocks expanded.
_MAX_NESTING = 16
_DRAWN = "LINE|LWPOLYLINE|POLYLINE|CIRCLE|ARC|ELLIPSE|SPLINE|HATCH|MLINE|MESH|SOLID|INSERT"

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # Its repairs are told as notices.


@dataclass(frozen=True, eq=False)
class DxfDrawing:
    """The lines and texts of a DXF file, in its own coordinates."""

    file: str
    unit: DrawingUnit | None
    strokes: list[Stroke]
    texts: list[Stroke]
    unread: Counter[str]  # Kinds of entity that have no lines to read.
    repaired: bool
    tab: str | None = None  # The layout tab that was read, if model space is empty.

    @cached_property
    def view(self) -> PlanView:
        lines = outlines(stroke.shape for stroke in self.shown or self.strokes)
        return PlanView(self.file, np.array(lines, dtype=object))

    def within(self, area: Any) -> "DxfDrawing":
        """The part of the drawing that the area covers."""
        shapely.prepare(area)
        strokes, texts = (
            [s for s in of if area.covers(s.shape)] for of in (self.strokes, self.texts)
        )
        return replace(self, strokes=strokes, texts=texts)

    @cached_property
    def shown(self) -> list[Stroke]:
        return [stroke for stroke in self.strokes if stroke.shown]

    @cached_property
    def layers(self) -> dict[str, list[Stroke]]:
        """The strokes that each layer shows; for one that is off or frozen, what it would show."""
        layers: dict[str, list[Stroke]] = {}
        for stroke in self.strokes:
            for name in {stroke.layer, stroke.home}:
                layers.setdefault(name, []).append(stroke)
        return {name: [s for s in on if s.shown] or on for name, on in sorted(layers.items())}


def parse_drawing(data: bytes, file: str) -> DxfDrawing:
    try:
        return _drawing(data, file)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    except Exception as error:  # A damaged file raises almost anything inside ezdxf.
        raise InputError(f"{file} is damaged or is not a DXF drawing ({legible(error)})") from None


def _open(data: bytes) -> tuple[Any, bool, Counter[str]]:
    """The document, whether it had errors, and the kinds of entity that repairing it deleted."""
    from ezdxf import recover
    from ezdxf.audit import AuditError
    from ezdxf.document import Drawing as Document
    from ezdxf.lldxf.tagger import binary_tags_loader

    if data.startswith(b"AutoCAD Binary DXF"):
        return Document.load(binary_tags_loader(data)), False, Counter()
    if b"EOF" not in data[-1000:]:
        raise InputError("it is cut off, or is not a DXF drawing")
    lines = _as_declared(data.removeprefix(codecs.BOM_UTF8)).splitlines()
    text = b"".join(line.rstrip() + b"\n" for line in lines)
    try:
        document, auditor = recover.read(io.BytesIO(text))
        document.modelspace()
    except KeyError:  # No tab is called Model. Without the list of tabs, ezdxf makes its own.
        document, auditor = recover.read(io.BytesIO(text.replace(b"\nACAD_LAYOUT\n", b"\nTABS\n")))
    deleted = Counter[str]()
    for fix in auditor.fixes:
        if fix.code == AuditError.UNDEFINED_BLOCK:
            deleted["missing block"] += 1
        elif found := re.match(rf"(?:Deleted|Removed)\b.*?\b({_DRAWN})\b", fix.message):
            deleted[f"damaged {found[1]}"] += 1
    # Many programs allow layer names that AutoCAD does not, and nothing is lost by them.
    return document, any(e.code != AuditError.INVALID_LAYER_NAME for e in auditor.errors), deleted


def _as_declared(data: bytes) -> bytes:
    """The file in UTF-8, which from 2007 on it must be; some programs still use a code page."""
    from ezdxf.tools.codepage import toencoding

    version = re.search(rb"\$ACADVER\s+1\s+(AC\d{4})", data)
    if version and version[1] >= b"AC1021":
        try:
            data.decode()
        except UnicodeDecodeError:
            page = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", data)
            return data.decode(toencoding(page[1].decode() if page else ""), "replace").encode()
    return data


def _drawing(data: bytes, file: str) -> DxfDrawing:
    document, repaired, deleted = _open(data)
    expander = Expander(document)
    expander.unread += deleted
    tabs = [tab for tab in document.layouts if not tab.is_modelspace]
    for space in document.modelspace(), *sorted(tabs, key=len, reverse=True):
        _require_few_entities(space)
        found = list(expander.strokes(space))
        if strokes := [stroke for stroke in found if stroke.shape.length > 0]:
            break
        if expander.unread:  # Then a tab holds only the frame around what cannot be read.
            raise InputError(f"there are no lines in its model space, only {some(expander.unread)}")
    else:
        raise InputError("there are no lines in its model space or on its layout tabs")
    texts = [stroke for stroke in found if stroke.text.strip() and stroke.shown]
    # An R12 file has no unit, and ezdxf would supply its own default.
    code = document.header.get("$INSUNITS", 0) if b"$INSUNITS" in data else 0
    unit = next((unit for unit, known in UNIT_CODES.items() if known == code), None)
    tab = None if space.is_modelspace else space.name
    return DxfDrawing(file, unit, strokes, texts, expander.unread, repaired, tab)


def _require_few_entities(space: Any) -> None:
    """Refuse too many entities before expanding: a small file can nest blocks to any size."""
    sizes: dict[str, int] = {}

    def size(layout: Any, depth: int) -> int:
        if depth > _MAX_NESTING:
            raise InputError(f"its blocks nest more than {_MAX_NESTING} deep")
        total = len(layout)
        for insert in layout.query("INSERT"):
            name = insert.dxf.name
            if name not in sizes:
                sizes[name] = size(block, depth + 1) if (block := insert.block()) else 0
            total += max(sizes[name], 1) * insert.mcount
        return total

    if size(space, 0) > MAX_ENTITIES:
        raise InputError(
            f"it has more entities than the limit of {MAX_ENTITIES:,}; "
            "save the walls and columns as a drawing of their own"
        )
