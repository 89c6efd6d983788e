"""A contradiction among the rules, explained beneath the matrix, with the change that mends it."""

import textwrap

from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QSizePolicy

from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets import plain_text

_LONGEST_MESSAGE = 260  # Characters; a long chain is given in full in the tooltip.


class ConflictBanner(QFrame):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.setProperty("tone", "error")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self._document = document
        self.message = plain_text.label(wrap=True)
        self.remedy = QPushButton("Mend it")
        self.remedy.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.remedy.clicked.connect(self._mend)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 3, 8, 3)
        layout.setSpacing(4)
        layout.addWidget(self.message, 1)
        layout.addWidget(self.remedy)
        self.hide()

    def refresh(self) -> None:
        """Conflicts that no rule has a part in are left to the window."""
        conflict = self._document.conflict if self._document.project.rules else None
        self.setVisible(bool(conflict and conflict.rules))
        if conflict is None:
            return
        text = textwrap.shorten(conflict.message, _LONGEST_MESSAGE, placeholder=" …")
        offer = f" Suggested: {conflict.remedy.text.rstrip('.')}." if conflict.remedy else ""
        self.message.setText(text + offer)
        self.message.setToolTip(plain_text.tooltip(conflict.message))
        self.remedy.setVisible(conflict.remedy is not None)

    def _mend(self) -> None:
        if (conflict := self._document.conflict) and conflict.remedy:
            self._document.edit(conflict.remedy.text, conflict.remedy.project)
