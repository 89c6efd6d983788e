"""The choices of the export dialog. Each format shows only those that apply to it."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QSpinBox, QWidget

from flpdesigner.gui.widgets.choice import Choice
from flpdesigner.gui.widgets.notation import read_number
from flpdesigner.io.drawing.options import DPI_RANGE
from flpdesigner.io.drawing.palette import LIGHT
from flpdesigner.io.export import FORMATS, PAPERS, ExportOptions
from flpdesigner.model import InputError, Project

_AUTOMATIC = "Automatic"
_USUAL_SCALES = (50, 100, 200, 250, 500, 1000)
_FLOWS = {"main": "The heaviest", "all": "All", "none": "None"}
_ORIGINS = {"drawing": "As in the drawing", "floor": "The floor's corner"}


class ExportForm(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        default = ExportOptions()
        self.format = Choice({end: f"{f.title} ({end})" for end, f in FORMATS.items()}, wide=True)
        self.baseline = Choice({False: "The layout", True: "The baseline"})
        self.flows = Choice(_FLOWS)
        self.origin = Choice(_ORIGINS, wide=True)
        self._has_drawing = False
        self.labels = self._tick("&Names", default.labels)
        self.dimensions = self._tick("&Dimensions", default.dimensions)
        self.coordinates = self._tick("Lists of &coordinates", default.coordinates)
        self.products = self._tick("&Ways of the selected products", True)
        self._selected_products: tuple[str, ...] = ()
        self.dark = self._tick("Dar&k colours", default.dark)
        self.paper = Choice({None: _AUTOMATIC} | {name: name for name in PAPERS})
        self.scale = Choice({None: _AUTOMATIC} | {n: f"1:{n}" for n in _USUAL_SCALES})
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
            ("products", "", self.products),
            ("coordinates", "", self.coordinates),
            ("dark", "", self.dark),
            ("scale", "&Scale", self.scale),
            ("paper", "&Paper", self.paper),
            ("dpi", "&Resolution", self.dpi),
            ("origin", "Ori&gin", self.origin),
        ):
            self._rows.addRow(caption, field)
            self._optional[option] = field
        for choice in self.findChildren(Choice):
            choice.currentTextChanged.connect(self.changed)
        self.format.currentIndexChanged.connect(self._show_what_applies)
        self._show_what_applies()

    @property
    def suffix(self) -> str:
        return self.format.value()

    def choose_format(self, suffix: str) -> None:
        self.format.set_value(suffix)

    def suit(self, project: Project, selected_products: tuple[str, ...] = ()) -> None:
        self._selected_products = selected_products[: len(LIGHT.products)]
        if project.baseline is None:
            self.baseline.setCurrentIndex(0)
        self._rows.setRowVisible(self.baseline, project.baseline is not None)
        if project.unit is None:
            self.scale.setEditText(_AUTOMATIC)
        self.scale.setEnabled(project.unit is not None)
        self.scale.setToolTip("Choose or type a scale" if project.unit else "A scale needs a unit")
        self._has_drawing = project.drawing is not None
        self._show_what_applies()

    def options(self) -> ExportOptions:
        """Raises InputError for a scale that cannot be read."""
        return ExportOptions(
            flows=self.flows.value(),
            dimensions=self.dimensions.isChecked(),
            labels=self.labels.isChecked(),
            scale=self._ratio() if "scale" in FORMATS[self.suffix].options else None,
            paper=self.paper.value(),
            dpi=self.dpi.value(),
            dark=self.dark.isChecked(),
            baseline=self.baseline.value(),
            origin=self.origin.value(),
            products=self._selected_products if self.products.isChecked() else (),
            coordinates=self.coordinates.isChecked(),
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
            applies = option in FORMATS[self.suffix].options
            needs = {"origin": self._has_drawing, "products": bool(self._selected_products)}
            self._rows.setRowVisible(field, applies and needs.get(option, True))

    def _tick(self, text: str, checked: bool) -> QCheckBox:
        box = QCheckBox(text)
        box.setChecked(checked)
        box.toggled.connect(self.changed)
        return box
