"""The Help menu's pages, other than the manual."""

import contextlib
import html
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, qVersion
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QMainWindow,
    QMenu,
    QMessageBox,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from flpdesigner import __version__

_FLOOR_KEYS = """
<p>Single keys act on the floor while it has the focus (F6). The arrow keys nudge the
selection, Esc cancels a drag, and holding Space pans.</p>
"""
_LOG_TAIL = 100_000  # Characters.


def show_shortcuts(window: QMainWindow) -> None:
    rows = []
    for entry in window.menuBar().actions():
        if shortcuts := list(_shortcut_rows(entry)):
            rows += [f"<tr><td colspan=2><br><b>{entry.iconText()}</b></td></tr>", *shortcuts]
    _page(window, "Shortcuts").setHtml(f"{_FLOOR_KEYS}<table>{''.join(rows)}</table>")


def show_log(window: QWidget, path: Path) -> None:
    text = ""
    with contextlib.suppress(OSError):
        text = path.read_text("utf-8", "replace")[-_LOG_TAIL:]
    _page(window, "Log").setPlainText(f"{path}\n\n{text or 'Nothing has gone wrong.'}")


def show_about(window: QWidget) -> None:
    QMessageBox.about(
        window,
        "About flpdesigner",
        f"<h3>flpdesigner {__version__}</h3><p>A facility layout designer that optimises.</p>"
        "<p>Its methods come from papers by Anjos and Vannelli; Jankovits, Luo, Anjos and "
        "Vannelli; Ohmori and Yoshimoto; Kim and Kim; and Anjos and Vieira.</p>"
        f"<p>Made with Qt {qVersion()} and the Material Design icons.</p>",
    )


def _shortcut_rows(action: QAction) -> Iterator[str]:
    if menu := QMenu.menuInAction(action):  # With action.menu(), PySide6 6.8 loses the menu.
        for each in menu.actions():
            yield from _shortcut_rows(each)
    elif shortcuts := action.shortcuts():
        keys = " or ".join(k.toString(QKeySequence.SequenceFormat.NativeText) for k in shortcuts)
        text = html.escape(action.iconText())
        yield f"<tr><td width=280>{text}</td><td>{html.escape(keys)}</td></tr>"


def _page(window: QWidget, title: str) -> QTextBrowser:
    dialog = QDialog(window)
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    page, buttons = QTextBrowser(), QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    page.document().setDocumentMargin(14)
    buttons.rejected.connect(dialog.reject)
    column = QVBoxLayout(dialog)
    column.addWidget(page)
    column.addWidget(buttons)
    dialog.resize(640, 580)
    dialog.show()
    return page
