"""Turns a drawing's entities into plain shapes, with blocks expanded as CAD shows them."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import LineString, Point, Polygon

from flpdesigner.io.building.shapes import parts, polygons
from flpdesigner.io.building.words import Role, own_name, role_of
from flpdesigner.model import InputError
from flpdesigner.model.errors import LARGEST_NUMBER

_CURVE_ERROR = 0.001  # Of a curve's own size.
_LARGEST_SYMBOL = 60  # Strokes. The name of a larger block says nothing about each of them.
_CURVES = {"LINE", "LWPOLYLINE", "POLYLINE", "CIRCLE", "ARC", "ELLIPSE", "SPLINE"}
_FILLS = {"HATCH", "MPOLYGON", "SOLID", "TRACE"}
_MESHES = {"3DFACE", "MESH"}
_ANNOTATIONS = {"ATTDEF", "DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER"}
_AIDS = {"POINT", "XLINE", "RAY", "WIPEOUT", "VIEWPORT"}


_NAME_TAGS = ("NAME", "TAG", "ID", "LABEL", "BEZEICHNUNG", "NOM", "NOMBRE")
_OUTERMOST_ONLY, _IGNORE_ISLANDS = 1, 2  # Styles of a hatch.


@dataclass(frozen=True, eq=False)
class BlockCopy:
    """One placed copy of a named block, turned by `angle` degrees."""

    name: str
    label: str  # From its attributes.
    layer: str
    angle: float


class Stroke(NamedTuple):
    """A line, a filled polygon, or the point of a text."""

    shape: Any
    layer: str
    home: str  # The layer of its block's insert, if its own layer's name says nothing.
    dashed: bool = False
    shown: bool = True
    symbol: Role | None = None  # What the name of its block says.
    text: str = ""
    height: float = 0  # Of the text.
    blocks: tuple[BlockCopy, ...] = ()  # That it lies in, the outermost first.


class Expander:
    """Gives the strokes of entities, and counts the kinds that it cannot read."""

    def __init__(self, document: Any) -> None:
        self.unread = Counter[str]()
        self._layers = {layer.dxf.name.casefold(): layer for layer in document.layers}
        self._spelling = {key: layer.dxf.name for key, layer in self._layers.items()}
        self._dashed = {
            kind.dxf.name.casefold()
            for kind in document.linetypes
            if any(tag.code == 49 and tag.value < 0 for tag in kind.pattern_tags.tags)
        }
        self._blocks: dict[tuple[str, str, bool], list[Stroke]] = {}

    def strokes(
        self, entities: Iterable[Any], outer: str = "0", dashes: bool = False
    ) -> Iterator[Stroke]:
        """The entities' strokes. In a block, `outer` and `dashes` are those of its insert."""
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
            dashed = self._is_dashed(entity, layer, dashes)
            if kind == "INSERT":
                # Freezing an insert's layer hides all of it; switching it off, only that layer.
                for stroke in self._inserted(entity, name, dashed):
                    yield stroke._replace(shown=False) if frozen else stroke
            elif kind == "MLINE":
                yield from self.strokes(entity.virtual_entities(), name)
            elif kind in ("TEXT", "MTEXT", "ATTRIB"):
                yield _text(entity, name)._replace(shown=shown)
            elif kind in _CURVES | _FILLS | _MESHES:
                yield from (Stroke(shape, name, name, dashed, shown) for shape in _shapes(entity))
            elif shown:
                self.unread[kind] += 1

    def _is_dashed(self, entity: Any, layer: Any, by_block: bool) -> bool:
        name = entity.dxf.linetype.casefold()
        if name == "byblock":
            return by_block
        if name == "bylayer" and layer is not None:
            name = layer.dxf.linetype.casefold()
        return name in self._dashed or any(w in name for w in ("dash", "center", "hidden"))

    def _inserted(self, insert: Any, layer: str, dashed: bool) -> Iterator[Stroke]:
        block = insert.block()
        if block is None:
            self.unread["missing block"] += 1
            return
        if (block.block.is_xref or block.block.is_xref_overlay) and not len(block):
            self.unread["external reference"] += 1
            return
        key, name = (block.name, layer, dashed), _block_name(insert)
        if key not in self._blocks:
            self._blocks[key] = _as_symbol(list(self.strokes(block, layer, dashed)), name, layer)
        yield from self.strokes((a for a in insert.attribs if not a.is_invisible), layer)
        tags = {a.dxf.tag.upper(): a.plain_text().strip() for a in insert.attribs}
        label = next((tags[tag] for tag in _NAME_TAGS if tags.get(tag)), "")
        strokes = _clipped(self._blocks[key], insert)
        shapes = np.array([stroke.shape for stroke in strokes], dtype=object)
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            matrix = np.array(list(copy.matrix44().rows()))
            points = shapely.get_coordinates(shapes) @ matrix[:2, :2] + matrix[3, :2]
            _require_in_range(points, "block")
            moved = shapely.set_coordinates(shapes.copy(), points)
            angle = math.degrees(math.atan2(matrix[0, 1], matrix[0, 0]))
            own = BlockCopy(own_name(name), label, layer, angle)
            inner = {b: replace(b, angle=b.angle + angle) for s in strokes for b in s.blocks}
            stretch = math.hypot(*matrix[1, :2])
            for stroke, shape in zip(strokes, moved, strict=True):
                blocks = (own, *(inner[b] for b in stroke.blocks))
                yield stroke._replace(shape=shape, blocks=blocks, height=stroke.height * stretch)


def _block_name(insert: Any) -> str:
    """The name that CAD shows: a dynamic block that was changed is stored as *U1."""
    record = insert.block().block_record
    if insert.dxf.name.startswith("*") and record.has_xdata("AcDbBlockRepBTag"):
        for tag in record.get_xdata("AcDbBlockRepBTag"):
            original = insert.doc.entitydb.get(tag.value) if tag.code == 1005 else None
            if original is not None and original.dxftype() == "BLOCK_RECORD":
                return str(original.dxf.name)
    return str(insert.dxf.name)


def _text(entity: Any, layer: str) -> Stroke:
    if entity.dxftype() == "MTEXT":
        at, height = entity.dxf.insert, entity.dxf.char_height
    else:
        at, height = entity.ocs().to_wcs(entity.get_placement()[1]), entity.dxf.height
    return Stroke(Point(at.x, at.y), layer, layer, text=entity.plain_text(), height=height)


def _as_symbol(strokes: list[Stroke], block: str, layer: str) -> list[Stroke]:
    role = role_of(block) if len(strokes) <= _LARGEST_SYMBOL else None
    symbol = role if role in ("door", "window", "column") else None
    adopts = role_of(layer) not in (None, "other", "machine")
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
    if kind in _MESHES or (
        kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline)
    ):
        return _seen_from_above(entity)
    lines = [points for points in _flattened(entity) if np.ptp(points, axis=0).any()]
    for points in lines:
        _require_in_range(points, kind)
    if kind in _FILLS:
        loops = [_area(points) for points in lines if len(points) > 2]
        loops = _filled_loops(loops, entity.dxf.hatch_style) if kind == "HATCH" else loops
        return polygons(reduce(shapely.symmetric_difference, loops, Polygon()))
    if lines and kind.endswith("POLYLINE") and entity.has_width:
        return _widened(entity, lines[0]) or [LineString(lines[0])]
    return [LineString(points) for points in lines]


def _filled_loops(loops: list[Any], style: int) -> list[Any]:
    """The loops of a hatch that count: its style may ignore islands, or those within islands."""
    if len(loops) < 2 or style not in (_OUTERMOST_ONLY, _IGNORE_ISLANDS):
        return loops
    depths = np.bincount(shapely.STRtree(loops).query(loops, "within")[0], minlength=len(loops))
    deepest = 2 if style == _OUTERMOST_ONLY else 1  # Each loop lies within itself.
    return [loop for loop, depth in zip(loops, depths, strict=True) if depth <= deepest]


def _seen_from_above(mesh: Any) -> list[Any]:
    """The area that a mesh's level faces cover, and the lines of its upright ones."""
    from ezdxf.render import MeshBuilder

    kind = mesh.dxftype()
    if kind == "3DFACE":
        faces = [mesh.wcs_vertices()]
    else:
        builder = MeshBuilder.from_mesh(mesh) if kind == "MESH" else MeshBuilder.from_polyface(mesh)
        faces = list(builder.faces_as_vertices())
    corners = [np.array([(p.x, p.y) for p in face]) for face in faces if len(face) > 2]
    for points in corners:
        _require_in_range(points, kind)
    area = shapely.union_all([_area(points) for points in corners])
    hulls = (shapely.multipoints(points).convex_hull for points in corners)
    lines = [line for line in hulls if isinstance(line, LineString) and not area.covers(line)]
    return [*polygons(area.simplify(0)), *lines]


def _flattened(entity: Any) -> Iterator[np.ndarray]:
    from ezdxf import path

    kind = entity.dxftype()
    if kind == "LINE":  # Most entities are, and a path would take ten times as long.
        yield np.array([entity.dxf.start.xyz, entity.dxf.end.xyz])[:, :2]
        return
    if kind == "SPLINE" and entity.dxf.degree < 3 and entity.control_point_count() > 1:
        curve = entity.construction_tool()  # A path would be a cubic curve, without its corners.
        is_straight = entity.dxf.degree == 1
        along = curve.control_points if is_straight else curve.approximate(16 * curve.count)
        yield np.array([(point.x, point.y) for point in along])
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
    """The band that a polyline with a width paints."""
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
