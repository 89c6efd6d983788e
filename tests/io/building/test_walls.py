"""Each way of drawing a hall gives the same floor."""

import pytest
import shapely

from tests.io.building.drawings import box
from tests.io.building.plans import DOOR, GATE, HALL, Plan, free_floor, wall

OPEN_HALL = (14, 0), (0, 0), (0, 20), (30, 20), (30, 0), (15, 0)
DOCKS = [shapely.box(4 + 3.5 * i, 20, 7 + 3.5 * i, 22) for i in range(5)]
WINDOWS = [shapely.box(x, 20, x + 2, 20.3) for x in (4, 10, 16)]
PARTITION = (14.9, 0, 15.1, 20)
OFFICE = wall(shapely.box(5, 11, 6, 12), thickness=0.1, inside=box(4, 12, 5, 4))
SHEET = box(-6, -4.85, 42, 29.7)
SITE = (-25, -18), (60, -22), (66, 41), (-20, 35)


def pieces(p):
    for piece in (-0.3, -0.3, 14.3, 0.3), (15, -0.3, 15.3, 0.3), (-0.3, 20, 30.6, 0.3):
        p.loop(box(*piece))
    return p.loop(box(-0.3, -0.3, 0.3, 20.6)).loop(box(30, 0, 0.3, 19.995))


def glazed(p, layer):
    p.loops(wall(DOOR, *WINDOWS))
    for x in (4, 10, 16):
        for y in (20, 20.15, 20.3):
            p.line((x, y), (x + 2, y), layer=layer)
    return p


def careless(p, past):
    for y, x in ((0, 0), (20, 30)):
        p.line((-past, y), (30 + past, y)).line((x, -past), (x, 20 + past))
    return p


def dimensioned(p):
    p.loops(wall(DOOR), "0").line((-0.5, 23), (30.5, 23), layer="0")
    return p.line((0, 20.5), (0, 23.3), layer="0").line((30, 20.5), (30, 23.3), layer="0")


def figured(p):
    p.loop(HALL, "0").line((-0.3, 23), (30.3, 23), layer="0").text(14, 23.2, "30000")
    return p.line((0, 20.2), (0, 23.3), layer="0").line((30, 20.2), (30, 23.3), layer="0")


def many_columns(p):
    for x in (6, 12, 18, 24):
        p.loop(box(x, 6, 0.4, 0.4), "0").loop(box(x, 12, 0.4, 0.4), "0")
    return p


def between_columns(p):
    posts = [shapely.box(x - 0.4, y - 0.4, x + 0.4, y + 0.4) for x in (10, 20) for y in (0, 20)]
    return p.loops(wall(*posts)).loops(shapely.union_all(posts), "COLUMNS")


# How it is drawn, the free floor, and the number of entrances.
HALLS = {
    "double wall": (lambda p: p.loops(wall(DOOR, GATE)), 600, 2),
    "separate lines": (lambda p: p.strokes(wall(DOOR, GATE)), 600, 2),
    "no jambs": (lambda p: p.strokes(wall(DOOR, GATE), longer_than=0.4), 600, 2),
    "hatch alone": (lambda p: p.hatch(wall(DOOR)), 600, 1),
    "hatched ring": (lambda p: p.hatch(wall()).loops(wall()), 600, 0),
    "masonry": (lambda p: p.loops(wall(DOOR, GATE, thickness=1)), 600, 2),
    "two leaves": (lambda p: p.loops(wall(DOOR)).loops(wall(DOOR, thickness=0.45)), 600, 1),
    "cavity": (
        lambda p: p.loops(
            wall(DOOR, GATE, thickness=0.4) - (wall(thickness=0.2) - wall(thickness=0.1))
        ),
        600,
        2,
    ),
    "lamps and drains": (lambda p: p.loop(HALL).columns("E-LITE").columns("Bodenablauf"), 600, 0),
    "axes within a sheet": (
        lambda p: p.loop(box(-15, -11, 59.4, 42), "0").loops(wall(DOOR), "0").axes("0"),
        600,
        1,
    ),
    "overlapping pieces": (pieces, 600, 1),
    "row of docks": (lambda p: p.loops(wall(*DOCKS)), 600, 5),
    "wide gate": (lambda p: p.loops(wall(shapely.box(8, -1, 18, 0))), 600, 1),
    "door in a corner": (lambda p: p.loops(wall(shapely.box(0, -1, 2, 0))), 600, 1),
    "windows": (lambda p: glazed(p, "Fenster"), 600, 1),
    "windows on the wall's layer": (lambda p: glazed(p, "WALL"), 600, 1),
    "glass front": (
        lambda p: p.line((0, 0), (0, 20), (30, 20), (30, 0)).line((0, 0), (30, 0), layer="A-GLAZ"),
        600,
        0,
    ),
    "between columns": (between_columns, 598.72, 0),
    "single line": (lambda p: p.line(*OPEN_HALL), 600, 1),
    "open corner": (lambda p: p.line((2, 0), (30, 0), (30, 20), (0, 20), (0, 2)), 600, 2),
    "gap at a corner": (lambda p: p.line((3, 0), (30, 0), (30, 20), (0, 20), (0, 0)), 600, 1),
    "lines drawn too far": (lambda p: careless(p, 0.6), 600, 0),
    "lines drawn too short": (lambda p: careless(p, -0.02), 600, 0),
    "wide line": (
        lambda p: p.line(
            (14, -0.2),
            (-0.2, -0.2),
            (-0.2, 20.2),
            (30.2, 20.2),
            (30.2, -0.2),
            (15, -0.2),
            const_width=400,
        ),
        600,
        1,
    ),
    "swing inwards": (lambda p: p.loops(wall(DOOR)).swing(14, 0, 1), 600, 1),
    "swing outwards": (lambda p: p.line(*OPEN_HALL).swing(14, 0, 1, inwards=False), 600, 1),
    "swing on a whole wall": (lambda p: p.loop(HALL).swing(5, 0, 1.2, layer="Türen"), 600, 1),
    "two rooms": (lambda p: p.loops(wall(DOOR, inner=[PARTITION])), 596, 1),
    "inner doorway": (
        lambda p: p.strokes(wall(GATE, shapely.box(14, 5, 16, 10), inner=[PARTITION])),
        597,
        1,
    ),
    "partition of one line": (lambda p: p.loop(HALL).line((10, 0), (10, 20)), 599.6, 0),
    "office": (lambda p: p.line(*OPEN_HALL).loops(OFFICE), 598.26, 1),
    "pilasters": (
        lambda p: p.loops(wall(DOOR, inner=[(5, 0, 5.5, 0.4), (5, 19.6, 5.5, 20)])),
        599.6,
        1,
    ),
    "columns on the wall's layer": (lambda p: p.loop(HALL).columns("WALL"), 599.68, 0),
    "columns on a nameless layer": (lambda p: p.loop(HALL).columns("L7"), 599.68, 0),
    "no names": (lambda p: p.loops(wall(DOOR), "A1").columns("A2"), 599.68, 1),
    "only partitions are named": (lambda p: p.loop(HALL, "0").loops(OFFICE, "Cloisons"), 598.26, 0),
    "axes among walls": (lambda p: p.loops(wall(DOOR), "0").columns("0").axes("0"), 599.68, 1),
    "axes among columns": (lambda p: p.loop(HALL).columns().axes("COLUMNS"), 599.68, 0),
    "dimensions": (dimensioned, 600, 1),
    "sheet": (
        lambda p: p.loop(SHEET, "0").loop(box(27, -4.85, 9, 3), "0").line(*OPEN_HALL, layer="0"),
        600,
        1,
    ),
    "sheet with a margin": (
        lambda p: p.loop(SHEET, "0").loop(box(-4, -4.35, 39.5, 28.7), "0").loop(HALL, "0"),
        600,
        0,
    ),
    "site": (lambda p: p.loop(SITE, "0").loop(HALL, "0"), 600, 0),
    "square site": (lambda p: p.loop(box(-30, -30, 100, 80), "0").loops(wall(DOOR), "0"), 600, 1),
    "boundary": (lambda p: p.loop(SITE, "BOUNDARY").loop(HALL), 600, 0),
    "slab and walls": (lambda p: p.loop(box(-1, -1, 32, 22), "SLAB").loops(wall(DOOR)), 600, 1),
    "outline and office": (lambda p: p.loop(HALL, "OUTLINE").loops(OFFICE), 598.26, 0),
    "shed beside it": (lambda p: p.loops(wall(DOOR)).loop(box(34, 0, 6, 8)), 600, 1),
    "grid of columns": (lambda p: many_columns(p.loops(wall(DOOR), "0")), 598.72, 1),
    "dimensions of one line": (figured, 600, 0),
    "site with a gate": (
        lambda p: p.line(
            (5, -30), *box(-30, -30, 100, 80)[1:], (-30, -30), (-2, -30), layer="0"
        ).loops(wall(DOOR), "0"),
        600,
        1,
    ),
    "fence at the wall": (
        lambda p: p.loop(box(-0.3, -20, 70, 60), "0").loops(wall(DOOR), "0"),
        600,
        1,
    ),
    "ramp": (lambda p: p.loops(wall(GATE)).loop(box(30.3, 5, 6, 7)), 600, 1),
    "rooms one by one": (
        lambda p: p.loop(box(0, 0, 14.9, 20)).loop(box(15.1, 0, 14.9, 20)),
        599.2,
        0,
    ),
    "only the office is named": (lambda p: p.loop(HALL, "BOUNDARY").loops(OFFICE), 598.26, 0),
    "a gate that is drawn": (
        lambda p: p.loops(wall(shapely.box(5, -1, 20, 0))).line((5, 0), (20, 0), layer="Gates"),
        600,
        1,
    ),
    "German": (
        lambda p: p.loops(wall(DOOR), "Außenwände").columns("Stahlstützen").axes("Achsraster"),
        599.68,
        1,
    ),
    "French": (lambda p: p.loop(HALL, "MURS").columns("Poteaux").loop(SITE, "Parcelle"), 599.68, 0),
    "Spanish": (lambda p: p.loop(HALL, "Muros").columns("PILARES").axes("Ejes"), 599.68, 0),
}


@pytest.mark.parametrize("name", HALLS)
def test_the_floor_is_what_the_walls_enclose(name):
    """Turned, far from the origin and rounded to millimetres, which is the harder case."""
    draw, free, entrances = HALLS[name]
    building = draw(Plan(27.3, (568_000, 5_774_000))).read()
    assert building.doubt is None
    assert (building.facility.width, building.facility.height) == pytest.approx((30, 20), abs=0.01)
    assert free_floor(building).area == pytest.approx(free, abs=0.1)
    assert len(building.entrances) == entrances
    assert len(building.occupied) < 10
    for entrance, *_ in building.entrances:
        assert free_floor(building).boundary.distance(shapely.Point(entrance.point)) < 1e-9


def test_a_walled_yard_is_asked_about_and_a_point_settles_it():
    yard = wall(shapely.box(0, -12, 6, -9), thickness=0.2, inside=box(-10, -10, 55, 40))
    plan = Plan().loops(wall(DOOR)).columns().loops(yard)
    assert plan.read().doubt.setting == "inside"
    for point, width in (((5000, 5000), 30), ((-5000, -5000), 55)):
        building = plan.read(inside=point)
        assert (building.doubt, building.facility.width) == (None, width)


def test_a_hall_in_too_small_a_unit_is_known_by_its_walls():
    plan = Plan().loops(wall(shapely.box(2, -1, 2.4, 0), thickness=0.03, inside=box(0, 0, 8, 4)))
    assert plan.read().doubt.setting == "drawing_unit"
    assert plan.read(drawing_unit="cm").facility.width == 80
    assert Plan().loops(wall(thickness=0.1, inside=box(0, 0, 8, 4))).read().doubt is None
