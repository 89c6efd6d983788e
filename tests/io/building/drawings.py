"""Invented DXF drawings."""

import io

import ezdxf

L_SHAPE = [(0, 0), (40, 0), (40, 15), (25, 15), (25, 30), (0, 30)]


def new_drawing(units=6, version="R2010"):
    document = ezdxf.new(version, units=units)
    return document, document.modelspace()


def add_loop(space, points, layer):
    space.add_lwpolyline(points, close=True, dxfattribs={"layer": layer})


def box(x, y, width, height):
    return [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]


def as_bytes(document):
    text = io.StringIO()
    document.write(text)
    return text.getvalue().encode()


def hall(units=4):
    """An L-shaped hall in millimetres, far from the origin, with a square and a round column."""
    document, space = new_drawing(units)
    add_loop(space, [(500_000 + 1000 * x, 1000 * y - 70_000) for x, y in L_SHAPE], "Walls")
    add_loop(space, box(510_000, -60_000, 500, 500), "Columns")
    space.add_circle((520_000, -60_000), 300, dxfattribs={"layer": "Columns"})
    return as_bytes(document)
