"""Adding up cells whose decimal mark is not yet known, and comparing them with a stated total."""

import math
from collections.abc import Callable, Iterable
from string import digits

from flpdesigner.io.tables.cells import Cell, is_words, possible_values

ROUNDING = 1e-3  # Relative. Saved totals are often sums of values that were rounded afterwards.

IsName = Callable[[str], bool]  # Whether another table knows the label as a department.


class Sum:
    """Kept under either decimal mark."""

    def __init__(self, cells: Iterable[Cell] = ()) -> None:
        self._with_point = self._with_comma = self._largest = 0.0
        for cell in cells:
            self.add(cell)

    def add(self, cell: Cell, times: float = 1) -> None:
        if values := possible_values(cell):
            self._with_point += times * values[0]
            self._with_comma += times * values[-1]
            self._largest = max(self._largest, min(values))

    def _nearest(self, total: Cell) -> tuple[float, float]:
        """The readings of the sum and of the total that agree best. A blank total is 0."""
        pairs = (
            (found, wanted)
            for found in (self._with_point, self._with_comma)
            for wanted in possible_values(total) or (0,)
        )
        return min(pairs, key=lambda pair: abs(pair[0] - pair[1]) / (sum(map(abs, pair)) or 1))

    def beside(self, total: Cell) -> float:
        return self._nearest(total)[0]

    def equals(self, total: Cell, share: float = ROUNDING) -> bool:
        return math.isclose(*self._nearest(total), rel_tol=share)

    def rounds_to(self, total: Cell) -> bool:
        """Whether they agree in every digit that the total shows."""
        found, wanted = self._nearest(total)
        decimals = len(f"{wanted:.12g}".partition(".")[2])
        return abs(found - wanted) <= 0.5001 * 10**-decimals + 1e-9 * abs(wanted)

    def rules_out(self, total: Cell) -> bool:
        """A stale or weighted total need not add up, but is never less than one of its parts."""
        return not is_words(total) and max(possible_values(total), default=0) < self._largest


def continues(names: Iterable[str], label: str) -> bool:
    """Whether the label is one more of `A, B, C` or of `Cell 1, Cell 2`."""
    is_letter = len(label) == 1 and label.isascii()
    return is_letter or label.rstrip(digits) in {name.rstrip(digits) for name in names}
