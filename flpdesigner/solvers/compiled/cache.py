"""Where compiled kernels are kept, and for how long.

A kernel holds the code of all that it calls, so each module's folder is named after the text of
every solver module that it imports, directly or not. Installations with the same text share it.
"""

import contextlib
import hashlib
import os
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextvars import ContextVar
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs

KEPT_DAYS = 30

_PACKAGE_PARENT = Path(__file__).parents[3]
_SOLVER_IMPORT = re.compile(r"^from (flpdesigner\.solvers\.[\w.]+) import", re.MULTILINE)
_DECORATORS = "flpdesigner.solvers.compiled.kernel"  # Their options shape every kernel.

_may_compile = ContextVar("may_compile", default=True)


class NotCached(Exception):
    pass


@contextlib.contextmanager
def cached_only() -> Iterator[None]:
    """In this thread, a kernel that would have to be compiled raises `NotCached`."""
    token = _may_compile.set(False)
    try:
        yield
    finally:
        _may_compile.reset(token)


def note_miss() -> None:
    if not _may_compile.get():
        raise NotCached


@cache
def cache_folder(module: str) -> Path | None:
    """A writable folder for this version of the module, or None if there is none."""
    sources = _sources(module, _sources(_DECORATORS, set()))
    edition = digest(module, _tools(), *(path.read_bytes() for path in sorted(sources)))
    for root in _roots():
        folder = root / f"{module.rpartition('.')[2]}-{edition}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            (folder / "used").write_bytes(b"")  # Tries the folder, and dates its last use.
        except OSError:
            continue
        return folder
    return None


def remove_unused() -> None:
    """Remove each folder, of any installation, in which no file has been used for a month."""
    long_ago = time.time() - KEPT_DAYS * 24 * 3600
    for root in _roots():
        for folder in root.glob("*"):
            with contextlib.suppress(OSError):  # Another program may be removing it too.
                stats = [path.stat() for path in folder.rglob("*") if path.is_file()]
                # The folders of version 0.1.0 have no file "used", but their files get read.
                uses = [max(stat.st_mtime, stat.st_atime) for stat in stats]
                if max([folder.stat().st_mtime, *uses]) < long_ago:
                    shutil.rmtree(folder)


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


@cache
def _tools() -> tuple[str, ...]:
    return sys.version, *map(version, ("numba", "llvmlite", "numpy"))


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
    # Where code is kept has no bearing on what it does.
    if path not in found and path.is_file() and module != __name__:
        found.add(path)
        for imported in _SOLVER_IMPORT.findall(path.read_text("utf-8")):
            _sources(imported, found)
    return found
