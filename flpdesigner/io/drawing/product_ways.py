"""A product's way through the plant: a line in its own colour, with its steps numbered."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from itertools import pairwise

from flpdesigner.io.drawing import moves, routes
from flpdesigner.io.drawing.corridors import centred
from flpdesigner.io.drawing.palette import LIGHT, Palette
from flpdesigner.io.drawing.shapes import Group, Lines, Pen, Shape
from flpdesigner.model import InputError, Product, Project, Rect
from flpdesigner.model.geometry import Point
from flpdesigner.model.travel.traffic import paths

# In pixels.
WAY_WIDTH = 3.0
LANE = 4.0  # Between the ways of two products in one aisle.
HEAD = 11.0
TAG_PITCH, TAG_LETTER = 15.0, 6.0
STEPS_NAMED = 3  # At one place. A wafer comes back to a machine dozens of times.


def require_products(project: Project, names: Sequence[str]) -> None:
    known = [product.name for product in project.products]
    for name in names:
        if name not in known:
            nearest = "".join(
                f"; did you mean {near!r}?" for near in get_close_matches(name, known, 1)
            )
            raise InputError(f"the project has no product {name!r}{nearest}")
    if len(set(names)) > len(LIGHT.products):
        raise InputError(f"a drawing shows the ways of at most {len(LIGHT.products)} products")


def way_colours(project: Project, names: Sequence[str], palette: Palette) -> dict[Product, str]:
    """As many of the named products as there are colours. Each keeps its own where it can."""
    count, wanted, taken = len(palette.products), set(names), dict[int, Product]()
    for number, product in enumerate(project.products):
        if product.name in wanted and len(taken) < count:
            taken[
                next(k % count for k in range(number, number + count) if k % count not in taken)
            ] = product
    return {product: palette.products[k] for k, product in taken.items()}


def way_groups(
    project: Project,
    layout: Mapping[str, Rect],
    colours: Mapping[Product, str],
    shows: Callable[[Point], bool],
    pixel: float,
) -> Iterator[Group]:
    tags_at, all_trips = Counter[str](), []
    for number, (product, colour) in enumerate(colours.items()):
        legs = {(f.source, f.target, f.vehicle): f for f in project.flows_of(product)}
        lane = (number - (len(colours) - 1) / 2) * LANE * pixel
        trips = [path.runs for path in paths(project, layout, legs.values())]
        all_trips += trips
        runs = [run for trip in trips for run in trip if len(run) > 1 and shows(run[0])]
        if project.aisles:
            runs = [tuple(centred(run, project.building)) for run in runs]
        lines = [[(x + lane, y + lane) for x, y in run] for run in runs]
        shapes: list[Shape] = [Lines(lines, Pen(colour, WAY_WIDTH))]
        shapes += (head for line in lines for head in _arrowhead(line, colour, pixel))
        for place, steps in _steps(product).items():
            text = _step_words(steps, layout[place].width / pixel if place in layout else math.inf)
            if spot := _tag_spot(project, layout, place, len(text), tags_at[place], pixel):
                tags_at[place] += 1
                shapes += [routes.tag(spot, text, colour)] * shows(spot)
        if number == len(colours) - 1:
            shapes += routes.rides(all_trips, project, shows, colour, pixel)
        yield Group(product.name, shapes)


def _steps(product: Product) -> dict[str, list[str]]:
    """The numbers of the steps at each place."""
    numbers = defaultdict(list)
    for number, place in enumerate(product.places, 1):
        numbers[place].append(str(number))
    return numbers


def _step_words(steps: list[str], width: float) -> str:
    """As many as fit into so many pixels, and at least the first."""
    texts = [", ".join(steps[:k]) + "…" * (len(steps) > k) for k in range(STEPS_NAMED, 0, -1)]
    return next((text for text in texts if TAG_LETTER * len(text) < 0.8 * width), texts[-1])


def _tag_spot(
    project: Project, layout: Mapping[str, Rect], place: str, letters: int, row: int, pixel: float
) -> Point | None:
    """Down a department's left side, or beside an entrance."""
    across, down = (5 + TAG_LETTER * letters / 2) * pixel, (row + 0.65) * TAG_PITCH * pixel
    if rect := layout.get(place):
        return rect.x + min(across, rect.width / 2), rect.top - down
    if point := project.entrance_points.get(place):
        x, y = project.building.floor_at(point).rect.centre
        return point[0] + math.copysign(across, x - point[0]), point[1] + math.copysign(
            down, y - point[1]
        )
    return None


def _arrowhead(line: Sequence[Point], colour: str, pixel: float) -> list[Shape]:
    """On the longest leg, and off its middle, where the way back would have its own."""
    start, end = max(pairwise(line), key=lambda leg: math.dist(*leg))
    if math.dist(start, end) < 1.5 * HEAD * pixel:
        return []
    tip = start[0] + 0.62 * (end[0] - start[0]), start[1] + 0.62 * (end[1] - start[1])
    return [moves.arrowhead(start, tip, HEAD * pixel, colour)]
