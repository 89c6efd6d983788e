"""A small field on the floor that asks one question. Enter answers it, and Esc withdraws it."""

from functools import partial
from operator import attrgetter

from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QCheckBox, QFrame, QLineEdit, QVBoxLayout, QWidget

from flpdesigner.gui.canvas.workspace import Question, Workspace
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.model import InputError, Project

WIDTH = 220


class AnswerField(QFrame):
    def __init__(self, space: Workspace, parent: QWidget) -> None:
        super().__init__(parent, frameShape=QFrame.Shape.StyledPanel)
        self._space, self._surface = space, parent
        self._question: Question | None = None
        self.prompt = plain_text.label(wrap=True)
        self.field = QLineEdit()
        self.ticks: list[QCheckBox] = []
        column = self._column = QVBoxLayout(self)
        column.setContentsMargins(6, 4, 6, 6)
        column.setSpacing(3)
        column.addWidget(self.prompt)
        column.addWidget(self.field)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setFocusProxy(self.field)
        self.setAutoFillBackground(True)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.hide()
        self.field.installEventFilter(self)
        space.asked.connect(self._ask)
        space.document.changed.connect(self._withdraw_if_outdated)
        space.document.opened.connect(self._withdraw)

    def leave(self) -> None:
        """Take the text as the answer, as a click elsewhere does. The status bar reports errors."""
        self._answer()
        if self._question:
            self._space.document.message.emit(f"Nothing was changed. {self.prompt.text()}")
            self._withdraw()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() == Qt.Key.Key_Escape:
                self._withdraw()
                return True
            if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
                self._answer()
                return True
        elif isinstance(event, QFocusEvent) and event.lostFocus():
            passing = Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason
            if event.reason() not in passing:
                self.leave()
        return False

    def _ask(self, question: Question) -> None:
        self._question = question
        self.field.setText(question.text)
        self.field.setAccessibleName(question.prompt)
        self.field.selectAll()
        self._show_ticks(question.ticks or {})
        self._show(question, question.prompt, "muted")
        self.field.setFocus()

    def _show_ticks(self, ticks: dict[str, bool]) -> None:
        for box in self.ticks:
            self._column.removeWidget(box)
            box.hide()
            box.deleteLater()
        self.ticks = []
        for name, ticked in ticks.items():
            box = QCheckBox(plain_text.menu_text(name), self)
            box.setChecked(ticked)
            box.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # Leaving the field would answer.
            box.toggled.connect(partial(ticks.__setitem__, name))
            self._column.addWidget(box)
            self.ticks.append(box)
            box.show()

    def _show(self, question: Question, words: str, tone: theme.Tone) -> None:
        self.prompt.setText(words)
        theme.set_tone(self.prompt, tone)
        self.resize(WIDTH, self.heightForWidth(WIDTH))
        corner = self._space.viewport.pixel(*question.at) - QPointF(self.rect().center())
        x = max(0, min(corner.x(), self._surface.width() - self.width()))
        y = max(0, min(corner.y(), self._surface.height() - self.height()))
        self.move(round(x), round(y))
        self.show()

    def _answer(self) -> None:
        # Taken first: accepting edits the document, which would withdraw the question.
        question, self._question = self._question, None
        if question is None:
            return
        try:
            question.accept(self.field.text())
        except InputError as error:
            self._question = question
            self._show(question, plain_text.capitalised(error), "error")
        else:
            self._withdraw()

    def _withdraw_if_outdated(self, before: Project) -> None:
        subjects = attrgetter("names", "zones", "building.parts")
        if self._question and subjects(before) != subjects(self._space.project):
            self._withdraw()

    def _withdraw(self) -> None:
        self._question = None
        if self.field.hasFocus():
            self._surface.setFocus()
        self.hide()
