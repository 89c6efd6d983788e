"""Drawings with a habit that could hide part of the building, or change its size."""

import ezdxf
import pytest
import shapely
from ezdxf.render import forms

from flpdesigner.io.building.dxf.drawing import parse_drawing
from flpdesigner.io.building.files import read_building_file
from flpdesigner.io.building.options import BuildingOptions
from flpdesigner.io.building.plan import plan_building
from flpdesigner.model import Facility, InputError
from tests.io.building.drawings import add_loop, as_bytes, box
from tests.io.building.plans import HALL, Plan, free_floor, offices, wall
from tests.io.tables.reading import told


def in_mm(points):
    return [(1000 * x, 1000 * y) for x, y in points]


def dashed_by_its_block(p):
    add_loop(block := p.document.blocks.new("Crane"), in_mm(box(0, 0, 9, 9)), "0")
    block[0].dxf.linetype = "BYBLOCK"
    p.document.linetypes.add("BROKEN", [2.0, 1.0, -1.0])
    p.space.add_blockref("Crane", (0, 0), {"layer": "WALL", "linetype": "BROKEN"})
    return p.loop(HALL)


def hatched(p, style):
    rings = shapely.box(2, 2, 12, 12) - shapely.box(4, 4, 10, 10) | shapely.box(6, 6, 8, 8)
    p.loop(HALL).hatch(rings, "Pits").space.query("HATCH").first.dxf.hatch_style = style
    return p


def spline(p):
    p.space.add_open_spline(in_mm([*HALL, HALL[0]]), degree=1, dxfattribs={"layer": "WALL"})
    return p


def meshes(p):
    for x, render in (5000, "render_polyface"), (9000, "render_mesh"), (15000, "render_3dfaces"):
        post = forms.cube().scale(500, 500, 3000).translate(x, 5000)
        getattr(post, render)(p.space, dxfattribs={"layer": "Columns"})
    return p.loop(HALL)


def paved(p):
    for x in range(31):
        p.line((x, 0), (x, 20), layer="Finish").line((0, x / 1.5), (30, x / 1.5), layer="Finish")
    return p.loops(wall(shapely.box(4, -1, 26, 21)))


def bins(p):
    for at in (3, 4), (11, 15), (19, 7), (26, 17):
        p.circle(*at, 0.3, "L9")
    return p.loop(HALL)


def side_exit(p):
    walls = [shapely.box(x, -0.2, x + 0.1, 6) for x in (9, 10.1)]
    return p.loops(wall(shapely.box(9, -1, 10.2, 0), thickness=0.1) | shapely.union_all(walls))


def stepped_piers(p):
    piers = [shapely.box(x, -0.45, x + 0.4, 0) for x in (9.6, 14)]
    return p.loops(wall(shapely.box(10, -1, 14, 0)) | shapely.union_all(piers))


def facade_on_a_rooms_layer(p):
    inner = [
        (0, 11.9, 30, 12.1),
        (0, 7.9, 7, 8.1),
        (23, 7.9, 30, 8.1),
        (6.8, 0, 7, 8),
        (23, 0, 23.2, 8),
    ]
    return p.loops(wall(shapely.box(7, -1, 23, 0), inner=inner)).loop(box(7, 0, 16, 8), "Meeting")


def hallway_as_outline(p):
    return p.loop(box(0, 8, 30, 4), "hall").loop(box(0, 0, 30, 8), "r").loop(box(0, 12, 30, 8), "r")


ODD = {
    "dashed by its block": (dashed_by_its_block, 600),
    "a hatch with islands": (lambda p: hatched(p, 0), 532),
    "a hatch that fills only the outermost": (lambda p: hatched(p, 1), 536),
    "a hatch that ignores islands": (lambda p: hatched(p, 2), 500),
    "a straight spline": (spline, 600),
    "columns as meshes": (meshes, 599.25),
    "paving": (paved, 600),
    "bins on no grid": (bins, 600),
    "a void": (lambda p: p.loop(HALL).loop(box(5, 5, 10, 8), "Luftraum"), 520),
    "crane columns": (lambda p: p.loop(HALL).columns("Kranstützen"), 599.68),
    "a side exit": (side_exit, 598.8),
    "stepped piers": (stepped_piers, 600),
    "a facade on a room's layer": (facade_on_a_rooms_layer, 587.7),
    "a hallway on the layer hall": (hallway_as_outline, 598.8),
}


@pytest.mark.parametrize("name", ODD)
def test_the_whole_hall_is_found(name):
    draw, free = ODD[name]
    building = draw(Plan()).read()
    assert (building.doubt, building.facility) == (None, Facility(30, 20))
    assert free_floor(building).area == pytest.approx(free, abs=0.1)


def test_much_of_the_building_left_out_is_a_question():
    plan = facade_on_a_rooms_layer(Plan())
    assert "cut off from the floor" in plan.read(outline="WALL").doubt.text


def test_doors_that_are_too_wide_question_the_unit():
    plan = offices()
    for x in 1, 6, 11:
        plan.swing(x, 8, 1, layer="Doors")
    plan.document.header["$INSUNITS"] = 5
    assert "with doors of 10 m" in plan.read().doubt.text
    assert plan.read(drawing_unit="mm").facility == Facility(30, 20)


def test_a_plan_at_its_paper_size_is_brought_to_size():
    plan = Plan().loop(box(0, 0, 0.24, 0.1)).text(0, -0.02, "Scale 1:200")
    assert "at the scale 1:200" in plan.read().doubt.text
    for options in {"scale": 200}, {"known_length": (100, 20)}:
        building = plan.read(**options)
        assert (building.doubt, building.facility) == (None, Facility(48, 20))
        assert building.place.to_drawing(48, 20) == pytest.approx((240, 100))


def read(data):
    return plan_building(parse_drawing(data, "hall.dxf"), BuildingOptions())


def test_a_model_tab_of_another_name():
    data = as_bytes(Plan().loop(HALL).document).replace(b"\nModel\n", b"\nLayout\n")
    assert read(data).facility == Facility(30, 20)


def test_a_plan_that_lies_only_on_a_layout_tab():
    plan = Plan()
    plan.space = plan.document.paperspace()
    building = plan.loop(HALL).read()
    assert building.facility == Facility(30, 20) and "paper space" in told(building)


def test_what_cannot_be_read_is_counted():
    plan = Plan().loop(HALL)
    plan.document.add_xref_def("steel.dwg", "Steel", ezdxf.const.BLK_XREF_OVERLAY)
    for name in "Steel", "Gone", "Gone":
        plan.space.add_blockref(name, (0, 0))
    assert "not read: 2 × missing block, 1 × external reference" in told(plan.read())


def test_a_changed_dynamic_block_is_known_by_its_original():
    plan = Plan().loops(wall())
    original, changed = plan.document.blocks.new("Door"), plan.document.blocks.new_anonymous_block()
    changed.add_lwpolyline([(0, 0), (0, 100), (2000, 100), (2000, 0)])
    plan.document.appids.add("AcDbBlockRepBTag")
    changed.block_record.set_xdata("AcDbBlockRepBTag", [(1005, original.block_record_handle)])
    plan.space.add_blockref(changed.name, (5000, -100), {"layer": "WALL"})
    assert [door.entrance.point for door in plan.read().entrances] == [(6, 0)]


@pytest.mark.parametrize(
    ("data", "advice"),
    [
        (b"AC1032\0\0", "is a DWG drawing; save it as DXF"),
        (b"%PDF-1.7\n\xe2\xe3\xcf\xd3\n%%EOF", "is a PDF.*File > Underlay"),
        (b"\x89PNG\r\n", "is a picture"),
        (b"\1\2\xfe\xff" * 50 + b"\nEOF", "is damaged or is not a DXF drawing \\([ -~]*\\)$"),
    ],
)
def test_other_files_get_advice_whatever_they_are_called(tmp_path, data, advice):
    (tmp_path / "plan.dxf").write_bytes(data)
    with pytest.raises(InputError, match=f"plan.dxf {advice}"):
        read_building_file(tmp_path / "plan.dxf")
