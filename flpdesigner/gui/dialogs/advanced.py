"""The method, and the settings that the papers leave to the user."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QSpinBox,
    QWidget,
)

from flpdesigner.gui.manual import add_help
from flpdesigner.gui.solving import Choices, Solving
from flpdesigner.gui.widgets import plain_text
from flpdesigner.gui.widgets.choice import Choice
from flpdesigner.gui.widgets.notation import read_number, value_text
from flpdesigner.model import InputError, Project
from flpdesigner.model.errors import require_positive
from flpdesigner.solvers import Settings, methods_for
from flpdesigner.solvers.cores import usable_cores

Button = QDialogButtonBox.StandardButton

_CIRCLE_MODELS = {
    "improved": "Improved (Jankovits et al.)",
    "ar": "Attractor–repeller (AR)",
    "coar": "Convex attractor–repeller (CoAR)",
    "modcoar": "Modified CoAR",
    "spring": "Spring embedding",
}
_SECOND_STAGES = {
    None: "As the method chooses",
    "interior-point": "Interior point (fastest)",
    "sdp": "Semidefinite program (SDP)",
    "bpl": "Bilinear penalty (BPL)",
}


class AdvancedDialog(QDialog):
    def __init__(self, solving: Solving, project: Project, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Method and Advanced Settings")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._solving = solving
        methods = {name: f"{name}: {each.summary}" for name, each in methods_for(project).items()}
        self.method = Choice(methods, wide=True)
        self.time = QLineEdit()
        self.seed = QSpinBox(minimum=-1, maximum=2**31 - 1)
        self.seed.setSpecialValueText("Another each time")
        self.threads = QSpinBox(maximum=usable_cores())
        self.threads.setSpecialValueText("All cores")
        self.circle_model = Choice(_CIRCLE_MODELS, wide=True)
        self.second_stage = Choice(_SECOND_STAGES, wide=True)
        self.alpha = _optional("How far apart the circles aim to be; above 1 leaves more room")
        self.dispersion = _optional("How strongly the circles repel each other")
        self.phi = _optional("The shortest side that a department should have")
        self.milp_solver = _optional("highs, or any other solver that Pyomo finds here")
        self.fault = plain_text.label(tone="error", wrap=True)
        buttons = QDialogButtonBox(Button.Ok | Button.Cancel | Button.RestoreDefaults)
        add_help(self, buttons, "reference/editor.md#optimising")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        buttons.button(Button.RestoreDefaults).clicked.connect(lambda: self._show(Choices()))

        form = QFormLayout(self)
        form.addRow("&Method", self.method)
        form.addRow("&Time in seconds", self.time)
        form.addRow("&Seed", self.seed)
        form.addRow("T&hreads", self.threads)
        heading = plain_text.heading("Advanced")
        heading.setContentsMargins(0, 12, 0, 0)
        form.addRow(heading)
        unit = f" ({project.unit})" if project.unit else ""
        for text, field in (
            ("C&ircle model", self.circle_model),
            ("Sp&acing α", self.alpha),
            ("&Dispersion K", self.dispersion),
            (f"&Least side φ{unit}", self.phi),
            ("S&econd stage", self.second_stage),
            ("MIL&P solver", self.milp_solver),
        ):
            form.addRow(text, field)
            form.setRowVisible(field, (field is self.milp_solver) == bool(project.rows))
        if project.aisles:
            form.setRowVisible(self.second_stage, False)
            form.insertRow(1, "", plain_text.label("The other methods lay no aisles.", "muted"))
        form.addRow(self.fault)
        form.addRow(buttons)
        self._show(solving.choices)

    def accept(self) -> None:
        try:
            time_limit = read_number(self.time.text())
            require_positive("the time", time_limit)
            settings = Settings(
                circle_model=self.circle_model.value(),
                alpha=_number(self.alpha),
                dispersion=_number(self.dispersion),
                phi=_number(self.phi),
                second_stage=self.second_stage.value(),
                milp_solver=self.milp_solver.text().strip() or Settings().milp_solver,
            )
        except InputError as error:
            self.fault.setText(f"Not accepted: {error}")
            return
        self._solving.choose(
            method=self.method.value(),
            time_limit=time_limit,
            seed=self.seed.value() if self.seed.value() >= 0 else None,
            threads=self.threads.value() or None,
            settings=settings,
        )
        super().accept()

    def _show(self, choices: Choices) -> None:
        settings = choices.settings
        self.method.set_value(choices.method, otherwise=0)
        self.circle_model.set_value(settings.circle_model)
        self.second_stage.set_value(settings.second_stage)
        for field, number in (
            (self.time, choices.time_limit),
            (self.alpha, settings.alpha),
            (self.dispersion, settings.dispersion),
            (self.phi, settings.phi),
        ):
            field.setText(value_text(number))
        self.seed.setValue(-1 if choices.seed is None else choices.seed)
        self.threads.setValue(choices.threads or 0)
        self.milp_solver.setText(settings.milp_solver)


def _optional(tip: str) -> QLineEdit:
    field = QLineEdit(placeholderText="Automatic")
    field.setToolTip(tip)
    return field


def _number(field: QLineEdit) -> float | None:
    return read_number(field.text()) if field.text().strip() else None
