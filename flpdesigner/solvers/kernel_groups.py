"""The groups of kernels that are compiled together, and which of them a project needs."""

from typing import Literal, NamedTuple

from flpdesigner.model import Project
from flpdesigner.model.moves import is_limited
from flpdesigner.solvers.compiled.background import Loader, start_loading

Mode = Literal["blocks", "rows", "aisles", "buildings"]
MANY_ROOMS = 4  # Without aisles, the search for blocks copes better with fewer.


class Group(NamedTuple):
    """The module that warms up a group of kernels, and the projects that need it."""

    # Its `warm_up()` calls every kernel of the group, with the types that the solvers pass.
    module: str
    needed_for: Mode | None = None  # By `auto` and by dragging.


# In the order of compiling. Each of the first two can search without the rest.
GROUPS = {
    "hopping": Group("flpdesigner.solvers.blocks.search.hopping.warm_up", "blocks"),
    "slicing": Group("flpdesigner.solvers.blocks.search.slicing.warm_up", "blocks"),
    "shaping": Group("flpdesigner.solvers.blocks.shaping.warm_up", "blocks"),
    "search": Group("flpdesigner.solvers.blocks.search.warm_up", "blocks"),
    "aisles": Group("flpdesigner.solvers.aisles.warm_up", "aisles"),
    "buildings": Group("flpdesigner.solvers.buildings.warm_up", "buildings"),
    "rows": Group("flpdesigner.solvers.rows.warm_up", "rows"),
    "partition": Group("flpdesigner.solvers.blocks.partitioning.methods"),
}


def groups_of(mode: Mode) -> list[str]:
    return [name for name, group in GROUPS.items() if group.needed_for == mode]


def needs_building_search(project: Project) -> bool:
    """Whether `auto` must choose floors or rooms, or keep strips clear without laying aisles."""
    if project.rows or not project.departments:
        return False
    building = project.building
    if project.floors or (project.aisles and not building.is_plain):
        return True
    if not project.aisles and any(department.service for department in project.departments):
        return True
    smallest = min(department.block_area for department in project.departments)
    rooms = sum(space.area >= smallest for space in building.spaces) if building.solids else 1
    return rooms >= (2 if project.aisles else MANY_ROOMS)


def groups_for(project: Project) -> list[str]:
    if needs_building_search(project):
        return groups_of("aisles") + groups_of("buildings")
    if is_limited(project) and not (project.rows or project.aisles):
        return groups_of("aisles") + groups_of("blocks")  # Few moves, and dragging.
    return groups_of("rows" if project.rows else "aisles" if project.aisles else "blocks")


def loader_of(group: str) -> Loader:
    """The group's loader, which starts at once to load or compile it."""
    return start_loading(GROUPS[group].module)


def kernels_loaded(group: str) -> bool:
    """Whether the group can be called this instant. Starts loading it, and never waits."""
    return loader_of(group).loaded.is_set()


def prepare_kernels(project: Project) -> bool:
    """Start on what the project needs. Returns whether any of that is being compiled."""
    loaders = [loader_of(group) for group in groups_for(project)]
    return any(loader.compiling for loader in loaders)


def prepare_the_rest(project: Project) -> bool:
    """Call until it returns True. One group at a time, so that the planner keeps a core."""
    return all(map(kernels_loaded, [*groups_for(project), *GROUPS]))
