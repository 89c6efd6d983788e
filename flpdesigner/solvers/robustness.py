"""Will it hold? The best layout for each scenario of demand, and one for their mix."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from flpdesigner.model import InputError, Layout, Project
from flpdesigner.model.cost import flow_distances
from flpdesigner.model.moves import is_limited
from flpdesigner.model.robustness import (
    BEST_FOR_THE_MIX,
    best_names,
    contenders,
    in_scenario,
    scenario_weights,
    with_best_layouts,
)
from flpdesigner.solvers.methods import require_solvable, solve
from flpdesigner.solvers.results import Conflict, Event, Notice

MIX = None  # In place of a scenario's name.


@dataclass(frozen=True)
class Robustness:
    """The result of `will_it_hold`. `project` keeps the layouts as alternatives.

    `layouts` and `costs` go by the scenario that a layout was found for, with None for the mix:
    `costs[a][b]` is what the best layout for a costs in b. Without any, `conflict` says why.
    """

    project: Project
    layouts: Mapping[str | None, Layout] = field(default_factory=dict)
    costs: Mapping[str | None, Mapping[str | None, float]] = field(default_factory=dict)
    notices: tuple[str, ...] = ()
    conflict: Conflict | None = None


def will_it_hold(
    project: Project,
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Callable[[Robustness], None] | None = None,
    cancel: threading.Event | None = None,
) -> Robustness:
    """Search a layout for the mix of the scenarios, then one for each, and price each in all.

    The limit is for each search, 10 seconds by default. `progress` is given the result so far.
    """
    require_solvable(project, time_limit, iterations, threads, seed)
    if len(project.scenarios) < 2:
        raise InputError("comparing needs at least two scenarios; add them under Products")
    study = _Study(project, progress)
    for target in study.targets:
        result = solve(
            project if target is MIX else in_scenario(project, target),
            time_limit=time_limit,
            iterations=iterations,
            seed=seed,
            threads=threads,
            start=study.cheapest(target),
            progress=study.hear,
            cancel=cancel,
        )
        if result.layout is None:
            return replace(study.so_far, conflict=result.conflict)
        study.add(target, result.layout)
        if cancel and cancel.is_set():
            break
    return study.so_far


def with_study(project: Project, study: Robustness) -> Project:
    """The project with a study's layouts, and that for the mix on the floor if it has none."""
    names = dict(zip(_targets(study.project), best_names(study.project), strict=True))
    layouts = {names[target]: layout for target, layout in study.layouts.items()}
    stored = with_best_layouts(project, layouts)
    return stored if project.layout else stored.with_layout(layouts.get(BEST_FOR_THE_MIX))


def _targets(project: Project) -> list[str | None]:
    return [MIX, *(scenario.name for scenario in project.scenarios)]


class _Study:
    """The layouts met so far. Each target takes the cheapest, whichever search has found it."""

    def __init__(self, project: Project, progress: Callable[[Robustness], None] | None) -> None:
        self.so_far, self.targets = Robustness(project), _targets(project)
        self._project, self._progress = project, progress
        self._weights = scenario_weights(project)
        self._priced: list[tuple[Layout, dict[str | None, float]]] = []
        # Under a limit on moves, only a search can tell which stored layouts keep to it.
        for each in [] if is_limited(project) else contenders(project):
            if each.layout is not project.baseline:
                self._price(each.layout)

    def cheapest(self, target: str | None) -> Layout | None:
        return self._best(target)[0] if self._priced else self._project.layout

    def hear(self, event: Event) -> None:
        if isinstance(event, Notice) and event.text not in self.so_far.notices:
            self._publish(replace(self.so_far, notices=(*self.so_far.notices, event.text)))

    def add(self, target: str | None, layout: Layout) -> None:
        self._price(layout)
        best = {each: self._best(each) for each in (*self.so_far.layouts, target)}
        found = replace(
            self.so_far,
            layouts={each: layout for each, (layout, _) in best.items()},
            costs={each: costs for each, (_, costs) in best.items()},
        )
        self._publish(replace(found, project=with_study(self._project, found)))

    def _price(self, layout: Layout) -> None:
        *costs, mix = (self._weights @ flow_distances(self._project, layout).lengths).tolist()
        self._priced.append((layout, dict(zip(self.targets, (mix, *costs), strict=True))))

    def _best(self, target: str | None) -> tuple[Layout, dict[str | None, float]]:
        return min(self._priced, key=lambda priced: priced[1][target])

    def _publish(self, so_far: Robustness) -> None:
        self.so_far = so_far
        if self._progress:
            self._progress(so_far)
