"""The limits and ticks of an axis. They change in large steps, so that a live plot mostly stands still."""

import math
from typing import NamedTuple

from cgtui.text import number


class Axis(NamedTuple):
    """Finite limits with low < high. A logarithmic axis is a linear one over exponents."""

    low: float
    high: float
    ticks: tuple[tuple[float, str], ...] = ()


def decade_axis(low: float, high: float, most_ticks: int) -> Axis:
    """Whole decades that cover the exponents `low` to `high`, with evenly spaced ticks at both ends and between."""
    first, last = math.floor(low), math.ceil(high)
    last = max(last, first + 1)
    intervals = max(1, most_ticks - 1)
    step = math.ceil((last - first) / intervals)
    while math.ceil(last / step) - math.floor(first / step) > max(intervals, 2):
        step += 1
    exponents = range(math.floor(first / step) * step, math.ceil(last / step) * step + 1, step)
    return Axis(exponents[0], exponents[-1], tuple((e, _power(e)) for e in exponents))


def decade_rows(low: float, high: float, rows: int) -> Axis:
    """Covers the exponents `low` to `high` so that whole decades fall on evenly spaced rows."""
    top, gaps = math.ceil(high), max(rows - 1, 2)
    span = max(top - math.floor(low), 1)
    fits = [(math.ceil(span * spacing / gaps), spacing) for spacing in range(2, max(gaps // 2, gaps // span, 2) + 1)]
    step, spacing = min(fits, key=lambda fit: fit[0] / fit[1] * (1 + 0.15 * max(0, fit[1] - 2 - gaps // 12)))
    exponents = range(top, top - step * (gaps // spacing) - 1, -step)
    return Axis(top - step * gaps / spacing, top, tuple((e, _power(e)) for e in exponents))


def count_axis(count: float, most_ticks: int) -> Axis:
    """From 0 to the first of 10, 20, 40, 100, 200, 400, ... that holds `count`."""
    power = 10 ** max(1, math.floor(math.log10(max(count, 1))))
    limit = next(power * factor for factor in (1, 2, 4, 10) if power * factor >= count)
    parts = next(parts for parts in (5, 4, 2, 1) if parts < max(most_ticks, 2) and _is_round(limit / parts))
    return Axis(0, limit, tuple((limit * part / parts, _short(limit * part / parts)) for part in range(parts + 1)))


def drawable(low: float, high: float) -> tuple[float, float]:
    """The limits, made finite and distinct if they are not."""
    low, high = (0.0 if math.isnan(limit) else min(max(limit, -1e300), 1e300) for limit in (low, high))
    size = max(abs(low), abs(high))
    if high - low > max(1e-14 * size, 1e-300):
        return low, high
    margin = 0.5 * size if size > 1e-300 else 1.0
    return min(low, high) - margin, max(low, high) + margin


def linear_axis(low: float, high: float, most_ticks: int) -> Axis:
    """Exactly from `low` to `high`, with ticks on the round numbers between."""
    low, high = drawable(low, high)
    rough = (high - low) / max(most_ticks, 2)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= rough)
    values = [step * index for index in range(math.ceil(low / step), math.floor(high / step) + 1)]
    digits = max(3, 1 + math.ceil(math.log10(max(abs(low), abs(high)) / step)))
    return Axis(low, high, tuple((value, number(value, min(digits, 16))) for value in values))


def _power(exponent: int) -> str:
    return "1" if exponent == 0 else f"1e{exponent}"


def _is_round(step: float) -> bool:
    return step == int(step) and str(int(step)).rstrip("0") in ("1", "2", "4", "5", "25")


def _short(count: float) -> str:
    for size, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if count >= size:
            return f"{count / size:g}{suffix}"
    return f"{count:g}"
