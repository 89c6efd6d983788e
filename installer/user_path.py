"""Adds a folder to the user's PATH, or removes it: user_path.py add|remove FOLDER

The installer runs this, because NSIS would cut a PATH of more than 1,024 characters short.
"""

import ctypes
import sys

_ALL_WINDOWS, _SETTING_CHANGED, _UNLESS_HUNG, _MILLISECONDS = 0xFFFF, 0x1A, 2, 2000


def changed_path(path: str, folder: str, wanted: bool) -> str:
    """The PATH with the folder at its end, or without it. All else stays as it was written."""
    entries = path.split(";") if path else []
    others = [entry for entry in entries if entry.rstrip("\\").lower() != folder.lower()]
    return ";".join([*others, folder] if wanted else others)


if __name__ == "__main__" and sys.platform == "win32":
    import winreg

    action, folder = sys.argv[1:]
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            path, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            path, kind = "", winreg.REG_EXPAND_SZ
        winreg.SetValueEx(key, "Path", 0, kind, changed_path(path, folder, action == "add"))
    ctypes.windll.user32.SendMessageTimeoutW(
        _ALL_WINDOWS, _SETTING_CHANGED, 0, "Environment", _UNLESS_HUNG, _MILLISECONDS, None
    )
