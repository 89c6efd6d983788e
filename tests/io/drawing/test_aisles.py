"""Aisles, doors, entrances and traffic in the exported plans."""

from dataclasses import replace

import pytest
import shapely

from flpdesigner import Aisle, Aisles, Entrance, Flow, Layout, Vehicle
from flpdesigner.io.drawing.aisles import outline
from flpdesigner.io.drawing.flows import pair_traffic
from flpdesigner.io.drawing.page import picture_page
from flpdesigner.io.drawing.report.schedule import schedule_pages
from flpdesigner.io.drawing.subject import choose_subject
from flpdesigner.io.drawing.traffic import find_bands
from flpdesigner.io.export import FORMATS, ExportOptions, render
from flpdesigner.io.export.dxf_entities import LAYERS
from flpdesigner.model import Rect, Region
from tests.io.drawing.test_picture import draw, texts
from tests.io.export.test_dxf import dxf_of, name_of, on_layer
from tests.io.export.test_svg import LABEL, layer, svg_of
from tests.model.aisle_plants import MAIN, RECTS, SHOP

SPUR = Aisle(9, 5, 3, 8, "y")
PLANT = replace(
    SHOP,
    aisles=Aisles(3, fixed=[SPUR]),
    occupied=[Region(2, 2, 0.5, 0.5, kind="column"), Region(0, 10, 4, 3, kind="outside")],
    flows=[*SHOP.flows, Flow("Gate", "Packing", 7, direct=True)],
)


def names(layers, key):
    return [group.name for group in layers[key]]


def test_routed_flows_are_bands_and_direct_ones_stay_lines():
    bands = find_bands(SHOP, SHOP.layout)
    along = {
        (band.start[0], band.end[0]): band.trips
        for band in bands.bands
        if band.end[1] == band.start[1]
    }
    assert along == {(0, 4): 1, (4, 11): 10, (11, 13): 110, (13, 16): 100}
    widths = [bands.width(band.trips, zoom=10) for band in bands.bands]
    assert widths == sorted(widths) and widths[0] < widths[-1] < 10 * MAIN.breadth
    lines = [
        shape
        for group in bands.groups("#000000", "#ffffff", 10, lambda _: True)[:-1]
        for shape in group.shapes
    ]
    assert min(x - line.pen.width / 20 for line in lines for x, _ in line.paths[0]) == 0
    (direct,) = draw(PLANT).layers["flows"]
    assert direct.shapes[0].paths == [((0, 6.5), RECTS["Packing"].centre)]
    assert "traffic" not in draw(PLANT, flows="none").layers


def test_a_line_weighs_what_its_vehicle_costs():
    flows = [Flow("Store", "Press", 10, vehicle="Cart")]
    project = replace(SHOP, vehicles=[Vehicle("Cart", speed=2, cost_per_hour=3600)], flows=flows)
    assert pair_traffic(project) == [("Store", "Press", 5)]


def test_doors_point_the_way_through_them():
    doors = {group.name: group.shapes[0].corners for group in draw(SHOP).layers["doors"]}
    (in_x, in_y), (out_x, out_y) = doors["Press: in door"][-1], doors["Press: out door"][-1]
    assert (in_x, out_x) == (13, 11)
    assert in_y < RECTS["Press"].top < out_y


def test_one_outline_goes_round_aisles_that_join_even_by_a_hair():
    (ring,) = outline([MAIN.rect, SPUR.rect, Rect(20 + 1e-9, 5, 4, 3)])
    assert shapely.Polygon(ring).area == pytest.approx(60 + 15 + 12)


def test_the_wall_follows_the_outline_and_the_legend_explains_the_marks():
    layers = draw(PLANT).layers
    (ring,) = layers["walls"][0].shapes[0].paths
    assert shapely.Polygon(ring).area == pytest.approx(20 * 13 - 12)
    assert {"Gate", "fixed aisle", "in door", "out door", "column", "110"} <= set(texts(layers))


def test_a_baseline_shows_the_flows_that_have_no_route():
    project = replace(SHOP, baseline=Layout(RECTS, [replace(MAIN, width=9)]))
    lost = names(draw(project, baseline=True).layers, "flows")
    assert lost == ["Press – Packing: no route", "Store – Press: no route"]


def test_a_baseline_without_aisles_has_its_flows_as_lines():
    assert len(draw(replace(SHOP, baseline=RECTS), baseline=True).layers["flows"]) == 3


def test_svg_tells_fixed_aisles_apart():
    root = svg_of(PLANT)
    fills = {group.get(LABEL): group[-1].get("fill") for group in layer(root, "aisles")}
    assert fills["Aisle 1"] != fills["Fixed aisle 1"]
    assert layer(root, "entrances").findtext(".//{*}text") == "Gate"


def test_dxf_has_a_layer_for_each_and_aisles_are_closed_with_centre_lines():
    document = dxf_of(PLANT)
    lines = on_layer(document, "LWPOLYLINE", "AISLES")
    closed = {name_of(line): line.get_points("xy") for line in lines if line.closed}
    assert closed["Aisle 1"] == [(0, 5), (20, 5), (20, 8), (0, 8)]
    assert list(closed) == ["Aisle 1", "Fixed aisle 1"]
    centre_lines = [line.get_points("xy") for line in lines if not line.closed]
    assert centre_lines == [[(10.5, 5), (10.5, 13)], [(0, 6.5), (20, 6.5)]]
    assert [text.dxf.text for text in on_layer(document, "TEXT", "ENTRANCES")] == ["Gate"]
    assert "Press: out door" in map(name_of, on_layer(document, "LWPOLYLINE", "DOORS"))
    used = {entity.dxf.layer for entity in document.modelspace()}
    assert {"TRAFFIC", "COLUMNS", "OUTSIDE", "AISLE_EDGES"} <= used <= set(LAYERS)
    assert not document.audit().errors


def test_a_pdf_is_written():
    assert render(PLANT, FORMATS[".pdf"], ExportOptions()).data.startswith(b"%PDF")


def test_the_name_of_an_inner_entrance_lies_on_a_patch_over_the_traffic():
    lift = Entrance("Lift", 3, 8)
    plant = replace(SHOP, occupied=[Region(1, 8, 4, 3)], entrances=[*SHOP.entrances, lift])
    page = picture_page(choose_subject(plant, False), ExportOptions())
    gate, (_, patch, name) = (group.shapes for group in page.layers["entrances"])
    assert shapely.Polygon(patch.corners).contains(shapely.Point(name.at))
    assert len(gate) == 2


def test_the_report_does_not_count_the_outside_as_floor():
    pages = schedule_pages(choose_subject(PLANT, False), ExportOptions(), 800, 1100, 2)
    assert any("37% of the floor" in text for text in texts(pages[0].layers))  # 92 of 260 - 12
