"""A planner's hands: real key and mouse events, sent where they would really arrive."""

import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent, QGuiApplication, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

NO_KEY = Qt.KeyboardModifier.NoModifier


def keys(script):
    """Type text; <Ctrl+V> presses a key, and a tab or a line break presses Tab or Enter."""
    script = script.replace("\t", "<Tab>").replace("\n", "<Return>")
    for name, letter in re.findall(r"<([^>]+)>|(.)", script):
        target = QApplication.activePopupWidget() or QApplication.focusWidget()
        assert target is not None, "nothing has the keyboard"
        if letter:
            QTest.keyClicks(target, letter)
        else:
            pressed = QKeySequence(name)[0]
            QTest.keyClick(target, pressed.key(), pressed.keyboardModifiers())
        QApplication.processEvents()


def centre(table, row, column):
    index = table.sheet.index(row, column)
    table.scrollTo(index)
    return table.visualRect(index).center()


def click(table, row, column, held=NO_KEY):
    table.setFocus()
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, held, centre(table, row, column))


def double_click(table, row, column):
    click(table, row, column)
    at = centre(table, row, column)
    QTest.mouseDClick(table.viewport(), Qt.MouseButton.LeftButton, NO_KEY, at)


def select(table, first, last):
    click(table, *first)
    click(table, *last, held=Qt.KeyboardModifier.ShiftModifier)


def press(button):
    assert button.isVisible()
    assert button.isEnabled()
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)


def choose(table, text):
    """Pick an item of the table's context menu."""
    at = table.visualRect(table.currentIndex()).center()
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, table.mapToGlobal(at))
    QApplication.sendEvent(table.viewport(), event)
    menu = QApplication.activePopupWidget()
    assert isinstance(menu, QMenu)
    action = next(action for action in menu.actions() if action.text() == text)
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, NO_KEY, menu.actionGeometry(action).center())


def paste(text):
    QGuiApplication.clipboard().setText(text)
    keys("<Ctrl+V>")


def clipboard():
    return QGuiApplication.clipboard().text()


def fill_in(field, text):
    assert field.isVisible()
    field.setFocus()
    keys(f"<Ctrl+A><Del>{text}\n")


def shown(table, row, column):
    return table.sheet.index(row, column).data()


def bubble(table):
    return table.bubble.label.text() if table.bubble.isVisible() else None
