"""Menus that name a second department or a wall: keep left of ..., swap with ..., flow to ..."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import get_args

from PySide6.QtWidgets import QMenu, QWidget

from flpdesigner.gui.canvas import commands, questions
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.model import Relation, Rule
from flpdesigner.model.parts import Wall

LONGEST_NAME = 60


class SubjectMenu(QMenu):
    """About the department selected last. It fills itself each time that it opens."""

    def __init__(self, title: str, icon: str, space: Workspace, parent: QWidget) -> None:
        super().__init__(title, parent)
        self.space = space
        self.setIcon(theme.icon(icon))
        self.aboutToShow.connect(self._refill)

    def available(self) -> bool:
        return bool(self.space.document.selection)

    def fill(self, subject: str) -> None:
        raise NotImplementedError

    def others(self, names: Iterable[str]) -> list[str]:
        """The rest of the selection comes first, as the likeliest choice."""
        *selected, subject = self.space.document.selection
        return sorted((n for n in names if n != subject), key=lambda name: name not in selected)

    def offer(self, text: str, run: Callable[[], None], *, ticked: bool = False) -> None:
        short = text if len(text) <= LONGEST_NAME else f"{text[:LONGEST_NAME]}…"
        action = self.addAction(plain_text.menu_text(short))
        action.setCheckable(ticked)
        action.setChecked(ticked)
        action.triggered.connect(lambda: run())

    def offer_rule(self, text: str, rule: Rule, rules: set[Rule]) -> None:
        self.offer(text, partial(commands.toggle_rule, self.space, rule), ticked=rule in rules)

    def _refill(self) -> None:
        self.clear()
        if self.available():
            self.fill(self.space.document.selection[-1])
        if self.isEmpty():
            self.addAction("None").setEnabled(False)


class RelationMenu(SubjectMenu):
    def __init__(self, relation: Relation, space: Workspace, parent: QWidget) -> None:
        arrow = {"left of": "left", "right of": "right", "above": "up", "below": "down"}
        title = f"Keep {relation.words.title()}"
        super().__init__(title, f"mdi6.arrow-{arrow[relation.words]}", space, parent)
        self._relation = relation

    def fill(self, subject: str) -> None:
        rules = set(self.space.project.rules)
        for other in self.others(self.space.project.names):
            self.offer_rule(other, self._relation.as_rule(subject, other), rules)


class WallMenu(SubjectMenu):
    def available(self) -> bool:
        return super().available() and self.space.project.facility is not None

    def fill(self, subject: str) -> None:
        sides = {"west": "left", "east": "right", "south": "bottom", "north": "top"}
        rules = set(self.space.project.rules)
        for wall in get_args(Wall):
            rule = Rule("on_wall", subject, wall=wall)
            self.offer_rule(f"{wall.title()} ({sides[wall]})", rule, rules)


class ApartMenu(SubjectMenu):
    def fill(self, subject: str) -> None:
        rules = self.space.project.rules
        apart = {n for r in rules if r.kind == "apart" and subject in r.names for n in r.names}
        for other in self.others(self.space.project.names):
            ask = partial(questions.ask_gap, self.space, subject, other)
            self.offer(other, ask, ticked=other in apart)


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
        *(RelationMenu(relation, space, parent) for relation in Relation),
        WallMenu("Keep On Wall", "mdi6.wall", space, parent),
        ApartMenu("Keep Apart From", "mdi6.arrow-expand-horizontal", space, parent),
        RemoveRuleMenu("Remove Rule", "mdi6.lock-open-variant-outline", space, parent),
    ]
