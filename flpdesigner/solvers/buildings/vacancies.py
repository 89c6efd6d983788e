"""Which spaces of a furnished building could take a department, and its first place in one."""

from collections.abc import Iterator

import numpy as np
import shapely
from numpy.typing import NDArray

from flpdesigner.model import Project, Rect
from flpdesigner.model.floor import fitted_place
from flpdesigner.solvers.aisles.arrays import (
    ANY_DOORS,
    HIGH,
    NO_DOORS,
    TOUCHING,
    WAY,
    Floats,
    Ints,
    Plan,
    centres_of,
)
from flpdesigner.solvers.aisles.dragging import pushed_into
from flpdesigner.solvers.aisles.site import column
from flpdesigner.solvers.buildings.fits import at_doorstep, fits_into
from flpdesigner.solvers.buildings.survey import Survey

FULL = 0.9  # A space that departments and aisles would fill beyond this share has no room.
STICKING_OUT = 10.0  # In choosing a free rectangle, against the distance to it.


class Vacancies:
    """Answers for the building as the plan `origin` furnishes it."""

    def __init__(self, project: Project, survey: Survey, origin: Plan) -> None:
        self._project, self._survey, self._site, self._origin = project, survey, survey.site, origin
        self._areas = survey.site.places["area"][: survey.site.n]
        self._shapes = np.array([room.shape for room in survey.rooms])
        self._fitting: dict[int, NDArray[np.bool_]] = {}  # By space.
        self.homes = survey.spaces_of(origin, slice(survey.site.n))  # The space of each department.

    def nearest_space(self, i: int, place: Floats) -> int:
        """The space nearest to the place that the department could use, were it alone."""
        return next(self.spaces_for(i, place), max(int(self.homes[i]), 0))

    def seat(self, i: int, place: Floats, space: int) -> Floats:
        """A first place in the space: at a doorway if it has no aisles, else near this one."""
        site, room = self._site, self._survey.rooms[space]
        rects = room.rectangles[0]
        if site.places["doors"][i] == ANY_DOORS and not self._aisles(self._origin, space).size:
            stops = room.nodes[room.nodes >= site.first_stop]
            away = np.abs(site.given[:WAY, stops] - place[:WAY, None]).sum(axis=0)
            for stop in stops[np.argsort(away)].tolist():
                legs, seats = at_doorstep(site, stop, rects)
                if np.isfinite(legs[i]):
                    return seats[:, i]
        west, south, east, north = (place[:WAY] * site.unit).tolist()
        rect = Rect(west, south, east - west, north - south, 90 * int(place[WAY]))
        seat = column(fitted_place(self._project, self._project.departments[i], rect), site.unit)
        if not len(rects):
            return seat
        low, high = rects.T[:HIGH], rects.T[HIGH:]
        size = self._sizes_within(i, seat, high - low)
        beyond, centre = (size - (high - low)).clip(0), centres_of(seat[:, None], slice(1))
        seats = np.vstack([centre - size / 2, centre + size / 2, np.full(len(rects), seat[WAY])])
        # One that is too long sticks out at both ends, so that its centre is in the space.
        seats = pushed_into(seats, low - beyond / 2, high + beyond / 2)
        misses = np.abs(seats - seat[:, None]).sum(axis=0) + STICKING_OUT * beyond.sum(axis=0)
        return seats[:, misses.argmin()]

    def _sizes_within(self, i: int, seat: Floats, room: Floats) -> Floats:
        """[axis, rectangle]: the seat's size, or the nearest shape that fits the rectangle."""
        area, width = self._areas[i], seat[HIGH] - seat[0]
        widths = np.full(room.shape[1], width)
        if not self._site.places["fronted"][i]:
            least, most = self._site.sizes[i, 0].T[..., None]  # Each [narrow or broad, 1].
            least, most = np.maximum(least, area / room[1]), np.minimum(most, room[0])
            options = np.where(least <= most + TOUCHING / 4, np.clip(width, least, most), np.inf)
            nearest = options[np.abs(options - width).argmin(axis=0), np.arange(len(widths))]
            widths = np.where(np.isfinite(nearest), nearest, width)
        return np.array([widths, area / widths])

    def spaces_for(self, i: int, place: Floats) -> Iterator[int]:
        """The spaces that the department could use, the nearest to the place first."""
        site, rooms = self._site, self._survey.rooms
        centre = shapely.Point((place[:HIGH] + place[HIGH:WAY]) / 2 * site.unit)
        needs_door = site.places["doors"][i] != NO_DOORS
        for space in np.argsort(shapely.distance(self._shapes, centre), kind="stable").tolist():
            reachable = len(rooms[space].nodes) or not needs_door or (self.homes == space).any()
            if reachable and self.fits(i, space):
                yield space

    def fits(self, i: int, space: int) -> bool:
        """Whether the space is large enough for the department alone."""
        room = self._survey.rooms[space]
        if room.area < self._areas[i] - TOUCHING:
            return False
        if space not in self._fitting:
            rects = room.rectangles[0]
            self._fitting[space] = fits_into(self._site, rects[:, HIGH:] - rects[:, :HIGH])
        # A machine's strips may lie in a corridor, which `fits_into` does not allow for.
        return bool(self._fitting[space][i] or space == self.homes[i])

    def _aisles(self, plan: Plan, space: int) -> Plan:
        survey = self._survey
        return plan[:, np.r_[survey.own_aisles(plan, [space]), survey.rooms[space].drawn]]

    def has_room(self, plan: Plan, space: int, there: Ints) -> bool:
        """Whether these departments are likely to fit into the space together."""
        if len(there) < 2:
            return True
        room, aisles = self._survey.rooms[space], self._aisles(plan, space)
        served = self._site.places["doors"][there] != NO_DOORS
        if not aisles.size and served.sum() > len(room.nodes):
            return False
        paved = (aisles[HIGH:WAY] - aisles[:HIGH]).prod(axis=0).sum()
        return bool(paved + self._areas[there].sum() <= FULL * room.area)
