"""Distance, hours and money in a period, and what each saves on the baseline."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.io.drawing.style import format_number
from flpdesigner.io.figures.headline import DIGITS
from flpdesigner.io.figures.wording import in_a_period, period_totals
from flpdesigner.model.baseline import Comparison

_LINES = 4  # The headings, then distance, hours and money.


class PeriodTable(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.cells = [[plain_text.label() for _ in range(3)] for _ in range(_LINES)]
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 4, 0, 4)
        grid.setVerticalSpacing(1)
        for row, labels in enumerate(self.cells):
            for column, label in enumerate(labels):
                side = Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft
                grid.addWidget(label, row, column, side)
                theme.set_tone(label, "text" if row and column else "muted")
        self.hide()

    def show_comparison(self, comparison: Comparison | None) -> None:
        totals = period_totals(comparison.now) if comparison else {}
        self.setVisible(bool(totals))
        if not (comparison and totals):
            return
        before = period_totals(comparison.fair) if comparison.fair else {}
        lines = [
            (
                in_a_period(comparison.now.project),
                "",
                ("Saves ≥" if comparison.at_least else "Saves") * bool(before),
            )
        ]
        for labels, (title, value) in zip(self.cells[1:], totals.items(), strict=False):
            saved = before.get(title, value) - value
            saved *= abs(saved) > 1e-6 * value
            lines.append(
                (title, format_number(value, DIGITS), format_number(saved, DIGITS) * bool(before))
            )
            theme.set_tone(labels[2], "good" if saved > 0 else "warning" if saved else "muted")
        lines += [("", "", "")] * (_LINES - len(lines))
        for labels, texts in zip(self.cells, lines, strict=True):
            for label, text in zip(labels, texts, strict=True):
                label.setText(text)
                label.setVisible(bool(text))
        self.setToolTip(
            "Of the flows that have a vehicle, in the period of their amounts.\n"
            "Hours include loading and unloading."
            if comparison.now.vehicles
            else "Of the flows along aisles, taking their amounts for trips.\n"
            "Give them vehicles, under Flows, to see hours and money."
        )
