"""Docks, which lorries must reach. They are known only by their names."""

import re
from dataclasses import replace

from flpdesigner.model import Project, Rule

_DOCK = re.compile(
    r".*\b(docks?|loading bays?)|receiving|shipping|d[ie]spatch|goods[ -](in|out)(wards?)?", re.I
)


def free_docks(project: Project) -> list[str]:
    """The docks whose place the planner has not decided. With an entrance, lorries go there."""
    if project.entrances:
        return []
    decided = {*project.pins, *(r.a for r in project.rules if r.kind in ("on_wall", "within"))}
    return [name for name in project.names if name not in decided and _DOCK.fullmatch(name)]


def with_docks_on_walls(project: Project) -> Project:
    rules = (Rule("on_wall", name, wall="any") for name in free_docks(project))
    return replace(project, rules=(*project.rules, *rules))
