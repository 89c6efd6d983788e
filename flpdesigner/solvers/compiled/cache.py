"""Where compiled kernels are kept.

numba notices an edit only in a kernel's own file, so each module's folder is named after the text
of every solver module that it imports, directly or not. Installations with the same text share it.
"""

import hashlib
import os
import platform
import re
import sys
import tempfile
from collections.abc import Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs

_PACKAGE_PARENT = Path(__file__).parents[3]
_SOLVER_IMPORT = re.compile(r"^from (flpdesigner\.solvers\.[\w.]+) import", re.MULTILINE)


@cache
def cache_folder(module: str) -> Path | None:
    """A writable folder for this version of the module, or None if there is none."""
    texts = [path.read_bytes() for path in sorted(_sources(module, set()))]
    edition = _digest(sys.version, version("numba"), platform.machine(), *texts)
    for root in _roots():
        folder = root / module.removeprefix("flpdesigner.solvers.") / edition
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


def _roots() -> Iterator[Path]:
    yield platformdirs.user_cache_path("flpdesigner", appauthor=False) / "kernels"
    if sys.platform == "win32":
        yield Path(tempfile.gettempdir()) / "flpdesigner-kernels"
        return
    # The cache holds code, so in a shared temporary folder it must be this user's alone.
    try:
        private = Path(tempfile.gettempdir()) / f"flpdesigner-kernels-{os.getuid()}"
        private.mkdir(mode=0o700, exist_ok=True)
        stat = private.lstat()
    except OSError:
        return
    if stat.st_uid == os.getuid() and not stat.st_mode & 0o077:
        yield private


def _sources(module: str, found: set[Path]) -> set[Path]:
    path = _PACKAGE_PARENT.joinpath(*module.split(".")).with_suffix(".py")
    if path not in found and path.is_file():
        found.add(path)
        for imported in _SOLVER_IMPORT.findall(path.read_text("utf-8")):
            _sources(imported, found)
    return found


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]
