"""Build the Windows installer on Debian. docs/internals/releasing.md names what that needs."""

import argparse
import io
import os
import shutil
import subprocess
import time
from pathlib import Path, PureWindowsPath

from flpdesigner import __version__
from flpdesigner.io.bundled import resource
from flpdesigner.solvers.compiled.cache import CACHE_VARIABLE
from flpdesigner.solvers.compiled.processor import SHIPPING_ENVIRONMENT
from installer import runtime
from installer.licences import write_licences
from installer.wine import LOADER, Wine, windows_path

HERE = Path(__file__).parent
ROOT = HERE.parent
MOST_MEGABYTES = 300
LONGEST_PATH = 259  # Windows' limit, unless an administrator has lifted it.

_PROGRAMS = {
    LOADER: "Debian's wine64",
    "makensis": "Debian's nsis",
    "x86_64-w64-mingw32-gcc": "Debian's gcc-mingw-w64-x86-64-win32",
    "micromamba": "micromamba",
}


class Build:
    """One build in a working folder. Downloads and compiled kernels are kept for the next."""

    def __init__(self, work: Path) -> None:
        self.work = work.absolute()
        self.conda = self.work / f"python-{runtime.PYTHON}"
        self.stage = self.work / "stage"  # What will be installed.
        self.runtime = self.stage / "runtime"
        self.wine = Wine(self.work / "wine")

    def gather(self) -> None:
        """Put together Python, the program and its libraries, and a Wine that runs them."""
        if missing := [source for name, source in _PROGRAMS.items() if not shutil.which(name)]:
            raise SystemExit(f"Building the installer needs {', '.join(missing)}.")
        print("Gathering Python and the libraries.", flush=True)
        wheels = self.work / "wheel"
        for folder in (self.stage, wheels):
            shutil.rmtree(folder, ignore_errors=True)
        runtime.fetch_python(self.conda)
        runtime.copy_python(self.conda, self.runtime)
        runtime.run_uv("build", "--quiet", "--wheel", "--out-dir", str(wheels), str(ROOT))
        (wheel,) = wheels.glob("*.whl")
        runtime.install(self.runtime, f"{wheel}[ifc]")
        runtime.remove_unused(self.runtime)
        runtime.write_launchers(self.runtime, self.stage / "bin")
        write_licences(self.conda, self.runtime / runtime.LIBRARIES, self.stage / "licences")
        shutil.copy(HERE / "user_path.py", self.runtime)
        write_icon(self.stage / "flpdesigner.ico")
        self.wine.create(self.conda / "ucrtbase.dll")

    def compile_modules(self) -> None:
        """The first start is then as quick as any, and writes nothing among the program's files."""
        print("Compiling the modules.", flush=True)
        library = windows_path(self.runtime / "Lib")
        # Unchecked, since installing may change the files' dates.
        options = "-q", "-f", "--invalidation-mode", "unchecked-hash", "-s", library
        self.wine.run(self.runtime / "python.exe", "-B", "-m", "compileall", *options, library)

    def compile_kernels(self) -> None:
        """Let the Windows program compile its kernels, and ship those that it used."""
        print("Compiling the kernels.", flush=True)
        cache, began = self.work / "cache", time.time()
        variables = {CACHE_VARIABLE: windows_path(cache), **SHIPPING_ENVIRONMENT}
        self.wine.run(self.stage / "bin/flpdesigner.exe", "prepare", cwd=self.work, **variables)
        shipped = self.runtime / runtime.LIBRARIES / "flpdesigner/bundled/kernels"
        for code in cache.glob("flpdesigner/kernels/*/*.code"):
            if code.with_name("used").stat().st_mtime >= began:
                (shipped / code.parent.name).mkdir(parents=True, exist_ok=True)
                shutil.copy(code, shipped / code.parent.name)

    def pack(self, output: Path) -> None:
        print("Packing.", flush=True)
        paths = sorted(self.stage.rglob("*"), reverse=True)  # A folder after what it holds.
        names = [str(PureWindowsPath(path.relative_to(self.stage))) for path in paths]
        removals = self.work / "removals.nsh"
        with removals.open("w", encoding="utf-8-sig") as script:
            for path, name in zip(paths, names, strict=True):
                command = "RMDir" if path.is_dir() else "Delete"
                print(f'{command} "$INSTDIR\\{name.replace("$", "$$")}"', file=script)
        definitions = {
            "VERSION": __version__,
            "STAGE": self.stage,
            "OUTPUT": output.absolute(),
            "KILOBYTES": sum(path.stat().st_size for path in paths) // 1024,
            "LONGEST_FOLDER": LONGEST_PATH - 1 - max(map(len, names)),
            "REMOVALS": removals,
        }
        output.parent.mkdir(parents=True, exist_ok=True)
        flags = [f"-D{name}={value}" for name, value in definitions.items()]
        command_line = ["makensis", "-V2", "-WX", *flags, str(HERE / "setup.nsi")]
        subprocess.run(command_line, env=os.environ | {"LC_ALL": "C.UTF-8"}, check=True)

    def make(self, folder: Path) -> Path:
        """Build the installer in the folder, and return its path."""
        output = folder / f"flpdesigner-{__version__}-setup.exe"
        self.gather()
        self.compile_modules()
        self.compile_kernels()
        self.pack(output)
        print(f"{output}: {(megabytes := output.stat().st_size / 1e6):.0f} MB", flush=True)
        if megabytes > MOST_MEGABYTES:
            raise SystemExit(f"The installer is larger than {MOST_MEGABYTES} MB.")
        return output


def write_icon(path: Path) -> None:
    from PIL import Image
    from PySide6.QtCore import QBuffer
    from PySide6.QtGui import QImage

    png = QBuffer()
    QImage(str(resource("icon.svg"))).save(png, "PNG")  # type: ignore[call-overload]
    Image.open(io.BytesIO(png.data().data())).save(path)


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, allow_abbrev=False)
    parser.add_argument("--work", type=Path, default=ROOT / "build/windows", help="for downloads")
    parser.add_argument("--output", type=Path, default=ROOT / "dist", help="the installer's folder")
    return parser


if __name__ == "__main__":
    options = argument_parser(__doc__).parse_args()
    Build(options.work).make(options.output)
