"""The text browser that shows one page of the manual, and follows its links."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor, QDesktopServices, QImage, QTextCursor, QTextDocument
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from flpdesigner.gui.widgets import theme
from flpdesigner.io import manual
from flpdesigner.io.bundled import manual_folder

_MARGIN = 20
_PICTURE_WIDTH = 720
_PICTURES = "picture"  # A URL scheme of our own: on Windows, Qt loads a file: picture by itself.
_STYLE = """
h1, h2, h3 {{ margin-top: 18px; }}
p, li {{ line-height: 120%; }}
a {{ color: {accent}; }}
pre {{ background-color: {window}; white-space: pre-wrap; }}
table {{ border-collapse: collapse; margin-top: 6px; margin-bottom: 6px; }}
th, td {{ border: 1px solid {border}; padding: 5px; text-align: left; }}
th {{ background-color: {window}; }}
"""


class PageView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__()
        self._query = ""
        self.path = Path()  # Of the page. While a page loads, `source` is still the last one.
        self.setAccessibleName("Page")
        self.setOpenLinks(False)
        self.setMinimumWidth(_PICTURE_WIDTH + 3 * _MARGIN)
        self.document().setDocumentMargin(_MARGIN)
        self.anchorClicked.connect(self._follow)
        self.sourceChanged.connect(self._mark_words)
        theme.changed.connect(self._restyle)
        self._restyle()

    def open_topic(self, topic: str) -> None:
        page, _, anchor = topic.partition("#")
        url = QUrl.fromLocalFile(manual_folder() / page)
        if anchor:
            url.setFragment(anchor)
        self._follow(url)

    def mark(self, query: str) -> None:
        """Highlight the query's words, on this page and on those that follow."""
        self._query = query
        self._mark_words()

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        url = QUrl(name)
        if url.scheme() == _PICTURES:
            return self._fitted(QImage(manual_folder() / url.path()))
        self.path = path = Path(url.toLocalFile())
        # A picture's line would otherwise be a fifth higher than the picture.
        picture = f'<p style="line-height: 100%"><img src="{_PICTURES}:{path.parent.name}/'
        return manual.read_page(path).html.replace('<p><img src="', picture)

    def _fitted(self, picture: QImage) -> QImage:
        """Qt would show it at its full size, or scale it coarsely."""
        width = min(round(_PICTURE_WIDTH * self.devicePixelRatioF()), picture.width())
        fitted = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        fitted.setDevicePixelRatio(max(width / _PICTURE_WIDTH, 1))
        return fitted

    def _follow(self, link: QUrl) -> None:
        url = self.source().resolved(link)
        if not url.isLocalFile():
            QDesktopServices.openUrl(url)
        elif url.path().endswith(".md"):
            self.setSource(url, QTextDocument.ResourceType.HtmlResource)
        else:  # A sample file. From its folder it can be dropped on the window.
            QDesktopServices.openUrl(QUrl.fromLocalFile(Path(url.toLocalFile()).parent))

    def _restyle(self) -> None:
        self.document().setDefaultStyleSheet(_STYLE.format(**theme.colours()._asdict()))
        if not self.source().isEmpty():
            self.reload()

    def _mark_words(self) -> None:
        text = self.toPlainText()
        found = (each.finditer(text) for each in manual.word_patterns(self._query))
        self.setExtraSelections([self._highlight(match) for matches in found for match in matches])

    def _highlight(self, match: re.Match[str]) -> QTextEdit.ExtraSelection:
        cursor = QTextCursor(self.document())
        cursor.setPosition(match.start())
        cursor.setPosition(match.end(), QTextCursor.MoveMode.KeepAnchor)
        selection = QTextEdit.ExtraSelection()
        selection.cursor = cursor
        selection.format.setBackground(QColor(theme.colours().warning_soft))
        return selection
