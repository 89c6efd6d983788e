"""Importing tables that a test writes out as text or as rows."""

import io
import zipfile
from pathlib import Path

import openpyxl

from flpdesigner.io.tables.importing import import_sources
from flpdesigner.io.tables.options import ImportOptions
from flpdesigner.io.tables.sheets import parse_sheets, read_sheets
from flpdesigner.io.tables.sources import KINDS, choose_source


def imported(into=None, **given):
    """Keywords are kinds of table, with text, bytes or a path, and import options."""
    sources = [
        choose_source(kind, sheets(given.pop(kind), f"{kind}.csv"))
        for kind in KINDS
        if kind in given
    ]
    return import_sources(sources, ImportOptions(**given), into)


def sheets(data, name="table.csv"):
    if isinstance(data, Path):
        return read_sheets(data)
    return parse_sheets(data.encode() if isinstance(data, str) else data, name)


def workbook(**rows_by_sheet):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in rows_by_sheet.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book)


def open_document(xml):
    """A workbook of one sheet with these rows."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="S">{xml}</table:table>')
    return buffer.getvalue()


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def areas(result):
    return {d.name: d.block_area for d in result.project.departments}


def amounts(result):
    return {(flow.source, flow.target): flow.amount for flow in result.project.flows}


def told(result):
    return "\n".join(notice.text for notice in result.notices)
