import io
import re
from dataclasses import replace

import pypdfium2
import pytest
from PIL import Image

from flpdesigner.io.drawing import fonts, style
from flpdesigner.io.drawing.palette import channels
from flpdesigner.io.export import FORMATS, ExportOptions, render
from flpdesigner.model import Alternative, Layout, Rect
from tests.export_samples import grid, line, shop
from tests.model.aisle_plants import DRIVEN


def output(project, suffix, **options):
    return render(project, FORMATS[suffix], ExportOptions(**options))


def sheets(project, **options):
    with pypdfium2.PdfDocument(output(project, ".pdf", **options).data) as document:
        return [page.get_textpage().get_text_bounded() for page in document]


def painted_box(image, colour):
    """Where the image has exactly this colour."""
    bands = (
        band.point(lambda value, wanted=wanted: 255 * (value == wanted))
        for band, wanted in zip(image.convert("RGB").split(), channels(colour), strict=True)
    )
    return Image.merge("RGB", list(bands)).convert("L").point(lambda v: v == 255).getbbox()


def test_the_report_opens_with_today_beside_the_proposal():
    project = replace(shop(), period="day")
    decision, plan, tables = (" ".join(page.split()) for page in sheets(project))
    for text in ("TODAY 740 m a day", "PROPOSAL 440 m a day", "SAVING 300 m a day 40.5% less"):
        assert text in decision
    assert decision.count("Press") >= 2
    for text in ("Shop", "20 × 12 m", "1:100 on A4", "440 m a day", "2 of 3"):
        assert text in plan
    assert "saves 300 m a day (40.5%)" in tables
    assert tables.index("Dock Press 30 1 8 0.24 54.5%") < tables.index("Press Paint 10 2 10 0.20")


def test_coordinates_are_listed_only_on_request():
    assert "2 Press 10 4 40" in sheets(shop())[-1]
    assert "2 Press 6 0 10 4 40" in sheets(shop(), coordinates=True)[-1]
    assert "Routes" not in " ".join(sheets(DRIVEN))
    assert "Press to Packing 13 14" in " ".join(sheets(DRIVEN, coordinates=True))


def test_the_moves_and_their_payback_are_on_the_first_sheet():
    priced = [replace(department, move_cost=20) for department in DRIVEN.departments]
    project = replace(DRIVEN, departments=priced, period="week", currency="$")
    decision = " ".join(sheets(project)[0].split())
    assert "MOVES 1 of 3 for $20 PAYBACK 40 weeks" in decision


def test_kept_alternatives_are_compared():
    other = Layout(
        {**DRIVEN.layout, "Store": replace(DRIVEN.layout["Store"], x=1)}, DRIVEN.layout.network
    )
    listed = [
        Alternative("Plan B", other, kept=True),
        Alternative("Old", DRIVEN.baseline, kept=True),
        Alternative("Idle", other),
    ]
    text = " ".join(sheets(replace(DRIVEN, alternatives=listed)))
    assert re.search(r"Proposal 51.8 0.50* 1.0 1", text)
    assert "Old 52.3 - - 0 out of date" in text
    assert text.count("Plan B") == 2 and "Idle" not in text  # In the table, and over its picture.


def test_a_baseline_that_lacks_a_department_claims_no_saving():
    decision, plan, tables = sheets(replace(shop(), baseline={"Dock": Rect(0, 0, 6, 4)}))
    assert "SAVING not known" in " ".join(decision.split())
    assert "saves" not in plan
    assert "Saving not known" in tables


def test_the_schedule_of_rows_gives_row_start_and_end():
    assert "4 Wash 2 4 8 4" in sheets(line())[1]


def test_every_sheet_of_a_baseline_is_marked_and_its_faults_are_listed():
    pages = sheets(shop(), baseline=True)
    assert all("BASELINE" in page for page in pages)
    assert "Press covers Lift" in pages[1]


def test_a_named_scale_is_true_on_the_smallest_paper_that_holds_it():
    data = output(shop(), ".pdf", scale=50, flows="none", labels=False).data
    with pypdfium2.PdfDocument(data) as document:
        image = document[1].render(scale=25.4 / 72).to_pil()  # A pixel to the millimetre.
        assert image.size == pytest.approx((594, 420), abs=1)
        left, top, right, bottom = painted_box(image, "#102030")
    assert (right - left, bottom - top) == pytest.approx((120, 80), abs=3)


@pytest.mark.parametrize("dark", [False, True])
def test_a_png_is_to_scale_at_its_resolution(dark):
    image = Image.open(io.BytesIO(output(shop(), ".png", scale=200, dpi=254, dark=dark).data))
    left, top, right, bottom = painted_box(image, "#102030")
    assert (right - left, bottom - top) == pytest.approx((300, 200), abs=5)
    assert image.info["dpi"] == pytest.approx((254, 254))
    assert image.getpixel((1, 1)) == channels(style.DARK.paper if dark else "#ffffff")


@pytest.mark.parametrize("name", ["Máy tiện Đường ống", "Склад", "{nb} **b**", "倉庫と出荷"])
def test_names_are_real_text(name):
    if not all(map(fonts.font_for, name)):
        pytest.skip("this computer has no font for the name")
    assert all(name in page for page in sheets(grid([name])))


@pytest.mark.parametrize("suffix", [".pdf", ".png"])
def test_a_character_without_a_font_gets_a_notice(suffix):
    unassigned = "\U000d0000"
    (notice,) = output(grid([f"Store {unassigned}"]), suffix, dpi=40).notices
    assert f"no font on this computer has {unassigned}" in notice
    assert output(grid(["Store\u200d"]), suffix, dpi=40).notices == ()


def test_the_report_has_the_figures_and_names_flows_with_no_route():
    text = " ".join(sheets(DRIVEN))
    for row in ("Aisles 60", "Usable spare", "Waste", "Forklift Money 51.8 52.3 0.5"):
        assert row in text
    text = " ".join(sheets(replace(DRIVEN, baseline=dict(DRIVEN.baseline))))
    assert "Saving not known: the baseline has no aisles" in text
    assert "No route in the baseline, so counted centre to centre: Gate to Store" in text
