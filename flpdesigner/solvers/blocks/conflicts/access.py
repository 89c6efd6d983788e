"""Places that must be joined, in a building whose doorways and lifts cannot join them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from flpdesigner.model import Project, Rect, graphs
from flpdesigner.model.building.reach import Reach, RoomShape
from flpdesigner.model.reach import reach_of
from flpdesigner.solvers.blocks.conflicts import openings
from flpdesigner.solvers.blocks.conflicts.rooms import Shortage, shortage
from flpdesigner.solvers.blocks.conflicts.site import SiteFacts
from flpdesigner.solvers.results import Conflict


class Party(NamedTuple):
    """Places that flows link, so that one set of ways must join them all."""

    places: list[str]
    vehicle: str | None = None  # One of those that make the trips, if they are not free to pass.


class Obstruction(NamedTuple):
    """Why a party has no place, and the rooms that it would need but cannot reach."""

    shortage: Shortage
    beyond: list[RoomShape]


def cut_off(site: SiteFacts, width: float = 0) -> Conflict | None:
    """A proof if `width` is 0. With the aisles' width, the likely cause of a search's failure."""
    project = site.project
    if not (project.lifts or (project.aisles and (width or project.building.spaces[1:]))):
        return None
    for party in _parties(project):
        if not (found := _obstruction(site, party, width)):
            continue
        if party.vehicle is None:
            lead = found.shortage.of_those(" within reach")
            cause, remedy = openings.unreached_cause(project, found.beyond, width)
        else:

            def mends(changed: Project, party: Party = party) -> bool:
                return _obstruction(replace(site, project=changed), party, width) is None

            lead = found.shortage.of_those(f" within reach of {party.vehicle}")
            cause, remedy = openings.closed_cause(project, party.vehicle, mends)
        return Conflict(f"{lead} {cause}".strip(), found.shortage.departments, remedy=remedy)
    return None


def _parties(project: Project) -> Iterator[Party]:
    flows, access = project.flow_table, project.building.access
    served = [not project.aisles or d.doors != () for d in project.departments]
    routed = np.array(served + [True] * len(project.entrances))
    carried = ~flows.direct & routed[flows.sources] & routed[flows.targets]
    carried &= flows.sources != flows.targets
    if project.aisles:
        yield Party([name for name, needs in zip(project.places, routed, strict=True) if needs])
    classes, vehicles = np.array(list(access.values()))[flows.vehicles], list(access)
    for number in range(bool(project.aisles), max(access.values()) + 1):
        chosen = np.flatnonzero(carried & ((classes == number) | (number == 0)))
        links = np.column_stack([flows.sources[chosen], flows.targets[chosen]])
        labels = graphs.components(len(project.places), links)
        for label, first in zip(*np.unique(labels[links[:, 0]], return_index=True), strict=True):
            places = [project.places[k] for k in np.flatnonzero(labels == label)]
            yield Party(places, vehicles[flows.vehicles[chosen[first]]] if number else None)


def _obstruction(site: SiteFacts, party: Party, width: float) -> Obstruction | None:
    project = site.project
    reach = reach_of(project, project.building.access[party.vehicle], width)
    groups, first = set(reach.areas), ""
    for name, own in _anchors(site, party, reach):
        if not groups & own:
            names = tuple(each for each in (first, name) if each in project.index)
            apart = Shortage(f"Coming from {first}, {name} is not{{}}.", names)
            remote = groups if reach.main_group in own else own
            return Obstruction(apart, [room for group in remote for room in reach.rooms_of(group)])
        groups, first = groups & own, name if own < groups else first or name
    departments = [project.department(name) for name in party.places if name in project.index]
    found = None
    for group in sorted(groups, key=lambda group: (-reach.areas[group], group)):
        if not (short := shortage(site, departments, reach.rooms_of(group))):
            return None
        found = found or Obstruction(short, reach.rooms_beyond(group))
    return found


def _anchors(site: SiteFacts, party: Party, reach: Reach) -> Iterator[tuple[str, set[int]]]:
    """Entrances, pins and departments kept in a zone, with the groups that they may be in."""
    project, places = site.project, set(party.places)
    for entrance, group in zip(project.entrances, reach.stop_groups, strict=False):
        if entrance.name in places:
            yield entrance.name, {group}
    held: list[tuple[str, Rect]] = [*site.pins.items()]
    held += [(rule.a, project.zone_rects[rule.zone]) for rule in site.rules if rule.zone]
    tree = shapely.STRtree([room.shape for room in reach.rooms])
    for name, rect in held:
        box = shapely.box(rect.x, rect.y, rect.right, rect.top)
        if name in places and len(rooms := tree.query(box, "intersects")):
            yield name, {reach.room_groups[number] for number in rooms}
