"""Files in and out."""

from flpdesigner.io.project.storage import load, read_project, save

__all__ = ["load", "read_project", "save"]
