"""The relative position matrix with the buttons that change it, lock it and solve it again."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QMenu,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.panel import Panel, tool_button
from flpdesigner.gui.panels.relation_matrix import RelationMatrix
from flpdesigner.gui.panels.sheet.frame import with_fault_bar
from flpdesigner.gui.panels.sheet.model import Place
from flpdesigner.gui.panels.sheet.pair_view import PairView
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.gui.widgets.banner import Banner, remedy_offers
from flpdesigner.gui.widgets.refresher import Refresher
from flpdesigner.gui.widgets.stacking import stack
from flpdesigner.model import Relation

_ICONS = {
    Relation.LEFT_OF: "mdi6.arrow-left",
    Relation.RIGHT_OF: "mdi6.arrow-right",
    Relation.ABOVE: "mdi6.arrow-up",
    Relation.BELOW: "mdi6.arrow-down",
}
_LOCK, _UNLOCK = "mdi6.lock-outline", "mdi6.lock-open-variant-outline"
_CIRCLES_INTERVAL = 200  # Milliseconds. The circles move faster than a matrix can be read.


class RelationView(PairView[RelationMatrix]):
    def change(self, relation: Relation) -> None:
        self.attempt(lambda: self.sheet.change(self.selected(), relation))

    def lock(self) -> None:
        self.attempt(lambda: self.sheet.lock(self.selected()))

    def unlock(self) -> None:
        self.attempt(lambda: self.sheet.unlock(self.selected()))

    def lock_all(self) -> None:
        self.attempt(lambda: self.sheet.lock(self.sheet.places_on_one_floor()))

    def unlock_all(self) -> None:
        self.attempt(lambda: self.sheet.unlock(self.sheet.all_places()))

    def fill(self, place: Place, text: str) -> None:
        """Typing an entry as it stands locks it too."""
        places = [place, *self.sheet.kin(place, self.selected())]
        self.attempt(lambda: self.sheet.write(dict.fromkeys(places, text), "Change"))

    def press_space(self, place: Place) -> None:
        pairs = map(self.sheet.pair, self.sheet.kin(place, self.selected()))
        (self.unlock if all(pair in self.sheet.locks for pair in pairs) else self.lock)()

    def add_menu_items(self, menu: QMenu) -> None:
        for relation, icon in _ICONS.items():
            change = partial(self.change, relation)
            menu.addAction(theme.icon(icon), f"Keep {relation.words}", change)
        menu.addSeparator()
        menu.addAction(theme.icon(_LOCK), "Lock\tSpace", self.lock)
        menu.addAction(theme.icon(_UNLOCK), "Unlock\tDel", self.unlock)


class RelationsPanel(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.matrix = matrix = RelationView(RelationMatrix(document), "Relative positions")
        self.conflict = Banner(closable=False)
        self.sentence = plain_text.label(wrap=True)
        self.arrows = {
            relation: tool_button(
                icon,
                f"Keep {relation.words} ({relation.words[0].upper()}, Enter)",
                partial(matrix.change, relation),
            )
            for relation, icon in _ICONS.items()
        }
        self.lock = tool_button(_LOCK, "Lock the selected entries (Space)", matrix.lock)
        self.unlock = tool_button(_UNLOCK, "Unlock the selected entries (Delete)", matrix.unlock)
        self.lock_all = tool_button(_LOCK, "Keep every entry as it is", matrix.lock_all, "Lock all")
        self.unlock_all = tool_button(_UNLOCK, "Free every entry", matrix.unlock_all, "Unlock all")
        self.codes = QCheckBox("As numbers")
        self.codes.setToolTip("In place of arrows: 11 left of, 12 right of, 21 above, 22 below")
        self.solve = QPushButton("Solve again")
        self.solve.setProperty("primary", True)
        self.solve.setToolTip(
            "Find the cheapest rectangles for this matrix. In rows, search again with its locks"
        )
        self._lay_out()
        pictures = document.circles_changed, document.preview_changed
        Refresher(self, self.refresh, *pictures, milliseconds=_CIRCLES_INTERVAL)
        document.floor_in_view_changed.connect(self.refresh_if_visible)
        self.codes.toggled.connect(self.refresh_if_visible)
        self.solve.clicked.connect(document.rectangles_wanted)
        matrix.selectionModel().selectionChanged.connect(self._describe)

    def refresh(self) -> None:
        sheet = self.matrix.sheet
        sheet.show_codes = self.codes.isChecked()
        sheet.refresh()
        conflict = self.document.conflict if self.document.project.rules else None
        if conflict and conflict.rules:  # Those that no rule has a part in are left to the window.
            self.conflict.say(conflict.message, "error", remedy_offers(self.document, conflict))
        else:
            self.conflict.hide()
        self.solve.setEnabled(sheet.relations is not None and self.conflict.isHidden())
        self.lock_all.setEnabled(sheet.relations is not None)
        self.unlock_all.setEnabled(bool(sheet.locks))
        self._describe()

    def _lay_out(self) -> None:
        side = QWidget()
        column = QVBoxLayout(side)
        column.setContentsMargins(8, 4, 8, 6)
        column.setSpacing(2)
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.sentence.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        column.addWidget(self.sentence, 1)
        for left, right in (
            (self.arrows.values(), (self.lock, self.unlock)),
            ((self.lock_all,), (self.unlock_all,)),
            ((self.codes,), (self.solve,)),
        ):
            line = QHBoxLayout()
            for widget in (*left, *right):
                line.addWidget(widget)
            line.insertStretch(len(left))
            column.addLayout(line)
        side.setFixedWidth(max(side.sizeHint().width(), 32 * self.fontMetrics().averageCharWidth()))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(
            stack(QWidget(), with_fault_bar(self.matrix), self.conflict, stretched=0), 1
        )
        layout.addWidget(side)
        self.setFocusProxy(self.matrix)

    def _describe(self) -> None:
        sheet, place = self.matrix.sheet, self.matrix.current()
        cells = sum(block.width() * block.height() for block in self.matrix.blocks())
        single = place is not None and cells == 1 and place.row != place.column
        if cells > 1:
            text = f"{cells:,} cells are selected."
        elif place and single:
            text = f"{sheet.describe(sheet.pair(place))}."
        elif sheet.relations is None:
            text = "Optimise to fill the matrix, or choose a cell and set it."
        else:
            text = "Choose a cell, or two departments on the floor."
        self.sentence.setText(text)
        theme.set_tone(self.sentence, "text" if single else "muted")
        for button in (*self.arrows.values(), self.lock, self.unlock):
            button.setEnabled(single or cells > 1)
