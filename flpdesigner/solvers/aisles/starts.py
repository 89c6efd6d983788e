"""First plans: parallel aisles that serve the entrances, and departments scattered among them."""

import numpy as np

from flpdesigner.solvers.aisles.arrays import (
    ENTRANCE,
    HIGH,
    LANDED,
    UNUSED,
    WAY,
    Floats,
    Plan,
    Site,
    each_flow,
    live_aisles,
)
from flpdesigner.solvers.planning import ruggedness_from

BAY_DEPTH = (0.8, 1.5)  # Between two aisles lie two bays, each about so deep.


def scattered(site: Site, rng: np.random.Generator) -> Plan:
    """A plan without aisles, with each free department nearly square at a random place."""
    plan, n = site.given.copy(), site.n
    area = site.places["area"][:n]
    way = rng.integers(2, size=n)
    least, most = site.sizes[np.arange(n), 0, way].T
    width = np.sqrt(area).clip(least, most)
    size = np.array([width, area / width])
    low = rng.random((2, n)) * (site.floor[:, None] - size).clip(0)
    turns = way * site.places["rotatable"][:n]
    plan[:, :n] = np.where(site.pinned[:n], plan[:, :n], np.vstack([low, low + size, turns]))
    return plan


def with_bands(site: Site, plan: Plan, rng: np.random.Generator) -> Plan:
    """Add aisles from wall to wall, and one across them, while there are slots."""
    plan, drawn = plan.copy(), live_aisles(site, plan)
    places = site.places[: site.first_remote]
    served = np.flatnonzero((places["doors"] == ENTRANCE) | (places["required"] == LANDED))
    entrances = plan[:HIGH, served]
    at_wall = np.minimum(entrances, site.floor[:, None] - entrances) < site.width / 2
    votes = 1.0 + site.floor / site.floor.min() + 3 * at_wall.sum(axis=1)
    votes += 10 * np.bincount(plan[WAY, drawn].astype(int), minlength=2)
    axis = int(rng.random() * votes.sum() > votes[0])

    # [axis of the aisle]: the centre lines that there are, and those that are still wanted.
    centres = (plan[:HIGH, drawn] + plan[HIGH:WAY, drawn]) / 2
    lines = [list(centres[1 - k, plan[WAY, drawn] == k]) for k in range(2)]
    wanted: list[tuple[int, float]] = []

    def want(along: int, line: float, apart: float) -> None:
        if all(abs(line - other) >= apart for other in lines[along]):
            lines[along].append(line)
            wanted.append((along, line))

    for point, walls in zip(entrances.T, at_wall.T, strict=True):
        along = int(walls.argmax()) if walls.any() else axis
        want(along, point[1 - along], site.width)
    pitch = 2 * rng.uniform(*BAY_DEPTH) + site.width
    bands = max(1, round(site.floor[1 - axis] / pitch))
    for line in (np.arange(bands) + 0.5) * site.floor[1 - axis] / bands:
        want(axis, _clear_line(site, axis, line), 0.6 * pitch)
    free = site.first_slot + np.flatnonzero(
        plan[WAY, site.first_slot : site.first_region] == UNUSED
    )
    if len(lines[axis]) > 1 and not lines[1 - axis]:
        line = _clear_line(site, 1 - axis, rng.uniform(0.25, 0.75) * site.floor[axis])
        wanted.insert(min(len(wanted), max(len(free) - 1, 0)), (1 - axis, line))
    for slot, (along, line) in zip(free, wanted, strict=False):
        if (band := _band(site, along, line)) is not None:
            plan[:, slot] = band
    return plan


def _band(site: Site, along: int, line: float) -> Floats | None:
    """The longest aisle on this centre line that crosses no wall."""
    band = np.array([0, 0, *site.floor, along])
    band[1 - along : WAY : HIGH] = line - site.width / 2, line + site.width / 2
    walls = site.given[:, site.first_wall : -1]
    met = (walls[1 - along] < band[1 - along + HIGH] - 1e-9) & (
        walls[1 - along + HIGH] > band[1 - along] + 1e-9
    )
    if not met.any():
        return band
    starts, ends = walls[along:WAY:HIGH, met][:, np.argsort(walls[along, met])]
    stretches = np.array([np.r_[0, np.maximum.accumulate(ends)], np.r_[starts, site.floor[along]]])
    band[along:WAY:HIGH] = stretches[:, np.argmax(stretches[1] - stretches[0])]
    return band if band[along + HIGH] - band[along] > 2 * site.width else None


def _clear_line(site: Site, along: int, line: float) -> float:
    """A centre line near this one on which a band meets little that is fixed."""
    across = 1 - along
    blocking = site.pinned & (site.gap[min(site.first_slot, len(site.gap) - 1)] >= 0)
    blocking[site.first_wall :] = False
    fixed = site.given[:, blocking]
    low, high = fixed[across] - site.width / 2, fixed[across + HIGH] + site.width / 2
    lines = np.array([line, *low, *high]).clip(site.width / 2, site.floor[across] - site.width / 2)
    crossed = (low + 1e-9 < lines[:, None]) & (lines[:, None] < high - 1e-9)
    return float(lines[np.argmin(crossed.sum(axis=1) + np.abs(lines - line))])


def ruggedness_of(site: Site, rng: np.random.Generator) -> float:
    """The instance's ruggedness, from the costs of random layouts."""
    flows, plan = each_flow(site), scattered(site, rng)
    centres, costs = (plan[:HIGH] + plan[HIGH:WAY]) / 2, []
    for _ in range(100):
        centres[:, : site.n] = centres[:, rng.permutation(site.n)]
        ways = np.abs(centres[:, flows["source"]] - centres[:, flows["target"]]).sum(axis=0)
        costs.append(ways @ flows["weight"])
    return ruggedness_from(costs, max(site.n, 1))


def reshaped(site: Site, plan: Plan) -> Plan:
    """Each department with its exact area, in the nearest shape that it may have."""
    plan, n = plan.copy(), site.n
    area, size = site.places["area"][:n], (plan[HIGH:WAY, :n] - plan[:HIGH, :n]).clip(1e-3)
    wanted = np.sqrt(area * size[0] / size[1])
    widths = wanted.clip(*site.sizes[:, 0].T)
    width = widths[np.abs(widths - wanted).argmin(axis=0), np.arange(n)]
    plan[HIGH:WAY, :n] = plan[:HIGH, :n] + [width, area / width]
    return plan
