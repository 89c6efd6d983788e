import pytest

from flpdesigner.gui import theme
from flpdesigner.gui.document import Document
from flpdesigner.model import Department, Facility, Flow, Project, Rect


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
