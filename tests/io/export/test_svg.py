from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flpdesigner.io.export import FORMATS, ExportOptions, render
from tests.export_samples import AWKWARD_NAMES, awkward, grid, line, shop

LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"


def svg_of(project, **options):
    return ElementTree.fromstring(render(project, FORMATS[".svg"], ExportOptions(**options)).data)


def layer(root, name):
    return root.find(f"{{*}}g[@id='{name}']")


def numbers(rect):
    return [float(rect.get(key)) for key in ("x", "y", "width", "height")]


@pytest.mark.parametrize("project", [shop(), line()], ids=["blocks", "rows"])
def test_at_1_to_100_a_metre_prints_as_ten_millimetres_with_north_up(project):
    root = svg_of(project, scale=100)
    metres = (
        float(root.get("width").removesuffix("mm")) / float(root.get("viewBox").split()[2]) / 10
    )
    left, top, _, depth = numbers(layer(root, "floor")[0])
    for name, rect in project.layout.items():
        group = layer(root, "departments").find(f"{{*}}g[@id='{name}']")
        x, y, width, height = numbers(group.find("{*}rect"))
        drawn = [metres * value for value in (x - left, top + depth - y - height, width, height)]
        assert drawn == pytest.approx([rect.x, rect.y, rect.width, rect.height], abs=1e-4)
        assert group.findtext("{*}text") == name


def test_flows_regions_and_aisles_are_layers():
    root = svg_of(shop())
    assert {group.get(LABEL) for group in layer(root, "flows")} == {
        "Dock – Press: 30",
        "Press – Paint: 20",
    }
    assert [group.get(LABEL) for group in layer(root, "occupied")] == ["Lift"]
    assert len(layer(svg_of(line()), "aisles")) == 1


def test_names_survive_and_ids_are_unique():
    root = svg_of(awkward())
    expected = [name.replace("\x01\x1b", "\ufffd\ufffd") for name in AWKWARD_NAMES]
    assert [group.get(LABEL) for group in layer(root, "departments")] == expected
    ids = [element.get("id") for element in root.iterfind(".//*[@id]")]
    assert len(ids) == len(set(ids))


def test_a_wrapped_name_is_still_one_text():
    name = "Final assembly and testing of the larger gearboxes"
    text = layer(svg_of(grid([name])), "departments").find(".//{*}text")
    assert len(text) > 1
    assert "".join(text.itertext()) == name


@settings(max_examples=25)
@given(st.text(min_size=1).filter(str.strip))
def test_any_name_gives_well_formed_xml(name):
    assert len(layer(svg_of(grid([name])), "departments")) == 1


def test_the_baseline_is_marked():
    assert "BASELINE" not in "".join(svg_of(shop()).itertext())
    assert "not a result; it has 1 fault" in "".join(svg_of(shop(), baseline=True).itertext())
