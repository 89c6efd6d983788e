import io
import zipfile
from dataclasses import replace

import openpyxl
import pytest

from flpdesigner.io.export import export
from flpdesigner.io.tables.limits import MAX_COLUMNS, MAX_FILE_BYTES, MAX_ROWS
from flpdesigner.io.tables.options import ChoiceNeeded
from flpdesigner.io.tables.sheets import read_sheets
from flpdesigner.io.tables.sources import choose_source, find_tables, first_of_each_kind
from flpdesigner.model import Department, Facility, Flow, InputError, Project, Rect, Rows
from tests.io.tables.reading import amounts, areas, imported, saved, sheets, workbook

CHART = [[None, "A", "B"], ["A", None, 3], ["B", 1, None]]
AWKWARD = Project(
    unit="ft",
    facility=Facility(9, 4),
    departments=(
        Department("=SUM(A1)", 8, max_aspect=2.5, min_side=1, colour="#4477aa"),
        Department('倉, "Nord"; é', width=1.125, height=4, rotatable=False),
        Department("007", 4, fixed=Rect(7, 0, 2, 2), min_aspect=1),
        Department("Total", 1),
        Department("-Z", 1),
    ),
    flows=(
        Flow("=SUM(A1)", "007", 1.125, 1 / 3),
        Flow("007", "Total", 0),
        Flow("Total", "-Z", 2),
        Flow("Total", '倉, "Nord"; é', 89781),
    ),
    layout={
        "=SUM(A1)": Rect(0, 0, 2, 4),
        '倉, "Nord"; é': Rect(2, 0, 1.125, 4),
        "007": Rect(7, 0, 2, 2),
        "Total": Rect(4, 0, 1, 1),
        "-Z": Rect(5, 0, 1, 1),
    },
)
LINE = Project(
    rows=Rows(2, 3),
    departments=(Department("1", length=2), Department("2", length=5)),
    flows=(Flow("1", "2", 3),),
    layout={"1": Rect(0, 0, 2, 3), "2": Rect(0, 3, 5, 3)},
)


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
@pytest.mark.parametrize("project", [AWKWARD, LINE], ids=["blocks", "rows"])
def test_exported_tables_import_again_to_the_same_data(project, suffix, tmp_path):
    path = tmp_path / f"plant{suffix}"
    export(project, path)
    again = imported(departments=path, flows=path).project
    for key in ("departments", "flows", "layout", "unit", "rows"):
        assert getattr(again, key) == getattr(project, key)


def ods(gap=1):
    def row(name, kind, value):
        cells = f'<table:table-cell office:value-type="string" office:string-value="{name}"/>'
        cells += f'<table:table-cell office:value-type="{kind}" {value}/>'
        return f"<table:table-row>{cells}</table:table-row>"

    rows = row("Name", "string", 'office:string-value="Area"') + row(
        "Saw", "float", 'office:value="2.5"'
    )
    rows = f'<table:table-row table:number-rows-repeated="{gap}"></table:table-row>{rows}'
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="S">{rows}</table:table>')
    return buffer.getvalue()


def test_an_open_document_spreadsheet():
    assert areas(imported(departments=ods())) == {"Saw": 2.5}


def test_a_name_merged_over_rows_belongs_to_each():
    book = openpyxl.Workbook()
    for row in (["From", "To", "Flow"], ["A", "B", 1], [None, "C", 2]):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    assert amounts(imported(flows=saved(book))) == {("A", "B"): 1, ("A", "C"): 2}


def test_two_charts_need_a_choice_unless_a_sheet_name_tells():
    months = sheets(workbook(May=CHART, June=CHART))
    with pytest.raises(ChoiceNeeded, match=r"\[May, A1:C3\], \[June, A1:C3\]"):
        choose_source("flows", months)
    assert choose_source("flows", months, "june").table.sheet.name == "June"
    named = sheets(workbook(Distance=CHART, Flows=CHART))
    assert choose_source("flows", named).table.sheet.name == "Flows"


def test_charts_below_one_another_are_chosen_by_their_header_row():
    stacked = sheets(",A,B\nA,,3\nB,1,\n\nDistances\n,A,B\nA,,9\nB,9,")
    with pytest.raises(ChoiceNeeded):
        choose_source("flows", stacked)
    assert choose_source("flows", stacked, header_line=6).table.body == (6, 7)


def test_each_kind_of_table_in_a_workbook_is_recognised():
    book = workbook(
        One=[["Part", "Route"], ["P", "A-B"]],
        Two=CHART,
        Three=[[None, "A", "B"], ["A", None, "E"], ["B", None, None]],
        Four=[["Name", "Area"], ["A", 1], ["B", 5]],
    )
    found = first_of_each_kind(find_tables(sheets(book)), [])
    assert {kind: table.sheet.name for kind, table in found} == {
        "products": "One",
        "flows": "Two",
        "closeness": "Three",
        "departments": "Four",
    }


def test_adding_to_a_project_replaces_only_what_the_tables_name():
    result = imported(
        into=AWKWARD,
        departments="Name,Area (m²)\nNew,0.09290304",
        flows="From,To,Flow\n007,Total,4\nNew,007,1",
    )
    assert result.project == replace(
        AWKWARD,
        departments=(*AWKWARD.departments, Department("New", 1, max_aspect=3)),
        flows=(
            *AWKWARD.flows[:1],
            *AWKWARD.flows[2:],
            Flow("007", "Total", 4),
            Flow("New", "007", 1),
        ),
    )


def test_importing_again_keeps_measured_flows_and_what_the_table_does_not_say():
    tables = {"departments": "Name,Area\n007,4\nTotal,2", "closeness": "From,To,Rel\nTotal,-Z,A"}
    once = imported(into=AWKWARD, totals=False, **tables).project
    assert once.flows == (*AWKWARD.flows, Flow("Total", "-Z", 64, direct=True))
    assert once.department("007") == AWKWARD.department("007")
    assert imported(into=once, totals=False, **tables).project == once


def far_cell():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = 1, 2
    return saved(book)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: "a,1\n" * (MAX_ROWS + 1), "more rows than the limit"),
        (lambda: "a," * MAX_COLUMNS + "\na,1", "more columns than the limit"),
        (lambda: "a," * 1500 + "\na,1" * 1500, "more cells than the limit"),
        (lambda: ods(gap=1_000_000), "more rows than the limit"),
        (far_cell, "than the limit"),
        (lambda: workbook(S=CHART)[:900], "damaged"),
        (lambda: "<html><table><tr><td>1</td></tr></table></html>", "save it as xlsx"),
    ],
)
def test_what_is_too_large_or_no_table_is_refused(make, message):
    with pytest.raises(InputError, match=f"table.csv: .*{message}"):
        sheets(make())


def test_a_file_beyond_the_size_limit_is_refused(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit"):
        read_sheets(tmp_path / "big.csv")
