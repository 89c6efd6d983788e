import io
import json
import math
from dataclasses import replace

import ezdxf
import numpy as np
import pytest
from ezdxf.lldxf.encoding import decode_dxf_unicode

from flpdesigner.io.building.plan import with_building
from flpdesigner.io.drawing.style import printable
from flpdesigner.io.export import FORMATS, ExportOptions, render
from flpdesigner.io.export.dxf_entities import LAYERS
from flpdesigner.model import Zone
from flpdesigner.model.edits import rename_departments
from tests.export_samples import AWKWARD_NAMES, awkward, line, shop
from tests.io.building.plans import HALL, Plan, wall


def dxf_of(project, **options):
    data = render(project, FORMATS[".dxf"], ExportOptions(**options)).data
    return ezdxf.read(io.StringIO(data.decode()))


def on_layer(document, kind, layer):
    return list(document.modelspace().query(f'{kind}[layer=="{layer}"]'))


def name_of(outline):
    return json.loads("".join(tag.value for tag in outline.get_xdata("FLPDESIGNER")))


@pytest.mark.parametrize("project", [shop(), line()], ids=["blocks", "rows"])
def test_zones_have_a_layer_of_their_own(project):
    document = dxf_of(replace(project, zones=[Zone("Crane", 1, 0, 8, 3)]))
    (outline,), (text,) = (on_layer(document, kind, "ZONES") for kind in ("LWPOLYLINE", "TEXT"))
    assert outline.get_points("xy") == [(1, 0), (9, 0), (9, 3), (1, 3)]
    assert (outline.closed, text.dxf.text) == (True, "Crane")


@pytest.mark.parametrize("project", [shop(), line()], ids=["blocks", "rows"])
def test_departments_are_closed_polylines_at_their_exact_places(project):
    document = dxf_of(project, dimensions=True)
    outlines = on_layer(document, "LWPOLYLINE", "DEPARTMENTS")
    labels = {text.dxf.text: text for text in on_layer(document, "TEXT", "LABELS")}
    assert [name_of(outline) for outline in outlines] == list(project.names)
    for outline, (name, r) in zip(outlines, project.layout.items(), strict=True):
        assert outline.closed
        assert outline.get_points("xy") == [
            (r.x, r.y),
            (r.right, r.y),
            (r.right, r.top),
            (r.x, r.top),
        ]
        x, y, _ = labels[name].dxf.align_point
        assert r.x < x < r.right and r.y < y < r.top
    assert len(on_layer(document, "LWPOLYLINE", "FLOWS")) == 2
    assert len(on_layer(document, "LWPOLYLINE", "FACILITY")) == 1
    assert {entity.dxf.layer for entity in document.modelspace()} <= set(LAYERS)
    audit = document.audit()
    assert not audit.errors and not audit.fixes


@pytest.mark.parametrize(
    ("unit", "code", "metric"),
    [("mm", 4, 1), ("cm", 5, 1), ("m", 6, 1), ("in", 1, 0), ("ft", 2, 0), (None, 0, 1)],
)
def test_the_unit_is_the_projects(unit, code, metric):
    header = dxf_of(replace(shop(), unit=unit)).header
    assert (header["$INSUNITS"], header["$MEASUREMENT"]) == (code, metric)


def test_the_extents_and_the_opening_view_hold_the_floor():
    document = dxf_of(shop())
    low, high = document.header["$EXTMIN"], document.header["$EXTMAX"]
    assert -3 < low[0] < 0 and -3 < low[1] < 0 and 20 < high[0] < 23 and 12 < high[1] < 16
    (view,) = document.viewports.get("*Active")
    sizes = view.dxf.height * view.dxf.aspect_ratio, view.dxf.height
    for axis, size in enumerate(sizes):
        assert view.dxf.center[axis] - size / 2 <= low[axis] + 1e-9
        assert view.dxf.center[axis] + size / 2 >= high[axis]


def test_names_are_shown_as_written_and_kept_exactly():
    document = dxf_of(awkward())
    outlines = on_layer(document, "LWPOLYLINE", "DEPARTMENTS")
    assert tuple(map(name_of, outlines)) == AWKWARD_NAMES
    *shown, longest = (
        decode_dxf_unicode(text.plain_text()).replace("\u200b", "")
        for text in on_layer(document, "TEXT", "LABELS")
    )
    assert shown == [printable(name) for name in AWKWARD_NAMES[:-1]]
    assert len(longest) <= 255 and longest.endswith("…")
    assert not document.audit().errors


def test_the_baseline_is_marked():
    texts = on_layer(dxf_of(shop(), baseline=True), "TEXT", "LEGEND")
    assert any(text.dxf.text.startswith("BASELINE") for text in texts)


def test_it_lies_over_the_drawing_that_the_building_came_from():
    plan = Plan(27.3, (568_000, 5_774_000)).loops(wall())
    project = with_building(shop(), plan.read())
    for edited in project, replace(project, unit="ft"):
        document = dxf_of(edited)
        (floor,) = on_layer(document, "LWPOLYLINE", "FACILITY")
        corners = np.array(floor.get_points("xy"))
        assert corners == pytest.approx(np.array([plan.at(*corner) for corner in HALL]), abs=2)
        assert document.header["$INSUNITS"] == 4
    (view,) = document.viewports.get("*Active")
    assert math.dist(view.dxf.center.vec2, plan.at(15, 10)) < 5000 < view.dxf.height < 80_000
    assert on_layer(document, "TEXT", "LABELS")[0].dxf.rotation == pytest.approx(27.3, abs=0.01)
    at_origin = dxf_of(project, origin="floor")
    assert on_layer(at_origin, "LWPOLYLINE", "FACILITY")[0].get_points("xy")[0] == (0, 0)
    assert at_origin.header["$INSUNITS"] == 6


def test_a_long_name_wraps():
    name = "Incoming goods inspection and quarantine of returned parts"
    project = rename_departments(shop(), {shop().names[0]: name})
    others = project.names[1:]
    texts = [text.dxf.text for text in on_layer(dxf_of(project), "TEXT", "LABELS")]
    lines = [text for text in texts if text in name and text not in others]
    assert len(lines) > 1 and " ".join(lines) == name
