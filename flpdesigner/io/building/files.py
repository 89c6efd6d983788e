"""Opens a building's file with the reader for its kind, or says what to do with it instead."""

from pathlib import Path

from flpdesigner.io.building.dxf.drawing import MAX_FILE_BYTES, DxfDrawing, parse_drawing
from flpdesigner.io.building.ifc.elements import MAX_MODEL_BYTES, IfcModel, parse_model
from flpdesigner.io.building.storey import Progress, unwatched
from flpdesigner.io.text import read_bytes
from flpdesigner.model import InputError

BuildingFile = DxfDrawing | IfcModel

_AS_UNDERLAY = (
    "In the window, File > Underlay lays it under the floor, scaled by two points, for you to "
    "trace. Or ask its author for a DXF or IFC file"
)
# How each kind of file begins, and the advice for it.
_UNREAD = {
    (b"AC10", b"AC2."): "a DWG drawing; save it as DXF in your CAD program, or convert it with "
    "the free ODA File Converter",
    (b"%PDF",): f"a PDF, from which no walls are read. {_AS_UNDERLAY}",
    (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8"): f"a picture. {_AS_UNDERLAY}",
    (b"\xd0\xcf\x11\xe0",): "not a DXF or IFC file. From Revit, export the model as IFC",
}


def read_building_file(path: str | Path, progress: Progress = unwatched) -> BuildingFile:
    """A DXF drawing or an IFC model, told apart by what the file holds."""
    name, suffix = Path(path).name, Path(path).suffix.lower()
    progress(f"Reading {name}", None)
    data = read_bytes(path, MAX_MODEL_BYTES if suffix.startswith(".ifc") else MAX_FILE_BYTES)
    for starts, advice in _UNREAD.items():
        if data[:100].lstrip().startswith(starts):
            raise InputError(f"{name} is {advice}")
    if b"ISO-10303-21" in data[:1000] or suffix.startswith(".ifc"):
        return parse_model(data, name, progress)
    return parse_drawing(data, name)
