"""Writing a file so that it is either the old one or the new one, whatever happens meanwhile."""

import contextlib
import errno
import os
import secrets
import stat
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from flpdesigner.io.file_errors import explaining


def write_atomically(path: str | Path, data: bytes) -> None:
    """Replace the file, keeping its permissions and any link to it. Raises FileError."""
    path = Path(path)
    with explaining("write", path):
        if _is_stream(path):
            path.write_bytes(data)
            return
        target = _target(path)
        with _draft_of(target) as draft:
            draft.write(data)
            draft.flush()
            os.fsync(draft.fileno())
            draft.close()  # Windows cannot rename an open file.
            Path(draft.name).replace(target)


def require_writable(path: str | Path) -> None:
    """Raise the FileError that writing would, so that no long job is done in vain."""
    path = Path(path)
    with explaining("write", path):
        if not _is_stream(path):
            with _draft_of(_target(path)) as draft:
                draft.write(b"\n")  # An empty file still fits on a full disk.


def _is_stream(path: Path) -> bool:
    """A device or a pipe, such as /dev/null, must be written to and never replaced."""
    return path.exists() and not (path.is_file() or path.is_dir())


def _target(path: Path) -> Path:
    target = Path(os.path.realpath(path))
    if target.is_dir():
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    # Renaming asks only the folder for permission, and would defeat a write-protected file.
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError("the file is read-only")
    return target


@contextlib.contextmanager
def _draft_of(target: Path) -> Iterator[BinaryIO]:
    """A new file beside the target, which is gone afterwards unless it was renamed."""
    path = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        with path.open("xb") as draft:
            if target.exists():
                _copy_permissions(target.stat(), path)
            yield draft
    finally:
        with contextlib.suppress(OSError):
            path.unlink()


def _copy_permissions(old: os.stat_result, path: Path) -> None:
    # Best effort: some file systems have no permissions, and only root may give a file away.
    if hasattr(os, "chown"):
        with contextlib.suppress(OSError):
            os.chown(path, -1, old.st_gid)
            os.chown(path, old.st_uid, -1)
    with contextlib.suppress(OSError):
        path.chmod(stat.S_IMODE(old.st_mode))
