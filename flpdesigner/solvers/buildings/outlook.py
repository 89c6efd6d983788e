"""The rest of a building as seen from the stops of a few spaces."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.aisles.arrays import (
    FAR,
    HIGH,
    IN,
    NO_DOORS,
    OUT,
    TOUCHING,
    Floats,
    Ints,
    Plan,
    centres_of,
)
from flpdesigner.solvers.aisles.network.state import DOORS, Network, new_network
from flpdesigner.solvers.aisles.network.trips import connect_as_it_is
from flpdesigner.solvers.buildings.survey import Survey, closed_over


class Outlook(NamedTuple):
    """Ways that keep out of the spaces. Its stops are theirs."""

    ways: NDArray[np.float32]  # [access, stop, stop]
    needed: NDArray[np.bool_]  # [stop]: whether something behind it must be connected.
    leaving: Floats  # [access, place, stop]: from the place to the stop.
    arriving: Floats  # Likewise, from the stop to the place.
    # The same two for all stops of the building, and the space of each place.
    everywhere: tuple[Floats, Floats, Ints] | None = None

    def useful(self) -> NDArray[np.bool_]:
        """[stop]: whether it leads to anything, be it only back by another stop."""
        leads_on = self.needed | ((self.ways[0] < FAR).sum(axis=1) > 1)
        return leads_on if leads_on.any() and self.everywhere else np.ones(len(leads_on), bool)

    def of(self, stops: NDArray[np.bool_]) -> "Outlook":
        """The same from fewer stops."""
        ways = np.ascontiguousarray(self.ways[:, stops][:, :, stops])
        legs = self.leaving[..., stops], self.arriving[..., stops]
        return Outlook(ways, self.needed[stops], *legs, self.everywhere)

    def length(self, access: int, source: int, target: int) -> float:
        """Of a trip between two places outside. 0 where the spaces could be no short cut."""
        if self.everywhere is None:
            return 0.0
        leaving, arriving, spaces = self.everywhere
        if spaces[source] == spaces[target]:
            return 0.0
        return min(float((leaving[access, source] + arriving[access, target]).min()), FAR)


def outlook_from(
    survey: Survey,
    plan: Plan,
    spaces: Collection[int],
    inside: Ints,
    unlaid: Mapping[int, Collection[int]],
) -> Outlook:
    """Work out the ways outside these spaces, whose places are `inside`.

    An `unlaid` space counts as if aisles joined its listed nodes.
    """
    site = survey.site
    own = inside[inside >= site.first_stop] - site.first_stop
    outside = np.setdiff1d(
        np.flatnonzero(site.places["doors"][: site.first_stop] != NO_DOORS), inside
    )
    if len(own) < 2 or not survey.has_aisles:
        ways = np.ascontiguousarray(site.ways[:, own[:, None], own])
        legs = np.zeros((len(ways), site.first_stop, len(own)))
        return Outlook(ways, np.full(len(own), len(outside) > 0), legs, legs)

    plan, gone = plan.copy(), survey.own_aisles(plan, spaces)
    gone = np.r_[gone, *(survey.rooms[space].drawn for space in spaces)]
    plan[:, gone] = np.array([[-FAR]] * 4 + [[-1]])
    network, stops = new_network(site), site.first_remote - site.first_stop
    connect_as_it_is(site, plan, network)
    between = network.between[0, :, 1 : stops + 1, 1 : stops + 1].copy()
    leaving, arriving = (_legs(survey, network, outside, closed) for closed in (IN, OUT))

    where, vias = survey.spaces_of(plan, slice(site.first_stop)), []
    astray = outside[np.isin(where[outside], list(unlaid)) | (network.faults[0, outside] > 0)]
    leaving[:, astray] = arriving[:, astray] = FAR
    for space in {*unlaid, *where[astray].tolist()} - {-1}:
        nodes = np.array(sorted(unlaid.get(space, survey.rooms[space].nodes)), int)
        nodes = nodes[nodes >= site.first_stop]
        points, numbers = plan[:HIGH, nodes], nodes - site.first_stop
        closed = FAR * (site.ways[:, numbers, numbers] > TOUCHING)  # [access, node]
        places = astray[where[astray] == space]
        legs = np.abs(centres_of(plan, places)[:, :, None] - points[:, None]).sum(axis=0)
        leaving[:, places[:, None], numbers] = arriving[:, places[:, None], numbers] = (
            legs + closed[:, None]
        )
        if space in unlaid:
            across = np.abs(points[:, :, None] - points[:, None]).sum(axis=0) + site.width
            across = across + closed[:, None] + closed[:, :, None]
            pairs = (slice(None), numbers[:, None], numbers)
            between[pairs] = np.minimum(between[pairs], across)
        vias += numbers.tolist()
    for access, table in enumerate(between):
        closed_over(table, vias)
        for legs in (leaving[access], arriving[access]):
            for via in vias:
                np.minimum(legs, legs[:, via, None] + table[via], out=legs)
    needed = (np.minimum(leaving, arriving)[0][outside][:, own] < FAR).any(axis=0)
    for nodes_there in unlaid.values():
        theirs = [node - site.first_stop for node in nodes_there if node >= site.first_stop]
        needed |= (between[0][theirs][:, own] < FAR).any(axis=0)
    landed = network.counts[0, DOORS, site.first_stop : site.first_remote] > 0
    needed |= (between[0][landed][:, own] < FAR).any(axis=0)
    ways = np.ascontiguousarray(np.minimum(between[:, own[:, None], own], FAR), np.float32)
    return Outlook(ways, needed, leaving[..., own], arriving[..., own], (leaving, arriving, where))


def _legs(survey: Survey, network: Network, places: Ints, closed: int) -> Floats:
    """[access, place, stop]: the shortest ways by those doors whose use is not the `closed` one."""
    site = survey.site
    between = network.between[0, :, :, 1 : 1 + site.first_remote - site.first_stop]
    legs = np.full((len(between), site.first_stop, between.shape[2]), FAR)
    for k in range(network.doors.shape[2]):
        doors = network.doors[0, places, k]
        there = (k < network.counts[0, DOORS, places]) & (doors["use"] != closed)
        these, doors = places[there], doors[there]
        for side in ("before", "after"):
            way = (doors["leg"] + doors[f"to_{side}"])[:, None] + between[:, doors[side]]
            legs[:, these] = np.minimum(legs[:, these], way)
    return legs
