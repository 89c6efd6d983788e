"""Today's plant: scored along its own aisles, and compared only as far as that is fair."""

from dataclasses import replace
from typing import NamedTuple

from flpdesigner.model.figures import Figures
from flpdesigner.model.geometry import MAX_AISLES, Layout, network_of, only
from flpdesigner.model.project import Project
from flpdesigner.model.transport import Aisles
from flpdesigner.model.travel.faults import obstructions


class Comparison(NamedTuple):
    now: Figures
    before: Figures | None  # None without a baseline.

    @property
    def fair(self) -> Figures | None:
        """`before`, if a saving can be stated.

        A flow with no route counts less than it would cost. A few such flows in `before` make the
        saving a lower limit; in `now` they would flatter it.
        """
        now, before = self
        if before is None or before.unplaced or now.unplaced or now.no_route:
            return None
        lacking = len(before.no_route)
        unknown = lacking and (lacking == len(before.routed) or before.cost <= now.cost)
        return None if unknown else before

    @property
    def at_least(self) -> bool:
        """Whether the true saving may be larger."""
        return bool(self.before and self.before.no_route)


def against_baseline(project: Project, layout: Layout) -> Comparison:
    return Comparison(Figures(project, layout), baseline_figures(project))


def baseline_figures(project: Project) -> Figures | None:
    if project.baseline is None:
        return None
    today = as_today(project)
    return Figures(today, only(today.names, today.layout or {}))


def as_today(project: Project) -> Project:
    """The project with the baseline as its layout, and only the aisles that it can have.

    An aisle that the planner has since drawn through one of its departments is not part of today's
    plant, and no limit on the number of aisles applies to it.
    """
    baseline, settings = project.baseline, project.aisles
    if baseline is None or settings is None:
        return project.with_layout(baseline)
    faults = obstructions(project, settings.fixed, baseline)
    later = {aisle for fault in faults if fault.departments for aisle in fault.aisles}
    drawn = tuple(aisle for aisle in settings.fixed if aisle not in later)
    today = replace(project, aisles=Aisles(settings.width, drawn))
    return today.with_layout(without_drawn(today, baseline))


def with_baseline(project: Project, layout: Layout) -> Project:
    """It takes a copy of the drawn aisles, so that it keeps them when the planner redraws."""
    drawn = project.aisles.fixed if project.aisles else ()
    aisles = tuple(dict.fromkeys([*layout.network, *drawn]))
    return replace(project, baseline=Layout(layout, aisles[:MAX_AISLES]))


def keeping_baseline(before: Project, after: Project) -> Project:
    """A baseline that relies on drawn aisles takes them over when an edit removes any."""
    left = after.aisles.fixed if after.aisles else ()
    if not (before.aisles and before.baseline) or set(before.aisles.fixed) <= set(left):
        return after
    had, has = baseline_figures(before), baseline_figures(after)
    if not (had and has and len(has.no_route) > len(had.no_route)):
        return after
    return replace(after, baseline=with_baseline(had.project, had.layout).baseline)


def without_drawn(project: Project, layout: Layout) -> Layout:
    """A baseline as a layout for the floor, where the drawn aisles are already."""
    drawn = project.aisles.fixed if project.aisles else ()
    own = tuple(aisle for aisle in network_of(layout) if aisle not in drawn)
    return layout if own == network_of(layout) else Layout(layout, own)
