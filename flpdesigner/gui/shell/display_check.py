"""Starting Qt. Where it cannot start, Qt aborts; here the user is told what to do instead."""

import ctypes
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

INSTALL_ADVICE = (
    "Install Qt's system libraries. On Debian or Ubuntu:\n"
    "  sudo apt install libegl1 libgl1 libglib2.0-0 libfontconfig1 libdbus-1-3 "
    "libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0\n"
    "On Fedora:\n"
    "  sudo dnf install libglvnd-egl libglvnd-glx fontconfig dbus-libs libxkbcommon-x11 "
    "xcb-util-cursor xcb-util-keysyms xcb-util-wm"
)
DISPLAY_ADVICE = "Start it on a desktop, or log in with 'ssh -X'."
REINSTALL_ADVICE = "Reinstall Qt: pip install --force-reinstall PySide6-Essentials"
WITHOUT_WINDOW = (
    "The command line needs no window:\n"
    "  flpdesigner solve hospital -o hospital.flp.json\n"
    "  flpdesigner export hospital.flp.json hospital.svg"
)


class NoWindow(Exception):
    """The message says why, what to install, and how to work without a window."""

    def __init__(self, cause: str, advice: str) -> None:
        super().__init__(f"flpdesigner cannot open its window: {cause}\n{advice}\n{WITHOUT_WINDOW}")


def start_application(arguments: list[str], failure_status: int) -> "QApplication":
    """Make the QApplication, or raise NoWindow.

    Nothing returns from Qt's fatal error, so then the message is printed and the process ends with
    `failure_status`. That spares every good start a trial run in another process.
    """
    if not has_display():
        raise NoWindow("there is no display.", DISPLAY_ADVICE)
    try:
        from PySide6.QtCore import QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        system_library = _uses_x11_or_wayland() and not isinstance(error, ModuleNotFoundError)
        raise NoWindow(str(error), INSTALL_ADVICE if system_library else REINSTALL_ADVICE) from None

    said: list[str] = []

    def on_message(kind: QtMsgType, _context: object, text: str) -> None:
        said.append(text)
        if kind == QtMsgType.QtFatalMsg:
            print(_diagnose(said), file=sys.stderr, flush=True)
            os._exit(failure_status)

    qInstallMessageHandler(on_message)
    application = QApplication(arguments)
    qInstallMessageHandler(None)
    for text in said:
        print(text, file=sys.stderr)
    return application


def has_display() -> bool:
    names = "DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"
    return not _uses_x11_or_wayland() or any(map(os.environ.get, names))


def _uses_x11_or_wayland() -> bool:
    return sys.platform not in ("win32", "darwin")


def _diagnose(said: list[str]) -> NoWindow:
    from PySide6.QtCore import QLibraryInfo

    if not _uses_x11_or_wayland():
        return NoWindow(said[0], REINSTALL_ADVICE)
    plugins = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath))
    try:
        # Qt blames the same library whatever is wrong; the loader names the one that is missing.
        ctypes.CDLL(str(plugins / "platforms" / "libqxcb.so"))
    except OSError as error:
        return NoWindow(str(error), INSTALL_ADVICE)
    return NoWindow(said[0], DISPLAY_ADVICE)
