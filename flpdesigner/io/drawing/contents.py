"""What a plan shows, as shapes in layers. The canvas and every export paint these."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from flpdesigner.io.drawing import aisles as marks
from flpdesigner.io.drawing import building, product_ways, routes, site, style
from flpdesigner.io.drawing.floor import aisle_bands, body_rect
from flpdesigner.io.drawing.flows import (
    FlowLine,
    flow_path,
    main_traffic,
    pair_traffic,
)
from flpdesigner.io.drawing.moves import move_groups
from flpdesigner.io.drawing.name_places import name_box
from flpdesigner.io.drawing.shapes import (
    Box,
    Group,
    Layers,
    Lines,
    Name,
    Pen,
    Pin,
    Shape,
)
from flpdesigner.io.drawing.styling import Styling
from flpdesigner.io.drawing.traffic import Bands, find_bands
from flpdesigner.io.drawing.zones import zone_group
from flpdesigner.model import Floor, Flow, Layout, Project, Rect, flow_costs
from flpdesigner.model.geometry import Point
from flpdesigner.model.move_curve import counts_moves
from flpdesigner.model.reach import unreached_rooms
from flpdesigner.model.transport import DoorUse, Side
from flpdesigner.model.travel.direct import DirectTrips
from flpdesigner.model.travel.routes import routes_of


@dataclass(frozen=True)
class Contents:
    """A picture takes all `layers`. The editor takes them part by part, to paint between them."""

    styling: Styling
    layout: Mapping[str, Rect]
    floor: Rect  # The whole sheet, or one floor's rectangle to show that floor alone.
    zoom: float = 1  # Pixels for one unit of the floor.
    stretch: float = 1  # How many times too tall the painter draws it.
    zoomable: bool = False  # In CAD, nothing is left out for being small.

    @property
    def project(self) -> Project:
        return self.styling.project

    @cached_property
    def floors(self) -> list[Floor]:
        """Those that are shown; none in a plain hall."""
        return [floor for floor in self.project.floors if self.floor.holds(floor.rect.centre)]

    def shows(self, point: Point) -> bool:
        """Whether the point belongs to a floor that is shown."""
        project = self.project
        return (
            len(self.floors) == len(project.floors)
            or project.building.floor_at(point) in self.floors
        )

    @cached_property
    def shown(self) -> Mapping[str, Rect]:
        """The departments on the floors that are shown."""
        if len(self.floors) == len(self.project.floors):
            return self.layout
        return {name: rect for name, rect in self.layout.items() if self.shows(rect.centre)}

    @property
    def lines(self) -> Styling:
        """Says which flows are lines: all of them, until there is a way to follow."""
        return self.styling if self._has_ways else self.styling.without_aisles

    @property
    def _has_ways(self) -> bool:
        project = self.project
        built = project.aisles and (project.doorways or project.building.corridors)
        return bool(built or project.aisles_of(self.layout))

    @property
    def bands(self) -> Bands:
        routed = self.project.aisles and isinstance(self.layout, Layout)
        return _bands(self.styling, self.layout) if routed else Bands()

    def layers(
        self,
        pinned: Collection[str] = (),
        lines: Iterable[FlowLine] | None = None,
        wall: Pen | None = None,
    ) -> Layers:
        """Without `lines` there is no traffic either."""
        layers = self.ground() | self.departments(pinned) | self.aisles() | self.site(wall)
        layers |= self.service()
        if lines is not None:
            layers |= self.traffic() | self.flows(lines)
            layers["flows"] += self.flows_without_route()["flows"]
        return (
            layers | self.moves() | self.doors() | self.entrances() | self.lifts(lines is not None)
        )

    def moves(self) -> Layers:
        project, layout, zoom = self.project, self.layout, self.zoom
        if not counts_moves(project, layout):
            return {}
        names = [name_box(self.name_room(n), n, self.styling.sizes[n], zoom) for n in self.shown]
        colour = self.styling.palette.move
        return {"moves": move_groups(project, layout, names, colour, 1 / zoom, self.shows)}

    def name_room(self, name: str) -> Rect:
        """The part of a department that its name may take."""
        return _name_room(self.styling, name, self.layout[name], self.zoom)

    def ground(self) -> Layers:
        colour = self.styling.palette.floor
        return {"floor": [Group("", [Box(rect, colour) for rect in self._floor_rects])]}

    @property
    def _floor_rects(self) -> list[Rect]:
        return [floor.rect for floor in self.floors] or [self.floor]

    def departments(self, pinned: Collection[str], fading: float = 0) -> Layers:
        layers: Layers = {"departments": [], "symbols": []}
        for name, rect in self.shown.items():
            body, symbol = _department(self.styling, name, rect, name in pinned, fading, self.zoom)
            layers["departments"].append(body)
            layers["symbols"] += symbol
        return layers

    def service(self) -> Layers:
        """The strips that stay free beside machines."""
        project, palette, groups = self.project, self.styling.palette, []
        for name, rect in ({} if project.rows else self.shown).items():
            if service := project.department(name).service:
                strips = [building.service_strip(strip, palette) for strip in service.strips(rect)]
                groups.append(Group(f"{name}: service strips", strips))
        return {"service": groups}

    def aisles(self) -> Layers:
        project, palette = self.project, self.styling.palette
        if project.aisles is None:
            return {"aisles": list(self._row_aisles())}
        fixed = sum(self.shows(aisle.rect.centre) for aisle in project.aisles.fixed)
        aisles = tuple(a for a in project.aisles_of(self.layout) if self.shows(a.rect.centre))
        return marks.aisle_layers(aisles, fixed, palette, 1 / self.zoom)

    def site(self, wall: Pen | None = None) -> Layers:
        """What stays put while departments move."""
        project, palette, pixel = self.project, self.styling.palette, 1 / self.zoom
        wall = wall or Pen(palette.wall, style.WALL_WIDTH)
        layers: Layers = {layer: [] for layer in site.PAINTING_ORDER}
        outside = []
        for layer, region in site.regions(project):
            if self.shows(region.rect.centre):
                layers[layer].append(site.region_group(layer, region, palette))
                outside += [region.rect] * region.is_outside
        if outside:
            layers["walls"] = [Group("", [Lines(marks.outline(self._floor_rects, outside), wall)])]
        else:
            layers["walls"] = [Group("", [Box(rect, pen=wall) for rect in self._floor_rects])]
        rooms = (room for room in unreached_rooms(project) if self.shows(room.middle))
        layers["unreached"] = [building.unreached_group(room, palette, self.zoom) for room in rooms]
        depth = 0 if self.zoomable else building.THINNEST_DOORWAY * pixel
        doorways = (doorway for doorway in project.doorways if self.shows(doorway.rect.centre))
        layers["doorways"] = [building.doorway_group(each, palette, depth) for each in doorways]
        zones = (zone for zone in project.zones if self.shows(zone.rect.centre))
        layers["zones"] = [zone_group(zone, palette, self.zoom, self.stretch) for zone in zones]
        layers["floor_names"] = [
            building.floor_name(f, project, palette, pixel) for f in self.floors
        ]
        return layers

    def traffic(self, strength: float = 1) -> Layers:
        palette = self.styling.palette
        colour = style.mix(palette.aisle, palette.traffic, strength)
        return {"traffic": self.bands.groups(colour, palette.floor, self.zoom, self.shows)}

    def doors(self, routed: bool = True) -> Layers:
        """Without `routed` only the listed ones, which do not depend on the aisles."""
        project, palette, groups = self.project, self.styling.palette, []
        doorways: list[tuple[str, Point, Side, DoorUse, bool]]
        if routed and (found := routes_of(project, self.layout)):
            doorways = [
                (w.name, w.point, w.side, w.use, self._has_ways and not w.is_reached)
                for w in found.doors
                if w.side and w.stop is None  # A doorway or a lift has its own mark.
            ]
        else:
            doorways = [
                (name, door.point_on(rect), door.side_on(rect), door.use, False)
                for name, rect in ({} if project.rows else self.layout).items()
                for door in project.department(name).doors or ()
            ]
        for name, point, side, use, unreached in doorways:
            if (rect := self.shown.get(name)) is None:
                continue
            size = marks.DOOR_SIZE / self.zoom * (1 if project.department(name).doors else 0.7)
            size = min(size, min(rect.width, rect.height) / 3)
            colour = palette.error if unreached else marks.door_colour(use, palette)
            mark = marks.door_mark(point, side, use, size, colour, palette.floor)
            groups.append(Group(f"{name}: {marks.DOOR_WORDS[use]}", [mark]))
        return {"doors": groups}

    def entrances(self) -> Layers:
        project, palette, pixel = self.project, self.styling.palette, 1 / self.zoom
        groups = (
            marks.entrance_group(entrance, project, self.floor, palette, pixel)
            for entrance in project.entrances
            if self.shows(entrance.point)
        )
        return {"entrances": list(groups)}

    def lifts(self, with_trips: bool = False) -> Layers:
        """Each stop, if wanted with the trips that board or leave there."""
        riding = self.bands.riding if with_trips and self.project.lifts else {}
        project, palette, pixel = self.project, self.styling.palette, 1 / self.zoom
        groups = (
            building.lift_group(lift, stop.point, riding.get(stop.point), project, palette, pixel)
            for lift in project.lifts
            for stop in lift.stops
            if self.shows(stop.point)
        )
        return {"lifts": list(groups)}

    def flows_without_route(self) -> Layers:
        """Dashed in red, since the bands leave them out."""
        project, groups = self.project, []
        if self._has_ways or (project.lifts and not project.aisles):
            lost = [cost.flow for cost in flow_costs(project, self.layout) if cost.no_route]
            for a, b, _ in main_traffic(pair_traffic(project, lost), len(project.names)):
                line = Lines(self.runs(a, b), Pen(self.styling.palette.error, 1.2, 0.7, True))
                groups.append(Group(f"{a} – {b}: no route", [line]))
        return {"flows": groups}

    def flows(
        self, lines: Iterable[FlowLine], colour: str | None = None, strength: float = 1
    ) -> Layers:
        """`strength` is a factor on the lines' opacity."""
        colour, groups = colour or self.styling.palette.flow, []
        for line in lines:
            if runs := self.runs(line.a, line.b):
                title, pen = _title_and_pen(line, colour, strength)
                groups.append(Group(title, [Lines(runs, pen)]))
        return {"flows": groups}

    def runs(self, a: str, b: str) -> list[Sequence[Point]]:
        """A straight flow's lines on the floors shown. None unless both ends are placed."""
        project = self.project
        if project.rows and a in self.layout and b in self.layout:
            return [flow_path(project, self.layout[a], self.layout[b], self.stretch)]
        start, end = self._centres.get(a), self._centres.get(b)
        if not (start and end):
            return []
        if not project.floors:
            return [(start, end)]
        runs = self._direct.path(Flow(a, b, 1, vehicle=self.styling.vehicles.get((a, b)))).runs
        if len(runs) == 2 and len(runs[0]) == len(runs[1]) == 1:
            return self._without_lift(start, end)
        return [run for run in runs if len(run) > 1 and self.shows(run[0])]

    def _without_lift(self, start: Point, end: Point) -> list[Sequence[Point]]:
        """Across the sheet; on a floor shown alone, to the spot over or under the far end."""
        near, far = (start, end) if self.shows(start) else (end, start)
        if self.shows(far):
            return [(start, end)]
        here, there = map(self.project.building.floor_at, (near, far))
        return [(near, (far[0] - there.x + here.x, far[1] - there.y + here.y))] * self.shows(near)

    @cached_property
    def _centres(self) -> dict[str, Point]:
        centres = {name: rect.centre for name, rect in self.layout.items()}
        return {**self.project.entrance_points, **centres}

    @cached_property
    def _direct(self) -> DirectTrips:
        return DirectTrips(self.project, self.layout)

    def chosen_routes(self, chosen: Sequence[routes.Route], colour: str) -> Layers:
        """With the places where they change floor."""
        trips = [route.runs for route in chosen]
        runs = [run for trip in trips for run in trip if len(run) > 1 and self.shows(run[0])]
        rides = routes.rides(trips, self.project, self.shows, colour, 1 / self.zoom)
        return {"flows": [Group("", [Lines(runs, Pen(colour, routes.ROUTE_WIDTH)), *rides])]}

    def product_ways(self, names: Sequence[str]) -> Layers:
        """The ways of the named products, each in its own colour."""
        colours = product_ways.way_colours(self.project, names, self.styling.palette)
        groups = product_ways.way_groups(
            self.project, self.layout, colours, self.shows, 1 / self.zoom
        )
        return {"products": list(groups)}

    def _row_aisles(self) -> Iterator[Group]:
        """Painted over the machines, whose rectangles are a whole pitch deep."""
        palette = self.styling.palette
        for number, band in enumerate(aisle_bands(self.project, self.floor), 1):
            y, dashes = band.centre[1], Pen(palette.hatch, 0.8, dashed=True)
            shapes: list[Shape] = [Box(band, palette.aisle, Pen(palette.marking, 0.8))]
            if self.zoomable or band.height * self.zoom * self.stretch > 4:
                shapes.append(Lines([[(band.x, y), (band.right, y)]], dashes))
            yield Group(f"Aisle {number}", shapes)


def _name_room(styling: Styling, name: str, rect: Rect, zoom: float) -> Rect:
    body = body_rect(styling.project, rect)
    return styling.name_places.room(body, name, styling.sizes[name], zoom)


@lru_cache(maxsize=1024)
def _department(
    styling: Styling, name: str, rect: Rect, pinned: bool, fading: float, zoom: float
) -> tuple[Group, list[Group]]:
    """A department's shapes, and its symbol's. Kept, since most stand still in a drag."""
    project, palette, swatch = styling.project, styling.palette, styling.swatches[name]
    if fading:
        swatch = style.swatch(style.mix(swatch.fill, palette.occupied, fading), palette)
    box = Box(rect, swatch.fill, Pen(swatch.edge, style.EDGE_WIDTH))
    pins = [Pin(body_rect(project, rect), swatch.text)] * pinned
    # Without a unit, a size under a name such as "12" would read as part of the name.
    size = styling.size_at(name, rect) if project.unit else ""
    body = Group(
        name, [box, *pins, Name(_name_room(styling, name, rect, zoom), name, swatch, size)]
    )
    if (department := project.department(name)).symbol and not project.rows:
        return body, [Group(name, [Lines(department.symbol_on(rect), Pen(swatch.edge, 0.8))])]
    return body, []


@lru_cache(maxsize=4)
def _bands(styling: Styling, layout: Layout) -> Bands:
    """Kept, because zooming and selecting draw the same traffic again."""
    return find_bands(styling.project, layout)


@lru_cache(maxsize=4096)
def _title_and_pen(line: FlowLine, colour: str, strength: float) -> tuple[str, Pen]:
    """Kept, because every frame of a drag has the same lines."""
    title = f"{line.a} – {line.b}: {style.format_number(line.weight)}"
    return title, Pen(colour, line.width, min(1, line.opacity * strength))
