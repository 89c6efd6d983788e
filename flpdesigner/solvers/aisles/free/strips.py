"""Service strips, which must stay clear of departments and solid regions."""

from flpdesigner.solvers.aisles.arrays import HIGH, WAY, Floats, Plan, Site
from flpdesigner.solvers.aisles.network.state import charge, overlap
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel


@inlined
def strip_at(site: Site, plan: Plan, i: int, edge: int) -> float:
    """The depth of the item's strip along this edge, as it is turned."""
    if i >= len(site.strips):
        return 0.0
    return site.strips[i, edge - int(plan[WAY, i]) & 3]


@inlined
def _is_solid(site: Site, j: int) -> bool:
    return site.first_region <= j < site.first_passage


@inlined
def gap_beyond(site: Site, plan: Plan, i: int, j: int, edge: int) -> float:
    """The least distance from this edge of `i` to `j`, where the two face each other."""
    gap = site.gap[i, j]
    if i < len(site.strips) and gap >= 0 and (j < site.n or _is_solid(site, j)):
        return max(gap, strip_at(site, plan, i, edge), strip_at(site, plan, j, edge ^ HIGH))
    return gap


@inlined
def _intrusion(site: Site, plan: Plan, i: int, j: int) -> float:
    """How deep `j` reaches into the strips of `i`."""
    deepest = 0.0
    for axis in range(2):
        low, high = strip_at(site, plan, i, axis), strip_at(site, plan, i, axis + HIGH)
        if low or high:
            along = min(
                plan[axis + HIGH, i] + high - plan[axis, j],
                plan[axis + HIGH, j] + low - plan[axis, i],
            )
            deepest = max(deepest, min(along, overlap(plan, i, j, 1 - axis)))
    return deepest


@leaf_kernel
def strip_faults(site: Site, plan: Plan, i: int, share: Floats, stiffness: Floats) -> float:
    """What stands in the department's strips, and how far it stands in those of others."""
    total = 0.0
    for j in range(site.n):
        if j != i and max(-overlap(plan, i, j, 0), -overlap(plan, i, j, 1)) < site.deepest_strip:
            depth = max(_intrusion(site, plan, i, j), _intrusion(site, plan, j, i))
            total += charge(depth) * share[j] * (stiffness[i] + stiffness[j]) / 2
    for edge in range(WAY):
        strip = strip_at(site, plan, i, edge)
        if strip > 0:
            room = plan[edge, i] if edge < HIGH else site.floor[edge - HIGH] - plan[edge, i]
            total += 2 * stiffness[i] * charge(strip - room)
    if site.places[i]["fronted"]:
        for j in range(site.first_region, site.first_passage):
            total += charge(_intrusion(site, plan, i, j)) * (stiffness[i] + stiffness[j]) / 2
    return total
