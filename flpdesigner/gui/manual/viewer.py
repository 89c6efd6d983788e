"""The manual's window: the contents or a search's hits on the left, and a page on the right."""

from itertools import groupby

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from flpdesigner.gui.manual.page_view import PageView
from flpdesigner.gui.widgets import theme
from flpdesigner.io import manual

Key = QKeySequence.StandardKey

_SIZE = QSize(1120, 800)
_LIST_WIDTH = 290
_TOPIC = Qt.ItemDataRole.UserRole


class ManualViewer(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Manual")
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.page = PageView()
        self.query = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.query.setAccessibleName("Search the manual")
        self.topics = QListWidget()
        self.topics.setWordWrap(True)
        self.topics.setAccessibleName("Topics")
        self.topics.setSpacing(2)
        self.topics.setFixedWidth(_LIST_WIDTH)
        self.topics.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.back = _history_button("Back", "mdi6.arrow-left", Key.Back)
        self.forward = _history_button("Forward", "mdi6.arrow-right", Key.Forward)
        self._connect()
        self._lay_out()
        self._list_topics()
        self.query.setFocus()

    def _connect(self) -> None:
        self.back.clicked.connect(self.page.backward)
        self.forward.clicked.connect(self.page.forward)
        self.page.backwardAvailable.connect(self.back.setEnabled)
        self.page.forwardAvailable.connect(self.forward.setEnabled)
        self.page.sourceChanged.connect(self._select_page)
        self.query.textChanged.connect(self._list_topics)
        self.query.returnPressed.connect(self._open_next_hit)
        self.topics.currentItemChanged.connect(self._open)
        self.topics.itemClicked.connect(self._open)  # The current one, after a link has led away.
        find = QShortcut(Key.Find, self)
        find.activated.connect(self.query.setFocus)
        find.activated.connect(self.query.selectAll)

    def _lay_out(self) -> None:
        top, left, row = QHBoxLayout(), QVBoxLayout(), QHBoxLayout(self)
        for widget in (self.back, self.forward, self.query):
            top.addWidget(widget)
        left.addLayout(top)
        left.addWidget(self.topics)
        row.addLayout(left)
        row.addWidget(self.page, 1)
        self.resize(_SIZE.boundedTo(self.screen().availableSize() * 0.9))

    def _list_topics(self) -> None:
        query = self.query.text().strip()
        self.topics.clear()
        self.page.mark(query)
        if query:
            self._list_hits(manual.search(query))
        else:
            self._list_contents()

    def _list_contents(self) -> None:
        for part, pages in groupby(manual.pages(), lambda page: page.part):
            self._add_heading(part.capitalize())
            for page in pages:
                self._add_topic(page.title, page)
        self._select_page()

    def _list_hits(self, hits: list[manual.Hit]) -> None:
        self._add_heading(f"{len(hits)} found" if hits else "Nothing has all of these words.")
        for page, section in hits:
            place = " › ".join(dict.fromkeys((page.title, section.heading)))
            self._add_topic(place, page, section.anchor)

    def _add_heading(self, text: str) -> None:
        item = QListWidgetItem(text, self.topics)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        item.setForeground(QColor(theme.colours().muted))
        font = item.font()
        font.setBold(True)
        item.setFont(font)

    def _add_topic(self, text: str, page: manual.Page, anchor: str = "") -> None:
        QListWidgetItem(text, self.topics).setData(_TOPIC, f"{page.part}/{page.path.name}#{anchor}")

    def _open(self, item: QListWidgetItem | None) -> None:
        if item and (topic := item.data(_TOPIC)):
            self.page.open_topic(topic)

    def _open_next_hit(self) -> None:
        if self.query.text().strip() and (hits := self.topics.count() - 1):
            self.topics.setCurrentRow(max(self.topics.currentRow(), 0) % hits + 1)

    def _select_page(self) -> None:
        """In the contents, mark the page that is shown."""
        topic = f"{self.page.path.parent.name}/{self.page.path.name}#"
        for row in range(self.topics.count()):
            if self.topics.item(row).data(_TOPIC) == topic:
                self.topics.blockSignals(True)
                self.topics.setCurrentRow(row)
                self.topics.blockSignals(False)


def _history_button(text: str, icon: str, key: Key) -> QToolButton:
    button = QToolButton()
    button.setEnabled(False)
    button.setIcon(theme.icon(icon))
    button.setToolTip(text)
    button.setAccessibleName(text)
    button.setShortcut(key)
    return button
