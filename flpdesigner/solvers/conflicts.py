"""Contradictions that can be seen without a search."""

from flpdesigner.model import Project
from flpdesigner.solvers.results import Conflict


def find_conflict(project: Project) -> Conflict | None:
    """A reason why no layout can exist. None does not promise that one does."""
    if project.facility and not project.rows:
        needed = sum(d.block_area for d in project.departments)
        floor = project.facility.width * project.facility.height
        if needed > floor * (1 + 1e-6):
            return Conflict(f"The departments need an area of {needed:g}; the floor has {floor:g}.")
    return None
