"""A DXF file as plain shapes, by layer."""

import codecs
import io
import logging
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from flpdesigner.io.building.entities import Expander, Stroke
from flpdesigner.io.building.units import UNIT_CODES
from flpdesigner.io.tables.options import some
from flpdesigner.io.text import MEGABYTE, read_bytes
from flpdesigner.model import InputError
from flpdesigner.model.drawing_place import DrawingUnit

MAX_FILE_BYTES = 50 * MEGABYTE
MAX_ENTITIES = 200_000  # With blocks expanded.
_MAX_NESTING = 16

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # Its repairs are told as notices.


@dataclass(frozen=True, eq=False)
class Drawing:
    file: str
    unit: DrawingUnit | None
    strokes: list[Stroke]
    texts: list[Stroke]
    unread: Counter[str]  # Kinds of entity that have no lines to read.
    repaired: bool

    @cached_property
    def shown(self) -> list[Stroke]:
        return [stroke for stroke in self.strokes if stroke.shown]

    @cached_property
    def layers(self) -> dict[str, list[Stroke]]:
        """What each layer shows; for one that is off or frozen, what it would show."""
        layers: dict[str, list[Stroke]] = {}
        for stroke in self.strokes:
            for name in {stroke.layer, stroke.home}:
                layers.setdefault(name, []).append(stroke)
        return {name: [s for s in on if s.shown] or on for name, on in sorted(layers.items())}


def read_drawing(path: str | Path) -> Drawing:
    return parse_drawing(read_bytes(path, MAX_FILE_BYTES), Path(path).name)


def parse_drawing(data: bytes, file: str) -> Drawing:
    if data.startswith(b"AC10"):
        raise InputError(f"{file} is a DWG drawing; save it as DXF in your CAD program")
    try:
        return _drawing(data, file)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    except Exception as error:  # A damaged file raises almost anything inside ezdxf.
        raise InputError(f"{file} is damaged or is not a DXF drawing ({error})") from None


def _open(data: bytes) -> tuple[Any, bool]:
    from ezdxf import recover
    from ezdxf.audit import AuditError
    from ezdxf.document import Drawing as Document
    from ezdxf.lldxf.tagger import binary_tags_loader

    if data.startswith(b"AutoCAD Binary DXF"):
        return Document.load(binary_tags_loader(data)), False
    if b"EOF" not in data[-1000:]:
        raise InputError("it is cut off, or is not a DXF drawing")
    lines = _as_declared(data.removeprefix(codecs.BOM_UTF8)).splitlines()
    document, auditor = recover.read(io.BytesIO(b"".join(line.rstrip() + b"\n" for line in lines)))
    # Many programs allow layer names that AutoCAD does not, and nothing is lost by them.
    return document, any(e.code != AuditError.INVALID_LAYER_NAME for e in auditor.errors)


def _as_declared(data: bytes) -> bytes:
    """From 2007 on a DXF is UTF-8, but some programs still write it in its header's code page."""
    from ezdxf.tools.codepage import toencoding

    version = re.search(rb"\$ACADVER\s+1\s+(AC\d{4})", data)
    if version and version[1] >= b"AC1021":
        try:
            data.decode()
        except UnicodeDecodeError:
            page = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", data)
            return data.decode(toencoding(page[1].decode() if page else ""), "replace").encode()
    return data


def _drawing(data: bytes, file: str) -> Drawing:
    document, repaired = _open(data)
    _require_few_entities(document)
    expander = Expander(document)
    found = list(expander.strokes(document.modelspace()))
    strokes = [stroke for stroke in found if stroke.shape.length > 0]
    if not strokes:
        unread = f"; it holds only {some(expander.unread)}" if expander.unread else ""
        raise InputError(f"there are no lines in its model space{unread}")
    texts = [stroke for stroke in found if stroke.text.strip() and stroke.shown]
    # An R12 file has no unit, and ezdxf would supply its own default.
    code = document.header.get("$INSUNITS", 0) if b"$INSUNITS" in data else 0
    unit = next((unit for unit, known in UNIT_CODES.items() if known == code), None)
    return Drawing(file, unit, strokes, texts, expander.unread, repaired)


def _require_few_entities(document: Any) -> None:
    """Count before expanding: a small file can nest its blocks to any size."""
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

    if size(document.modelspace(), 0) > MAX_ENTITIES:
        raise InputError(
            f"it has more entities than the limit of {MAX_ENTITIES:,}; "
            "save the walls and columns as a drawing of their own"
        )
