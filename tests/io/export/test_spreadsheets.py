import csv
import io
from dataclasses import replace

import openpyxl
from openpyxl.utils.escape import unescape

from flpdesigner.io.export import FORMATS, ExportOptions, render
from flpdesigner.model import Flow
from tests.export_samples import AWKWARD_NAMES, awkward, grid, shop
from tests.model.aisle_plants import DRIVEN


def workbook_of(project, **options):
    data = render(project, FORMATS[".xlsx"], ExportOptions(**options)).data
    return openpyxl.load_workbook(io.BytesIO(data))


def csv_of(project, **options):
    data = render(project, FORMATS[".csv"], ExportOptions(**options)).data
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def test_csv_holds_the_departments_then_the_flows():
    assert [",".join(row) for row in csv_of(shop())] == [
        "Department,Area (m²),Width (m),Height (m),Rotatable,Max aspect,Colour,"
        "X (m),Y (m),Placed width (m),Placed height (m),Fixed",
        "Dock,24,,,,3,,0,0,6,4,yes",
        "Press,,10,4,no,,,6,0,10,4,no",
        "Paint,24,,,,,#102030,4,6,6,4,no",
        "",
        "From,To,Amount,Unit cost,Distance (m),Cost",
        "Dock,Press,30,1,8,240",
        "Press,Paint,10,2,10,200",
    ]


def test_csv_guards_what_a_spreadsheet_would_run():
    names = ["=1+1", "+a", "-a", "@a", "'a", "a=b", 'a,"b"\nc']
    written = [row[0] for row in csv_of(grid(names))[1:8]]
    assert written == ["'=1+1", "'+a", "'-a", "'@a", "''a", "a=b", 'a,"b"\nc']


def test_every_name_is_text_in_the_workbook():
    workbook = workbook_of(awkward())
    _, *names = workbook["Departments"]["A"]
    assert tuple(unescape(cell.value) for cell in names) == AWKWARD_NAMES
    assert {cell.data_type for sheet in workbook for row in sheet for cell in row} == {"s", "n"}


def test_numbers_keep_their_last_digit():
    project = replace(shop(), flows=[Flow("Dock", "Press", 0.1 + 0.2)])
    assert workbook_of(project)["Flows"]["C2"].value == 0.1 + 0.2
    assert float(csv_of(project)[-1][2]) == 0.1 + 0.2


def test_the_summary_has_both_costs():
    summary = dict(workbook_of(shop())["Summary"].values)
    assert summary["Weighted travel (km)"] == 0.44
    assert summary["Weighted travel of the baseline (km)"] == 0.74
    assert summary["Cost as the search counts it"] == 440


def test_the_baseline_is_marked():
    assert csv_of(shop(), baseline=True)[0][0].startswith("BASELINE")
    assert all("baseline" in name for name in workbook_of(shop(), baseline=True).sheetnames)


def test_the_workbook_has_the_figures_of_aisles_and_vehicles():
    workbook = workbook_of(DRIVEN)
    assert workbook.sheetnames[3:7] == ["Floor", "Vehicles", "Routes", "Traffic"]
    assert list(workbook["Vehicles"].values)[2][:4] == ("Forklift", "Distance (km)", 1.478, 1.578)
    assert list(workbook["Routes"].values)[3][:3] == ("Press to Packing", 13, 14)
