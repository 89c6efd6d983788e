"""Keeps other users' files out of the cache, since loading a kernel runs its code.

On Windows the user's profile gives that protection, and modes and owners mean nothing here.
"""

import os
import stat
import sys
from pathlib import Path

_OTHERS_WRITE = stat.S_IWGRP | stat.S_IWOTH


def make_private_folder(folder: Path, take_back: bool = False) -> None:
    """Create the folder if need be. Raises PermissionError if another user can write to it.

    With `take_back`, a folder of this user's own loses others' right to write instead. That is
    only safe if all that is read from it is checked in turn.
    """
    if sys.platform == "win32":
        # There, mode 0o700 can lock the user out of a folder made with administrator's rights.
        folder.mkdir(parents=True, exist_ok=True)
        return
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    _require_own(folder.lstat(), folder)  # Not a link that somebody else has laid.
    _require_own(status := folder.stat(), folder)
    if take_back and status.st_mode & _OTHERS_WRITE:
        folder.chmod(0o700)
    if folder.stat().st_mode & _OTHERS_WRITE:
        raise PermissionError(f"other users can write to {folder}")


def read_own_file(path: Path) -> bytes:
    """The file's content. Raises PermissionError if another user made it.

    The open file is asked, so swapping a folder above it after the folder's check gains nothing.
    """
    with path.open("rb") as file:
        _require_own(os.fstat(file.fileno()), path)
        return file.read()


def _require_own(status: os.stat_result, path: Path) -> None:
    if sys.platform != "win32" and status.st_uid != os.geteuid():
        raise PermissionError(f"{path} belongs to another user")
