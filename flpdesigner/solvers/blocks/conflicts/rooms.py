"""Departments that do not fit a set of rooms, alone or together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flpdesigner.model import Department
from flpdesigner.model.building.reach import RoomShape
from flpdesigner.solvers import wording
from flpdesigner.solvers.blocks.conflicts.remedies import enlarge_floor
from flpdesigner.solvers.blocks.conflicts.site import MARGIN, SiteFacts
from flpdesigner.solvers.blocks.conflicts.sizes import described, fits
from flpdesigner.solvers.blocks.conflicts.spaces import free_sizes
from flpdesigner.solvers.results import Conflict


class Shortage(NamedTuple):
    """A sentence in which `{}` stands after the word "room" or "floor", and whom it concerns."""

    sentence: str
    departments: tuple[str, ...] = ()

    def of_those(self, which: str) -> str:
        before, _, after = self.sentence.rpartition("{}")
        return before + which + after


def too_few_rooms(site: SiteFacts) -> Conflict | None:
    project, spaces = site.project, site.project.building.spaces
    if len(spaces) < 2 or not (
        short := _crowding(site, project.departments, [s.area for s in spaces])
    ):
        return None
    advice = "Join rooms by removing a wall, or split a department."
    (width, height), name = site.floor, short.departments[-1]
    area = project.department(name).block_area
    annexes = [
        (width + max(area / height, site.least(name, 0)), height),
        (width, height + max(area / width, site.least(name, 1))),
    ]
    remedy = None if project.doorways else enlarge_floor(site, annexes)
    return Conflict(f"{short.of_those('')} {advice}", short.departments, remedy=remedy)


def shortage(
    site: SiteFacts, departments: Sequence[Department], rooms: Sequence[RoomShape]
) -> Shortage | None:
    project, areas = site.project, [room.shape.area for room in rooms]
    needed = sum(department.block_area for department in departments)
    if needed > sum(areas) + MARGIN * site.floor[0] * site.floor[1]:
        few = len(departments) <= 3
        names = tuple(department.name for department in departments if few)
        who = wording.listed(names) or f"{len(departments)} departments"
        return Shortage(
            f"There is {wording.area(project, sum(areas))} of floor{{}}, but "
            f"{wording.area(project, needed)} is needed for {who}.",
            names,
        )
    spaces = [project.building.spaces[number] for number in {room.space for room in rooms}]
    sizes = free_sizes(spaces, [], site.slack)
    for department in departments:
        if not fits(department, sizes):
            return Shortage(
                f"{described(project, department)} fits no room{{}}.", (department.name,)
            )
    return _crowding(site, departments, areas)


def _crowding(
    site: SiteFacts, departments: Sequence[Department], areas: Sequence[float]
) -> Shortage | None:
    """The largest departments need the largest rooms, and a room holds only so many of them."""
    largest = sorted(departments, key=lambda department: -department.block_area)
    room = np.array(areas, float)
    room = room * (1 + MARGIN) + site.slack * np.sqrt(room) * 4
    needed = 0.0
    for count, department in enumerate(largest, 1):
        size = department.block_area
        needed += size
        places, floor = int((room // size).sum()), room[room >= size].sum()
        if places >= count and floor >= needed:
            continue
        project, names = site.project, tuple(each.name for each in largest[:count])
        who = f"{wording.listed(names)} {'each need' if count > 1 else 'needs'} at least "
        who += wording.area(project, size)
        if places < count:
            return Shortage(f"{who}, but the rooms{{}} hold only {places} of that size.", names)
        total = wording.area(project, sum(area for area in areas if area >= size * (1 - MARGIN)))
        return Shortage(
            f"{who}, and {wording.area(project, needed)} together, but the rooms{{}} of that size "
            f"have only {total}.",
            names,
        )
    return None
