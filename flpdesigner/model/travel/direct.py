"""Trips that follow no aisle: from centre to centre by the metric, and between floors by lift."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model import graphs
from flpdesigner.model.geometry import Rect
from flpdesigner.model.parts import METRICS, Flow
from flpdesigner.model.project import Project
from flpdesigner.model.travel.paths import Path, path_along

Numbers = NDArray[np.int64]


class DirectTrips:
    """Places are known by their numbers in `Project.places`. One that is not placed is nowhere."""

    def __init__(self, project: Project, layout: Mapping[str, Rect]) -> None:
        self._project, self._building = project, project.building
        self._measure = METRICS[project.metric]
        centres = [layout[n].centre if n in layout else (np.nan, np.nan) for n in project.names]
        self._centres = np.array([*centres, *project.entrance_points.values()], float).reshape(
            -1, 2
        )
        self.placed = ~np.isnan(self._centres[:, 0])
        self.uses_lifts = bool(project.lifts) and project.aisles is None

    @cached_property
    def floors(self) -> Numbers:
        return self._building.floor_numbers(self._centres)

    def distances(self, sources: Numbers, targets: Numbers) -> NDArray[np.float64]:
        """Between the places on their own floors, plus the difference in elevation."""
        step = self._centres[sources] - self._centres[targets]
        if len(floors := self._building.floors) == 1:
            return self._measure(*step.T)
        origins = np.array([(floor.x, floor.y, floor.elevation) for floor in floors], float)
        shift = origins[self.floors[sources]] - origins[self.floors[targets]]
        return np.asarray(self._measure(*(step - shift[:, :2]).T) + np.abs(shift[:, 2]))

    def by_lifts(self, access: int) -> NDArray[np.float64]:
        """From each place to each by the best lifts that are open; infinite without any."""
        to_stops, between = self._to_stops, self._building.ways(access).distances
        from_stops = np.full(to_stops.shape[::-1], np.inf)
        table = np.full((len(self._centres),) * 2, np.inf)
        for stop, way in enumerate(to_stops.T):
            here = np.isfinite(way)
            from_stops[:, here] = np.minimum(from_stops[:, here], between[:, [stop]] + way[here])
        for stop, way in enumerate(to_stops.T):
            here = np.isfinite(way)
            table[here] = np.minimum(table[here], way[here, None] + from_stops[stop])
        return table

    def path(self, flow: Flow) -> Path:
        """Straight lines. Between floors without a lift, it is only its two ends."""
        ends = [self._project.place_numbers[name] for name in (flow.source, flow.target)]
        if not self.placed[ends].all():
            return Path()
        start, end = ((x, y) for x, y in self._centres[ends].tolist())
        if self.floors[ends[0]] == self.floors[ends[1]]:
            return Path(((start, end),))
        if self.uses_lifts and not flow.direct:
            ways = self._building.ways(self._building.access[flow.vehicle])
            there, back = (np.flatnonzero(np.isfinite(self._to_stops[k])) for k in ends)
            lengths = ways.distances[np.ix_(there, back)] + self._to_stops[ends[1], back]
            lengths += self._to_stops[ends[0], there, None]
            if np.isfinite(lengths).any():
                first, last = divmod(int(lengths.argmin()), len(back))
                stops = graphs.path_to(ways.predecessors(there[first]), back[last])
                return path_along([start, *(ways.stops[k] for k in stops), end], 0)
        return Path(((start,), (end,)))

    @cached_property
    def _to_stops(self) -> NDArray[np.float64]:
        """From each place to each stop; infinite to those on other floors."""
        step = self._centres[:, None] - self._building.stop_points
        same_floor = self.floors[:, None] == self._building.stop_floors
        lengths = self._measure(step[..., 0], step[..., 1])
        return np.where(same_floor & self.placed[:, None], lengths, np.inf)
