import openpyxl
import pytest

from flpdesigner.io.tables.options import ChoiceNeeded
from tests.io.tables.reading import areas, imported, open_document, saved, told


def sheet_of(rows, merged=(), formats=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for span in merged:
        book.active.merge_cells(span)
    for column, code in (formats or {}).items():
        for cell in book.active[column]:
            cell.number_format = code
    return saved(book)


BODY = "Saw,1500,2000\nPress,900,3250"
ROWS = [["Saw", 1500, 2000], ["Press", 900, 3250]]
MACHINES = {
    "merged": sheet_of([["Name", "Size (mm)"], [None, "W", "L"], *ROWS], ["A1:A2", "B1:C1"]),
    "two rows": f"Name,Footprint [mm],\n,Width,Length\n{BODY}",
    "a group above": f",Dimensions in mm,\nName,Width,Length\n{BODY}",
    "only the unit above": f",mm,mm\nName,Width,Length\n{BODY}",
    "three rows": f"Name,Footprint,\n,Width,Length\n,mm,mm\n{BODY}",
    "German": f"Maschine,Abmessungen (mm),\n,Breite,Länge\n{BODY}",
    "a title": f"Machines (all dimensions in mm)\nName,Width,Length\n{BODY}",
    "a line of its own": f"Units:,mm\n\nName,Width,Length\n{BODY}",
    "a footnote": f"Name,Width,Length\n{BODY}\n\nAll sizes are in millimetres.",
    "a column": "Name,Width,Length,UoM\nSaw,150,200,cm\nPress,0.9,3.25,m",
    "a column first": "Name,Units,Size\nSaw,m,1.5 x 2\nPress,mm,900 x 3250",
    "a column each": "Name,Width,Unit,Length,Unit\nSaw,1500,mm,2,m\nPress,90,cm,3250,mm",
    "formats": sheet_of(
        [["Name", "Width", "Length"], ["Saw", 1.5, 2000], ["Press", 0.9, 3250]],
        formats={"B": r"0.00\ \m", "C": '#,##0" mm";[Red]-0'},
    ),
    "dots": "Name,Width (mm),Length (mm)\nSaw,1.500,2.000\nPress,900,3.250",
    "dots and semicolons": "Name;Width;Length\nSaw;1.500 mm;2.000 mm\nPress;900 mm;3.250 mm",
    "dots by the unit": "Name,Width,Length,Unit\nSaw,1.500,2.000,m\nPress,900,3.250,mm",
    "Swiss": "Name;Width (mm);Length (mm)\nSaw;1'500;2'000\nPress;900;3'250",
}


@pytest.mark.parametrize("data", MACHINES.values(), ids=MACHINES)
def test_the_unit_is_found_wherever_it_is_stated(data):
    project = imported(departments=data, unit="m").project
    assert [(d.width, d.height) for d in project.departments] == [(1.5, 2), (0.9, 3.25)]


@pytest.mark.parametrize("code", ['0 "ft²"', r"#,##0\ \s\q\ \f\t", '0.0" SF"', "0 [$ft²]"])
def test_an_area_in_the_unit_of_its_format(code):
    result = imported(departments=sheet_of([["Name", "Need"], ["Saw", 1.125]], formats={"B": code}))
    assert (areas(result), result.project.unit) == ({"Saw": 1.125}, "ft")


def test_an_open_document_cell_shows_its_unit():
    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    number = (
        '<table:table-cell office:value-type="float" office:value="1200">'
        "<text:p>1.200 m²</text:p></table:table-cell>"
    )
    rows = (text.format("Name") + text.format("Area"), text.format("Saw") + number)
    xml = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    result = imported(departments=open_document(xml))
    assert (areas(result), result.project.unit) == ({"Saw": 1200}, "m")


@pytest.mark.parametrize(
    ("unit", "area"), [("sq yd", 18), ("1000 sq ft", 2000), ("ha", 20_000), ("acres", 87_120)]
)
def test_a_multiple_of_a_unit(unit, area):
    assert areas(imported(departments=f"Name,Area ({unit})\nYard,2")) == {"Yard": area}


def test_a_unit_column_serves_the_sides_or_the_area():
    text = "Name,Area,Width,Length,Unit\nStore,100,,,sq ft\nSaw,,24,72,in"
    assert areas(imported(departments=text)) == {"Store": 100, "Saw": 12}


@pytest.mark.parametrize("lower", ["Current,Planned", "2025,2030"])
def test_two_areas_under_one_header_are_asked_about(lower):
    with pytest.raises(ChoiceNeeded, match=r"B 'Area \(m²\) .* could each be the area"):
        imported(departments=f"Room,Area (m²),\n,{lower}\nSaw,10,12\nLab,7,9")


@pytest.mark.parametrize(
    ("text", "inches"),
    [
        ("7'-3 1/2\"", 87.5),
        ("7’ 3½”", 87.5),
        ("7 ft 3 1/2 in", 87.5),
        ("7'3", 87),
        ("7'-0 3/8''", 84.375),
        ("7' 1/2\"", 84.5),
        ('87-1/2"', 87.5),
        ("87 1/2", 87.5),
        ("87¼ in", 87.25),
    ],
)
def test_fractions_of_an_inch(text, inches):
    project = imported(departments=f"Name\tWidth (in)\tLength (in)\nSaw\t{text}\t40", unit="in")
    assert project.project.departments[0].width == pytest.approx(inches)


@pytest.mark.parametrize("rows", ["Saw,1.200\nLab,80", "Saw,1.234\nLab,850"])
def test_a_dot_that_may_mark_thousands_is_asked_about(rows):
    with pytest.raises(ChoiceNeeded, match="with a decimal comma"):
        imported(departments="Name,Area\n" + rows)


def test_a_dot_that_is_likely_decimal_is_reported():
    result = imported(departments="Name,Area\nSaw,1.125\nLab,4")
    assert areas(result)["Saw"] == 1.125
    assert "read as 1.125, with a decimal mark" in told(result)


def test_a_size_that_no_department_has_is_questioned():
    with pytest.raises(ChoiceNeeded, match="cell C3: no unit is given, and 1,200 m would be"):
        imported(departments="Name,Area (m²),Width,Length\nStore,90,,\nSaw,,1200,2500")
    assert "1,200 m in cell B2" in told(imported(departments="Name,W (m),L (m)\nSaw,1200,2"))
