import pytest

from flpdesigner.model import Department, Facility, Project, Rect
from flpdesigner.model.remodelling.corridors import with_corridor
from flpdesigner.model.remodelling.doorways import doorway_in, wall_near, with_doorway
from flpdesigner.model.remodelling.spans import Span
from flpdesigner.model.remodelling.walls import with_stroke


@pytest.fixture
def hall():
    return Project(unit="m", facility=Facility(20, 12), departments=[Department("A", area=12)])


@pytest.fixture
def ward(hall):
    """A corridor from y = 5 to 7, and south of it two rooms, the western one with a doorway."""
    project = with_corridor(hall, [Rect(0, 5, 20, 2)])
    project = with_stroke(project, 0, Span(0, 20), 5)
    project = with_stroke(project, 1, Span(0, 5), 8)
    return with_doorway(project, doorway_in(project, wall_near(project, (3, 5), 0.1), Span(3, 4)))
