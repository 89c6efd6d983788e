"""The rows of the linear program that keep neighbours apart, with room for service strips."""

import numpy as np

from flpdesigner.solvers.aisles.arrays import (
    HIGH,
    NOWHERE,
    TOUCHING,
    WAY,
    Floats,
    Plan,
    Site,
    live_aisles,
)
from flpdesigner.solvers.aisles.looks import Facing, pay_for_looks
from flpdesigner.solvers.aisles.network.junctions import wall_between
from flpdesigner.solvers.aisles.network.state import SPACING
from flpdesigner.solvers.aisles.program import Point, Program, edge_of


def add_separations(
    site: Site, plan: Plan, program: Program, crossings: list[tuple[int, int]], reach: float
) -> None:
    """Keep each near pair apart in the direction in which it is clearest."""
    rows, strips = site.first_region, _turned_strips(site, plan)
    # Each [way, i, j]. The ways are: i before j along x, along y, and j before i along x, along y.
    low, high = plan[:HIGH], plan[HIGH:WAY]
    apart = np.concatenate(
        [low[:, None] - high[:, :rows, None], low[:, :rows, None] - high[:, None]]
    )
    bare = gap = np.tile(_gaps(site, plan, crossings), (2, 1, 1))
    if len(site.strips):
        gap = bare.copy()
        for solid in (slice(site.n), slice(rows, site.first_passage)):
            needed = np.maximum(np.roll(strips, 2, 0)[:, : site.n, None], strips[:, None, solid])
            own = gap[:, : site.n, solid]
            own[:] = np.where(own < 0, own, np.maximum(own, needed))
    clear, there, moving = apart - gap, plan[0] != NOWHERE, ~site.pinned
    near = (clear.max(axis=0) < 2 * reach) & there & there[:rows, None]
    i, j = np.nonzero(np.triu(near & (moving | moving[:rows, None]), 1))

    way = clear[:, i, j].argmax(axis=0)
    gaps = gap[way, i, j]
    if len(site.strips):
        # Strips do not reach round corners, so two that lie corner to corner may be closer.
        straight = (apart - bare)[:, i, j].argmax(axis=0)
        across = 1 - straight % 2
        across += 2 * (apart[across + 2, i, j] > apart[across, i, j])
        diagonal = np.minimum((apart - bare)[straight, i, j], apart[across, i, j])
        corner = diagonal > clear[way, i, j] + TOUCHING
        way, gaps = np.where(corner, straight, way), np.where(corner, bare[straight, i, j], gaps)
        first, second = np.where(across < 2, [i, j], [j, i])[:, corner]
        program.keep_apart(first, second, across[corner] % 2, np.zeros(len(first)))
        _keep_strips_on_floor(site, program, strips)
    first, second = np.where(way < 2, [i, j], [j, i])
    program.keep_apart(first, second, way % 2, gaps)

    facing = np.maximum(clear[1 - way % 2, i, j], clear[3 - way % 2, i, j]) < -TOUCHING
    pairs = first, second, way % 2, apart[way, i, j] - gaps
    pay_for_looks(site, plan, program, Facing(*(column[facing] for column in pairs)))


def _gaps(site: Site, plan: Plan, crossings: list[tuple[int, int]]) -> Floats:
    """[axis, item but the regions, item]: the site's gaps, and those between aisles."""
    gap, aisles = np.array([site.gap] * 2), live_aisles(site, plan)
    own = aisles[aisles >= site.first_slot]
    gap[:, own[:, None], aisles] = gap[:, aisles[:, None], own] = 0
    joins = np.zeros((site.first_region,) * 2, np.int64)
    for a, b in crossings:
        joins[a, b] = joins[b, a] = 1
    for axis in range(2):
        # Two that end in the same crossing aisle may overlap there.
        along = aisles[plan[WAY, aisles] == axis]
        gap[axis, along[:, None], along] -= site.width * (joins[along] @ joins[:, along]).clip(0, 1)
        gap[1 - axis, along[:, None], along] += site.width * SPACING
        if site.first_wall < len(site.pinned) - 1:
            beside = plan[1 - axis, along] - plan[3 - axis, along, None]
            for a, b in along[np.argwhere((beside > 0) & (beside < site.width))].tolist():
                if wall_between(site, plan, a, b):
                    gap[1 - axis, [a, b], [b, a]] = 0
    for a, b in crossings:
        gap[:, a, b] = gap[:, b, a] = NOWHERE
    return gap


def _turned_strips(site: Site, plan: Plan) -> Floats:
    """[edge, item]: the depths of the service strips, as the machines are turned in the plan."""
    strips, machines = np.zeros((WAY, plan.shape[1])), np.arange(len(site.strips))
    edges = (np.arange(WAY)[:, None] - plan[WAY, machines].astype(int)) % 4
    strips[:, machines] = site.strips[machines, edges]
    return strips


def _keep_strips_on_floor(site: Site, program: Program, strips: Floats) -> None:
    origin = program.count - 1
    for edge, i in np.argwhere(strips).tolist():
        wall, axis = Point(origin, edge % 2, 0), edge % 2
        if edge < HIGH:
            program.keep_before(wall.plus(strips[edge, i]), edge_of(i, edge))
        else:
            program.keep_before(edge_of(i, edge), wall.plus(site.floor[axis] - strips[edge, i]))
