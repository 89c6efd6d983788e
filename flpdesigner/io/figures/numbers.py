"""Numbers as a planner reads them."""

import math


def format_number(value: float, digits: int = 4) -> str:
    """`digits` significant digits, but every digit before the point: 12,480 and 3.142."""
    if value == 0 or not math.isfinite(value):
        return f"{abs(value):g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    if decimals > digits + 5 or abs(value) >= 1e15:
        return f"{value:.{digits}g}"
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def format_cost(cost: float) -> str:
    return format_number(cost, 6)


def format_length(length: float, unit: str | None) -> str:
    return f"{format_number(length)} {unit or ''}".rstrip()


def format_area(area: float, unit: str | None) -> str:
    return format_length(area, unit and f"{unit}²")


def format_size(width: float, height: float, unit: str | None) -> str:
    return f"{format_number(width)} × {format_length(height, unit)}"


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20 ... (or 0.5, 0.2 ...) that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= least * (1 - 1e-9))


def with_unit(header: str, unit: str | None) -> str:
    return f"{header} ({unit})" if unit else header
