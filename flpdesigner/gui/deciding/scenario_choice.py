"""The choice of the scenario whose flows and costs are on show."""

from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets.choice import Choice
from flpdesigner.io.drawing.style import printable


class ScenarioChoice(Choice):
    """Hidden while there is nothing to choose."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._names: list[str] | None = None
        self.setAccessibleName("Scenario on show")
        self.setToolTip("The demand that the floor and the figures show.\nOptimise lowers the mix.")
        self.activated.connect(lambda: document.view_scenario(self.value()))

    def refresh(self) -> None:
        names = [scenario.name for scenario in self._document.project.scenarios]
        if names != self._names:
            self._names = names
            self.offer({None: "Mix of all scenarios", **{name: printable(name) for name in names}})
            self.setVisible(len(names) > 1)
        self.set_value(self._document.scenario_in_view)
