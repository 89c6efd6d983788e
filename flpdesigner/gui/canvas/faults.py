"""What is wrong with the picture on show, in the form that is drawn."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from flpdesigner.gui.canvas.shapes import overlap
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.model import Project, Rect, Violation
from flpdesigner.model.validity import violations


class Faults(NamedTuple):
    violations: tuple[Violation, ...] = ()
    marked: frozenset[str] = frozenset()
    overlaps: tuple[Rect, ...] = ()


def find_faults(space: Workspace) -> Faults:
    """Departments that are not placed are left out, because the tray shows those."""
    document, project = space.document, space.project
    found: Iterable[Violation] = ()
    if document.preview is None and document.report and not space.circles:
        found = (v for v in document.report.violations if v.kind != "missing")
    elif document.preview and "move_only" in space.options:
        # A pin follows its department when it is dropped.
        found = (v for v in violations(project, space.placed) if v.kind not in ("missing", "moved"))
    found = tuple(found)
    marked = {name for violation in found for name in violation.departments}
    if document.preview is None and document.conflict:
        marked.update(document.conflict.departments)
    return Faults(found, frozenset(marked), _overlaps(project, space.placed, found))


def _overlaps(
    project: Project, placed: Mapping[str, Rect], found: Iterable[Violation]
) -> tuple[Rect, ...]:
    pairs = []
    for violation in found:
        rects = [placed[name] for name in violation.departments if name in placed]
        if violation.kind == "overlap":
            pairs.append((rects[0], rects[1]))
        elif violation.kind == "occupied":
            pairs += [(rects[0], region.rect) for region in project.occupied]
    return tuple(shared for a, b in pairs if (shared := overlap(a, b)))
