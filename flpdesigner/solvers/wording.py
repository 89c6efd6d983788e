"""Numbers and lists as a planner reads them in a message."""

import math
from collections.abc import Iterable

from flpdesigner.model import Project

LONGEST_LIST = 8
FIGURES = 6
ROUND_FIGURES = 3


def number(value: float) -> str:
    return f"{float(f'{value:.{FIGURES}g}'):,.12g}"


def length(project: Project, value: float) -> str:
    return f"{number(value)} {project.unit or ''}".strip()


def area(project: Project, value: float) -> str:
    return length(project, value) + ("²" if project.unit else "")


def size(project: Project, width: float, height: float) -> str:
    return f"{number(width)} × {length(project, height)}"


def listed(items: Iterable[object]) -> str:
    """Names joined as "A, B and C"; a long list is cut short."""
    words = [str(item) for item in items]
    if len(words) > LONGEST_LIST:
        words[LONGEST_LIST - 1 :] = [f"{len(words) - LONGEST_LIST + 1} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def rounded_up(value: float) -> float:
    return -rounded_down(-value)


def rounded_down(value: float) -> float:
    """The number rounded down to a figure that a planner would type."""
    digits = ROUND_FIGURES - 1 - math.floor(math.log10(abs(value)))
    return round(math.floor(value * 10.0**digits + 1e-9) / 10.0**digits, digits)
