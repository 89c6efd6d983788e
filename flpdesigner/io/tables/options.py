"""What the planner can settle about an import, and how the import asks and reports."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal, NamedTuple

from flpdesigner.io.tables.numbers import DecimalMark
from flpdesigner.model import Facility, InputError
from flpdesigner.model.errors import require_number, require_positive
from flpdesigner.model.parts import Unit

Kind = Literal[
    "departments",
    "flows",
    "closeness",
    "routings",
    "entrances",
    "vehicles",
    "products",
    "volumes",
    "scenarios",
    "floors",
    "settings",
]
ChartForm = Literal["directed", "mirrored"]
ChartColumns = Literal["names", "position"]
Setting = Literal[
    "sheet",
    "cells",
    "header_row",
    "skip_rows",
    "column",
    "encoding",
    "decimal",
    "totals",
    "chart",
    "chart_columns",
    "weights",
    "negative_apart",
    "gap",
    "touch",
    "touch_length",
    "add_missing",
    "default_area",
    "max_aspect",
    "unit",
    "table_unit",
    "entrance_list",
    "vehicles",
    "facility",
    "layer",
    "drawing_unit",
    "inside",
    "inner_walls",
    "entrances",
    "widest_door",
    "mark",
    "floor",
    "align",
    "scale",
    "machines",
    "spaces",
]

# Each rating outweighs several of the next, so that one A is not given up for a few Es.
DEFAULT_WEIGHTS: Mapping[str, float] = {"A": 64, "E": 16, "I": 4, "O": 1, "U": 0}


@dataclass(frozen=True, kw_only=True)
class ImportOptions:
    """What the planner settles about an import. None leaves a matter to the tables."""

    decimal: DecimalMark | None = None
    totals: bool | None = None  # Whether a last row or column that looks like totals is totals.
    chart: ChartForm | None = None
    chart_columns: ChartColumns | None = None
    weights: Mapping[str, float] = field(default_factory=dict)  # Laid over DEFAULT_WEIGHTS.
    negative_apart: bool = False
    gap: float | None = None
    add_missing: bool = False
    default_area: float | None = None
    max_aspect: float | None = None  # For new areas without a shape limit; infinite for none.
    unit: Unit | None = None
    facility: Facility | None = None
    table_unit: Unit | None = None  # Of the sizes that state none.
    touch: bool = False  # Whether pairs rated A must touch.
    touch_length: float | None = None
    companions: bool = True  # Whether to read the entrances, vehicles and settings in the files.

    def __post_init__(self) -> None:
        for letter, weight in self.weights.items():
            if letter not in DEFAULT_WEIGHTS:
                raise InputError(f"weights are for A, E, I, O and U, not for {letter!r}")
            require_number(f"the weight of {letter}", weight, 0)
        require_number("the keep-apart gap", self.gap, 0)
        require_positive("the default area", self.default_area)
        if self.max_aspect != math.inf:
            require_number("the largest aspect", self.max_aspect, 1)
        require_positive("the length to touch over", self.touch_length)


class Caveat(NamedTuple):
    """Something that was assumed or left out, and the setting that would change it."""

    text: str
    setting: Setting | None = None


class ChoiceNeeded(InputError):
    """The input can be read in more than one way; `setting` settles it, as may `others`."""

    def __init__(self, message: str, setting: Setting, *others: Setting) -> None:
        super().__init__(message)
        self.setting, self.settings = setting, (setting, *others)


def some(items: Iterable[str], most: int = 5) -> str:
    """A list for a message, cut short."""
    rest = iter(items)
    shown = ", ".join(islice(rest, most))
    more = sum(1 for _ in rest)
    return f"{shown} and {more:,} more" if more else shown


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
