from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.floor import aisle_bands, body_rect
from flpdesigner.io.drawing.flows import Traffic, flow_bend, flow_lines, main_traffic, pair_traffic
from flpdesigner.io.drawing.labels import LINE_HEIGHT, wrap
from flpdesigner.io.drawing.palette import contrast
from flpdesigner.model import Flow, Rect
from tests.export_samples import grid, line, shop


def measure(text):
    return 0.5 * len(text)


@pytest.mark.parametrize("palette", [style.LIGHT, style.DARK])
def test_text_can_be_read_on_every_fill(palette):
    for project in (grid("abcdefgh"), shop()):
        for swatch in style.department_swatches(project, palette).values():
            assert contrast(swatch.text, swatch.fill) >= 4.5
    for ink in (palette.text, palette.muted, palette.error, palette.warning, palette.accent):
        assert contrast(ink, palette.floor) >= 4.5


def test_a_chosen_colour_is_kept():
    assert style.department_swatches(shop(), style.LIGHT)["Paint"].fill == "#102030"


def test_traffic_adds_both_directions_and_leaves_out_what_has_no_length_or_weight():
    flows = [("a", "b", 2), ("b", "a", 3, 2), ("a", "a", 9), ("a", "c", 0), ("b", "c", 1)]
    flows.append(("c", "b", 1))
    project = replace(grid("abc"), flows=[Flow(*flow) for flow in flows])
    assert pair_traffic(project) == [("b", "a", 8), ("b", "c", 2)]


def test_flows_from_3_to_90000_are_all_visible_and_in_order():
    lines = flow_lines([Traffic("a", "b", w) for w in (90_000, 9000, 300, 3)])
    widths = [line.width for line in lines]
    assert widths == sorted(set(widths))
    assert widths[0] >= 0.8 and widths[-1] == 7
    assert lines[0].opacity > 0.25


def test_a_crowd_of_flows_is_cut_to_the_heaviest_or_drawn_thin():
    traffic = [Traffic("a", "b", 2000 - i) for i in range(1200)]
    assert main_traffic(traffic, 62) == traffic[:93]
    assert max(line.width for line in flow_lines(traffic)) < 2


def test_flows_along_a_row_arch_to_the_aisle_and_long_ones_out_of_the_hall():
    project = line()
    saw, lathe, mill, wash = project.layout.values()
    assert 1.5 < flow_bend(project, saw, lathe)[1] < 4.5
    assert 1.5 < flow_bend(project, mill, wash)[1] < 4.5
    assert flow_bend(project, lathe, mill) is None
    assert flow_bend(project, saw, lathe.moved(100, 0))[1] < 0
    assert flow_bend(shop(), saw, lathe) is None


def test_machines_and_aisles_share_the_rows():
    project = line(pitch=5)
    floor = style.floor_rect(project, project.layout)
    assert floor == Rect(0, 0, 8, 10)
    assert aisle_bands(project, floor) == [Rect(0, 4.5, 8, 1)]
    assert body_rect(project, project.layout["Saw"]) == Rect(0, 0, 4, 4.5)
    assert body_rect(project, project.layout["Mill"]) == Rect(0, 5.5, 4, 4.5)


def test_a_label_wraps_then_turns_then_is_cut_short():
    def fit(width, height):
        return style.fit_label("Heat treatment", width, height, measure, detail="9 m²")

    assert fit(200, 60) == style.Label(("Heat treatment",), 13, detail="9 m²")
    assert fit(70, 35) == style.Label(("Heat", "treatment"), 13)
    assert fit(18, 200) == style.Label(("Heat treatment",), 13, turned=True)
    assert fit(30, 12).lines == ("Heat…",)
    assert fit(4, 4) is None


@given(st.text(min_size=1, max_size=60), st.floats(1, 300), st.floats(1, 300))
def test_a_label_never_leaves_its_rectangle(name, width, height):
    if label := style.fit_label(name, width, height, measure, detail="100 m²"):
        along, across = (height, width) if label.turned else (width, height)
        for text, size, below in label.placed_lines():
            assert measure(text) * size <= along
            assert abs(below) + LINE_HEIGHT * size / 2 <= across / 2 + 1e-9


@given(st.text("ab -倉", max_size=60), st.floats(1, 20))
def test_wrapping_loses_only_spaces(text, room):
    lines = wrap(text, room, measure)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert all(measure(line) <= room for line in lines)


@pytest.mark.parametrize(
    ("value", "text"),
    [(12480.4, "12,480"), (3.14159, "3.142"), (0.5, "0.5"), (-0.0, "0"), (2e-12, "2e-12")],
)
def test_numbers(value, text):
    assert style.format_number(value) == text
