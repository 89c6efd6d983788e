"""A DXF file as plain polylines, by layer."""

import codecs
import io
import logging
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flpdesigner.io.text import MEGABYTE, read_bytes
from flpdesigner.model import InputError
from flpdesigner.model.errors import LARGEST_NUMBER
from flpdesigner.model.parts import Unit

Line = tuple[tuple[float, float], ...]

MAX_FILE_BYTES = 50 * MEGABYTE
MAX_ENTITIES = 200_000  # With blocks expanded.
_MAX_NESTING = 16
_CURVE_ERROR = 0.001  # Of a curve's own size.

_UNITS: dict[int, Unit] = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}  # By $INSUNITS.
_CURVES = {"LINE", "LWPOLYLINE", "POLYLINE", "CIRCLE", "ARC", "ELLIPSE", "SPLINE", "SOLID", "TRACE"}
_ANNOTATIONS = {"TEXT", "MTEXT", "ATTRIB", "ATTDEF", "DIMENSION", "LEADER", "MULTILEADER", "POINT"}

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # Its repairs are told as notices.


@dataclass(frozen=True, eq=False)
class Drawing:
    file: str
    unit: Unit | None
    layers: dict[str, list[Line]]
    hidden: frozenset[str]  # Layers that are off or frozen.
    unread: Counter[str]  # Kinds of entity that have no lines to read.
    repaired: bool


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
    from ezdxf.document import Drawing as Document
    from ezdxf.lldxf.tagger import binary_tags_loader

    if data.startswith(b"AutoCAD Binary DXF"):
        return Document.load(binary_tags_loader(data)), False
    if b"EOF" not in data[-1000:]:
        raise InputError("it is cut off, or is not a DXF drawing")
    lines = data.removeprefix(codecs.BOM_UTF8).splitlines()
    document, auditor = recover.read(io.BytesIO(b"".join(line.rstrip() + b"\n" for line in lines)))
    return document, auditor.has_errors


def _drawing(data: bytes, file: str) -> Drawing:
    document, repaired = _open(data)
    layers: dict[str, list[Line]] = defaultdict(list)
    spelling = {layer.dxf.name.casefold(): layer.dxf.name for layer in document.layers}
    unread = Counter[str]()
    _require_few_entities(document)
    for entity, layer in _expanded(document.modelspace(), "0", unread):
        kind = entity.dxftype()
        if lines := list(_lines(entity)):
            layers[spelling.setdefault(layer.casefold(), layer)] += lines
        elif kind not in _ANNOTATIONS | _CURVES:
            unread[kind] += 1
    if not layers:
        raise InputError("there are no lines in its model space")
    hidden = frozenset(x.dxf.name for x in document.layers if x.is_off() or x.is_frozen())
    # An R12 file has no unit, and ezdxf would supply its own default.
    code = document.header.get("$INSUNITS", 0) if b"$INSUNITS" in data else 0
    return Drawing(file, _UNITS.get(code), dict(sorted(layers.items())), hidden, unread, repaired)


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


def _expanded(
    entities: Iterable[Any], outer: str, unread: Counter[str]
) -> Iterator[tuple[Any, str]]:
    """Entities with their layers. Within a block, layer 0 stands for the layer of the insert."""
    for entity in entities:
        layer = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        layer = outer if layer == "0" else layer
        if entity.dxftype() == "INSERT":
            if not entity.block():
                unread["external reference"] += 1
                continue
            for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _expanded(insert.virtual_entities(), layer, unread)
        elif entity.dxftype() == "MLINE":
            yield from _expanded(entity.virtual_entities(), layer, unread)
        else:
            yield entity, layer


def _lines(entity: Any) -> Iterator[Line]:
    from ezdxf import path

    kind = entity.dxftype()
    is_mesh = kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline)
    if kind not in {*_CURVES, "HATCH"} or is_mesh:
        return
    for part in path.make_path(entity).sub_paths():
        box = path.bbox([part], fast=True)
        if box.has_data and box.size.magnitude > 0:
            if not max(box.extmin.magnitude, box.extmax.magnitude) < LARGEST_NUMBER:
                raise InputError(f"a {kind} has a coordinate beyond ±{LARGEST_NUMBER:g}")
            points = part.flattening(_CURVE_ERROR * box.size.magnitude)
            yield tuple((point.x, point.y) for point in points)
