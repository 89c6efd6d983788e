"""The names and numbers that are typed on the floor itself."""

from dataclasses import replace

from flpdesigner.gui.canvas import edits
from flpdesigner.gui.canvas.items import Item, LiftItem
from flpdesigner.gui.canvas.workspace import Question, Workspace
from flpdesigner.gui.widgets.notation import read_number, value_text
from flpdesigner.model import InputError
from flpdesigner.model.edits import rename_departments
from flpdesigner.model.errors import require_positive
from flpdesigner.model.geometry import Point
from flpdesigner.model.remodelling.floors import with_floor_changed
from flpdesigner.model.remodelling.lifts import with_floors_served
from flpdesigner.model.rules import KINDS, PHRASES, phrased

MOST_TICKS = 12  # With more floors than this, a lift's are chosen in its menu.


def ask_name(space: Workspace) -> None:
    """Rename the selected item or department."""
    if item := space.selected_item:
        ask_item_name(space, item)
    elif space.document.selection:
        ask_department_name(space, space.document.selection[-1])


def ask_department_name(space: Workspace, name: str, step: object = None) -> None:
    def accept(text: str) -> None:
        new = name if text == name else text.strip()
        if new != name and new in space.project.index:
            raise InputError(f"there is already a department called {new!r}")
        project = rename_departments(space.project, {name: new})
        space.document.edit("Rename a department", project, merge_key=step)
        space.document.select([new])

    space.asked.emit(Question(_between(space, name), "Name", name, accept))


def ask_item_name(space: Workspace, item: Item, step: object = None) -> None:
    def accept(text: str) -> None:
        project = item.renamed(space.project, text.strip())
        space.document.edit(f"Rename {item.noun}", project, merge_key=step)

    if (name := item.name(space.project)) is not None:
        space.asked.emit(Question(item.rect(space.project).centre, "Name", name, accept))


def ask_lift(space: Workspace, item: LiftItem, step: object) -> None:
    """Ask for a new lift's name and, where there is a choice, for its floors."""
    project = space.project
    served = item.floors(project)
    ticks = {floor.name: floor in served for floor in project.floors}

    def accept(text: str) -> None:
        named = item.renamed(space.project, text.strip())
        chosen = [name for name, ticked in ticks.items() if ticked]
        edited = with_floors_served(named, item.index, chosen)
        space.document.edit(f"Rename {item.noun}", edited, merge_key=step)

    at, name = item.rect(project).centre, item.name(project)
    if 2 < len(ticks) <= MOST_TICKS:
        space.asked.emit(Question(at, "Name, and the floors where it stops", name, accept, ticks))
    else:
        ask_item_name(space, item, step)


def ask_item_measure(space: Workspace) -> None:
    item, project = space.selected_item, space.project
    if not (item and (measure := item.measure(project))):
        return

    def accept(text: str) -> None:
        what, length = f"the {measure.title.lower()}", read_number(text)
        require_positive(what, length)
        space.document.edit(f"Change {what} of {item.noun}", item.measured(space.project, length))

    prompt, text = _in_unit(space, measure.title), value_text(round(measure.length, 9))
    space.asked.emit(Question(item.rect(project).centre, prompt, text, accept))


def ask_floor_name(space: Workspace) -> None:
    floor = space.current_floor

    def accept(text: str) -> None:
        renamed = replace(floor, name=text.strip())
        space.document.edit("Rename a floor", with_floor_changed(space.project, floor, renamed))

    space.asked.emit(Question(floor.rect.centre, "Name of the floor", floor.name, accept))


def ask_elevation(space: Workspace) -> None:
    floor = space.current_floor

    def accept(text: str) -> None:
        raised = replace(floor, elevation=read_number(text))
        space.document.edit("Change an elevation", with_floor_changed(space.project, floor, raised))

    prompt = _in_unit(space, f"Elevation of {floor.name}")
    space.asked.emit(Question(floor.rect.centre, prompt, value_text(floor.elevation), accept))


def ask_flow(space: Workspace, source: str, target: str) -> None:
    old = edits.first_flow(space.project, source, target)

    def accept(text: str) -> None:
        project = edits.set_flow(space.project, source, target, read_number(text))
        space.document.edit("Change a flow" if old else "Draw a flow", project)

    prompt, amount = f"Flow from {source} to {target}", value_text(old.amount if old else 1)
    space.asked.emit(Question(_between(space, source, target), prompt, amount, accept))


def ask_measure(space: Workspace, phrase: str, a: str, b: str) -> None:
    """Add or change a rule that has a number, such as the gap of "apart from"."""
    project, (name, _) = space.project, PHRASES[phrase]
    old = (r.measure for r in project.rules if r.kind == name and set(r.names) == {a, b})
    measure = next(old, 5 * space.viewport.grid_step)

    def accept(text: str) -> None:
        rule = phrased(phrase, a, b, read_number(text))
        space.document.edit(f"Keep {rule}", edits.add_rule(space.project, rule))

    prompt = _in_unit(space, KINDS[name].prompt.format(a, b))
    space.asked.emit(Question(_between(space, a, b), prompt, value_text(measure), accept))


def _in_unit(space: Workspace, prompt: str) -> str:
    return f"{prompt}, in {space.project.unit}" if space.project.unit else prompt


def _between(space: Workspace, *names: str) -> Point:
    centres, middle = space.centres, space.floor.centre
    xs, ys = zip(*(centres.get(name, middle) for name in names), strict=True)
    return sum(xs) / len(names), sum(ys) / len(names)
