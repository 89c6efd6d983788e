"""A drawing's entities as plain shapes, with blocks expanded and clipped as CAD shows them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import LineString, Point, Polygon

from flpdesigner.io.building.layers import Role, role_of
from flpdesigner.io.building.shapes import parts, polygons
from flpdesigner.model import InputError
from flpdesigner.model.errors import LARGEST_NUMBER

_CURVE_ERROR = 0.001  # Of a curve's own size.
_LARGEST_SYMBOL = 60  # Strokes. The name of a larger block says nothing about each of them.
_CURVES = {"LINE", "LWPOLYLINE", "POLYLINE", "CIRCLE", "ARC", "ELLIPSE", "SPLINE"}
_FILLS = {"HATCH", "MPOLYGON", "SOLID", "TRACE"}
_ANNOTATIONS = {"ATTRIB", "ATTDEF", "DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER"}
_AIDS = {"POINT", "XLINE", "RAY", "WIPEOUT", "VIEWPORT"}


class Stroke(NamedTuple):
    """A line, a filled polygon, or the point of a text."""

    shape: Any
    layer: str
    home: str  # The layer of its block's insert, if its own layer's name says nothing.
    dashed: bool = False
    shown: bool = True
    symbol: Role | None = None  # What the name of its block says.
    text: str = ""


class Expander:
    def __init__(self, document: Any) -> None:
        self.unread = Counter[str]()
        self._layers = {layer.dxf.name.casefold(): layer for layer in document.layers}
        self._spelling = {key: layer.dxf.name for key, layer in self._layers.items()}
        self._dashed = {
            kind.dxf.name.casefold()
            for kind in document.linetypes
            if any(tag.code == 49 and tag.value < 0 for tag in kind.pattern_tags.tags)
        }
        self._blocks: dict[tuple[str, str], list[Stroke]] = {}

    def strokes(self, entities: Iterable[Any], outer: str = "0") -> Iterator[Stroke]:
        """Within a block, layer 0 stands for `outer`, the layer of the insert."""
        for entity in entities:
            kind = entity.dxftype()
            if not entity.dxf.is_supported("layer"):
                self.unread[kind] += 1
                continue
            if entity.dxf.get("invisible", 0) or kind in _ANNOTATIONS | _AIDS:
                continue
            name = outer if entity.dxf.layer == "0" else entity.dxf.layer
            name = self._spelling.setdefault(name.casefold(), name)
            layer = self._layers.get(name.casefold())
            frozen = layer is not None and layer.is_frozen()
            shown = not frozen and not (layer is not None and layer.is_off())
            if kind == "INSERT":
                # Freezing an insert's layer hides all of it; switching it off, only that layer.
                for stroke in self._inserted(entity, name):
                    yield stroke._replace(shown=False) if frozen else stroke
            elif kind == "MLINE":
                yield from self.strokes(entity.virtual_entities(), name)
            elif kind in ("TEXT", "MTEXT"):
                at = entity.dxf.insert
                at = entity.ocs().to_wcs(at) if kind == "TEXT" else at
                yield Stroke(Point(at.x, at.y), name, name, shown=shown, text=entity.plain_text())
            elif kind in _CURVES | _FILLS:
                dashed = self._is_dashed(entity, layer)
                yield from (Stroke(shape, name, name, dashed, shown) for shape in _shapes(entity))
            elif shown:
                self.unread[kind] += 1

    def _is_dashed(self, entity: Any, layer: Any) -> bool:
        name = entity.dxf.linetype.casefold()
        if name == "bylayer" and layer is not None:
            name = layer.dxf.linetype.casefold()
        return name in self._dashed or any(w in name for w in ("dash", "center", "hidden"))

    def _inserted(self, insert: Any, layer: str) -> Iterator[Stroke]:
        block = insert.block()
        if block is None or (block.block.is_xref and not len(block)):
            self.unread["external reference"] += 1
            return
        key = block.name, layer
        if key not in self._blocks:
            self._blocks[key] = _as_symbol(list(self.strokes(block, layer)), block.name, layer)
        strokes = _clipped(self._blocks[key], insert)
        shapes = np.array([stroke.shape for stroke in strokes], dtype=object)
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            matrix = np.array(list(copy.matrix44().rows()))
            points = shapely.get_coordinates(shapes) @ matrix[:2, :2] + matrix[3, :2]
            _require_in_range(points, "block")
            moved = shapely.set_coordinates(shapes.copy(), points)
            yield from (s._replace(shape=shape) for s, shape in zip(strokes, moved, strict=True))


def _as_symbol(strokes: list[Stroke], block: str, layer: str) -> list[Stroke]:
    role = role_of(block) if len(strokes) <= _LARGEST_SYMBOL else None
    symbol = role if role in ("door", "window", "column") else None
    adopts = role_of(layer) not in (None, "other")
    return [
        stroke._replace(
            home=layer if adopts and role_of(stroke.home) is None else stroke.home,
            symbol=stroke.symbol or symbol,
        )
        for stroke in strokes
    ]


def _clipped(strokes: list[Stroke], insert: Any) -> list[Stroke]:
    from ezdxf.xclip import XClip

    clip = XClip(insert)
    if not clip.is_clipping_enabled:
        return strokes
    path = clip.get_block_clipping_path()
    window = shapely.make_valid(Polygon([(p.x, p.y) for p in path.inner_polygon()]))

    def shown(shape: Any) -> list[Any]:
        if not path.is_inverted_clip and window.covers(shape):
            return [shape]
        rest = shape.difference(window) if path.is_inverted_clip else shape.intersection(window)
        return [part for part in parts(rest) if type(part) is type(shape)]

    return [stroke._replace(shape=part) for stroke in strokes for part in shown(stroke.shape)]


def _shapes(entity: Any) -> list[Any]:
    kind = entity.dxftype()
    if kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline):
        return []
    lines = [points for points in _flattened(entity) if np.ptp(points, axis=0).any()]
    for points in lines:
        _require_in_range(points, kind)
    if kind in _FILLS:
        loops = [_area(points) for points in lines if len(points) > 2]
        return polygons(reduce(shapely.symmetric_difference, loops, Polygon()))
    if lines and kind.endswith("POLYLINE") and entity.has_width:
        return _widened(entity, lines[0]) or [LineString(lines[0])]
    return [LineString(points) for points in lines]


def _flattened(entity: Any) -> Iterator[np.ndarray]:
    from ezdxf import path

    kind = entity.dxftype()
    if kind == "LINE":  # Most entities are, and a path would take ten times as long.
        yield np.array([entity.dxf.start.xyz, entity.dxf.end.xyz])[:, :2]
        return
    is_hatch = kind in ("HATCH", "MPOLYGON")
    for whole in path.from_hatch(entity) if is_hatch else [path.make_path(entity)]:
        for part in whole.sub_paths():
            box = path.bbox([part], fast=True)
            if box.has_data and box.size.magnitude > 0:
                _require_in_range(np.array([box.extmin.xyz, box.extmax.xyz]), kind)
                points = part.flattening(_CURVE_ERROR * box.size.magnitude)
                yield np.array([(point.x, point.y) for point in points])


def _widened(polyline: Any, points: np.ndarray) -> list[Polygon]:
    """A polyline with a width is the band that it paints."""
    from ezdxf.render.trace import TraceBuilder

    if width := polyline.dxftype() == "LWPOLYLINE" and polyline.dxf.const_width:
        is_ring = len(points) > 3 and (points[0] == points[-1]).all()
        line = shapely.LinearRing(points) if is_ring else LineString(points)
        if line.is_simple:
            return polygons(line.buffer(abs(width) / 2, cap_style="flat", join_style="mitre"))
    if polyline.dxftype() == "POLYLINE" and not polyline.is_2d_polyline:
        return []
    faces = TraceBuilder.from_polyline(polyline, segments=16).faces_wcs(polyline.ocs(), 0)
    return polygons(shapely.union_all([_area([(p.x, p.y) for p in face]) for face in faces]))


def _area(points: Any) -> Any:
    return shapely.make_valid(Polygon(points), method="structure", keep_collapsed=False)


def _require_in_range(points: np.ndarray, kind: str) -> None:
    if not (abs(points) < LARGEST_NUMBER).all():
        raise InputError(f"a {kind} has a coordinate beyond ±{LARGEST_NUMBER:g}")
