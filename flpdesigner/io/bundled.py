"""The examples, resources and manual that come with the program."""

from pathlib import Path

SUFFIX = ".flp.json"

_PACKAGE = Path(__file__).parents[1]
# A wheel carries these folders inside the package; a checkout has them beside it.
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent


def examples() -> dict[str, Path]:
    """The example projects by name, such as "hospital"."""
    paths = sorted((_ROOT / "instances").glob(f"*{SUFFIX}"))
    return {path.name.removesuffix(SUFFIX): path for path in paths}


def resource(name: str) -> Path:
    return _ROOT / "resources" / name


def manual_folder() -> Path:
    return _ROOT / "docs"
