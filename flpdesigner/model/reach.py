"""The rooms of a project that no trip can reach, and that a search therefore leaves empty."""

from functools import lru_cache

from flpdesigner.model.building.building import Building
from flpdesigner.model.building.reach import Reach, RoomShape
from flpdesigner.model.geometry import Aisle
from flpdesigner.model.project import Project


def reach_of(project: Project, access: int = 0, width: float = 0) -> Reach:
    """See `Reach`. The last few are kept, since the window asks after every edit."""
    drawn = project.aisles.fixed if project.aisles and width else ()
    return _reach(project.building, access, width, drawn)


@lru_cache(maxsize=12)
def _reach(building: Building, access: int, width: float, drawn: tuple[Aisle, ...]) -> Reach:
    return Reach(building, access, width, drawn)


def unreached_rooms(project: Project) -> list[RoomShape]:
    """Those that are large enough for some department. With no aisles or lifts, all are reached."""
    if not (project.lifts or (project.aisles and (project.occupied or project.floors))):
        return []
    reach = reach_of(project, 0, project.aisles.width if project.aisles else 0)
    smallest = min((department.block_area for department in project.departments), default=0)
    rooms = reach.rooms_beyond(reach.main_group)
    return [room for room in rooms if room.shape.area >= smallest * (1 - 1e-4)]
