"""Start the program without a console, and report a library that cannot be loaded.

This module stands outside the package, because importing any part of that loads the libraries.
"""

import ctypes
import sys
import traceback

_FRAMES = 3
_ERROR_ICON = 0x10


def main() -> None:
    try:
        from flpdesigner import cli
    except Exception:
        if sys.stderr is None and sys.platform == "win32":
            text = (
                "flpdesigner cannot start, because a part of it could not be loaded. Install it "
                "again, and see whether a virus scanner has blocked one of its files.\n\n"
                f"{traceback.format_exc(-_FRAMES, chain=False)}"
            )
            ctypes.windll.user32.MessageBoxW(None, text, "flpdesigner", _ERROR_ICON)
        raise
    cli.main()


if __name__ == "__main__":
    main()
