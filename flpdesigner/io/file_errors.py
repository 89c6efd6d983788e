"""The operating system's refusals, in a planner's words."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from flpdesigner.model import InputError

_CAUSES = {
    "read": {
        errno.ENOENT: "there is no such file",
        errno.EISDIR: "it is a folder",
        errno.EACCES: "you have no permission to read it, or another program has locked it",
    },
    "write": {
        errno.ENOENT: "its folder does not exist",
        errno.ENOTDIR: "its folder does not exist",
        errno.EISDIR: "it is a folder",
        errno.EACCES: "its folder is not writable, or another program has the file open",
        errno.EROFS: "the disk is read-only",
        errno.ENOSPC: "the disk is full",
        errno.EDQUOT: "your disk quota is used up",
    },
}


class FileError(InputError, OSError):
    """A file could not be read or written. The message names the file and the cause."""


@contextmanager
def explaining(action: Literal["read", "write"], path: Path) -> Iterator[None]:
    """Turn an OSError into a FileError."""
    try:
        yield
    except OSError as error:
        number = error.errno or 0
        # Windows answers "no permission" to opening a folder. Path.is_dir may raise that again.
        if number == errno.EACCES and os.path.isdir(path):  # noqa: PTH112
            number = errno.EISDIR
        cause = _CAUSES[action].get(number) or error.strerror or str(error)
        raise FileError(f"cannot {action} {path}: {cause}") from error
