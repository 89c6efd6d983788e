"""The tooltip for what lies under the pointer."""

from collections.abc import Sequence

import shapely
from PySide6.QtCore import QPointF

from flpdesigner.gui.canvas import tray
from flpdesigner.gui.canvas.faults import Faults
from flpdesigner.gui.canvas.gestures.choosing import gesture_at
from flpdesigner.gui.canvas.gestures.gesture import Modifier, Pointer
from flpdesigner.gui.canvas.gestures.service import HINT, PullStrip
from flpdesigner.gui.canvas.items import AisleItem, DoorwayItem, LiftItem, RegionItem
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.contents import Contents
from flpdesigner.io.drawing.traffic import Band, trips_words
from flpdesigner.model import Flow
from flpdesigner.model.geometry import Point
from flpdesigner.model.travel.traffic import passages

LISTED = 5  # Of rules, of faults, and of the flows on a stretch.


def tooltip_at(space: Workspace, faults: Faults, pixel: QPointF) -> str:
    point = space.viewport.point(pixel)
    if name := tray.chip_at(space, pixel):
        return f"{name}\n{space.styling.sizes[name]}\nDrag it onto the floor."
    if not space.camera.room.contains(pixel):
        return ""
    if isinstance(gesture_at(space, Pointer(pixel, point, Modifier.NoModifier)), PullStrip):
        return HINT
    thing = space.thing_at(point)
    if isinstance(thing, str):
        return "\n".join(_about_department(space, faults, thing))
    if thing is None:
        return ""
    lines = [thing.words(space.shown)]
    if isinstance(thing, AisleItem):
        lines += _about_traffic(space, point)
        broken = [f"Fault: {v.message}" for v in faults.violations if thing.aisle in v.aisles]
        lines += _first(broken)
    elif (
        isinstance(thing, RegionItem)
        and space.project.aisles
        and space.project.occupied[thing.index].is_corridor
    ):
        lines += _about_traffic(space, point)
    elif isinstance(thing, DoorwayItem | LiftItem):
        lines += _about_passage(space, thing)
    return "\n".join(lines)


def _about_passage(space: Workspace, item: DoorwayItem | LiftItem) -> list[str]:
    project = space.styling.project
    part = item.lift(project) if isinstance(item, LiftItem) else project.doorways[item.index]
    used = (each.flows for each in passages(project, space.placed) if each.part == part)
    return [line for flows in used for line in _trip_lines(flows)]


def _about_traffic(space: Workspace, point: Point) -> list[str]:
    """The trips on the nearest stretch, if the pointer is beside one."""
    bands = Contents(space.styling, space.placed, space.floor).bands

    def distance(band: Band) -> float:
        return float(shapely.LineString([band.start, band.end]).distance(shapely.Point(point)))

    band = min(bands.bands, key=distance, default=None)
    return _trip_lines(band.flows if band and distance(band) <= bands.breadth / 2 else ())


def _trip_lines(flows: Sequence[Flow]) -> list[str]:
    if not flows:
        return ["No trips here"]
    heaviest = sorted(flows, key=lambda flow: -flow.amount)
    listed = [f"{f.source} → {f.target}: {style.format_number(f.amount)}" for f in heaviest]
    return [trips_words(sum(flow.amount for flow in flows)) + " here", *_first(listed)]


def _first(lines: list[str]) -> list[str]:
    return lines[:LISTED] + ([f"and {len(lines) - LISTED} more"] if lines[LISTED:] else [])


def _about_department(space: Workspace, faults: Faults, name: str) -> list[str]:
    project = space.project
    lines = [name, space.styling.sizes[name]]
    if not (space.circles or project.rows):
        rect = space.placed[name]
        lines[-1] = space.styling.size_at(name, rect)
        lines[-1] += f", {style.format_size(rect.width, rect.height, project.unit)}"
    if name in space.pinned:
        lines.append("Pinned. Click the pin, or press P, to free it.")
    rules = [f"Rule: {rule}" for rule in project.rules if name in rule.names]
    broken = [f"Fault: {v.message}" for v in faults.violations if name in v.departments]
    return lines + _first(rules) + _first(broken)
