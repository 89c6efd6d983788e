"""Two of the small buildings, with layouts made by hand."""

from dataclasses import replace

from flpdesigner import Aisle, Layout, Rect
from tests.solvers.buildings.small_buildings import NAMES, storeys, wings

# The west wall and the side of the corridor of each department's room. Four rooms stay empty.
ROOMS = [(0, "s"), (0, "n"), (18, "s"), (18, "n"), (40, "s"), (40, "n"), (46, "s"), (46, "n")]


def furnished_wings():
    """Each department alone in a small room, against its doorway. The large rooms are empty."""
    project, rects = wings(), {}
    for name, (x, side) in zip(NAMES, ROOMS, strict=True):
        depth = project.department(name).area / 5
        rects[name] = Rect(x, round(7 - depth, 6) if side == "s" else 9.4, 5, depth)
    return project.with_layout(Layout(rects, ()))


def furnished_storeys():
    """Four departments on each open floor, on both sides of an aisle that ends at the lift."""
    project, rects = storeys(), {}
    for k, name in enumerate(NAMES):
        x, width = 24 * (k // 4) + 10 * (k % 2), project.department(name).area / 6
        rects[name] = Rect(x, 8 * (k // 2 % 2), width, 6)
    return project.with_layout(Layout(rects, [Aisle(x, 6, 20, 2, "x") for x in (0, 24)]))


def without_aisles(project):
    return replace(project, aisles=None, layout=Layout(project.layout, ()))


def space_of(project, rect):
    return project.building.space_at(rect.centre).number
