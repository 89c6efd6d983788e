"""Gathers the licence text of everything that the installer carries."""

import json
import re
import shutil
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_COMMON = Path("/usr/share/common-licenses")
# These come with Python from conda-forge, and none of their files is copied.
_LEFT_OUT = "ca-certificates packaging pip setuptools tk tzdata ucrt vc vcomp14 wheel"
_PUBLIC_DOMAIN = "blessing"  # SQLite's name for it.
_PREFACE = """\
flpdesigner comes with the software below. The folders here hold the licences.
The libraries are separate files in runtime\\Lib\\site-packages, where you may replace them.
Their sources are at pypi.org and conda-forge.org under these names, and Qt's at download.qt.io.

"""


class Component(NamedTuple):
    name: str
    version: str
    licence: str
    texts: list[Path]


def write_licences(conda: Path, libraries: Path, folder: Path) -> None:
    """Write a folder for each component, and a list. Fails if one has no text."""
    components = [*_conda_packages(conda), *_wheels(libraries)]
    if bare := [c.name for c in components if not c.texts and c.licence != _PUBLIC_DOMAIN]:
        raise SystemExit(f"No licence text was found for {', '.join(bare)}.")
    lines = []
    for name, version, licence, texts in sorted(components, key=lambda c: c.name.lower()):
        lines.append(f"{name} {version}: {licence}\n")
        for text in texts:
            (folder / name).mkdir(parents=True, exist_ok=True)
            same_name = [other for other in texts if other.name == text.name]
            number = f"{same_name.index(text) + 1}-" if len(same_name) > 1 else ""
            shutil.copy(text, folder / name / f"{number}{text.name}")
    (folder / "README.txt").write_text(_PREFACE + "".join(lines), "utf-8")


def _conda_packages(conda: Path) -> Iterator[Component]:
    for record in conda.glob("conda-meta/*.json"):
        package = json.loads(record.read_text("utf-8"))
        if package["name"] not in _LEFT_OUT.split():
            folder = Path(package["extracted_package_dir"], "info/licenses")
            texts = [path for path in folder.rglob("*") if path.is_file()]
            yield Component(package["name"], package["version"], package["license"], texts)


def _wheels(libraries: Path) -> Iterator[Component]:
    for wheel in metadata.distributions(path=[str(libraries)]):
        if wheel.name == "flpdesigner":
            continue
        fields = wheel.metadata.json
        named = str(fields.get("license_expression") or fields.get("license", ""))
        licence = named if named and "\n" not in named else "see its folder"
        files = [libraries / file for file in wheel.files or () if _LICENCE_FILE.search(str(file))]
        texts = [file for file in files if file.is_file() and file.suffix != ".py"]
        if "LGPL-3" in licence:  # Qt's and IfcOpenShell's wheels name it without its text.
            texts += [_COMMON / "LGPL-3", _COMMON / "GPL-3"]
        yield Component(wheel.name, wheel.version, licence, texts)
