"""The manual inside the program: F1, and the Help button of each dialog.

A topic is a page's path within docs/, with or without an anchor: "reference/export.md#dxf".
"""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

FIRST_TOPIC = "guide/tutorial.md"


def show_manual(window: QWidget, topic: str | None = None) -> None:
    """Open the manual at the topic, or else where the reader left it."""
    from flpdesigner.gui.manual.viewer import ManualViewer  # The first picture does not need it.

    # Each window has its own, since a modal dialog lets only its children take input.
    viewer = window.findChild(ManualViewer, options=Qt.FindChildOption.FindDirectChildrenOnly)
    if viewer is None:
        viewer, topic = ManualViewer(window), topic or FIRST_TOPIC
    viewer.show()
    if topic:
        viewer.page.open_topic(topic)
    viewer.raise_()
    viewer.activateWindow()


def add_help(dialog: QDialog, buttons: QDialogButtonBox, topic: str) -> None:
    """Give the dialog a Help button, and let that and F1 open the topic."""
    buttons.addButton(QDialogButtonBox.StandardButton.Help).setAutoDefault(False)
    buttons.helpRequested.connect(lambda: show_manual(dialog, topic))
    QShortcut(QKeySequence("F1"), dialog).activated.connect(buttons.helpRequested)
