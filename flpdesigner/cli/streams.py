"""Standard streams that can always be written to, even in a program started without a console."""

import ctypes
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_MESSAGE = 1500
_ERROR_ICON = 0x10


@contextmanager
def usable_streams() -> Iterator[None]:
    """Where nobody can read standard error, a failure's last words come in a message box."""
    unseen = io.StringIO() if sys.stderr is None else None
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        stream = getattr(sys, name)
        if stream is None:
            # In this order each takes its own closed descriptor. Otherwise the next file opened
            # would, and a native solver would print into that.
            descriptor = os.open(os.devnull, os.O_RDWR)
            setattr(sys, name, os.fdopen(descriptor, mode, encoding="utf-8", closefd=False))
        if mode == "w" and isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # Not every console can show every name.
    sys.stderr = unseen or sys.stderr
    try:
        yield
    except SystemExit as ending:
        if unseen and ending.code and unseen.getvalue():
            _show_in_a_box(unseen.getvalue()[-_LONGEST_MESSAGE:])
        raise


def _show_in_a_box(text: str) -> None:
    """Not by Qt, which may be what failed."""
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, "flpdesigner", _ERROR_ICON)
