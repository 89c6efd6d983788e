"""The papers' methods in a building: each floor in turn, and every department on its own."""

from collections.abc import Callable
from dataclasses import replace

from flpdesigner.model import InputError, Layout, Project
from flpdesigner.solvers import wording
from flpdesigner.solvers.blocks.conflicts import find_block_conflict
from flpdesigner.solvers.one_floor import OneFloor, floors_of, one_floor
from flpdesigner.solvers.results import Event, Notice
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.stopping import StopRule


def require_floors(project: Project, layout: Layout, method: str) -> None:
    """Refuse a project in which nothing says on which floor some department belongs."""
    floors = floors_of(project, layout)
    if homeless := [name for name in project.names if name not in floors]:
        have = "has" if len(homeless) == 1 else "have"
        raise InputError(
            f"the method {method} keeps each department on its floor, and "
            f"{wording.listed(homeless)} {have} none yet; use auto, which chooses floors"
        )


def search_floor_by_floor(run: Run, search: Callable[[Run], None]) -> None:
    """Give each floor its share of the time, or all the iterations, while the others stand."""
    project = run.project
    layout = (run.start or project.layout or Layout()).with_rects(project.pins)
    floors, seconds = floors_of(project, layout), run.stop.remaining
    free = [floors[d.name] for d in project.departments if not d.fixed]
    # Cutting raises for a rule that the floors break, which is then refused before any search.
    names = [one_floor(project, f.name, layout).floor.name for f in project.floors if f in free]
    for name in names:
        part = one_floor(project, name, layout)
        share = seconds * free.count(part.floor) / len(free)
        stop = StopRule(run.stop.time_limit and share, run.stop.iterations, run.stop.cancel)
        own = _searched(run, part, stop, part.own_rects(layout) if run.start else None, search)
        run.iterations = max(run.iterations, own.iterations)
        if conflict := own.result("").conflict:
            run.conflict = part.conflict_in_building(conflict)
            return
        layout = layout.with_rects(part.sheet_rects(own.best or {})).with_rects(project.pins)
        if name != names[-1] and run.best:
            run.offer(layout)
    run.offer(Layout({name: layout[name] for name in project.names}))


def _searched(
    run: Run, part: OneFloor, stop: StopRule, start: Layout | None, search: Callable[[Run], None]
) -> Run:
    def pass_on(event: Event) -> None:
        if isinstance(event, Notice):
            run.notice(event.text)

    own = replace(run, project=part.project, stop=stop, start=start, progress=pass_on, iterations=0)
    if start:
        own.offer(start)
    own.conflict = None if own.best else find_block_conflict(part.project)
    if own.conflict is None:
        search(own)
    return own
