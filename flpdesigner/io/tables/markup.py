"""What a workbook shows beyond its values: errors, struck text, number formats and hidden rows."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import IO
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from flpdesigner.io.tables.cells import column_number
from flpdesigner.io.tables.limits import MAX_UNPACKED_BYTES, require_extent
from flpdesigner.io.text import MEGABYTE
from flpdesigner.model import InputError

Place = tuple[int, int]  # Row and column.
Runs = list[tuple[str, bool]]  # Pieces of a cell's text, and whether each is struck through.

_TRUE = ("1", "true")
_WHOLLY: Runs = [("", True)]


@dataclass
class Markup:
    """What one sheet shows beyond its values."""

    faults: dict[Place, str] = field(default_factory=dict)  # Errors, and formulas with no result.
    formulas: dict[Place, bool] = field(default_factory=dict)  # Whether each result is 0.
    struck: dict[Place, Runs] = field(default_factory=dict)
    formats: dict[Place, str] = field(default_factory=dict)  # Codes such as `0.0 "m²"`.
    hidden_rows: list[range] = field(default_factory=list)
    is_uncalculated: bool = False  # The file asks to be calculated when it is opened.


def read_markup(data: bytes) -> dict[str, Markup]:
    """The markup by sheet name. What would exhaust the memory is refused on the way."""
    if not data.startswith(b"PK"):
        try:
            return dict(_xls_sheets(data))
        except Exception:  # xlrd fails in many ways on files whose values Calamine still reads.
            return {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        if size > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // MEGABYTE
            raise InputError(f"it unpacks to {size // MEGABYTE:,} MB; the limit is {limit} MB")
        if "content.xml" in archive.namelist():
            return dict(_ods_sheets(archive))
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("it is neither an xlsx nor an ods workbook; save it as one")
        return dict(_xlsx_sheets(archive))


def _elements(archive: zipfile.ZipFile, part: str, *tags: str) -> Iterator[Element]:
    """Stream the elements with these tags, less any prefix, from a part that may be missing."""
    parser, builder, done = expat.ParserCreate(), TreeBuilder(), []

    def end(tag: str) -> None:
        if (element := builder.end(tag.rpartition(":")[2])).tag in tags:
            done.append(element)

    parser.StartElementHandler = lambda tag, values: builder.start(tag.rpartition(":")[2], values)
    parser.EndElementHandler, parser.CharacterDataHandler = end, builder.data
    stream: IO[bytes] = archive.open(part) if part in archive.namelist() else io.BytesIO()
    while chunk := stream.read(1 << 16):
        parser.Parse(chunk)
        for element in done:
            yield element
            element.clear()
        done.clear()


def _is_struck(font: Element | None) -> bool:
    return font is not None and any(s.get("val", "1") in _TRUE for s in font.iterfind("strike"))


def _xlsx_runs(text: Element | None) -> list[tuple[str, bool | None]]:
    """The runs of rich text; None stands for the cell's own font."""
    runs = [(run, run.find("rPr")) for run in ([] if text is None else text.findall("r"))]
    return [(r.findtext("t", ""), None if font is None else _is_struck(font)) for r, font in runs]


def _xlsx_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, Markup]]:
    styles: dict[str, tuple[str | None, bool]] = {}
    for root in _elements(archive, "xl/styles.xml", "styleSheet"):
        codes = {f.get("numFmtId"): f.get("formatCode") for f in root.iterfind("numFmts/numFmt")}
        struck = {str(i) for i, font in enumerate(root.iterfind("fonts/font")) if _is_struck(font)}
        for number, style in enumerate(root.iterfind("cellXfs/xf")):
            styles[str(number)] = codes.get(style.get("numFmtId")), style.get("fontId") in struck
    shared = enumerate(_elements(archive, "xl/sharedStrings.xml", "si"))
    strings: dict[str | None, list] = {str(number): _xlsx_runs(text) for number, text in shared}
    links = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    parts = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    for book in _elements(archive, "xl/workbook.xml", "workbook"):
        is_uncalculated = any(e.get("fullCalcOnLoad") in _TRUE for e in book.iter("calcPr"))
        for sheet in book.iter("sheet"):
            link = next((value for key, value in sheet.items() if key.endswith(":id")), None)
            part = posixpath.normpath(parts.get(link, "")).lstrip("/")
            markup = Markup(is_uncalculated=is_uncalculated)
            for place, cell in _xlsx_cells(_elements(archive, part, "row"), markup):
                code, is_struck = styles.get(cell.get("s", "0"), (None, False))
                kind, value, formula = cell.get("t"), cell.findtext("v"), cell.findtext("f")
                runs = strings.get(value, []) if kind == "s" else _xlsx_runs(cell.find("is"))
                if runs or is_struck:
                    own = [(text, is_struck if s is None else s) for text, s in runs]
                    markup.struck[place] = own or _WHOLLY
                if code:
                    markup.formats[place] = code
                if kind == "e" or (formula is not None and not value and kind != "str"):
                    markup.faults[place] = value or f"={formula}"
                elif formula is not None:
                    markup.formulas[place] = value == "0"
            yield sheet.get("name", ""), markup


def _xlsx_cells(rows: Iterator[Element], markup: Markup) -> Iterator[tuple[Place, Element]]:
    """The filled cells. A row or a cell without an address follows the one before."""
    row, width = -1, 0
    for line in rows:
        row, column = int(line.get("r", row + 2)) - 1, -1
        if line.get("hidden") in _TRUE:
            markup.hidden_rows.append(range(row, row + 1))
        for cell in line:
            letters = cell.get("r", "").rstrip("0123456789")
            column = column_number(letters) if letters else column + 1
            if len(cell):
                width = max(width, column + 1)
                yield (row, column), cell
        if any(map(len, line)):
            require_extent(row + 1, width)


def _ods_runs(element: Element, struck: dict[str | None, bool], style: str | None) -> Runs:
    """The element's text in runs. `struck` tells of each style that sets it, such as `style`."""
    style = own if (own := element.get("text:style-name")) in struck else style
    runs = [(" " * (element.tag in ("p", "s")) + (element.text or ""), struck.get(style, False))]
    for child in (child for child in element if child.tag != "annotation"):
        runs += [*_ods_runs(child, struck, style), (child.tail or "", struck.get(style, False))]
    return runs


def _ods_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, Markup]]:
    """Each sheet's markup. With its counts of repeats, a tiny file can span billions of cells."""
    struck: dict[str | None, bool] = {}
    markup, row, height, width, earlier = Markup(), 0, 0, 0, 0
    defaults: list[str | None] = []
    tags = ("style", "table-column", "table-row", "table")
    for element in (e for p in ("styles.xml", "content.xml") for e in _elements(archive, p, *tags)):
        if element.tag == "style":
            for text in element.iterfind("text-properties"):
                if line := text.get("style:text-line-through-style"):
                    struck[element.get("style:name")] = line != "none"
        elif element.tag == "table-column":
            count = min(_repeats(element, "columns"), 1 << 14)
            defaults += [element.get("table:default-cell-style-name")] * count
        elif element.tag == "table":
            yield element.get("table:name", ""), markup
            markup, row, height, width, earlier = Markup(), 0, 0, 0, earlier + height * width
            defaults = []
        else:
            rows, right = range(row, row := row + _repeats(element, "rows")), 0
            if element.get("table:visibility", "visible") != "visible":
                markup.hidden_rows.append(rows)
            for cell in element:
                columns = range(right, right := right + _repeats(cell, "columns"))
                if "office:value-type" in cell.attrib or "table:formula" in cell.attrib:
                    height, width = row, max(width, right)
                    require_extent(height, width, earlier)
                    for place in product(rows, columns):
                        style = cell.get("table:style-name", *defaults[place[1] : place[1] + 1])
                        _mark_ods_cell(markup, place, cell, _ods_runs(cell, struck, style))


def _repeats(element: Element, what: str) -> int:
    return int(element.get(f"table:number-{what}-repeated", 1))


def _mark_ods_cell(markup: Markup, place: Place, cell: Element, runs: Runs) -> None:
    shown, value = "".join(text for text, _ in runs).strip(), cell.get("office:value")
    if any(is_struck for _, is_struck in runs):
        markup.struck[place] = runs
    if formula := cell.get("table:formula"):
        markup.formulas[place] = value == "0"
        if cell.get("calcext:value-type") == "error" or shown.startswith(("#", "Err:")):
            markup.faults[place] = shown
        elif "office:value-type" not in cell.attrib:
            markup.faults[place] = f"={formula.partition('=')[2]}"
    # The file stores the text that a number shows, so the format is worked out from that.
    if value and (parts := re.fullmatch(r"([^\d\"]*)(\d[\d\s.,’-]*)([^\"]*)", shown)):
        is_code = re.fullmatch(r"0[\d-]+", parts[2])
        digits = re.sub(r"\d", "0", parts[2]) if is_code else "#"
        markup.formats[place] = f'"{parts[1] * bool(is_code)}"{digits}"{parts[3]}"'


def _xls_sheets(data: bytes) -> Iterator[tuple[str, Markup]]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for sheet in book.sheets():
        hidden = [range(row, row + 1) for row, info in sheet.rowinfo_map.items() if info.hidden]
        markup = Markup(hidden_rows=hidden)
        for row, cells in enumerate(sheet.get_rows()):
            for column, cell in ((c, cell) for c, cell in enumerate(cells) if cell.value != ""):
                style, place = book.xf_list[cell.xf_index], (row, column)
                starts = [(0, style.font_index), *sheet.rich_text_runlist_map.get(place, ())]
                ends = [start for start, _ in starts[1:]] + [None]
                markup.struck[place] = [
                    (str(cell.value)[start:end], bool(book.font_list[font].struck_out))
                    for (start, font), end in zip(starts, ends, strict=True)
                ]
                markup.formats[place] = book.format_map[style.format_key].format_str or ""
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    markup.faults[place] = xlrd.error_text_from_code.get(cell.value, "#N/A")
        yield sheet.name, markup
