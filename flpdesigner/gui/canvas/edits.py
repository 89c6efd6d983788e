"""Small edits of a project that gestures and commands share."""

import math
from dataclasses import replace

from flpdesigner.model import Department, Flow, Project, Rect, Rule
from flpdesigner.model.edits import lock_relations
from flpdesigner.model.shape_limits import DEFAULT_MAX_ASPECT

_OPPOSITE_WALL = {"west": "east", "east": "west", "south": "north", "north": "south"}


def add_department(project: Project, name: str, rect: Rect) -> Project:
    if project.rows:
        department = Department(name, length=rect.width)
    else:
        max_aspect = max(DEFAULT_MAX_ASPECT, math.ceil(rect.aspect))
        department = Department(name, area=float(f"{rect.area:.12g}"), max_aspect=max_aspect)
    return replace(project, departments=(*project.departments, department))


def first_flow(project: Project, source: str, target: str) -> Flow | None:
    return next((f for f in project.flows if (f.source, f.target) == (source, target)), None)


def set_flow(project: Project, source: str, target: str, amount: float) -> Project:
    """Change the amount of the pair's first flow, or add one. Zero removes it."""
    flows = list(project.flows)
    old = first_flow(project, source, target)
    new = replace(old, amount=amount) if old else Flow(source, target, amount)
    place = flows.index(old) if old else len(flows)
    flows[place : place + 1] = [new] if amount else []
    return replace(project, flows=tuple(flows))


def add_rule(project: Project, rule: Rule) -> Project:
    """Add a rule in place of any that it restates or plainly contradicts."""
    if rule.kind in ("left_of", "below"):
        return lock_relations(project, [rule])
    walls = (rule.wall, _OPPOSITE_WALL.get(rule.wall or ""))
    kept = (
        old
        for old in project.rules
        if not (old.kind == rule.kind and set(old.names) == set(rule.names) and old.wall in walls)
    )
    return replace(project, rules=(*kept, rule))


def remove_rule(project: Project, rule: Rule) -> Project:
    return replace(project, rules=tuple(old for old in project.rules if old != rule))
