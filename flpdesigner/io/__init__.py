"""Files in and out."""

from pathlib import Path

from flpdesigner.io.project_file import format_project, parse_project
from flpdesigner.model import Project


def load(path: str | Path) -> Project:
    return parse_project(Path(path).read_text("utf-8-sig"))


def save(project: Project, path: str | Path) -> None:
    Path(path).write_text(format_project(project), "utf-8")
