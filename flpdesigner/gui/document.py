"""The open project with its undo history, and the passing state that all views share."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from flpdesigner.model import (
    Circles,
    Floor,
    Layout,
    Product,
    Project,
    RelativePositions,
    Report,
    Scenario,
    check,
)
from flpdesigner.model.candidates import with_shown
from flpdesigner.model.product_edits import rerouting_note
from flpdesigner.model.robustness import in_scenario
from flpdesigner.solvers import Conflict, find_conflict

Step = Literal["circles", "relations", "rectangles"]


class Document(QObject):
    """Views read from here and write through `edit`; they do not know each other."""

    opened = Signal()  # Another project took the place of this one; `changed` comes first.
    history_changed = Signal()  # What can be undone, or whether the work is saved.
    saved = Signal()
    changed = Signal(object)  # Carries the project as it was before.
    preview_changed = Signal()
    trial_changed = Signal()
    circles_changed = Signal()  # The circles, their pins or the step.
    floor_in_view_changed = Signal()
    scenario_in_view_changed = Signal()
    selection_changed = Signal()
    selected_products_changed = Signal()
    highlight_changed = Signal()
    selected_flow_changed = Signal()
    message = Signal(str)  # For the status bar.
    route_wanted = Signal()  # A view asks to click out the selected product's route on the floor.
    rectangles_wanted = Signal()  # A view asks for the second stage on `relations`.
    circles_wanted = Signal()  # A view asks for the circles to relax from where they are.

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        # Views listen here and not to the stack, which also signals while it is being destroyed.
        self.undo_stack.indexChanged.connect(self.history_changed)
        self.undo_stack.cleanChanged.connect(self.history_changed)
        self.project = project
        self.path: Path | None = None
        self.preview: Layout | None = None  # Shown during a drag or a solve; not yet an edit.
        self.trial: Project | None = None  # Likewise, while an aisle, a door or the like is held.
        self.floor_in_view: str | None = None  # None shows all floors side by side.
        self.scenario_in_view: str | None = None  # None shows their mix, which searches lower.
        self._viewed: tuple[Project, str, Project] | None = None
        self.step: Step = "rectangles"
        self.circles: Circles | None = None
        self.pinned_circles: frozenset[str] = frozenset()
        self.selection: tuple[str, ...] = ()
        self.selected_products: tuple[str, ...] = ()  # The floor shows their ways.
        self.highlight: tuple[str, ...] = ()  # Lit up, such as the pair of an RPM cell.
        self.selected_flow: tuple[str, str] | None = None  # From and to. The floor shows its route.

    def open(self, project: Project, path: Path | None = None) -> None:
        self.path = path
        self.undo_stack.clear()
        self.undo_stack.setClean()  # Clearing an empty stack leaves it as it was.
        self.pinned_circles = frozenset()
        self.set_circles(None, "rectangles")
        self.select(())
        self.select_flow(None)
        self.select_products(())
        self.view_floor(None)
        self.view_scenario(None)
        self._set_project(project)
        self.opened.emit()

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.undo_stack.setClean()
        self.saved.emit()

    def edit(self, text: str, project: Project, *, merge_key: object = None) -> None:
        """Make one undo step. Successive edits with the same `merge_key` become one step."""
        if project != self.project:
            note = rerouting_note(self.project, project)
            self.undo_stack.push(_Edit(self, text, project, merge_key))
            if note:
                self.message.emit(note)
        else:
            self.set_preview(None)

    def keep_preview(self) -> None:
        """Store the layout that a search is showing, before an edit that refers to its places."""
        if self.preview:
            self.edit("Use Layout", with_shown(self.project, self.preview))

    @property
    def title(self) -> str:
        return self.project.name.strip() or (self.path.name if self.path else "Untitled")

    @property
    def shown_layout(self) -> Layout | None:
        return self.preview or self.project.layout

    @cached_property
    def report(self) -> Report | None:
        """The verdict on the project's own layout. One that is not valid is out of date."""
        return check(self.project) if self.project.layout else None

    @cached_property
    def conflict(self) -> Conflict | None:
        return None if self.report and self.report.valid else find_conflict(self.project)

    @property
    def relations(self) -> RelativePositions | None:
        """The RPM of the circles or the layout on show, with the locked entries laid over it."""
        names, layout = self.project.names, self.shown_layout
        if self.circles and self.step != "rectangles":
            read = RelativePositions.from_circles(names, self.circles)
        elif layout and all(name in layout for name in names):
            read = RelativePositions.from_layout(names, layout)
        else:
            return None
        return read.with_rules(self.project.rules)

    @property
    def department_floors(self) -> dict[str, str]:
        """The floor of each department that is on show as a circle or a rectangle, if any."""
        if not self.project.floors:
            return {}
        if self.circles and self.step != "rectangles":
            middles = {name: (circle.x, circle.y) for name, circle in self.circles.items()}
        else:
            rects = {**self.project.pins, **(self.shown_layout or {})}
            middles = {name: rect.centre for name, rect in rects.items()}
        return {name: self.project.building.floor_at(at).name for name, at in middles.items()}

    def set_preview(self, layout: Layout | None) -> None:
        if layout is not self.preview:
            self.preview = layout
            self.preview_changed.emit()

    def set_trial(self, project: Project | None) -> None:
        self.trial = project
        self.trial_changed.emit()

    def set_circles(self, circles: Circles | None, step: Step | None = None) -> None:
        self.circles, self.step = circles, step or self.step
        self.circles_changed.emit()

    def pin_circles(self, names: Iterable[str]) -> None:
        self.pinned_circles = frozenset(names)
        self.circles_changed.emit()

    def view_floor(self, name: str | None) -> None:
        if name != self.floor_in_view:
            self.floor_in_view = name
            self.floor_in_view_changed.emit()

    def view_scenario(self, name: str | None) -> None:
        if name != self.scenario_in_view:
            self.scenario_in_view = name
            self.scenario_in_view_changed.emit()

    def in_view(self, project: Project | None = None) -> Project:
        """The project, or a trial, with the demand of the scenario in view. Never edit from it."""
        project, name = project or self.project, self.scenario_in_view
        if name is None or all(scenario.name != name for scenario in project.scenarios):
            return project
        if not (self._viewed and self._viewed[0] is project and self._viewed[1] == name):
            self._viewed = project, name, in_scenario(project, name)
        return self._viewed[2]

    def select_products(self, names: Iterable[str]) -> None:
        if (names := tuple(names)) != self.selected_products:
            self.selected_products = names
            self.selected_products_changed.emit()

    def select(self, names: Iterable[str]) -> None:
        if (names := tuple(dict.fromkeys(names))) != self.selection:
            self.selection = names
            self.select_flow(None)
            self.selection_changed.emit()

    def select_flow(self, ends: tuple[str, str] | None) -> None:
        """By the names of its source and target. Selecting departments afterwards clears it."""
        if ends != self.selected_flow:
            self.selected_flow = ends
            self.selected_flow_changed.emit()

    def set_highlight(self, names: Iterable[str]) -> None:
        if (names := tuple(names)) != self.highlight:
            self.highlight = names
            self.highlight_changed.emit()

    def _set_project(self, project: Project) -> None:
        before, self.project = self.project, project
        self.preview = self.trial = None
        for cached in ("report", "conflict"):
            self.__dict__.pop(cached, None)
        selected, viewed = self.selection, self.floor_in_view
        self.floor_in_view = _name_after(viewed, before.floors, project.floors)
        self.scenario_in_view = _name_after(
            self.scenario_in_view, before.scenarios, project.scenarios
        )
        products = self.selected_products
        if products and before.products is not project.products:
            self.selected_products = _names_after(products, before.products, project.products)
        self.selection = tuple(name for name in selected if name in project.index)
        self.highlight = tuple(name for name in self.highlight if name in project.index)
        if self.circles and (project.rows or set(self.circles) != set(project.names)):
            self.pinned_circles = frozenset()
            self.set_circles(None, "rectangles")
        elif self.step != "rectangles" and project.layout != before.layout:
            self.set_circles(self.circles, "rectangles")
        self.changed.emit(before)
        if self.selection != selected:
            self.selection_changed.emit()
        if self.floor_in_view != viewed:
            self.floor_in_view_changed.emit()
        if self.selected_products != products:
            self.selected_products_changed.emit()


Named = Sequence[Floor | Product | Scenario]


def _names_after(names: Sequence[str], before: Named, now: Named) -> tuple[str, ...]:
    """The names of parts after an edit, which may have renamed or removed them."""
    old, new = ([part.name for part in parts] for parts in (before, now))
    after = dict(zip(old, new, strict=True)) if len(old) == len(new) else {}
    after |= {name: name for name in new}
    return tuple(dict.fromkeys(after[name] for name in names if name in after))


def _name_after(name: str | None, before: Named, now: Named) -> str | None:
    return name and next(iter(_names_after([name], before, now)), None)


class _Edit(QUndoCommand):
    def __init__(self, document: Document, text: str, after: Project, merge_key: object) -> None:
        super().__init__(text)
        self._document, self._merge_key = document, merge_key
        self._before, self._after = document.project, after

    def redo(self) -> None:
        self._document._set_project(self._after)

    def undo(self) -> None:
        self._document._set_project(self._before)

    def id(self) -> int:
        return -1 if self._merge_key is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._merge_key != self._merge_key:
            return False
        self._after = other._after
        return True
