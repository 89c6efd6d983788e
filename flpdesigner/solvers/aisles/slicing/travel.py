"""All trips of a plan at once, in SIMD registers. A slicing move changes nearly every one."""

from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.aisles.arrays import FAR, ROUTED, Ints, Plan, Records, Site, each_flow
from flpdesigner.solvers.aisles.lanes import LANES, Singles, padded, relax
from flpdesigner.solvers.aisles.network.state import DOORS, JUNCTIONS, Network, middle
from flpdesigner.solvers.aisles.network.trips import direct_length
from flpdesigner.solvers.compiled.kernel import inlined

SEEN = np.dtype([("department", int), ("along", float), ("leg", float)])


class Travel(NamedTuple):
    """The last index of each array is padded to whole registers."""

    weight: Singles  # [department, earlier department]
    direct: Records  # The flows that ignore aisles.
    centres: Singles  # [axis, department]
    reach: Singles  # [junction, department]
    seen: Records  # [aisle, k]: the doors of the departments so far.
    seen_count: Ints
    shortest: Singles  # [to departments or to junctions]


def new_travel(site: Site, network: Network) -> Travel:
    count, flows = padded(site.n), each_flow(site)
    routed, junctions = flows[flows["measure"] == ROUTED], network.between.shape[-1]
    weight = np.zeros((site.n, count), np.float32)
    weight[routed["target"], routed["source"]] = routed["weight"]
    return Travel(
        weight=weight,
        direct=flows[flows["measure"] != ROUTED],
        centres=np.zeros((2, count), np.float32),
        reach=np.zeros((junctions, count), np.float32),
        seen=np.zeros((site.first_region, 4 * site.n), SEEN),
        seen_count=np.zeros(site.first_region, np.int64),
        shortest=np.zeros((2, max(count, junctions)), np.float32),
    )


@inlined
def straight_travel(site: Site, plan: Plan, travel: Travel) -> float:
    """From centre to centre: a quick guide to whether routing is worth the time."""
    x, y, total = travel.centres[0], travel.centres[1], np.float32(0)
    for i in range(site.n):
        x[i], y[i] = middle(plan, i, 0), middle(plan, i, 1)
    for i in range(site.n):
        weight, own_x, own_y = travel.weight[i], x[i], y[i]
        for block in range(0, i, LANES):
            for lane in range(LANES):
                j = np.uint64(block + lane)
                total += weight[j] * (abs(own_x - x[j]) + abs(own_y - y[j]))
    return float(total) + _direct_travel(site, plan, travel)


@inlined
def _direct_travel(site: Site, plan: Plan, travel: Travel) -> float:
    total = 0.0
    for flow in travel.direct:
        total += flow["weight"] * direct_length(site, plan, flow["source"], flow["target"])
    return total


@inlined
def routed_travel(site: Site, plan: Plan, network: Network, travel: Travel) -> float:
    """Each department's trips to the earlier ones, from how far those are from each junction."""
    shortest, to_junctions, total = travel.shortest[0], travel.shortest[1], np.float32(0)
    between, junctions = network.between[0, 0], network.totals[0, JUNCTIONS]
    for a in range(site.first_aisle, site.first_region):
        travel.seen_count[a] = 0
    for i in range(site.n):
        for block in range(0, len(shortest), LANES):
            for lane in range(LANES):
                shortest[np.uint64(block + lane)] = FAR
            for lane in range(LANES):
                to_junctions[np.uint64(block + lane)] = FAR
        for k in range(network.counts[0, DOORS, i]):
            door = network.doors[0, i, k]
            a, leg, along = door["aisle"], door["leg"], door["along"]
            for junction, way in (
                (door["before"], door["to_before"]),
                (door["after"], door["to_after"]),
            ):
                if junction:
                    relax(shortest, travel.reach[junction], leg + way, i)
                    relax(to_junctions, between[junction], leg + way, junctions)
            seen = travel.seen[a]
            for m in range(travel.seen_count[a]):
                other = seen[np.uint64(m)]
                j, way = (
                    np.uint64(other["department"]),
                    leg + abs(along - other["along"]) + other["leg"],
                )
                shortest[j] = min(shortest[j], np.float32(way))
            own = seen[travel.seen_count[a]]
            own["department"], own["along"], own["leg"] = i, along, leg
            travel.seen_count[a] += 1
        weight = travel.weight[i]
        for block in range(0, i, LANES):
            for lane in range(LANES):
                u = np.uint64(block + lane)
                total += weight[u] * shortest[u]
        for p in range(junctions):
            travel.reach[np.uint64(p), np.uint64(i)] = to_junctions[np.uint64(p)]
    return float(total) + _direct_travel(site, plan, travel)
