"""Other programs' files, in and out. The dialogs are imported late: their readers are heavy."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from flpdesigner import io
from flpdesigner.gui.document import Document
from flpdesigner.gui.files.project_files import Files
from flpdesigner.model import InputError

_IMAGE_SUFFIXES = ".png", ".jpg", ".jpeg", ".pdf"


class Exchange:
    def __init__(self, window: QWidget, document: Document, files: Files) -> None:
        self._window, self._document, self._files = window, document, files

    def take(self, paths: Sequence[Path]) -> None:
        """Do with each file what its kind calls for: the project first, then what adds to it."""
        kinds: dict[str, list[Path]] = {"project": [], "table": [], "building": [], "image": []}
        for path in paths:
            kinds[_kind(path)].append(path)
        if len(kinds["project"]) > 1:
            self._document.message.emit("A window holds one project. Drop one at a time.")
            return
        if kinds["project"] and not self._files.open(kinds["project"][0]):
            return
        if kinds["table"]:
            self.import_tables(kinds["table"])
        if kinds["building"]:
            self.import_building(*sorted(kinds["building"]))
        for path in kinds["image"]:
            self.choose_underlay(path)

    def import_tables(self, paths: Sequence[Path] = (), *, clipboard: bool = False) -> None:
        from flpdesigner.gui.dialogs.import_tables import run_import

        run_import(self._window, self._document, paths, clipboard, may_leave=self._files.may_leave)

    def import_building(self, *paths: Path) -> None:
        from flpdesigner.gui.dialogs.building import run_building_import

        run_building_import(self._window, self._document, *paths)

    def choose_underlay(self, path: Path | None = None) -> None:
        from flpdesigner.gui.dialogs.underlay import run_underlay

        run_underlay(self._window, self._document, path)

    def export(self, suffix: str | None = None) -> None:
        from flpdesigner.gui.dialogs.export import run_export

        run_export(self._window, self._document, suffix)

    def copy_picture(self) -> None:
        from flpdesigner.gui.dialogs.export import copy_picture

        copy_picture(self._document)


def _kind(path: Path) -> str:
    from flpdesigner.io.tables.sheets import TABLE_SUFFIXES

    suffix = path.suffix.lower()
    if suffix in (".dxf", ".dwg", ".ifc", ".ifczip"):
        return "building"
    if suffix in _IMAGE_SUFFIXES:
        return "image"
    if suffix == ".txt":  # Benchmark text, or a table that a spreadsheet saved as text.
        return "project" if _is_project(path) else "table"
    return "table" if suffix in TABLE_SUFFIXES else "project"


def _is_project(path: Path) -> bool:
    try:
        io.read_project(path)
    except InputError:
        return False
    return True
