"""Run the tests with the lowest allowed libraries, or on the newest Python at hand.

    python .ci/other_versions.py lowest
    python .ci/other_versions.py newest -k rows

Each makes a virtual environment of its own, and keeps it. Other arguments go to pytest.
"""

import argparse
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def pythons() -> list[str]:
    """This one, and those on the PATH or of pyenv, that the project allows; the oldest first."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    folders = [*map(Path, os.get_exec_path()), *pyenv.glob("versions/*/bin")]
    named = [path for folder in folders for path in folder.glob("python3.*")]
    found = {}
    for path in [*(p for p in named if re.fullmatch(r"python3\.\d+", p.name)), sys.executable]:
        answer = subprocess.run([path, "-V"], capture_output=True, text=True, check=False)
        if answer.returncode == 0 and answer.stdout:
            found[numbers(answer.stdout)] = str(path)
    return [found[v] for v in sorted(found) if v >= numbers(PROJECT["requires-python"])]


def numbers(text: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", text)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0], allow_abbrev=False)
    parser.add_argument("which", choices=("lowest", "newest"))
    parser.add_argument("--python", help="for a new environment, in place of the search")
    parser.add_argument("--venv", type=Path, help="by default .venv-lowest or .venv-newest")
    options, for_pytest = parser.parse_known_args()
    lowest = options.which == "lowest"
    venv = options.venv or ROOT / f".venv-{options.which}"
    python = venv.absolute() / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        base = options.python or pythons()[0 if lowest else -1]
        subprocess.run([base, "-m", "venv", venv], check=True)
    extras = PROJECT["optional-dependencies"]
    wanted = [*PROJECT["dependencies"], *extras["ifc"], *extras["test"]]
    wanted.remove("flpdesigner[ifc]")  # pip would look for that name on PyPI.
    if lowest:
        wanted = [requirement.replace(">=", "==", 1) for requirement in wanted]
    install = [python, "-m", "pip", "install", "--quiet", "--no-compile", "--upgrade"]
    subprocess.run([*install, *wanted], check=True)
    return subprocess.run([python, "-m", "pytest", *for_pytest], cwd=ROOT, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
