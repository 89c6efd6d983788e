"""Finds the named blocks of a drawing that may be machines."""

from collections import defaultdict
from dataclasses import replace

import shapely

from flpdesigner.io.building.dxf.drawing import DxfDrawing
from flpdesigner.io.building.dxf.entities import BlockCopy, Stroke
from flpdesigner.io.building.shapes import sides
from flpdesigner.io.building.words import role_of

_SMALLEST_SIDE = 0.2  # Metres.
_LARGEST_SHARE = 0.25  # Of the box around the drawing. A larger block is a plan, or a group.
_AS_EXPORTED = {"FACILITY", "DEPARTMENTS"}  # Elsewhere, a layer SYMBOLS holds annotations.

Blocks = dict[BlockCopy, list[Stroke]]


def machine_blocks(drawing: DxfDrawing, metres: float) -> Blocks:
    """The outermost blocks of a machine's size: those on machines' layers, if there are any."""
    members: Blocks = defaultdict(list)
    for stroke in drawing.shown:
        for block in stroke.blocks:
            members[block].append(stroke)
    if not members:
        return {}
    largest = _LARGEST_SHARE * _box(drawing.shown).area
    layers = {block.layer for block in members if role_of(block.layer) == "machine"}
    if drawing.layers.keys() >= _AS_EXPORTED:
        layers.add("SYMBOLS")
    fitting = {
        block
        for block, strokes in members.items()
        if _may_be_machine(block, strokes, block.layer in layers)
        and sides(box := _box(strokes))[0] * metres >= _SMALLEST_SIDE
        and box.area <= largest
    }
    fitting = {block for block in fitting if block.layer in layers} or fitting
    outermost = (next((b for b in s.blocks if b in fitting), None) for s in drawing.shown)
    return {block: members[block] for block in outermost if block}


def _may_be_machine(block: BlockCopy, strokes: list[Stroke], is_on_their_layer: bool) -> bool:
    is_named = bool(block.label) or not block.name.startswith(("*", "_", "A$C"))
    if is_on_their_layer:  # There, a "Column drill" is no column.
        return is_named
    roles = {role_of(block.layer), role_of(block.name), *(role_of(s.home) for s in strokes)}
    return is_named and roles <= {None, "machine"}


def _box(strokes: list[Stroke]) -> shapely.Polygon:
    return shapely.box(*shapely.total_bounds([stroke.shape for stroke in strokes]))


def without_blocks(drawing: DxfDrawing, blocks: Blocks) -> DxfDrawing:
    """The drawing without these blocks, so that no machine is also read as a wall."""
    strokes, texts = (
        [stroke for stroke in found if blocks.keys().isdisjoint(stroke.blocks)]
        for found in (drawing.strokes, drawing.texts)
    )
    return replace(drawing, strokes=strokes, texts=texts)
