"""The area balance: how much of the floor is needed, occupied, under aisles and free."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.io.drawing import style
from flpdesigner.model import Layout, Project
from flpdesigner.model.figures import Figures
from flpdesigner.model.floor import floor_balance
from flpdesigner.model.geometry import TOLERANCE, network_of

_BAR_HEIGHT = 6


class BalanceBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.label = plain_text.label(wrap=True)
        self._shares: list[tuple[float, str]] = []  # Of the bar's length, with a colour's name.
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, _BAR_HEIGHT + 7, 0, 0)
        layout.addWidget(self.label)

    def show_project(self, project: Project) -> None:
        needed, occupied, floor = floor_balance(project)
        aisles = _aisle_area(project)
        measure = style.format_length if project.rows else style.format_area

        def amount(value: float) -> str:
            return measure(value, project.unit)

        lines, short = [f"Departments {amount(needed)}"], False
        self._shares = []
        if floor is not None:
            free = floor - occupied - needed - aisles
            free = free if abs(free) > TOLERANCE * floor else 0
            short = free < 0
            left = f"{amount(-free)} too little" if short else f"{amount(free)} free"
            share = "" if short else f" ({free / floor:.0%})"
            left = f"aisles {amount(aisles)}, {left}" if aisles else left
            lines[0] += f", occupied {amount(occupied)}" if occupied else ""
            lines.append(f"{'Rows' if project.rows else 'Floor'} {amount(floor)}: {left}{share}")
            lines[1] += ", before aisles" * bool(project.aisles and not aisles)
            ink = "error" if short else "accent"
            self._shares = [
                (occupied / floor, "muted"),
                (needed / floor, ink),
                (aisles / floor, "good"),
            ]
        self.label.setText("\n".join(lines))
        theme.set_tone(self.label, "error" if short else "muted")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._shares:
            return
        bar, colours = QRectF(0, 4, self.width(), _BAR_HEIGHT), theme.colours()
        outline = QPainterPath()
        outline.addRoundedRect(bar, _BAR_HEIGHT / 2, _BAR_HEIGHT / 2)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setClipPath(outline)
            painter.fillRect(bar, QColor(colours.border))
            for share, colour in self._shares:
                bar.setWidth(min(share, 1) * self.width())
                painter.fillRect(bar, QColor(getattr(colours, colour)))
                bar.moveLeft(bar.right())


def _aisle_area(project: Project) -> float:
    split = (
        Figures(project, Layout((), network_of(project.layout))).floor if project.aisles else None
    )
    return split.aisles if split else 0
