"""A strip with a message and the buttons that answer it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QToolButton

from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.solvers import Conflict

_LONGEST_TEXT = 420  # Characters. The tooltip has the rest.
_WIDEST_BUTTON = 330


class Offer(NamedTuple):
    text: str
    run: Callable[[], object]


def remedy_offers(document: Document, conflict: Conflict) -> list[Offer]:
    if (remedy := conflict.remedy) is None:
        return []
    return [Offer(remedy.text, lambda: document.edit(remedy.text, remedy.project))]


class Banner(QFrame):
    closed = Signal()  # By the planner.

    def __init__(self, *, closable: bool = True) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.hide()
        self.message = plain_text.label(wrap=True)
        self.message.setMinimumWidth(120)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.buttons: list[QPushButton] = []
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(12, 6, 6, 6)
        self._row.addWidget(self.message, 1)
        if closable:
            close = QToolButton()
            close.setIcon(theme.icon("mdi6.close"))
            close.setToolTip("Hide this message")
            close.clicked.connect(self.hide)
            close.clicked.connect(self.closed)
            self._row.addWidget(close)

    def say(self, text: str, tone: theme.Tone = "accent", offers: Sequence[Offer] = ()) -> None:
        self.message.setText(text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…")
        self.message.setToolTip(plain_text.tooltip(text))
        theme.set_tone(self, tone)
        for button in self.buttons:
            button.hide()
            button.deleteLater()
        self.buttons = [self._button(offer) for offer in offers]
        for place, button in enumerate(self.buttons, 1):
            self._row.insertWidget(place, button)
        self.show()

    def _button(self, offer: Offer) -> QPushButton:
        text = self.fontMetrics().elidedText(
            offer.text, Qt.TextElideMode.ElideRight, _WIDEST_BUTTON
        )
        button = QPushButton(plain_text.menu_text(text))
        button.setToolTip(plain_text.tooltip(offer.text))
        button.clicked.connect(lambda: offer.run())
        return button
