"""Estimated distances between places, by which promising moves are chosen."""

from collections.abc import Mapping

import numpy as np

from flpdesigner.model import Project, Rect
from flpdesigner.model.travel.routes import routes_of
from flpdesigner.solvers.aisles.arrays import (
    BY_LIFT,
    ELEVATION,
    HIGH,
    Floats,
    Plan,
    Site,
    centres_of,
)
from flpdesigner.solvers.blocks.problem import EUCLIDEAN, HORIZONTAL


def direct_distances(site: Site, plan: Plan) -> Floats:
    """[place, place], without aisles: by the metric, and between floors by the lifts, if any."""
    points, places = centres_of(plan, slice(site.first_remote)), slice(site.first_stop)
    if not len(site.floors):
        return _by_metric(site, points[:, places])
    low, high = site.floors[:, :HIGH, None], site.floors[:, HIGH:ELEVATION, None]
    floor = np.maximum(low - points, points - high).max(axis=1).argmin(axis=0)
    level, apart = site.floors[floor, ELEVATION], floor != floor[:, None]
    table = _by_metric(site, points - site.floors[floor, :HIGH].T) + np.abs(level - level[:, None])
    if not (site.flows["measure"] == BY_LIFT).any():
        return table[places, places]
    walks = np.where(apart, site.stranded, table)[places, site.first_stop :]  # [place, stop]
    ridden = (walks[:, :, None] + site.ways[0]).min(axis=1)
    by_lift = (ridden[:, None] + walks).min(axis=2)
    return np.where(apart[places, places], by_lift, table[places, places])


def routed_distances(
    project: Project, layout: Mapping[str, Rect], unit: float, direct: Floats
) -> Floats:
    """[place, place]: along the layout's aisles and corridors, or else `direct`."""
    if not (routes := routes_of(project, layout)):
        return direct
    # The routes lack departments that have no doors, and those that the layout does not place.
    served = [list(project.places).index(name) for name in routes.numbers]
    ways = np.full_like(direct, np.inf)
    ways[np.ix_(served, served)] = routes.distances()
    ways = np.where(np.isfinite(ways), ways / unit, direct)
    np.fill_diagonal(ways, 0)
    return (ways + ways.T) / 2


def swap_changes(weights: Floats, distances: Floats) -> Floats:
    """[i, j]: by how much the travel rises if the two change places."""
    at = weights @ distances
    own = np.diagonal(at)
    return at + at.T - own - own[:, None] + 2 * weights * distances


def _by_metric(site: Site, points: Floats) -> Floats:
    dx, dy = np.abs(points[:, :, None] - points[:, None, :])
    if site.metric == EUCLIDEAN:
        return np.hypot(dx, dy)
    return dx if site.metric == HORIZONTAL else dx + dy
