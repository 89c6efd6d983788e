"""A Wine prefix in which Python for Windows and our libraries run."""

import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path

LOADER = "/usr/lib/wine/wine64"  # Debian's `wine` is a script that wants the 32-bit half too.

_LAST_OUTPUT_SECONDS = 2
_SETTINGS_CLASS = (
    r"HKLM\Software\Microsoft\WindowsRuntime\ActivatableClassId"
    r"\Windows.UI.ViewManagement.UISettings"
)


class Wine:
    def __init__(self, prefix: Path) -> None:
        self.prefix = prefix
        self.drive = prefix / "drive_c"

    def create(self, c_runtime: Path) -> None:
        """Make the prefix, unless it is there. `c_runtime` is Microsoft's ucrtbase.dll."""
        if (ready := self.prefix / "ready").exists():
            return
        shutil.rmtree(self.prefix, ignore_errors=True)
        self.run("winecfg", "-v", "win10")
        system, source = self.drive / "windows/system32", Path(__file__).with_name("wine_gaps.c")
        for name in ("bcryptprimitives.dll", "uisettings.dll"):
            compiler = "x86_64-w64-mingw32-gcc"
            subprocess.run([compiler, "-shared", "-o", system / name, source], check=True)
        self.run("reg", "add", _SETTINGS_CLASS, "/v", "DllPath", "/d", "uisettings.dll", "/f")
        (system / c_runtime.name).unlink()  # Wine's own lacks the complex functions.
        shutil.copy(c_runtime, system)
        ready.touch()

    def _start(
        self, *command: str | Path, cwd: Path | None = None, **variables: str
    ) -> subprocess.Popen[str]:
        """Start a Windows program. Its output is a pipe, since Python fails on a Linux file."""
        settings = {
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(self.prefix),
            "WINEDEBUG": "-all",
            # No debugger's window after a crash, and no offer to download .NET or a browser.
            "WINEDLLOVERRIDES": "winedbg.exe,winemenubuilder.exe,mscoree,mshtml=d;ucrtbase=n,b",
        }
        return subprocess.Popen(
            [LOADER, *command],
            cwd=cwd,
            env=os.environ | settings | variables,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="cp1252",
            errors="replace",
        )

    def run(self, *command: str | Path, cwd: Path | None = None, **variables: str) -> str:
        """Run a Windows program, and show and return its output. Raises if it fails."""
        process, lines = self._start(*command, cwd=cwd, **variables), []

        def relay() -> None:
            for line in process.stdout or ():
                print(line, end="", file=sys.stderr, flush=True)
                lines.append(line)

        # On a thread, since one of Wine's own services may inherit the pipe and keep it open.
        reader = threading.Thread(target=relay, daemon=True)
        reader.start()
        status = process.wait()
        reader.join(_LAST_OUTPUT_SECONDS)
        if status:
            raise subprocess.CalledProcessError(status, command)
        return "".join(lines)


def windows_path(path: Path) -> str:
    """How Wine names a Linux path."""
    return "Z:" + str(path.absolute()).replace("/", "\\")
