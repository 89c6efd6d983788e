"""Calls every kernel of the search with aisles once."""

from flpdesigner.model import Aisles, Department, Facility, Flow, Project
from flpdesigner.solvers.aisles.jobs import Job, run_job
from flpdesigner.solvers.aisles.site import to_site


def warm_up() -> None:
    project = Project(
        facility=Facility(4, 4),
        aisles=Aisles(0.5),
        departments=tuple(Department(name, area=1) for name in "ABC"),
        flows=(Flow("A", "B", 1),),
    )
    run_job(to_site(project), 0.1, Job((0, 0), 1e-4, sliced=True))
