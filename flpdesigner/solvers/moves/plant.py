"""The baseline as a plan, with what it takes to move each department."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model import Layout, Project
from flpdesigner.model.moves import differ
from flpdesigner.solvers.aisles.arrays import (
    ROUTED,
    WAY,
    Floats,
    Plan,
    Site,
    centres_of,
    each_flow,
)
from flpdesigner.solvers.aisles.site import column, to_layout, to_plan, to_site
from flpdesigner.solvers.aisles.starts import ruggedness_of
from flpdesigner.solvers.buildings.survey import Survey
from flpdesigner.solvers.buildings.vacancies import Vacancies
from flpdesigner.solvers.kernel_groups import needs_building_search
from flpdesigner.solvers.moves.distances import direct_distances, routed_distances
from flpdesigner.solvers.moves.today import Needs, kept_aisles, today_of, with_aisles_held

Chosen = NDArray[np.bool_]  # [department]


class Limit(NamedTuple):
    """A number of moves and their cost: the most that is allowed, or what a result takes."""

    most: float = math.inf
    budget: float = math.inf

    def covers(self, effort: "Limit") -> bool:
        return effort.most <= self.most and effort.budget <= self.budget


class Plant:
    """Today's plant in the annealer's arrays. `home` is the plan of the baseline."""

    def __init__(self, project: Project, needs: Needs) -> None:
        self.project, self.today = project, today_of(project)
        self._held, self._kept = with_aisles_held(project), kept_aisles(project)
        self.site = site = to_site(self._held, len(self.today.network) + 2)
        self.ruggedness = ruggedness_of(site, np.random.default_rng(0))
        self.home = self.plan_of(self.today)
        for name, rect in self.today.items():  # Not even rounded to its size, if it may stay.
            if name not in (*needs.forced, *project.pins):
                self.home[:, project.index[name]] = column(rect, site.unit)

        def among(names: tuple[str, ...]) -> Chosen:
            return np.isin(np.arange(site.n), [project.index[name] for name in names])

        self.counted = among(tuple(self.today))
        self.pinned = site.pinned[: site.n]
        # Whatever else is chosen, these are not where the baseline has them.
        self.away = among(needs.repinned + needs.forced) | ~self.counted
        self.pairs = [[project.index[name] for name in pair] for pair in needs.pairs]
        self.prices = np.array([d.move_cost for d in project.departments], float) * self.counted
        flows = each_flow(site)
        # [along aisles or direct, place, place]
        self.weights = np.zeros((2, site.first_stop, site.first_stop))
        direct = (flows["measure"] != ROUTED).astype(int)
        np.add.at(self.weights, (direct, flows["source"], flows["target"]), flows["weight"])
        self.weights += self.weights.mT
        self.survey: Survey | None = None  # Only among rooms and floors, as are the vacancies.
        self.vacancies: Vacancies | None = None
        if needs_building_search(project) and len(project.building.spaces) > 1:
            self.survey = Survey(self._held, site)
            self.vacancies = Vacancies(self._held, self.survey, self.home)

    @cached_property
    def home_distances(self) -> tuple[Floats, Floats]:
        """[place, place] between today's places, for each of the two kinds of `weights`."""
        direct = direct_distances(self.site, self.home)
        return routed_distances(self.project, self.today, self.site.unit, direct), direct

    def distances(self, plan: Plan) -> Floats:
        """[place, place], roughly. Among rooms, each counts as at the nearest of today's places."""
        if self.survey is None or not self.weights[0].any():
            return direct_distances(self.site, plan)
        now, today = (centres_of(each, slice(self.site.first_stop)) for each in (plan, self.home))
        nearest = np.abs(now[:, :, None] - today[:, None]).sum(axis=0).argmin(axis=1)
        return self.home_distances[0][np.ix_(nearest, nearest)]

    def plan_of(self, layout: Layout) -> Plan:
        return to_plan(self._held, self.site, layout)

    def layout_of(self, plan: Plan) -> Layout:
        """The plan as a layout, in which what stays has the baseline's very figures."""
        layout, slack = to_layout(self._held, self.site, plan), self.project.slack
        stays = ~self.moved(plan)
        rects = {
            name: rect
            for name, rect in self.today.items()
            if stays[self.project.index[name]] or not differ(rect, layout[name], slack)
        }
        return Layout(layout.with_rects(rects), self._kept)

    def shifts(self, plan: Plan) -> Floats:
        """How far each department's edges are from home; a turn of its front counts as 1."""
        change = np.abs(plan - self.home)[:, : self.site.n]
        turned = (change[WAY] > 0) & (self.site.places["fronted"][: self.site.n] > 0)
        return change[:WAY].max(axis=0) + turned

    def moved(self, plan: Plan) -> Chosen:
        return self.away | (self.shifts(plan) > 1e-7)

    def effort(self, chosen: Chosen) -> Limit:
        """What it takes to move these departments."""
        return Limit(int((chosen & self.counted).sum()), float(self.prices @ chosen))

    def allows(self, limit: Limit, chosen: Chosen) -> bool:
        return limit.covers(self.effort(chosen))

    def holding(self, chosen: Chosen, plan: Plan) -> tuple[Site, Plan]:
        """The site and the plan with all other departments pinned at home."""
        pinned, plan = self.site.pinned.copy(), plan.copy()
        pinned[: self.site.n] |= ~chosen
        rest = np.flatnonzero(~chosen)
        plan[:, rest] = self.home[:, rest]
        return self.site._replace(pinned=pinned), plan
