"""The layouts that a project holds, and the edits that choose among them."""

import itertools
import math
from collections.abc import Collection, Sequence
from dataclasses import astuple, replace
from typing import Literal, NamedTuple

from flpdesigner.model.baseline import baseline_figures, without_drawn
from flpdesigner.model.figures import Figures
from flpdesigner.model.geometry import Layout
from flpdesigner.model.parts import Alternative
from flpdesigner.model.project import Project

EARLIER = "Earlier layout"


class Candidate(NamedTuple):
    kind: Literal["current", "baseline", "alternative"]
    name: str
    layout: Layout
    kept: bool = False
    place: int | None = None  # In the project's alternatives.


def candidates(project: Project) -> list[Candidate]:
    """Every layout once: the one on the floor is listed apart only if it is no alternative."""
    listed = [
        Candidate("alternative", each.name, each.layout, each.kept, place)
        for place, each in enumerate(project.alternatives)
        if not each.on_curve
    ]
    if project.baseline:
        listed.insert(0, Candidate("baseline", "Baseline", project.baseline))
    if project.layout and not _is_listed(project.layout, project.alternatives):
        listed.insert(0, Candidate("current", "Current layout", project.layout))
    return listed


def figures_of(project: Project, candidate: Candidate) -> Figures:
    baseline = baseline_figures(project) if candidate.kind == "baseline" else None
    return baseline or Figures(project, candidate.layout)


def is_shown(project: Project, candidate: Candidate) -> bool:
    return project.layout in (candidate.layout, without_drawn(project, candidate.layout))


def with_findings(project: Project, found: Sequence[Layout]) -> Project:
    """A search's layouts, cheapest first, take the place of the alternatives that were not kept."""
    alternatives = [each for each in project.alternatives if each.kept or each.on_curve]
    for layout in found:
        if not _is_listed(layout, alternatives):
            alternatives.append(Alternative(_free_name("Option", alternatives), layout))
    return with_shown(replace(project, alternatives=tuple(alternatives)), found[0])


def with_shown(project: Project, layout: Layout) -> Project:
    """Put a layout on the floor. The one that was there stays within reach."""
    before, alternatives = project.layout, project.alternatives
    layout, baseline = (
        without_drawn(project, Layout(each or ())) for each in (layout, project.baseline)
    )
    others = filter(None, (layout, baseline, *(each.layout for each in alternatives)))
    if before and not any(_same_picture(before, other) for other in others):
        names = {each.name for each in alternatives}
        name = _free_name(EARLIER, alternatives, first=2) if EARLIER in names else EARLIER
        alternatives += (Alternative(name, before),)
    return replace(project, layout=layout, alternatives=alternatives)


def with_kept(project: Project, candidate: Candidate, kept: bool, name: str = "") -> Project:
    """Keep a layout from being replaced by the next search, or let it go; perhaps rename it."""
    alternatives = list(project.alternatives)
    if candidate.place is None:
        name = name or _free_name("Kept", alternatives)
        alternatives.insert(0, Alternative(name, candidate.layout, kept))
    else:
        alternatives[candidate.place] = Alternative(name or candidate.name, candidate.layout, kept)
    return replace(project, alternatives=tuple(alternatives))


def without(project: Project, gone: Collection[Candidate]) -> Project:
    places = {candidate.place for candidate in gone}
    alternatives = tuple(each for i, each in enumerate(project.alternatives) if i not in places)
    baseline = None if any(each.kind == "baseline" for each in gone) else project.baseline
    return replace(project, alternatives=alternatives, baseline=baseline)


def _is_listed(layout: Layout, alternatives: Collection[Alternative]) -> bool:
    listed = (each.layout for each in alternatives if not each.on_curve)
    return any(each is layout or each == layout for each in listed)


def _same_picture(a: Layout, b: Layout) -> bool:
    """Two solves that reach one optimum differ in the last digits."""
    if a.keys() != b.keys() or len(a.network) != len(b.network):
        return False
    pairs = [(rect, b[name]) for name, rect in a.items()]
    pairs += [(one.rect, other.rect) for one, other in zip(a.network, b.network, strict=True)]
    return all(math.dist(astuple(p), astuple(q)) <= 1e-3 * min(p.width, p.height) for p, q in pairs)


def _free_name(stem: str, alternatives: Collection[Alternative], first: int = 1) -> str:
    taken = {each.name for each in alternatives}
    return next(name for i in itertools.count(first) if (name := f"{stem} {i}") not in taken)
