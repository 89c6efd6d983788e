"""Extends aisles whose ends fall short, since two join only where each runs across the other."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Literal

from flpdesigner.model import Aisle, Rect
from flpdesigner.model.remodelling.spans import pushed_into


def aisle_at(rect: Rect, along: Literal["x", "y"], floor: Rect) -> Aisle:
    """An aisle at the rectangle, moved onto the floor and cut to its size."""
    rect = pushed_into(rect, floor)
    return Aisle(rect.x, rect.y, rect.width, rect.height, along)


def joined(aisle: Aisle, other: Aisle, slack: float) -> Aisle:
    """The aisle extended across the other, if it touches that at a right angle."""
    if aisle.along == other.along:
        return aisle
    # How far each reaches into the other's width. Corners that only touch are no junction.
    (start, end), (low, high) = aisle.ends, _edges(other)
    depth = min(end, high) - max(start, low)
    other_depth = min(other.ends[1], _edges(aisle)[1]) - max(other.ends[0], _edges(aisle)[0])
    if min(depth, other_depth) < -slack or max(depth, other_depth) <= slack:
        return aisle
    if depth >= other.breadth - slack:
        return aisle
    return _with_ends(aisle, min(start, low), max(end, high))


def joined_to_all(aisle: Aisle, others: Iterable[Aisle], slack: float) -> Aisle:
    for other in others:
        aisle = joined(aisle, other, slack)
    return aisle


def stretched_to_follow(aisle: Aisle, old: Aisle, new: Aisle, slack: float) -> Aisle:
    """The aisle stretched so that it still ends in another, which moved from `old` to `new`."""

    def is_crossed_by(other: Aisle) -> bool:
        return other.ends[0] - slack <= aisle.line <= other.ends[1] + slack

    if aisle.along == old.along or not (is_crossed_by(old) and is_crossed_by(new)):
        return aisle
    start, end = (
        moved if abs(end - edge) <= slack else end
        for end, edge, moved in zip(aisle.ends, _edges(old), _edges(new), strict=True)
    )
    follows = (start, end) != aisle.ends and end - start >= new.breadth
    return _with_ends(aisle, start, end) if follows else aisle


def _edges(aisle: Aisle) -> tuple[float, float]:
    return (aisle.x, aisle.rect.right) if aisle.axis else (aisle.y, aisle.rect.top)


def _with_ends(aisle: Aisle, start: float, end: float) -> Aisle:
    length = float(f"{end - start:.12g}")
    if aisle.axis:
        return replace(aisle, y=start, height=length)
    return replace(aisle, x=start, width=length)
