"""What a workbook shows beyond its values, in each kind of workbook."""

import io
import re
import zipfile

import openpyxl
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from flpdesigner.model import InputError
from tests.io.tables.reading import amounts, areas, imported, open_document, saved, told, workbook

ROWS = [["Code", "Name", "Area"], [110, "Saw", 130], [120, "Old press", 65], [240, "Lab", 9]]


def xlsx(error):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    sheet = book.active
    sheet["C2"] = CellRichText(TextBlock(InlineFont(strike=True), "90"), " 130")
    sheet["B3"].font, sheet["C4"] = Font(strike=True), "#N/A" if error else 9
    for cell in sheet["A"]:
        cell.number_format = "0000"
    return saved(book)


def xls(error):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("S", cell_overwrite_ok=True)
    for row, (code, *rest) in enumerate(ROWS):
        sheet.write(row, 0, code, xlwt.easyxf(num_format_str="0000"))
        for column, value in enumerate(rest, 1):
            sheet.write(row, column, value)
    struck = xlwt.easyxf("font: struck_out on")
    sheet.write_rich_text(1, 2, [("90", struck.font), " 130"])
    sheet.write(2, 1, "Old press", struck)
    if error:
        sheet.row(3).set_cell_error(2, 0x2A)
    book.save(buffer)
    return buffer.getvalue()


def ods(error):
    def cell(text, attributes='office:value-type="string"'):
        return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"

    def number(text):
        return cell(text, f'office:value-type="float" office:value="{int(text)}"')

    style = (
        '<style:style style:name="s"><style:text-properties style:text-line-through-style="solid"/>'
    )
    failed = 'table:formula="of:=NA()" office:value-type="string" office:string-value=""'
    struck = cell("Old press", 'table:style-name="s" office:value-type="string"')
    rows = (
        "".join(map(cell, ROWS[0])),
        number("0110") + cell("Saw") + cell('<text:span text:style-name="s">90</text:span> 130'),
        number("0120") + struck + number("65"),
        number("0240") + cell("Lab") + (cell("#N/A", failed) if error else number("9")),
    )
    xml = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    return open_document(f"{style}</style:style>{xml}")


def rewritten(data, change):
    """The workbook with its sheets' XML changed."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(buffer, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            new.writestr(name, change(text) if "worksheets/" in name else text)
    return buffer.getvalue()


def prefixed(error):
    def change(xml):
        return re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")

    return rewritten(xlsx(error), change)


@pytest.mark.parametrize("make", [xlsx, prefixed, xls, ods])
def test_struck_text_padded_codes_and_errors_are_seen(make):
    result = imported(departments=make(False), flows="From,To,Trips\n0110,240,3")
    assert (areas(result), amounts(result)) == ({"Saw": 130, "Lab": 9}, {("Saw", "Lab"): 3})
    assert "'90' in C2, 'Old press' in B3" in told(result)
    assert "Read in another spelling: '240'" in told(result)
    assert ("cannot be seen" in told(result)) == (make is xls)
    with pytest.raises(InputError, match="cell C4: '#N/A' is an error"):
        imported(departments=make(True))


def test_a_code_with_letters_in_its_format():
    book = openpyxl.Workbook()
    for row in (["Machine", "Area"], [7, 12]):
        book.active.append(row)
    book.active["A2"].number_format = '"M-"000'
    assert areas(imported(departments=saved(book))) == {"M-007": 12}


def test_a_result_of_0_is_trusted_only_beside_other_results():
    data = workbook(S=[["From", "To", "Trips"], ["A", "B", "=5*8"], ["B", "C", "=2*3"]])

    def storing(*results):
        left = list(results)
        return rewritten(
            data, lambda xml: re.sub("<v ?/>|<v></v>", lambda _: f"<v>{left.pop(0)}</v>", xml)
        )

    for flows in (data, storing(0, 0)):
        with pytest.raises(InputError, match="cell C2: the formula has no stored result"):
            imported(flows=flows)
    assert "may never have been calculated: C2" in told(imported(flows=storing(0, 6)))


def test_an_error_is_no_name():
    with pytest.raises(InputError, match="cell B3: '#REF!' is an error"):
        imported(flows=workbook(S=[["From", "To", "Trips"], ["A", "B", 1], ["B", "#REF!", 2]]))
