"""Fields that keep what was typed and say beneath it what is wrong."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import (
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLineEdit,
    QScrollArea,
    QSizePolicy,
    QWidget,
)

from flpdesigner.gui.panels.sheet.editor import ENTER_KEYS
from flpdesigner.gui.widgets import plain_text
from flpdesigner.gui.widgets.choice import Choice
from flpdesigner.gui.widgets.plain_text import sentence
from flpdesigner.model import InputError


class Field(QLineEdit):
    """Calls `take` with its text on Enter or on leaving. `take` raises InputError to refuse."""

    def __init__(self, title: str, take: Callable[[str], None], tip: str = "") -> None:
        super().__init__()
        self._take = take
        self._shown = ""
        self.error = plain_text.label(tone="error", wrap=True)
        self.error.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setAccessibleName(title)
        self.setToolTip(tip or title)
        self.setMinimumWidth(36)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.editingFinished.connect(self.commit)

    def show_value(self, text: str, placeholder: str = "") -> None:
        """Show the project's value, unless the planner is busy with another."""
        self.setPlaceholderText(placeholder)
        self._shown = text
        if not (self.isModified() or self.error.text()) and text != self.text():
            self.setText(text)
            self.setCursorPosition(0)

    def revert(self) -> None:
        self.show_error("")
        self.setText(self._shown)

    def show_error(self, message: str) -> None:
        self.error.setText(message)
        self.error.setVisible(bool(message))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            busy = self.isModified() or bool(self.error.text())
            if event.key() == Qt.Key.Key_Escape and busy:
                if event.type() == QEvent.Type.KeyPress:
                    self.revert()
                event.accept()
                return True
            if event.type() == QEvent.Type.ShortcutOverride and not busy and is_history_key(event):
                event.ignore()
                return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in ENTER_KEYS:
            super().keyPressEvent(event)
            return
        if self.error.text():  # What was wrong may have become right.
            self.setModified(True)
        self.commit()
        self.selectAll()

    def commit(self) -> None:
        if not self.isModified():
            return
        self.setModified(False)
        self.show_error("")
        try:
            self._take(self.text().strip())
        except InputError as error:
            self.show_error(sentence(error))
        else:
            self.show_value(self._shown, self.placeholderText())


class ChoiceField(Choice):
    def __init__(self, title: str, titles: Mapping[Any, str], tip: str) -> None:
        super().__init__(titles)
        self.setAccessibleName(title)
        self.setToolTip(tip)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling the panel must not change the project.


def is_history_key(event: QKeyEvent) -> bool:
    """Undo and Redo belong to the project, unless something is being typed."""
    return event.matches(QKeySequence.StandardKey.Undo) or event.matches(
        QKeySequence.StandardKey.Redo
    )


class Form(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.rows = QFormLayout(self)
        self.rows.setContentsMargins(8, 6, 8, 4)
        self.rows.setHorizontalSpacing(6)
        self.rows.setVerticalSpacing(4)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)

    def add(self, title: str, *parts: QWidget | str) -> QWidget:
        """A line of widgets with words between them. Without a title it spans the form."""
        line = QWidget()
        layout = QHBoxLayout(line)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        for part in parts:
            widget = plain_text.label(part, "muted") if isinstance(part, str) else part
            layout.addWidget(widget, isinstance(part, Field) + 2 * isinstance(part, ChoiceField))
        if title:
            self.rows.addRow(plain_text.label(title, "muted"), line)
        else:
            self.rows.addRow(line)
        for part in parts:
            if isinstance(part, Field):
                self.rows.addRow(part.error)
                part.error.hide()
        return line

    def show_line(self, line: QWidget, shown: bool) -> None:
        """A line that does not apply any more takes its typed text and its errors along."""
        if not shown:
            for field in line.findChildren(Field):
                field.revert()
        self.rows.setRowVisible(line, shown)

    def commit(self) -> None:
        for field in self.findChildren(Field):
            field.commit()

    def revert(self) -> None:
        for field in self.findChildren(Field):
            field.revert()


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidgetResizable(True)
    area.setWidget(content)
    return area
