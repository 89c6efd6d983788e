"""Writing a file so that it is either the old one or the new one, whatever happens meanwhile."""

import contextlib
import errno
import os
import secrets
import stat
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO

from flpdesigner.io.file_errors import explaining

# Windows neither replaces nor removes a file that is open, and virus scanners, indexers and
# synchronisers open each new file for a moment. These are the seconds between tries, 2.5 in all.
_PAUSES = 0.01, 0.02, 0.04, 0.08, 0.15, 0.2, *[0.25] * 8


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
            _when_free(lambda: Path(draft.name).replace(target))


def remove_file(path: Path) -> None:
    """Remove the file if it exists and can be removed, waiting briefly if it is in use."""
    with contextlib.suppress(OSError):
        _when_free(path.unlink)


def require_writable(path: str | Path) -> None:
    """Raise the FileError that writing would, so that no long job is done in vain."""
    path = Path(path)
    with explaining("write", path):
        if not _is_stream(path):
            with _draft_of(_target(path)) as draft:
                draft.write(b"\n")  # An empty file still fits on a full disk.


def _when_free(change: Callable[[], object]) -> None:
    """Change a file, trying again while another program has it open."""
    for pause in _PAUSES:
        try:
            change()
            return
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EBUSY):
                raise
        time.sleep(pause)
    change()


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
        if os.path.lexists(path):
            remove_file(path)


def _copy_permissions(old: os.stat_result, path: Path) -> None:
    # Best effort: some file systems have no permissions, and only root may give a file away.
    if hasattr(os, "chown"):
        with contextlib.suppress(OSError):
            os.chown(path, -1, old.st_gid)
            os.chown(path, old.st_uid, -1)
    with contextlib.suppress(OSError):
        path.chmod(stat.S_IMODE(old.st_mode))
