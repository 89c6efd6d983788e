"""The names and numbers that are typed on the floor itself."""

from flpdesigner.gui.canvas import edits
from flpdesigner.gui.canvas.items import Item
from flpdesigner.gui.canvas.workspace import Question, Workspace
from flpdesigner.gui.widgets.notation import read_number, value_text
from flpdesigner.model import InputError
from flpdesigner.model.edits import rename_departments
from flpdesigner.model.geometry import Point
from flpdesigner.model.rules import KINDS, PHRASES, phrased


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

    prompt = KINDS[name].prompt.format(a, b) + (f", in {project.unit}" if project.unit else "")
    space.asked.emit(Question(_between(space, a, b), prompt, value_text(measure), accept))


def _between(space: Workspace, *names: str) -> Point:
    centres, middle = space.centres, space.floor.centre
    xs, ys = zip(*(centres.get(name, middle) for name in names), strict=True)
    return sum(xs) / len(names), sum(ys) / len(names)
