from dataclasses import replace
from itertools import pairwise

import pytest

from flpdesigner import Department, Flow, InputError, Layout, Product, Rect, Region
from flpdesigner.io.drawing.contents import Contents
from flpdesigner.io.drawing.floor import floor_cells, floor_rect
from flpdesigner.io.drawing.palette import LIGHT
from flpdesigner.io.drawing.routes import find_routes
from flpdesigner.io.drawing.shapes import Lines, Text, all_shapes
from flpdesigner.io.drawing.styling import Styling
from flpdesigner.io.export import FORMATS, ExportOptions, render
from tests.model.building_plants import WORKS

GROUND, UPPER = (floor.rect for floor in WORKS.floors)


def contents_of(project, floor=None):
    return Contents(Styling(project, LIGHT), project.layout, floor or floor_rect(project), 40)


def words(layers):
    return [shape.label.lines[0] for shape in all_shapes(layers) if isinstance(shape, Text)]


def lines(layers):
    return [
        list(p) for shape in all_shapes(layers) if isinstance(shape, Lines) for p in shape.paths
    ]


def test_a_floor_shown_alone_has_only_what_lies_on_it():
    whole, upper = (contents_of(WORKS, floor).layers(lines=[]) for floor in (None, UPPER))
    assert words(whole) == ["Ground", "Upper", "Gate", *["Goods lift, 10 trips"] * 2]
    assert words(upper) == ["Upper", "Goods lift, 10 trips"]
    assert [len(whole[layer]) for layer in ("doorways", "corridors", "inner_walls")] == [1, 1, 2]
    assert [group.name for group in upper["departments"]] == ["Packing"]
    assert not (upper["doorways"] or upper["corridors"] or upper["inner_walls"])
    assert all(UPPER.holds(point) for line in lines(upper) for point in line)


def test_traffic_goes_through_the_doorway_and_along_the_middle_of_the_corridor():
    bands = contents_of(WORKS, GROUND).bands.bands
    assert {(b.start, b.end): b.trips for b in bands if GROUND.holds(b.start)} == {
        ((0, 6), (3.5, 6)): 10,
        ((3.5, 4.8), (3.5, 6)): 20,
        ((3.5, 6), (20, 6)): 10,
    }


def test_a_route_says_where_it_changes_floor():
    routes = find_routes(WORKS, WORKS.layout, WORKS.resulting_flows, ["Packing"])
    assert [route.length for route in routes] == [pytest.approx(52.6)]
    assert words(contents_of(WORKS).chosen_routes(routes, "#000000")) == ["to Upper", "from Ground"]
    assert words(contents_of(WORKS, UPPER).chosen_routes(routes, "#000000")) == ["from Ground"]


def test_without_aisles_a_flow_goes_by_the_lift_or_else_straight():
    blocks = replace(WORKS, aisles=None)
    assert contents_of(blocks).runs("Store", "Packing") == [((4, 2.4), (20, 6)), ((44, 6), (33, 9))]
    stacked = replace(blocks, lifts=())
    assert contents_of(stacked).runs("Store", "Packing") == [((4, 2.4), (33, 9))]
    assert contents_of(stacked, GROUND).runs("Store", "Packing") == [((4, 2.4), (9, 9))]


def test_a_room_without_a_doorway_is_marked():
    def marked(project):
        return [group.shapes[-1].rect for group in contents_of(project).site()["unreached"]]

    north = Rect(0, 7, 20, 5)  # A corridor is left only at a doorway.
    closed = replace(WORKS, doorways=(), occupied=(*WORKS.occupied, Region(3, 4.8, 1, 0.2, "Wall")))
    assert (marked(WORKS), marked(closed)) == ([north], [Rect(0, 0, 20, 4.8), north])


def test_a_products_way_is_numbered_step_by_step_in_its_own_colour():
    back = Product("Scrap", ["Store", "Gate", "Store"], volume=1)
    project = replace(WORKS, products=(*WORKS.products, back))
    ways = contents_of(project).product_ways(["Scrap", "Pump"])
    pump, scrap = ways["products"]
    assert words({"products": [pump]}) == ["1", "2", "3"]
    assert words({"products": [scrap]})[:2] == ["1, 3", "2"]
    alone = contents_of(project).product_ways(["Scrap"])["products"][0]
    assert pump.shapes[0].pen.colour != scrap.shapes[0].pen.colour == alone.shapes[0].pen.colour
    legs = [leg for line in pump.shapes[0].paths for leg in pairwise(line)]
    assert all(a[0] == b[0] or a[1] == b[1] for a, b in legs)


def test_an_unknown_product_is_refused_with_the_nearest_name():
    with pytest.raises(InputError, match="no product 'Pumps'; did you mean 'Pump'"):
        render(WORKS, FORMATS[".svg"], ExportOptions(products=["Pumps"]))


def test_a_way_with_an_unplaced_step_is_drawn_as_far_as_it_goes():
    project = replace(
        WORKS,
        departments=(*WORKS.departments, Department("New", area=4)),
        flows=[Flow("New", "Store", 1)],
        products=[Product("Pump", ["Gate", "Store", "New"], 1)],
        layout=Layout(WORKS.layout, WORKS.layout.network),
    )
    assert words(contents_of(project).product_ways(["Pump"])) == ["1", "2"]


def test_a_strip_of_floors_is_set_out_in_lines():
    floors = [Rect(30 * k, 0, 20, 10) for k in range(4)]
    zoom, middles = floor_cells(floors, Rect(0, 0, 410, 210), (10, 10))
    assert (zoom, middles) == (10, [(100, 50), (310, 50), (100, 160), (310, 160)])
