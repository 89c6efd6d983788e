"""Making room during a drag within a few spaces of a building, while the rest stays as it is."""

from collections.abc import Collection, Sequence

import numpy as np

from flpdesigner.solvers.aisles.arrays import LANDED, Ints, Plan, Site
from flpdesigner.solvers.aisles.dragging import pushed_into
from flpdesigner.solvers.aisles.network.state import DOORS, new_network
from flpdesigner.solvers.aisles.network.trips import connect_as_it_is
from flpdesigner.solvers.aisles.yielding import Yielding
from flpdesigner.solvers.buildings.part import Part
from flpdesigner.solvers.buildings.survey import Survey


class Visit:
    """A `Yielding` of some spaces, which takes and gives plans of the whole site.

    The `movers` are drawn to their places with this `pull`, and the others make room.
    """

    def __init__(
        self, survey: Survey, plan: Plan, spaces: Collection[int], movers: Ints, pull: float
    ) -> None:
        self._survey, self._origin, self.spaces = survey, plan, sorted(spaces)
        self._part = part = Part(survey, plan, self.spaces)
        self._movers = np.searchsorted(part.departments, movers)
        self._yielding = Yielding(_without_flows(part.site, part.plan), part.plan)
        self._yielding.strength[self._movers] = pull
        self._proposed = part.plan
        self.plan: Plan | None = None  # The last that was accepted.

    def propose(self, places: Plan, efforts: Sequence[float] = (1,)) -> Plan | None:
        """A plan with the movers as near to these places as can be. None if nothing changes."""
        return self._offer(self._yielding.lead(self._movers, self._within(places), efforts))

    def insist(self, places: Plan) -> Plan | None:
        """Like `propose`, with more effort, if the movers are far off."""
        return self._offer(self._yielding.insisted(self._movers, self._within(places)))

    def accept(self, plan: Plan) -> None:
        """Go on from the plan that was proposed last."""
        self._yielding.last, self.plan = self._proposed, plan

    def _within(self, places: Plan) -> Plan:
        size = self._part.site.floor[:, None]
        return pushed_into(places - self._part.shift, np.zeros_like(size), size)

    def _offer(self, plan: Plan | None) -> Plan | None:
        if plan is None or (plan is self._yielding.last and self.plan is not None):
            return None
        self._proposed = plan
        return self._part.furnishing(plan).put_into(self._survey, self._origin)


def settled(survey: Survey, plan: Plan, spaces: Collection[int], held: Ints) -> Plan | None:
    """The plan with these spaces briefly optimised for travel, around the `held` departments."""
    part = Part(survey, plan, sorted(spaces))
    items = np.searchsorted(part.departments, held)
    found = Yielding(part.site, part.plan).settled(items)
    return None if found is None else part.furnishing(found).put_into(survey, plan)


def _without_flows(site: Site, plan: Plan) -> Site:
    """The site for trials that are blind to the flows, which need then not be routed.

    Such trials cannot tell which lift or doorway the trips need, so each keeps its aisle.
    """
    places, network = site.places.copy(), new_network(site)
    connect_as_it_is(site, plan, network)
    stops = slice(site.first_stop, site.first_remote)
    places["required"][stops][network.counts[0, DOORS, stops] > 0] = LANDED
    places["first_flow"] = places["end_flow"] = 0
    return site._replace(places=places, flows=site.flows[:0])
