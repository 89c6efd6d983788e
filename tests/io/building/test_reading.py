"""What CAD shows, what the planner settles, and what is asked."""

from dataclasses import replace

import pytest
import shapely
from ezdxf.xclip import XClip

from flpdesigner.io.building.dxf.drawing import parse_drawing
from flpdesigner.io.building.files import read_building_file
from flpdesigner.io.building.options import BuildingOptions
from flpdesigner.io.building.plan import plan_building, with_building
from flpdesigner.io.building.words import role_of
from flpdesigner.io.tables.options import ChoiceNeeded
from flpdesigner.model import Aisle, Aisles, Entrance, Facility, Layout, Project, check
from tests.io.building.drawings import add_loop, as_bytes, box
from tests.io.building.plans import DOOR, GATE, HALL, Plan, free_floor, wall
from tests.io.tables.reading import told


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("A-WALL-EXTR", "wall"),
        ("site-plan$0$A-WALL", "wall"),
        ("OuterWalls", "wall"),
        ("01_Aussenwaende", "wall"),
        ("Innenwände", "partition"),
        ("S-COLS", "column"),
        ("COLUMN-GRID", "other"),
        ("FLOOR-MARKING", "other"),
        ("Walls to demolish", "other"),
        ("Escaliers", "stairs"),
        ("Crane columns", "column"),
        ("Crane rails", "other"),
        ("AUSSENWAND_STUETZE", "wall"),
        ("Void", "obstacle"),
        ("Puertas", "door"),
        ("Türen", "door"),
        ("Rolltore", "door"),
        ("STRUCTURE", None),
        ("Struktur", None),
        ("Architektur", None),
        ("Colours", None),
    ],
)
def test_the_names_of_layers(name, role):
    assert role_of(name) == role


def test_what_cad_does_not_show_is_not_read():
    plan = Plan().loop(HALL).columns().loop(box(2, 2, 1, 1), "COLUMNS", invisible=1)
    plan.loop(box(4, 2, 1, 1), "Old columns").loop(box(6, 2, 1, 1), "Columns 2")
    plan.document.layers.add("Old columns").freeze()
    plan.document.layers.add("Columns 2").off()
    add_loop(plan.document.blocks.new("B"), box(0, 0, 500, 500), "COLUMNS")
    plan.space.add_blockref("B", (8000, 2000), {"layer": "Old columns"})
    building = plan.read()
    assert (len(building.occupied), len(building.lines)) == (2, 3)
    assert len(plan.read(obstacles=("Columns 2",)).occupied) == 1


def test_a_clip_hides_part_of_a_turned_block():
    plan = Plan()
    block = plan.document.blocks.new("Works")
    add_loop(block, box(0, 0, 20_000, 30_000), "WALL")
    add_loop(block, box(40_000, 0, 60_000, 60_000), "WALL")
    insert = plan.space.add_blockref("Works", (7000, 0), {"rotation": 90})
    XClip(insert).set_block_clipping_path([(-1000, -1000), (50_000, 31_000)])
    assert plan.read(inside=(0, 5000)).facility == Facility(30, 20)
    assert max(y for line in plan.read(inside=(0, 5000)).lines for _, y in line) < 51


def test_a_blocks_own_layer_does_not_hide_a_column():
    plan = Plan().loop(HALL)
    add_loop(plan.document.blocks.new("HEA"), box(0, 0, 400, 400), "STEEL")
    plan.space.add_blockref("HEA", (5000, 5000), {"layer": "COLUMNS", "xscale": -1})
    building = plan.read()
    assert [(r.x, r.y, r.kind) for r in building.occupied] == [(4.6, 5, "column")]
    assert plan.read(obstacles=("STEEL",)).occupied[0].x == 4.6


def test_a_new_drawing_in_an_old_code_page():
    data = as_bytes(Plan().loop(HALL, "Wände").columns("Stützen").document)
    drawing = parse_drawing(data.decode().encode("cp1252"), "a.dxf")
    assert list(drawing.layers) == ["Stützen", "Wände"]


def test_a_slash_in_a_layers_name_is_no_error():
    data = as_bytes(Plan().loop(HALL, "Walls-Outer").document).replace(b"s-Outer", b"s/Outer")
    assert "errors" not in told(plan_building(parse_drawing(data, "a.dxf"), BuildingOptions()))


@pytest.mark.parametrize("layer", ["WALL", "OBSTACLES"])
def test_a_ring_among_the_obstacles_is_not_filled(layer):
    plan = Plan().loop(box(-0.3, -0.3, 30.6, 20.6), "FLOOR").loops(wall(), layer)
    assert free_floor(plan.read(outline="FLOOR", obstacles=(layer,))).area == pytest.approx(600)


def test_a_skew_of_millimetres_is_forgiven():
    skewed = (5, 5), (25, 5.003), (25, 5.203), (5.2, 5.2), (5.2, 5.9), (5, 5.9)
    building = Plan().loop(HALL).loop(skewed, "OBSTACLES").read()
    assert (len(building.occupied), free_floor(building).area) == (
        2,
        pytest.approx(595.86, abs=0.01),
    )


def test_survey_feet():
    plan = Plan().loop(box(0, 0, 0.1, 0.06))
    plan.document.header["$INSUNITS"] = 21
    building = plan.read()
    assert (building.unit, building.facility) == ("ft", Facility(100, 60))
    assert building.place.to_drawing(100, 60) == pytest.approx((100, 60), rel=1e-5)


def test_a_size_that_no_building_has_is_questioned():
    plan = Plan().loops(wall(DOOR))
    plan.document.header["$INSUNITS"] = 1
    assert "30 m long in mm" in plan.read().doubt.text
    assert plan.read(drawing_unit="mm").doubt is None
    assert Plan().loop(box(0, 0, 700, 300)).read().doubt is None


def test_an_office_in_a_hall_that_is_not_closed_is_a_question():
    plan = Plan().line((5, 0), (0, 0), (0, 20), (30, 20), (30, 0), (25, 0)).loop(box(0, 14, 8, 6))
    assert plan.read().doubt is not None
    assert plan.read(widest_door=21).facility == Facility(30, 20)
    with pytest.raises(ChoiceNeeded, match="20000, 10000 lies in no room"):
        plan.read(inside=(20_000, 10_000))


def test_little_free_floor_is_a_question():
    assert "is free" in Plan().loop(HALL).loop(box(1, 1, 28, 18), "Stairs").read().doubt.text


def test_a_courtyard_is_outside_and_a_named_room_is_not():
    plan = Plan().loop(HALL).loop(box(10, 5, 10, 10))
    assert [region.kind for region in plan.read().occupied] == ["outside"]
    assert plan.read(inside=(15_000, 10_000)).facility == Facility(10, 10)
    assert plan.text(12, 8, "Tool room").read(inner_walls=False).occupied == ()


def test_only_some_rooms_or_a_drawn_outline():
    plan = Plan().loops(wall(DOOR, inner=[(9.9, 0, 10.1, 20), (19.9, 0, 20.1, 20)]))
    assert plan.read(rooms=((15_000, 5000), (16_000, 900))).facility == Facility(9.8, 20)
    assert plan.read(rooms=((15_000, 5000), (5000, 5000))).facility == Facility(19.9, 20)
    by_hand = (0, 0), (15_000, 120), (15_100, 12_000), (0, 12_150)
    building = plan.read(corners=by_hand)
    assert (building.facility, len(building.occupied)) == (Facility(15, 12), 1)


def test_an_aisle_can_end_at_each_entrance():
    inside = (0, 0), (30, 0), (30, 20), (10, 20), (10, 15), (0, 15)
    building = Plan(-12).loops(wall(GATE, shapely.box(3, 15, 7, 16), inside=inside)).read()
    plant = Project(
        facility=Facility(9, 9), departments=(), entrances=[Entrance("Entrance 1", 5, 0)]
    )
    project = with_building(plant, building, building.entrances)
    _, gate, door = project.entrances
    assert len({*project.entrance_points}) == 3
    fixed = Aisle(0, gate.y - 1, gate.x, 2, "x"), Aisle(door.x - 1, 0, 2, door.y, "y")
    project = replace(project, aisles=Aisles(2, fixed), entrances=(gate, door))
    assert not check(project, Layout()).violations


@pytest.mark.parametrize(
    ("name", "unit", "size", "least_free"),
    [
        ("lab", "cm", (19.1, 7.9), 118),
        ("house", "in", (66, 47), 1900),
        ("makerspace", None, (23.8, 7), 155),
    ],
)
def test_real_drawings(shared, name, unit, size, least_free):
    drawing = read_building_file(shared / "planner-files" / f"building_{name}.dxf")
    building = plan_building(drawing, BuildingOptions(drawing_unit=unit))
    assert (building.facility.width, building.facility.height) == pytest.approx(size, rel=0.03)
    assert building.doubt is None and free_floor(building).area > least_free
