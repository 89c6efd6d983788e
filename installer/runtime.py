"""The Python that the installer carries: conda-forge's build, with our wheel and its libraries."""

import io
import shutil
import subprocess
import sys
import zipfile
from importlib import metadata, resources
from pathlib import Path

PYTHON = "3.11"  # Later versions call parts of Windows that Wine 8 lacks.
QT = "PySide6-Essentials==6.8.3"  # The newest does not load under Wine 8, where we try it.
LIBRARIES = "Lib/site-packages"

# Windows 10 has the universal C runtime itself.
_FROM_PYTHON = "python*.exe", "python*.dll", "vcruntime140*.dll", "msvcp140*.dll", "zlib.dll"
# What the standard library's modules link to. Beside those, Windows finds them without a PATH.
_FROM_LIBRARY = "ffi*", "libbz2", "libcrypto*", "libexpat", "liblzma", "libssl*", "sqlite3"
_UNUSED_IN_PYTHON = (
    "site-packages __pycache__ test idlelib ensurepip tkinter turtledemo _tkinter.pyd _test*.pyd"
)
_UNUSED_IN_LIBRARIES = (
    "bin .lock **/tests **/*.lib flpdesigner-*/direct_url.json PySide6/*.exe PySide6/*.pyi "
    "PySide6/*Designer* PySide6/*Labs* PySide6/*[Qq]ml* PySide6/*Quick* PySide6/opengl32sw.dll "
    "PySide6/include PySide6/metatypes PySide6/resources PySide6/translations PySide6/typesystems "
    "PySide6/plugins/designer PySide6/plugins/qmltooling PySide6/plugins/sqldrivers"
)


def fetch_python(folder: Path) -> None:
    """Unpack Python for Windows from conda-forge, unless that has been done."""
    if not (folder / "python.exe").exists():
        source = ["--override-channels", "--channel", "conda-forge", "--platform", "win-64"]
        create = ["micromamba", "create", "--quiet", "--yes", "--prefix", str(folder)]
        subprocess.run([*create, *source, f"python={PYTHON}"], check=True)


def copy_python(conda: Path, runtime: Path) -> None:
    """Copy what running needs, and cut it off from any other Python on the computer."""
    unused = shutil.ignore_patterns(*_UNUSED_IN_PYTHON.split())
    for name in ("DLLs", "Lib"):
        shutil.copytree(conda / name, runtime / name, ignore=unused)
    for pattern in _FROM_PYTHON:
        for file in conda.glob(pattern):
            shutil.copy(file, runtime)
    for pattern in _FROM_LIBRARY:
        (file,) = conda.glob(f"Library/bin/{pattern}.dll")
        shutil.copy(file, runtime / "DLLs")
    # With this file, Python ignores PYTHONPATH, PYTHONHOME, the registry and the user's packages.
    folders = "DLLs", "Lib", LIBRARIES.replace("/", "\\")
    (runtime / f"python{PYTHON.replace('.', '')}._pth").write_text("\n".join(folders))


def install(runtime: Path, *requirements: str) -> None:
    """Install wheels for Windows. pip would read their markers for this machine."""
    target = ["--python-platform", "windows", "--python-version", PYTHON, "--target"]
    options = ["--quiet", "--only-binary", ":all:", "--link-mode", "copy", *target]
    run_uv("pip", "install", *options, str(runtime / LIBRARIES), *requirements, QT)


def run_uv(*arguments: str) -> None:
    subprocess.run([sys.executable, "-m", "uv", *arguments], check=True)


def remove_unused(runtime: Path) -> None:
    for pattern in _UNUSED_IN_LIBRARIES.split():
        for path in list((runtime / LIBRARIES).glob(pattern)):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink(missing_ok=True)


def write_launchers(runtime: Path, folder: Path) -> None:
    """Make our commands as pip would, but so that they find Python wherever both are installed."""
    folder.mkdir()
    (ours,) = metadata.distributions(name="flpdesigner", path=[str(runtime / LIBRARIES)])
    for entry in ours.entry_points:
        gui = entry.group == "gui_scripts"
        stub, python = ("w64.exe", "pythonw.exe") if gui else ("t64.exe", "python.exe")
        script = io.BytesIO()
        with zipfile.ZipFile(script, "w") as archive:
            archive.writestr("__main__.py", f"import {entry.module} as m; m.{entry.attr}()\n")
        (folder / f"{entry.name}.exe").write_bytes(
            resources.files("distlib").joinpath(stub).read_bytes()
            + f"#!<launcher_dir>\\..\\{runtime.name}\\{python}\r\n".encode()
            + script.getvalue()
        )
