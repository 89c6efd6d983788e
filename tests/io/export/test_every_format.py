import subprocess
import sys
from dataclasses import replace

import pytest

from flpdesigner.io import save
from flpdesigner.io.export import FORMATS, ExportOptions, NoValidLayout, export
from flpdesigner.model import InputError, Rect
from tests.export_samples import awkward, grid, line, shop

every_format = pytest.mark.parametrize("suffix", FORMATS)
STARTS = {
    ".pdf": b"%PDF-",
    ".svg": b"<?xml",
    ".dxf": b"  0\nSECTION",
    ".png": b"\x89PNG",
    ".xlsx": b"PK",
    ".csv": b"\xef\xbb\xbf",
}


@every_format
@pytest.mark.parametrize(
    "project",
    [line(), awkward(), grid(["\ud800"], columns=1), replace(shop(), unit=None, flows=())],
    ids=["rows", "awkward names", "one unprintable name", "no unit or flows"],
)
def test_any_valid_project_is_written(tmp_path, suffix, project):
    path = tmp_path / f"plan{suffix.upper()}"
    export(project, path, ExportOptions(dimensions=True, dpi=40))
    assert path.read_bytes().startswith(STARTS[suffix])
    assert list(tmp_path.iterdir()) == [path]


@every_format
def test_a_stale_layout_is_refused_with_its_reasons_and_the_old_file_stays(tmp_path, suffix):
    path = tmp_path / f"plan{suffix}"
    path.write_text("earlier")
    stale = shop().with_layout(shop().layout.with_rects({"Paint": Rect(7, 1, 6, 4)}))
    with pytest.raises(NoValidLayout, match="Press and Paint overlap"):
        export(stale, path)
    assert path.read_text() == "earlier"


@every_format
def test_a_baseline_with_faults_and_gaps_can_be_written(tmp_path, suffix):
    project = replace(shop(), baseline={"Dock": Rect(-3, 0, 6, 4), "Gone": Rect(0, 0, 1, 1)})
    export(project, path := tmp_path / f"plan{suffix}", ExportOptions(baseline=True, dpi=40))
    assert path.read_bytes().startswith(STARTS[suffix])


@pytest.mark.parametrize(
    ("project", "name", "options", "message"),
    [
        (shop().with_layout(None), "a.svg", {}, "solve it first"),
        (line(), "a.svg", {"baseline": True}, "no baseline"),
        (shop(), "a.dwg", {}, r"'a.dwg': it must end in \.pdf, \.svg"),
        (shop(), "missing/a.csv", {}, "its folder does not exist"),
        (replace(shop(), unit=None), "a.svg", {"scale": 100}, "needs a unit"),
        (shop(), "a.svg", {"scale": 0}, "above 0"),
        (shop(), "a.svg", {"scale": 1}, "5 m is the limit"),
        (shop(), "a.png", {"scale": 10, "dpi": 600}, "fewer dpi"),
        (shop(), "a.png", {"dpi": 0}, "dpi must be from"),
        (shop(), "a.pdf", {"scale": 50, "paper": "A4"}, "not fit on A4 paper; at 1:100 it does"),
        (shop(), "a.pdf", {"paper": "B9"}, "one of A4"),
    ],
)
def test_mistakes_get_a_message_and_no_file(tmp_path, project, name, options, message):
    with pytest.raises(InputError, match=message):
        export(project, tmp_path / name, ExportOptions(**options))
    assert not list(tmp_path.iterdir())


def test_libraries_load_on_use_and_qt_never(tmp_path):
    save(shop(), tmp_path / "shop.flp.json")
    script = """
import sys
from flpdesigner.io import load
from flpdesigner.io.export import FORMATS, export
assert not {"ezdxf", "fpdf", "openpyxl", "pypdfium2", "uharfbuzz"} & set(sys.modules)
sys.modules["PySide6"] = None
for suffix in FORMATS:
    export(load(sys.argv[1] + "/shop.flp.json"), sys.argv[1] + "/plan" + suffix)
"""
    subprocess.run([sys.executable, "-c", script, str(tmp_path)], check=True)
    assert len(list(tmp_path.glob("plan.*"))) == len(FORMATS)
