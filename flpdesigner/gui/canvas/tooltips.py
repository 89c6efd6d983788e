"""What the pointer is told about the thing that it rests on."""

from PySide6.QtCore import QPointF

from flpdesigner.gui.canvas import tray
from flpdesigner.gui.canvas.faults import Faults
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.io.drawing import style

LISTED = 5  # Of a department's rules, and of its faults.


def tooltip_at(space: Workspace, faults: Faults, pixel: QPointF) -> str:
    project, point = space.project, space.viewport.point(pixel)
    if name := tray.chip_at(space, pixel):
        return f"{name}\n{space.styling.sizes[name]}\nDrag it onto the floor."
    if not space.camera.room.contains(pixel):
        return ""
    thing = space.thing_at(point)
    if isinstance(thing, str):
        return "\n".join(_about_department(space, faults, thing))
    if thing is not None:
        region = project.occupied[thing]
        size = style.format_size(region.width, region.height, project.unit)
        return f"{region.name}\nOccupied, {size}".strip()
    return ""


def _about_department(space: Workspace, faults: Faults, name: str) -> list[str]:
    project = space.project
    lines = [name, space.styling.sizes[name]]
    if not (space.circles or project.rows):
        rect = space.placed[name]
        lines[-1] += f", {style.format_size(rect.width, rect.height, project.unit)}"
    if name in space.pinned:
        lines.append("Pinned. Click the pin, or press P, to free it.")
    rules = [f"Rule: {rule}" for rule in project.rules if name in rule.names]
    broken = [f"Fault: {v.message}" for v in faults.violations if name in v.departments]
    for listed in (rules, broken):
        lines += listed[:LISTED] + ([f"and {len(listed) - LISTED} more"] if listed[LISTED:] else [])
    return lines
