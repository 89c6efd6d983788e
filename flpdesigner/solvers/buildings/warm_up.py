"""Calls every kernel of the search in buildings once."""

import numpy as np

from flpdesigner.model import Aisles, Department, Facility, Flow, Project
from flpdesigner.solvers.aisles.network.state import new_network
from flpdesigner.solvers.aisles.network.trips import connect_as_it_is
from flpdesigner.solvers.aisles.site import to_site
from flpdesigner.solvers.buildings.seating import allowance_of, choose_seats
from flpdesigner.solvers.buildings.seats import Seats
from flpdesigner.solvers.buildings.survey import Survey
from flpdesigner.solvers.pace import Pace


def warm_up() -> None:
    project = Project(
        facility=Facility(4, 4),
        aisles=Aisles(0.5),
        departments=tuple(Department(name, area=1) for name in "AB"),
        flows=(Flow("A", "B", 1),),
    )
    site = to_site(project)
    connect_as_it_is(site, site.given, new_network(site))
    seats = Seats(Survey(project, site))
    choose_seats(seats, allowance_of(seats, 1), None, 0, Pace(1e-5), np.random.default_rng(0))
