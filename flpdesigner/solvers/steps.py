"""The window's steps, Circles and Rectangles, with or without aisles, on one floor at a time."""

import math
import threading
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

import numpy as np

from flpdesigner.model import (
    Circle,
    Circles,
    Department,
    InputError,
    Layout,
    Project,
    Rect,
    RelativePositions,
    is_valid,
)
from flpdesigner.model.moves import is_limited
from flpdesigner.model.remodelling.floors import floor_named
from flpdesigner.solvers.blocks import steps
from flpdesigner.solvers.conflicts import refuse_service_strips
from flpdesigner.solvers.cores import usable_cores
from flpdesigner.solvers.first_floors import first_floors
from flpdesigner.solvers.kernel_groups import needs_building_search
from flpdesigner.solvers.methods import find_conflict
from flpdesigner.solvers.one_floor import OneFloor, floors_of, one_floor
from flpdesigner.solvers.results import CirclesMoved, Event, Progress, Result
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.settings import Settings
from flpdesigner.solvers.stopping import StopRule

FITTING_ITERATIONS = 60  # For each department; fitting seldom needs a fifth of them.


def relax_circles(
    project: Project,
    *,
    settings: Settings | None = None,
    seed: int = 0,
    start: Circles | None = None,
    pinned: Collection[str] = (),
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
    floor: str | None = None,
) -> Circles:
    """Relax one sample, reporting each iterate. `pinned` circles stay where `start` has them.

    In a building only the circles of one `floor` move, by default the first. Departments that are
    on no floor yet come onto it, or are shared among all floors if that would crowd it.
    """
    relax = partial(steps.relax_circles, settings=settings, seed=seed, pinned=pinned, cancel=cancel)
    if not project.floors:
        return relax(project, start=start, progress=progress)
    squares = {name: circle.as_square() for name, circle in (start or {}).items()}
    rects = {**(project.layout or {}), **squares, **project.pins}
    viewed = floor_named(project, floor) or project.floors[0]
    shared = first_floors(project, rects, viewed)
    rects |= {name: Rect.around(*each.rect.centre, 1, 1) for name, each in shared.items()}
    for other in dict.fromkeys(each for each in shared.values() if each != viewed):
        part = one_floor(project, other.name, rects)
        relaxed = part.sheet_circles(relax(part.project, pinned=()))
        rects |= {name: circle.as_square() for name, circle in relaxed.items() if name in shared}
    part, resting = _part(project, floor, Layout(rects)), {}
    for name, its_floor in floors_of(project, rects).items():
        placed = name in rects and its_floor.rect.holds(rects[name].centre)
        radius = math.sqrt(project.department(name).block_area / math.pi)
        resting[name] = Circle(*(rects[name] if placed else its_floor.rect).centre, radius)

    def whole(circles: Circles) -> Circles:
        return {**resting, **part.sheet_circles(circles)}

    def report(event: Event) -> None:
        if progress and isinstance(event, CirclesMoved):
            progress(CirclesMoved(whole(event.circles)))

    return whole(relax(part.project, start=part.own_circles(start or {}), progress=report))


def shape_rectangles(
    project: Project,
    relations: RelativePositions,
    *,
    settings: Settings | None = None,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
    floor: str | None = None,
) -> Result:
    """The cheapest rectangles that keep the relations, with aisles fitted in afterwards, if any.

    In a building it shapes one `floor`, by default the first. Each other floor stays as it is,
    unless the project's layout is not valid there.
    """
    if is_limited(project):
        raise InputError("shaping the rectangles moves them all; use Optimise, or remove the limit")
    if not project.aisles:
        refuse_service_strips(project, "shaping the rectangles", "use Optimise")
    shape = partial(steps.shape_rectangles, settings=settings, cancel=cancel)
    if not (project.aisles or project.floors):
        return shape(project, relations, progress=progress)
    stop = StopRule(iterations=FITTING_ITERATIONS * len(project.departments), cancel=cancel)
    run = Run(project, stop, threads=usable_cores(), progress=progress)
    run.conflict = find_conflict(project)
    if run.conflict:
        return run.result("auto")
    if project.floors:
        return _shaped_in_building(run, relations, floor, shape)
    plain = replace(project, aisles=None, departments=_without_strips(project))
    _fit_aisles(run, shape(plain, relations).layout or relations.sketch)
    if run.best:
        steps.notice_changes(run, relations, run.best, "to make room for the aisles")
    return run.result("auto")


def _part(project: Project, floor: str | None, layout: Layout) -> OneFloor:
    part = one_floor(project, floor or project.floors[0].name, layout)
    if project.departments and not part.project.departments:
        raise InputError(f"no department is on {part.floor.name}; drag one there, or use Optimise")
    return part


def _without_strips(project: Project) -> tuple[Department, ...]:
    return tuple(replace(department, service=None) for department in project.departments)


def _fit_aisles(run: Run, start: Layout) -> None:
    from flpdesigner.solvers.aisles.auto import search_with_aisles
    from flpdesigner.solvers.buildings.auto import search_building

    run.start = start
    search = search_building if needs_building_search(run.project) else search_with_aisles
    search(run, keep_arrangement=True)


def _shaped_in_building(
    run: Run,
    relations: RelativePositions,
    floor: str | None,
    shape: Callable[[Project, RelativePositions], Result],
) -> Result:
    project, sketch = run.project, relations.sketch
    if relations.names != project.names:
        raise InputError("the relative positions are for other departments; run the circles again")
    plain = replace(project, departments=_without_strips(project))
    in_view, before = _part(plain, floor, sketch).floor, project.layout or Layout()
    layout, method = sketch, "auto"
    kept: dict[str, Rect] = {}
    for each in dict.fromkeys(floors_of(project, sketch).values()):
        part = one_floor(plain, each.name, layout)
        names = part.project.names
        if each != in_view and is_valid(part.project, part.own_rects(before)):
            kept |= {name: before[name] for name in names}
            layout = layout.with_rects(kept)
            continue
        rows = [project.index[name] for name in names]
        own = RelativePositions(names, relations.codes[np.ix_(rows, rows)], part.own_rects(sketch))
        shaped = shape(part.project, own)
        if shaped.conflict and not project.aisles:
            run.conflict = part.conflict_in_building(shaped.conflict)
            return run.result(shaped.method)
        layout, method = layout.with_rects(part.sheet_rects(shaped.layout or {})), shaped.method
        for notice in shaped.notices:
            run.notice(notice)
    layout = layout.with_rects(project.pins)
    if not project.aisles:
        run.offer(layout)
        return run.result(method)
    held = replace(run, project=project.with_pins(kept))
    _fit_aisles(held, Layout(layout, before.network))
    return held.result("auto")
