"""The valid layout nearest to a baseline that was traced a little roughly."""

from dataclasses import replace

import numpy as np

from flpdesigner.model import Layout, Project, is_valid
from flpdesigner.model.baseline import with_baseline
from flpdesigner.model.edits import remove_departments
from flpdesigner.model.moves import differ, moved_departments
from flpdesigner.solvers import wording
from flpdesigner.solvers.aisles.arrays import Anchors
from flpdesigner.solvers.aisles.exact import finish
from flpdesigner.solvers.aisles.site import to_layout, to_plan, to_site
from flpdesigner.solvers.kernel_groups import loader_of
from flpdesigner.solvers.moves.today import STRAIGHTEN, today_of, with_aisles_held
from flpdesigner.solvers.results import Remedy

SLIGHT = 0.2  # Of an average department's side. An edge that must go further was not mistraced.


def straighten(project: Project) -> Remedy | None:
    """A remedy that makes the baseline the nearest valid layout; None if valid, or too far off.

    Departments that it lacks and pins elsewhere are no faults of the tracing, nor need rules be.
    """
    today = today_of(project)
    plant = remove_departments(project, (name for name in project.names if name not in today))
    plant = plant.with_pins(dict.fromkeys(moved_departments(project, project.pins)))
    plant = replace(plant, moves=None)
    for each in (plant, replace(plant, rules=())) if today.keys() else ():
        if is_valid(each, today):
            return None
        held = with_aisles_held(each)
        if layout := _nearest(each, held, today) or _nearest(each, each, today):
            shift = max(_shift(today, layout), project.slack)
            length = wording.length(project, wording.rounded_up(shift))
            mended = with_baseline(project, layout)
            if project.layout == today:
                mended = mended.with_layout(layout)
            return Remedy(f"{STRAIGHTEN} (edges shift by up to {length})", mended)
    return None


def _nearest(project: Project, held: Project, today: Layout) -> Layout | None:
    loader_of("aisles").loaded.wait()
    site = to_site(held, len(today.network))
    plan = to_plan(held, site, today)
    exact = finish(site, plan, Anchors(plan, np.ones(len(site.pinned))), pull=0)
    if exact is None:
        return None
    layout = to_layout(held, site, exact)
    same = {name: r for name, r in today.items() if not differ(r, layout[name], 1e-9 * site.unit)}
    layout = Layout(layout.with_rects(same), None if held is project else today.network)
    slight = _shift(today, layout) <= SLIGHT * site.unit
    return layout if slight and is_valid(project, layout) else None


def _shift(before: Layout, after: Layout) -> float:
    edges = np.array(
        [[(r.x, r.y, r.right, r.top) for r in (rect, after[name])] for name, rect in before.items()]
    )
    return float(np.abs(edges[:, 0] - edges[:, 1]).max())
