from dataclasses import replace

import pytest
import shapely

from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.page import picture_page
from flpdesigner.io.drawing.picture import draw_picture
from flpdesigner.io.drawing.report.sheets import report_pages
from flpdesigner.io.drawing.scale import exact_scale, fitting_scale
from flpdesigner.io.drawing.shapes import Text, all_shapes
from flpdesigner.io.drawing.subject import choose_subject
from flpdesigner.model import Department, Flow, Rect
from tests.export_samples import grid, line, shop


def draw(project, **options):
    chosen = ExportOptions(**options)
    return draw_picture(choose_subject(project, chosen.baseline), chosen)


def texts(layers):
    shown = (shape for shape in all_shapes(layers) if isinstance(shape, Text))
    return [text for shape in shown for text, _, _ in shape.label.placed_lines()]


def test_options_choose_what_is_drawn():
    assert {"Press", "40 m²", "Lift"} <= set(texts(draw(shop()).layers))
    assert {"10 × 4 m", "20 m", "12 m"} <= set(texts(draw(shop(), dimensions=True).layers))
    assert not {"Press", "Lift"} & set(texts(draw(shop(), labels=False).layers))
    assert "10 × 4 m" in texts(draw(shop(), labels=False, dimensions=True).layers)
    assert draw(shop(), flows="none").layers["flows"] == []


def test_flows_that_are_left_out_are_owned_up_to():
    names = "abcdefghijk"
    project = replace(grid(names), flows=[Flow(a, b, 1) for a in names for b in names if a < b])
    assert "the 40 heaviest of 55 pairs, 72% of all flow" in texts(draw(project).layers)
    assert len(draw(project, flows="all").layers["flows"]) == 55


def test_a_name_that_does_not_fit_is_numbered_and_listed():
    project = shop()
    project = replace(
        project,
        departments=[*project.departments, Department("First aid cabinet", area=0.09)],
        layout=project.layout.with_rects({"First aid cabinet": Rect(1, 9, 0.3, 0.3)}),
    )
    layers = draw(project).layers
    assert "#4" in texts({"departments": layers["departments"]})
    assert texts({"legend": layers["legend"]})[-2:] == ["#4", "First aid cabinet"]


def test_no_flow_crosses_a_name():
    project = replace(grid("abc"), flows=[Flow("a", "c", 1)])
    page = picture_page(choose_subject(project), ExportOptions())
    (flow,) = page.layers["flows"][0].shapes
    middle_name = page.layers["departments"][1].shapes[-1]
    assert len(flow.paths) == 2
    assert shapely.MultiLineString(flow.paths).distance(shapely.Point(middle_name.at)) > 5


def test_rows_too_thin_to_read_are_drawn_deeper_and_say_so_except_for_cad():
    project = line(length=500, pitch=1)
    shown = texts(draw(project, dimensions=True).layers)
    assert "lengths only: rows are drawn 10 times as deep" in shown
    assert {"Saw", "2 m"} <= set(shown)
    for_cad = draw_picture(choose_subject(project), ExportOptions(), for_cad=True)
    assert for_cad.layers["departments"][0].shapes[0].rect == project.layout["Saw"]


@pytest.mark.parametrize(
    ("unit", "least", "ratio"), [("m", 163, 200), ("mm", 1.1, 1.25), ("ft", 90, 96)]
)
def test_an_open_scale_is_a_customary_one(unit, least, ratio):
    assert fitting_scale(exact_scale(least, unit).zoom, unit).ratio == ratio


def test_a_long_schedule_runs_on_with_its_header_and_stays_on_the_paper():
    names = [f"Cell {i}" for i in range(120)]
    _, *pages = report_pages(choose_subject(grid(names, columns=12)), ExportOptions())
    assert len(pages) == 3
    assert all("Width" in texts(page.layers) for page in pages)
    assert set(names) <= {text for page in pages for text in texts(page.layers)}
    for page in pages:
        shown = (shape for shape in all_shapes(page.layers) if isinstance(shape, Text))
        assert all(0 < x < page.width and 0 < y < page.height for (x, y), *_ in shown)
