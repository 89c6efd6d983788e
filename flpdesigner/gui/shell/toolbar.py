"""The row of buttons, in the order of the work: file, mode, steps, Optimise, export."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import QComboBox, QSizePolicy, QToolBar, QToolButton, QWidget

from flpdesigner.gui.shell.menus import Actions
from flpdesigner.gui.solving import Solving
from flpdesigner.gui.widgets import theme

_TIMES = 2, 5, 10, 30, 60, 300, 600


class ToolBar(QToolBar):
    def __init__(self, actions: Actions, solving: Solving) -> None:
        super().__init__("Main", movable=False, iconSize=QSize(20, 20))
        self.setObjectName("main")
        self.changeEvent(QEvent(QEvent.Type.StyleChange))  # Only now does the padding apply.
        self.toggleViewAction().setVisible(False)
        self._actions, self._solving = actions, solving
        self.time = QComboBox()
        self.time.setToolTip("How long Optimise searches")
        self.time.setAccessibleName("Search time")
        self.time.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.time.activated.connect(self._choose_time)
        solving.changed.connect(self._show_choices)
        self._add("new", "open", "save", "undo", "redo")
        self.addSeparator()
        self._add("blocks", "rows", worded=True)
        self.addSeparator()
        self._add("circles", "relations", "rectangles", worded=True)
        self.addSeparator()
        self._add("optimise", worded=True)
        self.addWidget(self.time)
        self._add("stop", "improve", "advanced")
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(spacer)
        self._add("import", "export", worded=True)
        actions["import"].setIconText("Import")
        actions["export"].setIconText("Export")
        actions["optimise"].setIcon(theme.icon("mdi6.play", "on_accent"))
        actions["optimise"].setIconVisibleInMenu(False)  # Its colour suits only the button.
        self.button("optimise").setProperty("primary", True)
        self._show_choices()

    def button(self, name: str) -> QToolButton:
        button = self.widgetForAction(self._actions[name])
        assert isinstance(button, QToolButton)
        return button

    def _add(self, *names: str, worded: bool = False) -> None:
        for name in names:
            self.addAction(self._actions[name])
            if worded:
                self.button(name).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def _show_choices(self) -> None:
        choices = self._solving.choices
        if self.time.currentData() != choices.time_limit:
            self.time.clear()
            for seconds in sorted({*_TIMES, choices.time_limit}):
                text = f"{seconds:g} s" if seconds % 60 else f"{seconds / 60:g} min"
                self.time.addItem(text, float(seconds))
            self.time.setCurrentIndex(self.time.findData(float(choices.time_limit)))
        # Any method but the best is named, so that it is not left on by mistake.
        method = self._solving.method
        self._actions["optimise"].setIconText("Optimise" + f" ({method})" * (method != "auto"))

    def _choose_time(self) -> None:
        self._solving.choose(time_limit=self.time.currentData())
