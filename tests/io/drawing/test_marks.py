"""The marks that make a plan explain itself: legend, walls, names, and arrows."""

from dataclasses import replace

import pytest
import shapely

from flpdesigner.io.drawing import legend, style
from flpdesigner.io.drawing.contents import Contents
from flpdesigner.io.drawing.name_places import name_box
from flpdesigner.io.drawing.palette import contrast
from flpdesigner.io.drawing.styling import Styling
from flpdesigner.io.drawing.traffic import find_bands
from flpdesigner.model import Region
from flpdesigner.model.parts import Moves
from tests.export_samples import grid, shop
from tests.model.aisle_plants import SHOP


def contents(project, zoom=20):
    return Contents(Styling(project, style.LIGHT), project.layout, style.floor_rect(project), zoom)


def box(rect):
    return shapely.box(rect.x, rect.y, rect.right, rect.top)


def test_the_legend_lists_only_what_the_plan_has():
    assert legend.marks_of(shop(), shop().layout) == ["flow", "occupied"]
    marks = legend.marks_of(SHOP, SHOP.layout)
    assert marks == ["aisle", "traffic", "door", "in door", "out door", "entrance"]
    assert [entry.line for entry in legend.arranged(marks, 150, len)] == [0, 0, 0, 1, 1, 1]


@pytest.mark.parametrize("palette", [style.LIGHT, style.DARK])
def test_aisles_stand_out_from_the_floor_and_traffic_from_walls(palette):
    assert contrast(palette.aisle, palette.floor) > 1.3
    assert contrast(palette.marking, palette.floor) > 2.5
    assert contrast(palette.traffic, palette.wall) > 1.5


@pytest.mark.parametrize(
    ("region", "layer"),
    [
        (Region(0, 11, 9, 0.2), "inner_walls"),
        (Region(0, 11, 9, 1, "Wall 2"), "inner_walls"),
        (Region(0, 11, 9, 0.2, "Conveyor"), "occupied"),
        (Region(0, 10, 2, 2), "occupied"),
    ],
)
def test_a_wall_is_solid_and_has_no_name_on_it(region, layer):
    (group,) = contents(replace(shop(), occupied=[region])).site()[layer]
    assert (group.shapes[0].fill == style.LIGHT.wall) == (len(group.shapes) == 1)
    assert (group.shapes[0].hatch is None) == (layer == "inner_walls")


@pytest.mark.parametrize("zoom", [18, 30, 100])
def test_a_name_steps_aside_for_a_column(zoom):
    column = Region(6.8, 7.8, 0.4, 0.4, kind="column")
    plan = contents(replace(shop(), occupied=[column]), zoom)
    room = box(plan.name_room("Paint"))
    assert room.intersection(box(column.rect)).area == pytest.approx(0, abs=1e-9)
    assert box(plan.layout["Paint"]).covers(room)
    assert plan.name_room("Press") == plan.layout["Press"]


def test_move_arrows_keep_off_every_name():
    plant = grid([f"Cell {number}" for number in range(15)])
    swapped = {"Cell 5": plant.layout["Cell 9"], "Cell 9": plant.layout["Cell 5"]}
    plan = contents(replace(plant, baseline=plant.layout.with_rects(swapped), moves=Moves(most=2)))
    names = shapely.union_all([box(name_box(r, n, "25 m²", 20)) for n, r in plan.layout.items()])
    for _, (_, line, _) in (moves := plan.moves()["moves"]):
        assert not shapely.MultiLineString(line.paths).intersects(names.buffer(-0.05))
    assert len(moves) == 2


def test_a_band_knows_which_way_its_trips_go():
    ways = {(b.start, b.end): (b.trips, b.onwards) for b in find_bands(SHOP, SHOP.layout).bands}
    assert ways[(11, 6.5), (13, 6.5)] == (110, 110)
