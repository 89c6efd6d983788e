"""Whether a department fits a space, and its best place against a doorway."""

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.aisles.arrays import HIGH, NOWHERE, TOUCHING, WAY, Floats, Site

MOST_RECTANGLES = 200  # Of one space. Beyond that the smallest are dropped.


def free_rectangles(rects: Floats, obstacles: Floats, least_side: float) -> Floats:
    """[rectangle, edge]: the maximal empty rectangles within these, the largest first."""
    for obstacle in obstacles:
        clear = np.maximum(obstacle[:HIGH] - rects[:, HIGH:], rects[:, :HIGH] - obstacle[HIGH:])
        cut = clear.max(axis=1) < -TOUCHING
        if not cut.any():
            continue
        pieces = np.repeat(rects[None, cut], WAY, axis=0)
        for edge in range(WAY):
            pieces[edge, :, edge] = obstacle[edge ^ HIGH]
        rects = np.vstack([rects[~cut], *pieces])
        sides = rects[:, HIGH:] - rects[:, :HIGH]
        order = np.argsort(-sides.prod(axis=1), kind="stable")
        rects = rects[order[sides[order].min(axis=1) > least_side - TOUCHING]]
        signed = rects * [-1, -1, 1, 1]
        inside = np.tril((signed[:, None] <= signed + TOUCHING).all(axis=2), -1).any(axis=1)
        rects = rects[~inside][:MOST_RECTANGLES]
    return rects


def is_machine(site: Site) -> NDArray[np.bool_]:
    """[department]: whether columns stand in its way, if there are any."""
    return np.asarray((site.gap[: site.n, site.first_region : -1] > NOWHERE).all(axis=1))


def strip_sizes(site: Site) -> Floats:
    """[department, axis, turned or not]: what the service strips add to its size."""
    if not len(site.strips):
        return np.zeros((site.n, 2, 2))
    both = site.strips[:, :HIGH] + site.strips[:, HIGH:]
    turned = np.where(site.places["rotatable"][: site.n, None], both[:, ::-1], both)
    return np.stack([both, turned], axis=2)


def fits_into(site: Site, sizes: Floats) -> NDArray[np.bool_]:
    """[department]: whether it fits, with its strips, into a rectangle of any of these sizes."""
    room = sizes[:, None, :, None] - strip_sizes(site) + TOUCHING  # [size, department, axis, way]
    least, most = np.moveaxis(site.sizes[:, 0], -1, 0)
    narrowest = site.places["area"][: site.n, None] / room[:, :, 1].clip(TOUCHING)
    return (np.maximum(least, narrowest) <= np.minimum(most, room[:, :, 0])).any(axis=(0, 2))


def at_doorstep(site: Site, stop: int, rects: Floats) -> tuple[Floats, Floats]:
    """Each department against the stop, within one of the rectangles, as near to it as can be.

    Returns how far its centre is from the stop, infinite if it does not fit, and its plan.
    """
    place, point = site.places[stop], site.given[:HIGH, stop]
    area = site.places["area"][: site.n]
    legs, plan = np.full(site.n, np.inf), np.zeros((WAY + 1, site.n))
    reach = np.abs(rects - np.tile(point, 2))
    holds = ((rects[:, :HIGH] <= point + TOUCHING) & (point <= rects[:, HIGH:] + TOUCHING)).all(1)
    for edge in (edge for edge in range(WAY) if place["edges"] >> edge & 1):
        across, along, sign = edge % 2, 1 - edge % 2, 1 if edge < HIGH else -1
        for before, after, depth in reach[holds][:, [along, along + HIGH, edge ^ HIGH]].tolist():
            side = min(before, after)
            longest = before + after if side > place["need"] / 2 - TOUCHING else 2 * side
            for way in range(2):
                least, most = site.sizes[:, along, way].T
                least = np.maximum(least, area / max(depth, TOUCHING))
                # The broader it is, the nearer its centre, until a wall pushes it aside.
                most = np.minimum(most, longest)
                front = np.minimum(np.maximum(np.maximum(2 * side, np.sqrt(area)), least), most)
                front = front.clip(TOUCHING)
                start = np.minimum(np.maximum(-front / 2, -before), after - front)
                leg = area / front / 2 + np.abs(start + front / 2)
                better = (least <= most + TOUCHING / 4) & (leg < legs)
                column = np.zeros_like(plan)
                column[along], column[along + HIGH] = point[along] + [start, start + front]
                column[edge], column[edge ^ HIGH] = (
                    point[across],
                    point[across] + sign * area / front,
                )
                column[WAY] = way * site.places["rotatable"][: site.n]
                legs[better], plan[:, better] = leg[better], column[:, better]
    return legs, plan
