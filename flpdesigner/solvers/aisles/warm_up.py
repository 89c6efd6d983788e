"""Calls every kernel of the search with aisles once."""

import numpy as np

from flpdesigner.model import Aisles, Department, Facility, Flow, Project
from flpdesigner.solvers.aisles.jobs import AisleJob, run_job
from flpdesigner.solvers.aisles.network.junctions import wall_between
from flpdesigner.solvers.aisles.network.trips import floor_of, length_across_floors
from flpdesigner.solvers.aisles.site import to_site


def warm_up() -> None:
    project = Project(
        facility=Facility(4, 4),
        aisles=Aisles(0.5),
        departments=tuple(Department(name, area=1) for name in "ABC"),
        flows=(Flow("A", "B", 1),),
    )
    site = to_site(project)
    run_job(site, 0.1, AisleJob((0, 0), 1e-4, sliced=True))
    wall_between(site, site.given, 0, 1)
    floors = np.array([[0, 0, 4, 4, 0.0]])
    floor_of(floors, 0.0, 0.0)
    length_across_floors(site._replace(floors=floors), site.given, site.flows[0])
