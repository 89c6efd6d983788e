"""Menus that name a second department or a wall: keep left of ..., swap with ..., flow to ..."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from flpdesigner.gui.canvas import commands, questions
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.model.edits import other_parties
from flpdesigner.model.rules import KINDS, PHRASES, phrased

LONGEST_NAME = 60

_SIDES = {"west": "left", "east": "right", "south": "bottom", "north": "top", "any": "outer wall"}
_ARROWS = {"left of": "left", "right of": "right", "above": "up", "below": "down"}
_ICONS = {
    "on wall": "wall",
    "apart from": "arrow-expand-horizontal",
    "touching": "flip-horizontal",
    "near": "arrow-collapse-horizontal",
    "within": "selection",
}
_ICONS |= {phrase: f"arrow-{way}" for phrase, way in _ARROWS.items()}


class ListMenu(QMenu):
    """A submenu that fills itself each time that it opens."""

    empty = "None"

    def __init__(self, title: str, icon: str, space: Workspace, parent: QWidget) -> None:
        super().__init__(title, parent)
        self.space = space
        self.setIcon(theme.icon(icon))
        self.aboutToShow.connect(self._refill)

    def available(self) -> bool:
        raise NotImplementedError

    def list_choices(self) -> None:
        raise NotImplementedError

    def offer(self, text: str, run: Callable[[], None], *, ticked: bool = False) -> None:
        short = text if len(text) <= LONGEST_NAME else f"{text[:LONGEST_NAME]}…"
        action = self.addAction(plain_text.menu_text(short))
        action.setCheckable(ticked)
        action.setChecked(ticked)
        action.triggered.connect(lambda: run())

    def _refill(self) -> None:
        self.clear()
        if self.available():
            self.list_choices()
        if self.isEmpty():
            self.addAction(self.empty).setEnabled(False)


class SubjectMenu(ListMenu):
    """A submenu about the department selected last."""

    def available(self) -> bool:
        return bool(self.space.document.selection)

    def list_choices(self) -> None:
        self.fill(self.space.document.selection[-1])

    def fill(self, subject: str) -> None:
        raise NotImplementedError

    def others(self, names: Iterable[str]) -> list[str]:
        """The names to offer, with the rest of the selection first, as the likeliest choice."""
        *selected, subject = self.space.document.selection
        return sorted((n for n in names if n != subject), key=lambda name: name not in selected)


class RuleMenu(SubjectMenu):
    def __init__(self, phrase: str, space: Workspace, parent: QWidget) -> None:
        icon = f"mdi6.{_ICONS.get(phrase, 'lock-outline')}"
        super().__init__(f"Keep {phrase.title()}", icon, space, parent)
        self._phrase, self._kind = phrase, KINDS[PHRASES[phrase][0]]

    def available(self) -> bool:
        needs = {"wall": self.space.project.facility, "zone": self.space.project.zone_rects}
        return super().available() and bool(needs.get(self._kind.other, True))

    def fill(self, subject: str) -> None:
        space, kind, rules = self.space, self._kind, set(self.space.project.rules)
        others, _ = other_parties(space.project, self._phrase)
        alike = [set(r.names) for r in rules if KINDS[r.kind] is kind and subject in r.names]
        for other in self.others(others) if kind.other == "b" else others:
            if kind.measure:
                ask = partial(questions.ask_measure, space, self._phrase, subject, other)
                self.offer(other, ask, ticked={subject, other} in alike)
                continue
            rule = phrased(self._phrase, subject, other)
            text = f"{other.title()} ({_SIDES[other]})" if rule.wall else other
            self.offer(text, partial(commands.toggle_rule, space, rule), ticked=rule in rules)


class RemoveRuleMenu(SubjectMenu):
    def fill(self, subject: str) -> None:
        for rule in self.space.project.rules:
            if subject in rule.names:
                self.offer(str(rule), partial(commands.toggle_rule, self.space, rule))


class FlowMenu(SubjectMenu):
    def fill(self, subject: str) -> None:
        targets = {flow.target for flow in self.space.project.flows if flow.source == subject}
        for other in self.others(self.space.project.names):
            ask = partial(questions.ask_flow, self.space, subject, other)
            self.offer(other, ask, ticked=other in targets)


class SwapMenu(SubjectMenu):
    def available(self) -> bool:
        space = self.space
        return (
            super().available()
            and not space.circles
            and space.document.selection[-1] in space.placed
        )

    def fill(self, subject: str) -> None:
        for other in self.others(self.space.placed):
            self.offer(other, partial(commands.swap, self.space, subject, other))


def subject_menus(space: Workspace, parent: QWidget) -> list[SubjectMenu]:
    return [
        SwapMenu("Swap With", "mdi6.swap-horizontal", space, parent),
        FlowMenu("Flow To", "mdi6.ray-start-arrow", space, parent),
        *(RuleMenu(phrase, space, parent) for phrase in PHRASES),
        RemoveRuleMenu("Remove Rule", "mdi6.lock-open-variant-outline", space, parent),
    ]
