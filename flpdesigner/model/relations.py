"""The relative position matrix (RPM) of Jankovits et al. (2007), section 3.2.3."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model.geometry import Circles, Layout, Rect
from flpdesigner.model.rules import Rule, phrased


class Relation(IntEnum):
    """Where the first of two departments lies; the values are the paper's codes."""

    LEFT_OF = 11
    RIGHT_OF = 12
    ABOVE = 21
    BELOW = 22

    @property
    def opposite(self) -> "Relation":
        return Relation(self + 1 if self % 2 else self - 1)

    @property
    def words(self) -> str:
        return self.name.lower().replace("_", " ")

    def as_rule(self, a: str, b: str) -> Rule:
        """The rule that locks "`a` has this relation to `b`"."""
        return phrased(self.words, a, b)


def locked_relations(rules: Iterable[Rule]) -> dict[tuple[str, str], Relation]:
    """The entries that left_of and below rules lock, each pair in both orders."""
    locks = {}
    for rule in rules:
        if rule.b is not None and rule.kind in ("left_of", "below"):
            relation = Relation.LEFT_OF if rule.kind == "left_of" else Relation.BELOW
            locks[rule.a, rule.b], locks[rule.b, rule.a] = relation, relation.opposite
    return locks


@dataclass(frozen=True, eq=False)
class RelativePositions:
    """One relation for every pair of departments; `codes` has zeros on its diagonal.

    `sketch` is the picture that the matrix was read from. It also tells the second stage on which
    side of an occupied region a department lies, and which way it is turned.
    """

    names: tuple[str, ...]
    codes: NDArray[np.int8]
    sketch: Layout

    def __post_init__(self) -> None:
        self.codes.setflags(write=False)

    @classmethod
    def from_circles(cls, names: Sequence[str], circles: Circles) -> "RelativePositions":
        """The larger of |Δx| and |Δy| decides; ties go to vertical."""
        centres = np.array([(circles[name].x, circles[name].y) for name in names]).reshape(-1, 2)
        sketch = Layout((name, circles[name].as_square()) for name in names)
        return cls(tuple(names), _codes(centres, np.zeros_like(centres)), sketch)

    @classmethod
    def from_layout(cls, names: Sequence[str], layout: Mapping[str, Rect]) -> "RelativePositions":
        """The larger gap between edges decides, so a valid layout keeps its own matrix."""
        rects = [layout[name] for name in names]
        boxes = np.array([(*r.centre, r.width, r.height) for r in rects]).reshape(-1, 4)
        sketch = Layout(zip(names, rects, strict=True))
        return cls(tuple(names), _codes(boxes[:, :2], boxes[:, 2:]), sketch)

    def relation(self, a: str, b: str) -> Relation:
        return Relation(self.codes[self.names.index(a), self.names.index(b)])

    def with_relations(self, entries: Mapping[tuple[str, str], Relation]) -> "RelativePositions":
        index = {name: i for i, name in enumerate(self.names)}
        codes = self.codes.copy()
        for (a, b), relation in entries.items():
            codes[index[a], index[b]], codes[index[b], index[a]] = relation, relation.opposite
        return replace(self, codes=codes)

    def with_rules(self, rules: Iterable[Rule]) -> "RelativePositions":
        """Locked entries override what was read from the picture."""
        return self.with_relations(locked_relations(rules))


def _codes(centres: NDArray[np.float64], sizes: NDArray[np.float64]) -> NDArray[np.int8]:
    offset = centres[None, :] - centres[:, None]
    gap = np.abs(offset) - (sizes[None, :] + sizes[:, None]) / 2
    # Equal coordinates fall back on the order of the names, which keeps the matrix consistent.
    earlier = ~np.tri(len(centres), dtype=bool)[..., None]
    before = (offset > 0) | ((offset == 0) & earlier)
    horizontal = np.where(before[..., 0], Relation.LEFT_OF, Relation.RIGHT_OF)
    vertical = np.where(before[..., 1], Relation.BELOW, Relation.ABOVE)
    codes = np.where(gap[..., 0] > gap[..., 1], horizontal, vertical).astype(np.int8)
    np.fill_diagonal(codes, 0)
    return codes
