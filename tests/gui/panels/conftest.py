import pytest

from flpdesigner.gui import panels
from flpdesigner.model import Department, Project, Rect, Rows


@pytest.fixture
def show(qtbot, document):
    """Opens a panel on the document, at the size that it has in a 1366 × 768 window."""
    sizes = {panels.RelationsPanel: (1100, 170), panels.SelectionPanel: (245, 220)}
    kept = []

    def opened(kind):
        panel = kind(document)
        qtbot.addWidget(panel)
        kept.append(panel)  # qtbot holds it only weakly.
        panel.resize(*sizes.get(kind, (330, 470)))
        with qtbot.waitActive(panel):
            panel.show()
            panel.activateWindow()
        panel.setFocus()
        return panel

    return opened


@pytest.fixture
def line():
    """Three machines in two rows."""
    return Project(
        rows=Rows(2, 3),
        metric="horizontal",
        departments=(
            Department("Saw", length=4),
            Department("Lathe", length=5),
            Department("Mill", area=18),
        ),
        layout={"Saw": Rect(2, 0, 4, 3), "Lathe": Rect(6, 0, 5, 3), "Mill": Rect(3, 3, 6, 3)},
    )
