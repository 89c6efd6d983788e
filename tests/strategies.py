"""Hypothesis strategies for projects. They are well formed, but need not have a valid layout."""

from dataclasses import replace
from typing import get_args

from hypothesis import strategies as st

from flpdesigner.model import (
    Alternative,
    Department,
    Facility,
    Flow,
    Layout,
    Project,
    Rect,
    Region,
    Rows,
    Rule,
    Underlay,
)
from flpdesigner.model.edits import switch_mode
from flpdesigner.model.parts import Metric, Unit
from flpdesigner.model.rules import Wall

AWKWARD_NAMES = ["=A1", "<b>&amp;", 'a "b"', "[red]x[/]", "Säge", "倉庫", " pad ", "a\\b", "x\ny"]

texts = st.sampled_from(AWKWARD_NAMES) | st.text(st.characters(codec="utf-8"), max_size=6)
names = texts.filter(str.strip)
sizes = st.integers(1, 12) | st.floats(0.01, 100)
positions = st.integers(0, 30) | st.floats(-5, 100)
amounts = st.integers(0, 90_000) | st.floats(0, 1e6)
rects = st.builds(Rect, positions, positions, sizes, sizes)


def optional(strategy):
    return st.none() | strategy


def tuples_of(strategy, most):
    return st.lists(strategy, max_size=most).map(tuple)


def departments(name, in_rows=False):
    common = {
        "name": st.just(name),
        "fixed": optional(rects),
        "colour": optional(st.just("#4477aa")),
    }
    shaped = st.builds(
        Department,
        area=sizes,
        min_aspect=optional(st.floats(1, 2)),
        max_aspect=optional(st.floats(2, 8)),
        min_side=optional(st.floats(0, 3)),
        **common,
    )
    machine = st.builds(Department, width=sizes, height=sizes, rotatable=st.booleans(), **common)
    if in_rows:
        return shaped | machine | st.builds(Department, length=sizes, **common)
    return shaped | machine


@st.composite
def rules(draw, known):
    a, *others = draw(st.permutations(known))
    kind = draw(
        st.sampled_from(["left_of", "below", "apart", "on_wall"] if others else ["on_wall"])
    )
    if kind == "on_wall":
        return Rule(kind, a, wall=draw(st.sampled_from(get_args(Wall))))
    return Rule(kind, a, others[0], gap=draw(sizes) if kind == "apart" else None)


def layouts(known):
    return st.fixed_dictionaries(dict.fromkeys(known, rects)).map(Layout)


underlays = st.builds(
    Underlay,
    lines=tuples_of(tuples_of(st.tuples(positions, positions), 3), 2),
    image=optional(st.just("AAAA")),
    place=rects,
    opacity=st.floats(0, 1),
)


@st.composite
def projects(draw, max_departments=5):
    """Blocks or rows, with any key of the project file."""
    known = draw(st.lists(names, min_size=1, max_size=max_departments, unique=True))
    name = st.sampled_from(known)
    rows = draw(optional(st.builds(Rows, st.integers(1, 4), sizes)))
    floors = st.builds(Facility, sizes, sizes)
    project = Project(
        name=draw(texts),
        notes=draw(texts),
        unit=draw(optional(st.sampled_from(get_args(Unit)))),
        metric=draw(st.sampled_from(get_args(Metric))),
        clearance=draw(st.just(0) | sizes),
        facility=draw(optional(floors) if rows else floors),
        rows=rows,
        departments=[draw(departments(each, rows is not None)) for each in known],
        flows=draw(tuples_of(st.builds(Flow, name, name, amounts, st.just(1) | sizes), 5)),
        occupied=draw(tuples_of(st.builds(Region, positions, positions, sizes, sizes, texts), 2)),
        rules=draw(tuples_of(rules(known), 3)),
        layout=draw(optional(layouts(known))),
        baseline=draw(optional(layouts(known))),
        alternatives=draw(
            tuples_of(st.builds(Alternative, texts, layouts(known), st.booleans()), 2)
        ),
    )
    if draw(st.booleans()):
        project = switch_mode(project)
    return replace(project, underlay=draw(optional(underlays)))
