"""The one error that means "the input is wrong", and the small checks that raise it."""

import difflib
import math
from collections.abc import Iterable

# Far beyond any plant in any unit, and small enough that areas and costs stay finite.
LARGEST_NUMBER = 1e18
SMALLEST_SIZE = 1e-12


class InputError(ValueError):
    """A user's mistake. The message names the cause and the place, and can be shown as it is."""


def require_number(what: str, value: float | None, least: float = -LARGEST_NUMBER) -> None:
    if value is None:
        return
    if not math.isfinite(value) or abs(value) > LARGEST_NUMBER:
        raise InputError(f"{what} must be a number within ±{LARGEST_NUMBER:g}, not {value:g}")
    if value < least:
        raise InputError(f"{what} must be at least {least:g}, not {value:g}")


def require_positive(what: str, value: float | None) -> None:
    if value is not None and value <= 0:
        raise InputError(f"{what} must be above 0, not {value:g}")
    require_number(what, value, SMALLEST_SIZE)


def require_choice(what: str, value: str | None, choices: Iterable[str]) -> None:
    choices = list(choices)
    if value not in choices:
        raise InputError(f"{what} must be one of {', '.join(choices)}, not {value!r}")


def require_at_most(what: str, count: int, limit: int) -> None:
    if count > limit:
        raise InputError(f"the project has {count:,} {what}; the limit is {limit:,}")


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A hint to append to a message, or nothing where no known word is close."""
    folded = {name.strip().casefold(): name for name in known}
    close = difflib.get_close_matches(word.strip().casefold(), folded, n=1)
    return f" (did you mean {folded[close[0]]!r}?)" if close else ""
