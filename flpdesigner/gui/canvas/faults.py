"""The violations of the layout on show, as the marks that are drawn for them."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from flpdesigner.gui.canvas.items.item import point_rect
from flpdesigner.gui.canvas.shapes import overlap
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.model import Project, Rect, Violation
from flpdesigner.model.building.obstacles import Blocks, boxes_of
from flpdesigner.model.travel.routes import routes_of
from flpdesigner.model.validity import blocked_by, violations


class Faults(NamedTuple):
    """Violations, with the departments to outline and the overlaps to shade."""

    violations: tuple[Violation, ...] = ()
    marked: frozenset[str] = frozenset()
    overlaps: tuple[Rect, ...] = ()
    items: tuple[Rect, ...] = ()  # Aisles at fault, and entrances that no aisle reaches.


def find_faults(space: Workspace) -> Faults:
    """Check what is on show. Departments that are not placed are left to the tray."""
    document, project = space.document, space.project
    found: Iterable[Violation] = ()
    if space.trial and (space.trial_checked or space.circles):
        return Faults()
    if space.trial:
        found = (v for v in violations(project, space.placed) if v.kind != "missing")
    elif document.preview is None and document.report and not space.circles:
        found = (v for v in document.report.violations if v.kind != "missing")
    elif document.preview and "move_only" in space.options:
        # A pin follows its department when it is dropped.
        found = (v for v in violations(project, space.placed) if v.kind not in ("missing", "moved"))
    found = tuple(found)
    # Before the first aisle nothing is reached, which marks on everything would not say better.
    has_ways = project.aisles_of(space.placed) or project.doorways or project.building.corridors
    telling = (v for v in found if v.kind != "unreached" or has_ways)
    marked = {name for violation in telling for name in violation.departments}
    if document.preview is None and document.conflict:
        marked.update(document.conflict.departments)
    items = [aisle.rect for v in found if not v.departments for aisle in v.aisles]
    if found and (routes := routes_of(project, space.placed)) and routes.aisles:
        items += [point_rect(way.point) for way in routes.doors if not (way.side or way.is_reached)]
    return Faults(found, frozenset(marked), _overlaps(project, space.placed, found), tuple(items))


def _overlaps(
    project: Project, placed: Mapping[str, Rect], found: Iterable[Violation]
) -> tuple[Rect, ...]:
    pairs = []
    for violation in found:
        rects = [placed[name] for name in violation.departments if name in placed]
        if violation.kind == "overlap":
            pairs.append((rects[0], rects[1]))
        elif violation.kind == "occupied":
            kind = blocked_by(project, project.department(violation.departments[0]))
            pairs += _with_obstacles(project, rects[:1], kind)
        elif violation.kind == "service":
            service = project.department(violation.departments[0]).service
            strips = service.strips(rects[0]) if service else []
            pairs += [(strip, other) for strip in strips for other in rects[1:]]
            pairs += _with_obstacles(project, strips, Blocks.SERVICE)
        elif violation.kind == "aisle" and rects:
            pairs.append((rects[0], violation.aisles[0].rect))
    return tuple(shared for a, b in pairs if (shared := overlap(a, b)))


def _with_obstacles(project: Project, rects: list[Rect], kind: Blocks) -> list[tuple[Rect, Rect]]:
    building = project.building
    hits = building.overlaps(boxes_of(rects), kind)
    return [(rects[i], building.obstacles[k].rect) for i, k in hits]
