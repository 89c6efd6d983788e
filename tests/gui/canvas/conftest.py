from dataclasses import replace

import pytest

from flpdesigner.gui.canvas import FloorCanvas
from flpdesigner.model import Circle, Department, Facility, Flow, Project, Rect, Region, Rows
from tests.gui.canvas.hand import Hand


@pytest.fixture
def hand(qtbot, document):
    """On a canvas of its own, where the shop's grid step is 0.5."""
    canvas = FloorCanvas(document)
    qtbot.addWidget(canvas)
    canvas.resize(760, 520)
    canvas.show()
    with qtbot.waitActive(canvas):
        canvas.activateWindow()
    canvas.setFocus()
    yield Hand(canvas)
    canvas.finish_editing()


@pytest.fixture
def move_only(hand):
    hand.keys("M")
    return hand


@pytest.fixture
def lift(document, shop):
    document.open(replace(shop, occupied=(Region(14, 8, 2, 2, "Lift"),)))


@pytest.fixture
def circles(document):
    centres = {"Dock": (4, 3), "Press": (10, 3), "Paint": (16, 4), "Store": (5, 9)}
    document.set_circles({name: Circle(*at, 2.5) for name, at in centres.items()}, "circles")


@pytest.fixture
def line(document):
    """Two machines in each of two rows of a hall."""
    rects = {
        "Saw": Rect(0, 0, 4, 3),
        "Mill": Rect(4, 0, 6, 3),
        "Drill": Rect(0, 3, 3, 3),
        "Wash": Rect(3, 3, 5, 3),
    }
    project = Project(
        unit="m",
        rows=Rows(2, 3),
        facility=Facility(20, 6),
        departments=[Department(name, length=rect.width) for name, rect in rects.items()],
        flows=[Flow("Saw", "Mill", 9), Flow("Mill", "Drill", 5), Flow("Drill", "Wash", 3)],
        layout=rects,
    )
    document.open(project)
