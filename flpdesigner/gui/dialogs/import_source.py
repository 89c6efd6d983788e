"""One table of the import: what it holds, where it lies in its file, and its columns' roles."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSpinBox, QVBoxLayout, QWidget

from flpdesigner.gui.dialogs.import_preview import CellsView
from flpdesigner.gui.dialogs.import_titles import KIND_TITLES
from flpdesigner.gui.widgets import plain_text
from flpdesigner.gui.widgets.choice import Choice
from flpdesigner.io.tables.evidence import IGNORE, REPEATED_ROLES
from flpdesigner.io.tables.sources import Source, among, with_header
from flpdesigner.io.tables.table import Table

_HINT = "Click a column's heading to change its role, or a row's number to leave it out."
_ENCODINGS = {
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp1258": "Vietnamese",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "cp850": "Western (MS-DOS)",
    "mac_roman": "Western (Mac)",
}


class SourceEditor(QWidget):
    changed = Signal()
    encoding_chosen = Signal(str)

    def __init__(self, data: bytes, tables: Sequence[Table], source: Source) -> None:
        super().__init__()
        self.data, self._tables = data, list(tables)
        table, kind = source.table, source.kind
        self.kind = Choice(KIND_TITLES)
        self.kind.set_value(kind)
        self.table = Choice({i: each.title for i, each in enumerate(tables)})
        self.table.set_value(self._tables.index(table))
        self.header_row = QSpinBox()
        self.header_row.setSpecialValueText("None")
        self.header_row.setKeyboardTracking(False)
        self.encoding = Choice(_ENCODINGS)
        self.encoding.set_value(table.sheet.guessed_encoding)
        self.cells = CellsView()

        bar = QHBoxLayout()
        fields = [
            ("Hol&ds", self.kind, 0),
            ("&Sheet", self.table, 3),
            ("&Header row", self.header_row, 0),
        ]
        if table.sheet.guessed_encoding:
            fields.append(("&Encoding", self.encoding, 0))
        for title, field, stretch in fields:
            label = QLabel(title)
            label.setBuddy(field)
            bar.addWidget(label)
            bar.addWidget(field, stretch)
            bar.addSpacing(8)
        bar.addStretch(1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 8, 0, 0)
        layout.addLayout(bar)
        layout.addWidget(self.cells)
        layout.addWidget(plain_text.label(_HINT, "muted"))

        self._show(source)
        self.kind.currentIndexChanged.connect(self._take_kind)
        self.table.currentIndexChanged.connect(self._take_table)
        self.header_row.valueChanged.connect(self._take_header)
        self.encoding.currentIndexChanged.connect(self._take_encoding)
        self.cells.role_chosen.connect(self._take_role)
        self.cells.row_toggled.connect(self._toggle_row)

    @property
    def title(self) -> str:
        return f"{KIND_TITLES[self.source.kind]}: {self.source.table.sheet.file}"

    def _use(self, source: Source) -> None:
        self.source = source
        self.cells.show_source(source)
        self.changed.emit()

    def _show(self, source: Source) -> None:
        table = source.table
        has_row = table.header_row is not None and not table.sheet.turned
        with QSignalBlocker(self.header_row):
            self.header_row.setMaximum((table.block.origin or table.block).rows[-1] + 1)
            self.header_row.setValue(table.header_rows[0] + 1 if has_row else 0)
        self._use(source)

    def _take_table(self) -> None:
        self._show(among(self._tables, self.kind.value(), self._tables[self.table.value()]))

    def _toggle_row(self, row: int) -> None:
        table = self.source.table
        self._use(replace(self.source, table=table.skipping(table.skipped ^ {row})))

    def _take_kind(self) -> None:
        self._use(replace(self.source, kind=self.kind.value(), chosen={}))

    def _take_header(self, line: int) -> None:
        old = self.source.table
        table = with_header(old, line)
        chosen = self.source.chosen if table.block is old.block else {}
        self._use(replace(self.source, table=table, chosen=chosen))

    def _take_role(self, column: int, role: str) -> None:
        shared = role == IGNORE or role in REPEATED_ROLES
        chosen = {c: old for c, old in self.source.chosen.items() if shared or old != role}
        self._use(replace(self.source, chosen=chosen | {column: role}))

    def _take_encoding(self) -> None:
        self.encoding_chosen.emit(self.encoding.value())

    def show_tables(self, tables: list[Table]) -> None:
        """Of the same file, read in another encoding."""
        shown, self._tables = self.table.value(), tables
        with QSignalBlocker(self.table):
            self.table.offer({i: table.title for i, table in enumerate(tables)})
            self.table.set_value(min(shown, len(tables) - 1))
        self._take_table()
