"""The folders in which compiled kernels are kept, and the removal of old ones.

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

from flpdesigner.solvers.compiled.privacy import make_private_folder

KEPT_DAYS = 30
CACHE_VARIABLE = "FLPDESIGNER_CACHE_HOME"  # Takes the place of the system's folder for caches.
SHIPPED = Path(__file__).parents[2] / "bundled" / "kernels"  # An installer fills it. Never written.

_PACKAGE_PARENT = Path(__file__).parents[3]
_SOLVER_IMPORT = re.compile(r"^from (flpdesigner\.solvers\.[\w.]+) import", re.MULTILINE)
# Their options shape every kernel.
_DECORATORS = "flpdesigner.solvers.compiled.kernel", "flpdesigner.solvers.compiled.dispatchers"
# How code is kept has no bearing on what it does.
_STORAGE = __name__, "flpdesigner.solvers.compiled.stored_code"

_may_compile = ContextVar("may_compile", default=True)


class NotCached(Exception):
    """A kernel would have to be compiled, inside `cached_only`."""


@contextlib.contextmanager
def cached_only() -> Iterator[None]:
    """In this thread, a kernel that would have to be compiled raises `NotCached`."""
    token = _may_compile.set(False)
    try:
        yield
    finally:
        _may_compile.reset(token)


def note_miss() -> None:
    """Say that a kernel is about to be compiled, which raises inside `cached_only`."""
    if not _may_compile.get():
        raise NotCached


@cache
def cache_folder(module: str) -> Path | None:
    """A private, writable folder for this version of the module, or None if there is none."""
    name = _folder_name(module)
    for root in _private_roots():
        with contextlib.suppress(OSError):
            make_private_folder(root / name)
            (root / name / "used").write_bytes(b"")  # Tries the folder, and dates its last use.
            return root / name
    return None


@cache
def shipped_folder(module: str) -> Path | None:
    """The folder of kernels that were installed with this version of the module, if any were."""
    return SHIPPED / _folder_name(module) if SHIPPED.is_dir() else None


def remove_unused() -> None:
    """Remove each folder, of any installation, in which no file has been used for a month."""
    long_ago = time.time() - KEPT_DAYS * 24 * 3600
    for root in _private_roots():
        for folder in root.glob("*"):
            with contextlib.suppress(OSError):  # Another program may be removing it too.
                stats = [path.stat() for path in folder.rglob("*") if path.is_file()]
                uses = [stat.st_mtime for stat in stats]
                # Only for folders of version 0.1.0, since a virus scanner reads files too.
                if not (folder / "used").exists():
                    uses += [stat.st_atime for stat in stats]
                if max([folder.stat().st_mtime, *uses]) < long_ago:
                    shutil.rmtree(folder)


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def _folder_name(module: str) -> str:
    sources: set[Path] = set()
    for name in (*_DECORATORS, module):
        _add_sources(name, sources)
    edition = digest(module, _tool_versions(), *(path.read_bytes() for path in sorted(sources)))
    return f"{module.rpartition('.')[2]}-{edition}"


@cache
def _tool_versions() -> tuple[str, ...]:
    return sys.version, *map(version, ("numba", "llvmlite", "numpy"))


def _private_roots() -> Iterator[Path]:
    """The roots that no other user can write. Each is created when its turn comes."""
    for root in _roots():
        try:
            make_private_folder(root, take_back=True)
        except OSError:
            continue
        yield root


def _roots() -> Iterator[Path]:
    """The places for the cache, best first: the user's cache folder, then a temporary one."""
    if home := os.environ.get(CACHE_VARIABLE):
        yield Path(home, "flpdesigner", "kernels")
    else:
        yield platformdirs.user_cache_path("flpdesigner", appauthor=False) / "kernels"
    with contextlib.suppress(OSError, RuntimeError):  # There is no temporary folder, or no home.
        temporary = Path(tempfile.gettempdir()).resolve()
        if sys.platform != "win32":
            yield temporary / f"flpdesigner-kernels-{os.getuid()}"
        elif temporary.is_relative_to(Path.home().resolve()):  # Any other may be everybody's.
            yield temporary / "flpdesigner-kernels"


def _add_sources(module: str, found: set[Path]) -> None:
    """Add the module's file, and those of the solver modules that it imports."""
    path = _PACKAGE_PARENT.joinpath(*module.split(".")).with_suffix(".py")
    if path not in found and path.is_file() and module not in _STORAGE:
        found.add(path)
        for imported in _SOLVER_IMPORT.findall(path.read_text("utf-8")):
            _add_sources(imported, found)
