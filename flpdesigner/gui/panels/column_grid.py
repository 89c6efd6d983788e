"""The dialog that sets out a grid of columns."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QWidget

from flpdesigner.gui.document import Document
from flpdesigner.gui.manual import add_help
from flpdesigner.gui.panels.form import Form
from flpdesigner.gui.panels.sheet.values import Column
from flpdesigner.gui.widgets import plain_text
from flpdesigner.gui.widgets.notation import value_text
from flpdesigner.gui.widgets.stacking import stack
from flpdesigner.io.tables.options import counted
from flpdesigner.model import InputError, Project
from flpdesigner.model.columns import with_column_grid
from flpdesigner.model.geometry import Point
from flpdesigner.model.parts import METRES_PER_UNIT

USUAL_SPACING, USUAL_SIZE = 6, 0.4  # Metres.
_LINES = (
    Column("spacing", "Spacing", "size", "From centre to centre"),
    Column("size", "Column size", "size"),
    Column("first", "First centre", "number", "From the floor's lower left corner"),
)


class ColumnGridDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, unit = document, document.project.unit or ""
        self.setWindowTitle("Column Grid")
        self.fields = {line.key: (QLineEdit(), QLineEdit()) for line in _LINES}
        self.outcome = plain_text.label(tone="muted", wrap=True)
        self.error = plain_text.label(tone="error", wrap=True)
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        add_help(self, buttons, "reference/tables.md#site")
        self._ok = buttons.button(standard.Ok)
        form = Form()
        for line in _LINES:
            along_x, along_y = self.fields[line.key]
            form.add(line.title, "x", along_x, "y", along_y, unit)
            for field, axis in ((along_x, "x"), (along_y, "y")):
                field.setAccessibleName(f"{line.title} along {axis}")
                field.setToolTip(line.tip)
                field.setPlaceholderText("as the spacing" * (line.key == "first"))
        for key, metres in (("spacing", USUAL_SPACING), ("size", USUAL_SIZE)):
            for field in self.fields[key]:
                field.setText(value_text(float(f"{metres / METRES_PER_UNIT.get(unit, 1):.2g}")))
        for widget in (self.outcome, self.error, buttons):
            form.rows.addRow(widget)
        stack(self, form)
        for field in self.findChildren(QLineEdit):
            field.textChanged.connect(self._preview)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._preview()

    def accept(self) -> None:
        if project := self._preview():
            self._document.edit("Set out a column grid", project)
            super().accept()

    def _preview(self) -> Project | None:
        before, project = self._document.project, None
        try:
            spacing, size = self._read(_LINES[0]), self._read(_LINES[1])
            project = with_column_grid(before, spacing, self._read(_LINES[2], spacing), size)
        except InputError as error:
            self.error.setText(plain_text.sentence(error))
        else:
            new, old = _unnamed_columns(project), _unnamed_columns(before)
            replaced = f", in place of the {old:,} without a name" * bool(old)
            self.outcome.setText(f"{counted(new, 'column')}{replaced}.")
        self.outcome.setVisible(project is not None)
        self.error.setVisible(project is None)
        self._ok.setEnabled(project is not None)
        return project

    def _read(self, line: Column, default: tuple[float | None, ...] = (None, None)) -> Point:
        typed = (line.read(field.text().strip()) for field in self.fields[line.key])
        x, y = (usual if own is None else own for own, usual in zip(typed, default, strict=True))
        if x is None or y is None:
            raise InputError(f"the {line.title.lower()} cannot be empty")
        return x, y


def _unnamed_columns(project: Project) -> int:
    return sum(region.is_column and not region.name for region in project.occupied)
