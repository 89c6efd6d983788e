"""Reads an IFC file with ifcopenshell, into its elements as seen from above, in metres."""

import io
import re
import zipfile
from collections import Counter
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely

from flpdesigner.io.building.shapes import polygons
from flpdesigner.io.building.storey import Progress
from flpdesigner.io.building.units import METRES
from flpdesigner.io.building.words import legible
from flpdesigner.io.text import MEGABYTE
from flpdesigner.model import InputError
from flpdesigner.model.drawing_place import DrawingUnit

Kind = Literal["space", "wall", "door", "opening", "column", "stairs", "steps", "lift"]

MAX_MODEL_BYTES = 150 * MEGABYTE
MAX_ELEMENTS = 30_000
_MOST_LOST = 0.01
_GRID = 1e-4  # Metres.
_KINDS: dict[str, Kind] = {
    "IfcSpace": "space",
    "IfcWall": "wall",
    "IfcCurtainWall": "wall",
    "IfcDoor": "door",
    "IfcOpeningElement": "opening",
    "IfcColumn": "column",
    "IfcStair": "stairs",
    "IfcTransportElement": "lift",
}
# Neither these nor the parts of what is read stand on the floor, so nobody misses them.
_NOT_IN_PLAN = ("IfcSlab", "IfcRoof", "IfcCovering", "IfcBeam", "IfcWindow", "IfcFooting")
_STEP_HEIGHT = 0.3  # Metres.
_FRAME_DEPTH = 0.1  # Metres, of a door that has only a place and a width.


class Element(NamedTuple):
    """A building element's area in plan, and the heights that it spans."""

    kind: Kind
    name: str
    shape: Any
    bottom: float
    top: float


class Level(NamedTuple):
    """A storey's name and elevation."""

    name: str
    elevation: float


@dataclass(frozen=True, eq=False)
class IfcModel:
    """The elements of an IFC file that a floor plan shows, and its levels from the lowest."""

    file: str
    unit: DrawingUnit
    levels: list[Level]
    elements: list[Element]
    unread: Counter[str]


def parse_model(data: bytes, file: str, progress: Progress) -> IfcModel:
    try:
        text = _step_text(data)
        model = _open(text)
        return _model(model, _lost_records(text, model), file, progress)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    except Exception as error:  # A damaged file raises almost anything inside ifcopenshell.
        raise InputError(f"{file} is damaged or is not an IFC model ({legible(error)})") from None


def _step_text(data: bytes) -> str:
    """The file's text, unpacked, and checked so far that a hopeless one is refused at once."""
    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = [name for name in archive.namelist() if name.lower().endswith(".ifc")]
            if not names:
                raise InputError("the archive holds no .ifc file")
            data = archive.open(names[0]).read(MAX_MODEL_BYTES + 1)
        if len(data) > MAX_MODEL_BYTES:
            raise InputError(f"unpacked, it is over the limit of {MAX_MODEL_BYTES // MEGABYTE} MB")
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        data = data.decode("utf-16").encode()
    if (start := data.find(b"ISO-10303-21", 0, 1000)) < 0:
        raise InputError("it is not an IFC model in the usual text form; export it again as .ifc")
    if b"END-ISO-10303-21" not in data[-1000:]:
        raise InputError("it is cut off; export or copy it again")
    try:
        text = data[start:].decode()
    except UnicodeDecodeError:
        text = data[start:].decode("cp1252", "replace")
    # The standard escapes what is not ASCII. Not every program does, and those letters get lost.
    text = re.sub(
        r"[^\0-\x7f]+", lambda m: f"\\X2\\{m[0].encode('utf-16-be').hex().upper()}\\X0\\", text
    )
    return re.sub(r"(FILE_SCHEMA\s*\(\s*\(\s*')IFC2X\w*", r"\1IFC2X3", text, count=1, flags=re.I)


def _open(text: str) -> Any:
    try:
        import ifcopenshell
    except ImportError:
        raise InputError(
            'reading IFC needs the extra "ifc"; add it with: pip install "flpdesigner[ifc]"'
        ) from None
    schema = re.search(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)", text)
    if not schema or not schema[1].upper().startswith("IFC"):
        raise InputError("it is a STEP file, but not an IFC model of a building")
    return ifcopenshell.file.from_string(text)


def _lost_records(text: str, model: Any) -> int:
    """How many records are missing or unreadable. ifcopenshell passes over them in silence."""
    named = set(map(int, re.findall(r"#(\d{1,18})", re.sub(r"'[^'\n]*'|/\*.*?\*/", "", text))))
    lost = len(named - {record.id() for record in model})
    if lost > _MOST_LOST * len(named):
        raise InputError(f"it is damaged: {lost:,} of its {len(named):,} records cannot be read")
    return lost


def _model(model: Any, lost: int, file: str, progress: Progress) -> IfcModel:
    from ifcopenshell.util.placement import get_local_placement
    from ifcopenshell.util.unit import calculate_unit_scale

    if not model.by_type("IfcProject"):
        raise InputError("it is damaged, and holds no project")
    metres = calculate_unit_scale(model)
    wanted = [(kind, item) for name, kind in _KINDS.items() for item in model.by_type(name)]
    wanted = [(kind, item) for kind, item in wanted if kind != "opening" or _is_bare_hole(item)]
    if len(wanted) > MAX_ELEMENTS:
        text = f"it has {len(wanted):,} walls, doors and spaces; the limit is {MAX_ELEMENTS:,}"
        raise InputError(f"{text}. Export only the storeys that you need")
    mesher, elements, unread = _Mesher(metres), [], +Counter({"damaged record": lost})
    for done, (kind, item) in enumerate(wanted):
        progress(f"Reading {file}", done / len(wanted))
        if found := mesher.elements(kind, item):
            elements += found
        else:
            unread[f"{item.is_a()} without a shape"] += 1
    if not any(element.kind in ("space", "wall") for element in elements):
        raise InputError("it has no walls or spaces with a shape; export the architect's model")
    unread.update(
        item.is_a()
        for item in model.by_type("IfcElement")
        if not (item.Decomposes or any(map(item.is_a, (*_KINDS, *_NOT_IN_PLAN))))
    )
    levels = [
        Level(
            (storey.Name or "").strip(),
            metres * float(get_local_placement(place)[2, 3] if place else storey.Elevation or 0),
        )
        for storey in model.by_type("IfcBuildingStorey")
        for place in [storey.ObjectPlacement]
    ]
    units: list[DrawingUnit] = ["mm", "cm", "dm", "m", "in", "ft"]
    unit = min(units, key=lambda unit: abs(np.log(METRES[unit] / metres)))
    return IfcModel(file, unit, sorted(levels, key=lambda level: level.elevation), elements, unread)


def _is_bare_hole(opening: Any) -> bool:
    """Whether it is a hole in a wall, with neither a door nor a window in it."""
    hosts = (void.RelatingBuildingElement for void in opening.VoidsElements)
    return not opening.HasFillings and any(host.is_a("IfcWall") for host in hosts)


class _Mesher:
    """Works out elements' areas in plan from their meshes."""

    def __init__(self, metres: float) -> None:
        from ifcopenshell import geom

        self._metres, self._geom = metres, geom
        self._settings = geom.settings()
        self._settings.set("use-world-coords", True)
        # Cutting openings and gables takes most of the time, and changes nothing seen from above.
        self._settings.set("disable-opening-subtractions", True)
        self._settings.set("disable-boolean-result", True)

    def elements(self, kind: Kind, item: Any) -> list[Element]:
        """The item as an element. Stairs are given again as `steps`, by their heights."""
        if kind == "door":  # The hole in the wall is where the door is, however its leaf is drawn.
            holes = [fill.RelatingOpeningElement for fill in item.FillsVoids]
            triangles = next(filter(len, map(self._triangles, [*holes, item])), self._frame(item))
        else:
            triangles = self._triangles(item)
        names = (item.LongName, item.Name) if kind == "space" else (item.Name,)
        name = next((" ".join(n.split()) for n in names if isinstance(n, str) and n.strip()), "")
        is_exact = kind in ("space", "wall") and not item.is_a("IfcCurtainWall")
        found = [_element(kind, name, triangles, is_exact)]
        if kind == "stairs":
            bands = triangles[:, :, 2].max(axis=1) // _STEP_HEIGHT
            found += [
                _element("steps", name, triangles[bands == b], True) for b in np.unique(bands)
            ]
        return [element for element in found if element]

    def _triangles(self, item: Any) -> np.ndarray:
        """The mesh of an element's body, or else of its parts, as [triangle, corner, axis]."""
        if not isinstance(item.Name, str):  # Some programs write *, on which meshing fails.
            item.Name = ""
        shapes = item.Representation.Representations if item.Representation else ()
        bodies = [shape for shape in shapes if shape.RepresentationIdentifier in ("Body", None)]
        for body in [None, *bodies] if shapes else ():
            try:
                shape: Any = self._geom.create_shape(self._settings, item, body)
            except RuntimeError:
                continue
            if len(faces := shape.geometry.faces):
                return np.reshape(shape.geometry.verts, (-1, 3))[np.reshape(faces, (-1, 3))]
        parts = (part for whole in item.IsDecomposedBy for part in whole.RelatedObjects)
        meshes = [self._triangles(part) for part in parts if not part.is_a("IfcRailing")]
        return np.concatenate([np.zeros((0, 3, 3)), *meshes])

    def _frame(self, door: Any) -> np.ndarray:
        """A mesh for a door that has none: it runs along its own x axis, from its origin."""
        from ifcopenshell.util.placement import get_local_placement

        if not (door.ObjectPlacement and door.OverallWidth):
            return np.zeros((0, 3, 3))
        width, half = door.OverallWidth, _FRAME_DEPTH / 2 / self._metres
        height = door.OverallHeight or width
        own = [(x, y, z, 1) for x in (0, width) for y in (-half, half) for z in (0, height)]
        corners = (np.array(own) @ get_local_placement(door.ObjectPlacement).T)[:, :3]
        return self._metres * corners[[(0, 2, 5), (4, 6, 7)]]


def _element(kind: Kind, name: str, triangles: np.ndarray, is_exact: bool) -> Element | None:
    """The element that covers its triangles: exactly, or as their convex hull."""
    if not len(triangles):
        return None
    flat, heights = triangles[:, :, :2], triangles[:, :, 2]
    if is_exact:
        faces = shapely.polygons(flat)
        shape = shapely.union_all(faces[shapely.area(faces) > _GRID**2], grid_size=_GRID)
    else:
        shape = shapely.multipoints(flat.reshape(-1, 2)).convex_hull
    if not (parts := polygons(shape)):
        return None
    return Element(kind, name, shapely.multipolygons(parts), heights.min(), heights.max())
