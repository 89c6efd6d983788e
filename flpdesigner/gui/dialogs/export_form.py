"""The choices of the export dialog. Each format shows only those that apply to it."""

from collections.abc import Iterable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QSpinBox, QWidget

from flpdesigner.gui.widgets.notation import read_number
from flpdesigner.io.drawing.options import DPI_RANGE
from flpdesigner.io.export import FORMATS, PAPERS, ExportOptions
from flpdesigner.model import InputError, Project

_AUTOMATIC = "Automatic"
_USUAL_SCALES = (50, 100, 200, 250, 500, 1000)
_FLOWS = {"The heaviest": "main", "All": "all", "None": "none"}


class ExportForm(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        default = ExportOptions()
        self.format = self._choice((f"{f.title} ({end})", end) for end, f in FORMATS.items())
        self.baseline = self._choice([("The layout", False), ("The baseline", True)])
        self.flows = self._choice(_FLOWS.items())
        self.labels = self._tick("&Names", default.labels)
        self.dimensions = self._tick("&Dimensions", default.dimensions)
        self.dark = self._tick("Dar&k colours", default.dark)
        self.paper = self._choice([(_AUTOMATIC, None), *((name, name) for name in PAPERS)])
        self.scale = self._choice([(_AUTOMATIC, None), *((f"1:{n}", n) for n in _USUAL_SCALES)])
        self.scale.setEditable(True)
        self.scale.setCompleter(None)  # type: ignore[arg-type]  # It would make 1:25 into 1:250.
        self.scale.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.dpi = QSpinBox(suffix=" dpi", singleStep=50)
        self.dpi.setRange(*DPI_RANGE)
        self.dpi.setValue(default.dpi)
        self.dpi.valueChanged.connect(self.changed)

        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.addRow("&Format", self.format)
        self._rows.addRow("Sh&ow", self.baseline)
        self._optional: dict[str, QWidget] = {}
        for option, caption, field in (
            ("flows", "F&lows", self.flows),
            ("labels", "", self.labels),
            ("dimensions", "", self.dimensions),
            ("dark", "", self.dark),
            ("scale", "&Scale", self.scale),
            ("paper", "&Paper", self.paper),
            ("dpi", "&Resolution", self.dpi),
        ):
            self._rows.addRow(caption, field)
            self._optional[option] = field
        self.format.currentIndexChanged.connect(self._show_what_applies)
        self._show_what_applies()

    @property
    def suffix(self) -> str:
        return self.format.currentData()

    def choose_format(self, suffix: str) -> None:
        self.format.setCurrentIndex(self.format.findData(suffix))

    def suit(self, project: Project) -> None:
        if project.baseline is None:
            self.baseline.setCurrentIndex(0)
        self._rows.setRowVisible(self.baseline, project.baseline is not None)
        if project.unit is None:
            self.scale.setEditText(_AUTOMATIC)
        self.scale.setEnabled(project.unit is not None)
        self.scale.setToolTip("Choose or type a scale" if project.unit else "A scale needs a unit")

    def options(self) -> ExportOptions:
        """Raises InputError for a scale that cannot be read."""
        return ExportOptions(
            flows=self.flows.currentData(),
            dimensions=self.dimensions.isChecked(),
            labels=self.labels.isChecked(),
            scale=self._ratio() if "scale" in FORMATS[self.suffix].options else None,
            paper=self.paper.currentData(),
            dpi=self.dpi.value(),
            dark=self.dark.isChecked(),
            baseline=self.baseline.currentData(),
        )

    def _ratio(self) -> float | None:
        text = self.scale.currentText().strip()
        if text in ("", _AUTOMATIC):
            return None
        on_paper, _, on_floor = text.rpartition(":")
        try:
            return read_number(on_floor) / read_number(on_paper or "1")
        except (InputError, ZeroDivisionError):
            raise InputError(f"the scale must look like 1:200, not {text!r}") from None

    def _show_what_applies(self) -> None:
        for option, field in self._optional.items():
            self._rows.setRowVisible(field, option in FORMATS[self.suffix].options)

    def _choice(self, items: Iterable[tuple[str, object]]) -> QComboBox:
        box = QComboBox()
        for text, value in items:
            box.addItem(text, value)
        box.currentTextChanged.connect(self.changed)
        return box

    def _tick(self, text: str, checked: bool) -> QCheckBox:
        box = QCheckBox(text)
        box.setChecked(checked)
        box.toggled.connect(self.changed)
        return box
