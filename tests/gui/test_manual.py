import re

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from flpdesigner.gui.manual.viewer import ManualViewer
from flpdesigner.io import manual

PAGES = {
    "guide/tutorial.md": "# Start\n\nSee [the lifts](../reference/site.md#lifts--stairs).\n",
    "reference/site.md": (
        "# Site\n\nA wall stops a *lift*, but not a forklift.\n\n"
        + "Filler.\n\n" * 80
        + "## Lifts & stairs\n\n| Key | Use |\n|---|---|\n| `closed_to` | Keeps trucks out |\n\n"
        + "Filler.\n\n" * 80
    ),
}


@pytest.fixture
def small_manual(tmp_path, monkeypatch):
    for name, text in PAGES.items():
        (path := tmp_path / "é #1" / "docs" / name).parent.mkdir(parents=True)
        path.write_text(text, "utf-8")
    monkeypatch.setattr("flpdesigner.io.bundled._ROOT", tmp_path / "é #1")
    manual.pages.cache_clear()
    yield
    manual.pages.cache_clear()


@pytest.fixture
def viewer(small_manual, window, qtbot):
    qtbot.keyClick(window, Qt.Key.Key_F1)
    return window.findChild(ManualViewer)


def heading_at_the_top(page):
    return page.cursorForPosition(page.viewport().rect().topLeft()).block().text()


@pytest.mark.usefixtures("small_manual")
@pytest.mark.parametrize(
    ("query", "headings"),
    [
        ("LIFTS", ["Lifts & stairs", "Start", "Site"]),
        ("lift wall", ["Site"]),
        ("closed_to truck", ["Lifts & stairs"]),
        ("orklift", []),
        ("(*[", []),
        ("  ", []),
    ],
)
def test_a_search_finds_the_sections_with_every_word(query, headings):
    assert [hit.section.heading for hit in manual.search(query)] == headings


def test_f1_opens_the_guide_whose_links_lead_on_and_back(viewer, qtbot):
    assert viewer.isVisible()
    assert viewer.topics.currentItem().text() == "Start"
    viewer.page.anchorClicked.emit(QUrl("../reference/site.md#lifts--stairs"))
    assert heading_at_the_top(viewer.page) == "Lifts & stairs"
    assert viewer.topics.currentItem().text() == "Site"
    qtbot.mouseClick(viewer.back, Qt.MouseButton.LeftButton)
    assert viewer.page.toPlainText().startswith("Start")


def test_enter_opens_a_hit_with_its_words_marked(viewer, qtbot):
    qtbot.keyClicks(viewer.query, "trucks")
    qtbot.keyClick(viewer.query, Qt.Key.Key_Return)
    assert viewer.isVisible()
    assert heading_at_the_top(viewer.page) == "Lifts & stairs"
    assert [each.cursor.selectedText() for each in viewer.page.extraSelections()] == ["truck"]


def test_a_dialogs_help_opens_its_page_and_leaves_it_open(window, qtbot):
    window.commands["advanced"].trigger()
    dialog = QApplication.activeModalWidget()
    button = dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Help)
    qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
    viewer = dialog.findChild(ManualViewer)
    assert heading_at_the_top(viewer.page) == "Optimising"
    qtbot.keyClick(viewer, Qt.Key.Key_Escape)
    assert (viewer.isVisible(), dialog.isVisible()) == (False, True)
    dialog.reject()


def test_the_guides_pictures_fit_the_page(window):
    window.commands["manual"].trigger()
    page = window.findChild(ManualViewer).page
    name = re.search(r'<img src="([^"]+)"', page.toHtml())[1]
    picture = page.document().resource(QTextDocument.ResourceType.ImageResource, QUrl(name))
    assert 0 < picture.width() <= page.viewport().width()
    assert page.horizontalScrollBar().maximum() == 0
