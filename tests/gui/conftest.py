import threading

import pytest
from PySide6.QtCore import QCoreApplication, QEvent

from flpdesigner.gui.document import Document
from flpdesigner.gui.preferences import Preferences
from flpdesigner.gui.widgets import theme
from flpdesigner.model import Department, Facility, Flow, Project, Rect
from tests.gui.driving import Puppet


@pytest.fixture(autouse=True)
def light_theme(qapp):
    theme.apply("light")


@pytest.fixture
def shop():
    """Four departments on a 20 × 12 floor, with a valid layout that costs 340."""
    return Project(
        name="Shop",
        unit="m",
        facility=Facility(20, 12),
        departments=(
            Department("Dock", area=24, max_aspect=3),
            Department("Press", width=6, height=4),
            Department("Paint", area=24, max_aspect=3),
            Department("Store", area=24, max_aspect=3),
        ),
        flows=(Flow("Dock", "Press", 30), Flow("Press", "Paint", 20), Flow("Dock", "Store", 10)),
        layout={
            "Dock": Rect(0, 0, 6, 4),
            "Press": Rect(6, 0, 6, 4),
            "Paint": Rect(12, 0, 6, 4),
            "Store": Rect(0, 4, 6, 4),
        },
    )


@pytest.fixture
def document(shop):
    return Document(shop)


@pytest.fixture
def open_window(qtbot, tmp_path):
    """Opens real windows that share one settings folder, and checks that they end their threads."""
    from flpdesigner.gui.shell.window import MainWindow

    windows = []

    def open_window(document=None):
        window = MainWindow(Preferences(tmp_path / "settings"), document)
        windows.append(window)
        window.showNormal()
        window.resize(1366, 740)
        with qtbot.waitActive(window):
            window.activateWindow()
        return window

    yield open_window
    for window in windows:
        if window.isVisible():
            window.panes.finish_editing()
            window.solving.finish()
            window.document.undo_stack.setClean()
            assert window.close()
        window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not [t for t in threading.enumerate() if t.name.startswith(("job", "autosave"))]


@pytest.fixture
def window(open_window, document):
    """The main window on `document`."""
    return open_window(document)


@pytest.fixture
def better(shop):
    """A valid layout of `shop` that costs 300."""
    return shop.layout.with_rects({"Paint": Rect(6, 4, 6, 4)})


@pytest.fixture
def puppet(monkeypatch):
    """Takes the place of `solve` in the window, and shortens the replay of the circles."""
    puppet = Puppet()
    monkeypatch.setattr("flpdesigner.gui.solving.controller.solve", puppet)
    monkeypatch.setattr("flpdesigner.gui.solving.tasks._CIRCLES_SECONDS", 0)
    monkeypatch.setattr("flpdesigner.gui.solving.replay.SECONDS", 0.2)
    return puppet
