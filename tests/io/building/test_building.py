import io
from itertools import pairwise

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely.affinity import rotate

from flpdesigner.io.building.dxf.drawing import parse_drawing
from flpdesigner.io.building.plan import BuildingOptions, plan_building
from flpdesigner.io.building.rectangles.cover import cover
from flpdesigner.io.tables.options import ChoiceNeeded
from flpdesigner.model import Facility, InputError, Region
from tests.io.building.drawings import L_SHAPE, add_loop, as_bytes, box, hall, new_drawing
from tests.io.tables.reading import told

NOTCH = Region(25, 15, 15, 15, "Outside", "outside")


def planned(drawing, unit=None, **options):
    data = drawing if isinstance(drawing, bytes) else as_bytes(drawing)
    return plan_building(parse_drawing(data, "hall.dxf"), BuildingOptions(**options), unit)


def test_an_l_shaped_hall_becomes_a_floor_and_occupied_regions():
    building = planned(hall())
    assert (building.unit, building.facility) == ("m", Facility(40, 30))
    assert building.occupied == (
        NOTCH,
        Region(10, 10, 0.5, 0.5, "Columns", "column"),
        Region(19.7, 9.7, 0.6, 0.6, "Columns", "column"),
    )
    assert "1 slanted or round obstacle" in told(building)
    assert set(L_SHAPE) == set(building.lines[0])


def test_units_are_converted_or_asked_for():
    assert planned(hall(), "cm").facility == Facility(4000, 3000)
    with pytest.raises(ChoiceNeeded, match="what unit"):
        planned(hall(units=0))
    assert planned(hall(units=0), drawing_unit="mm").facility == Facility(40, 30)
    assert "really in m," in told(planned(hall(units=6)))


def test_an_old_drawing_of_loose_lines_with_hairline_gaps():
    document, space = new_drawing(version="R12")
    for (x0, y0), end in pairwise([*L_SHAPE, L_SHAPE[0]]):
        space.add_line((x0 + 1e-6, y0 - 1e-6), end)
    with pytest.raises(ChoiceNeeded, match="what unit"):
        planned(document)
    assert planned(document, drawing_unit="m").occupied == (NOTCH,)


def test_a_turned_building_is_squared_up():
    document, space = new_drawing()
    add_loop(space, rotate(shapely.Polygon(L_SHAPE), 23).exterior.coords, "0")
    building = planned(document)
    assert (building.facility, building.occupied) == (Facility(40, 30), (NOTCH,))
    assert "turned by -23°" in told(building)


def test_the_floor_lies_within_a_double_wall_and_around_a_courtyard():
    document, space = new_drawing()
    for loop in (box(-0.3, -0.3, 20.6, 10.6), box(0, 0, 20, 10), box(5, 4, 2, 2), box(30, 0, 2, 2)):
        add_loop(space, loop, "0")
    building = planned(document)
    assert building.facility == Facility(20, 10)
    assert building.occupied == (Region(5, 4, 2, 2, "Outside", "outside"),)
    assert "largest of 2 outlines" in told(building)


def test_obstacles_in_blocks_and_hatches_and_those_left_out():
    document, space = new_drawing()
    add_loop(space, box(0, 0, 20, 10), "Umriss")
    add_loop(document.blocks.new("Post"), box(0, 0, 1, 1), "0")
    space.add_blockref("Post", (2, 2), dxfattribs={"layer": "Stützen"}).grid((1, 2), (0, 5))
    space.add_hatch(dxfattribs={"layer": "Stützen"}).paths.add_polyline_path(box(19, 9, 3, 3))
    add_loop(space, box(40, 0, 1, 1), "Stützen")
    space.add_line((1, 8), (5, 8), dxfattribs={"layer": "Stützen"})
    with pytest.raises(ChoiceNeeded, match=r"no lines on a layer 'Wand'.* 'Stützen', 'Umriss'"):
        planned(document, outline="Wand")
    building = planned(document, outline="umriss", obstacles=("Stützen",))
    assert planned(document).occupied == building.occupied
    assert [(r.x, r.y, r.width) for r in building.occupied] == [(2, 2, 1), (7, 2, 1), (19, 9, 1)]
    assert "1 line on layer 'Stützen' enclosing no area" in told(building)
    assert "1 obstacle on layer 'Stützen' beyond the floor" in told(building)


def test_padded_lines_and_old_line_ends():
    assert planned(hall().replace(b"\n", b"  \r")).occupied == planned(hall()).occupied


def test_a_binary_drawing():
    document, space = new_drawing()
    add_loop(space, L_SHAPE, "0")
    stream = io.BytesIO()
    document.write(stream, fmt="bin")
    assert planned(stream.getvalue()).occupied == (NOTCH,)


@settings(max_examples=50)
@given(st.lists(st.tuples(st.integers(0, 40), st.integers(0, 40)), min_size=3, max_size=9))
def test_rectangles_cover_a_shape_without_overlapping(points):
    shape = shapely.MultiPoint(points).convex_hull.buffer(0.5)
    rects = cover(shape, 1)
    union = shapely.union_all([shapely.box(r.x, r.y, r.right, r.top) for r in rects])
    assert shape.difference(union).area < 1e-6
    assert union.area == pytest.approx(sum(rect.area for rect in rects))
    assert len(rects) <= 20


def test_a_slanted_wall_is_followed_in_steps():
    document, space = new_drawing()
    add_loop(space, [(0, 0), (40, 0), (40, 20), (30, 30), (0, 30)], "0")
    building = planned(document)
    assert 50 < sum(region.rect.area for region in building.occupied) < 60
    assert "1 slanted or round part of the outline" in told(building)


def open_outline():
    document, space = new_drawing()
    space.add_lwpolyline(L_SHAPE)
    return document


def nested_blocks(last):
    document, space = new_drawing()
    for level in range(8):
        block = document.blocks.new(f"B{level}")
        for _ in range(10):
            block.add_blockref(f"B{level + 1}" if level < 7 else last, (0, 0))
    document.blocks.new("Leaf").add_line((0, 0), (1, 1))
    space.add_blockref("B0", (0, 0))
    return document


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (open_outline, "enclose no area"),
        (lambda: new_drawing()[0], "no lines"),
        (lambda: nested_blocks("Leaf"), "more entities than the limit"),
        (lambda: nested_blocks("B0"), "blocks nest"),
        (lambda: hall()[:9000], "cut off"),
    ],
)
def test_a_drawing_that_cannot_serve_is_refused_with_the_reason(make, message):
    with pytest.raises(InputError, match=f"hall.dxf.*{message}"):
        planned(make())
