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


def count_limit(count: float) -> float:
    """The first of 10, 20, 40, 100, 200, 400, ... that holds `count`."""
    power = 10 ** max(1, math.floor(math.log10(max(count, 1))))
    return float(next(power * factor for factor in (1, 2, 4, 10) if power * factor >= count))


def count_axis(low: float, high: float, most_ticks: int, is_logarithmic: bool = False) -> Axis:
    """Exactly from `low` to `high`, with ticks on round whole numbers. A logarithmic one is of 1 + the count."""
    parts = max(most_ticks, 2)
    if high > 1000 * (high - low):
        parts = max(parts // 2, 2)  # long labels
    step = max(1.0, _round_step((high - low) / parts))
    counts = [step * index for index in range(math.ceil(low / step), math.floor(high / step) + 1)]
    if not is_logarithmic:
        return Axis(low, high, tuple((count, _short(count)) for count in counts))
    decades = [10.0**power for power in range(math.floor(math.log10(max(high, 1))) + 1) if 10**power >= low]
    counts = decades[:: math.ceil(len(decades) / (parts + 1))] if len(decades) > 1 else counts
    return Axis(math.log10(1 + low), math.log10(1 + high), tuple((math.log10(1 + c), _short(c)) for c in counts))


def round_axis(low: float, high: float, rows: int) -> Axis:
    """From a round number at or below `low` to one at or above `high`, with ticks on evenly spaced rows."""
    low, high = drawable(low, high)
    gaps, fits = max(rows - 1, 1), []
    for spacing in range(2, gaps // 3 + 1):
        step = _round_step((high - low) * spacing / gaps)
        while (first := math.floor(low / step)) * step + step * gaps / spacing < high:
            step = _round_step(1.1 * step)
        fits.append((step / spacing * (1 + 0.02 * spacing), step, spacing, first))
    if not fits:
        step = _round_step((high - low) / 6)
        ends = [step * math.floor(low / step), step * math.ceil(high / step)]
        return Axis(ends[0], ends[1], _labelled(ends, step))
    _, step, spacing, first = min(fits)
    values = [step * (first + index) for index in range(gaps // spacing + 1)]
    return Axis(values[0], values[0] + step * gaps / spacing, _labelled(values, step))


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
    step = _round_step((high - low) / max(most_ticks, 2))
    values = [step * index for index in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return Axis(low, high, _labelled(values, step))


def _round_step(rough: float) -> float:
    """The first of 1, 2, 5, 10, 20, 50, ... that is not below `rough`."""
    power = 10.0 ** math.floor(math.log10(rough))
    return next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= rough)


def _labelled(values: list[float], step: float) -> tuple[tuple[float, str], ...]:
    digits = max(3, 1 + math.ceil(math.log10(max([step, *map(abs, values)]) / step)))
    return tuple((value, number(value, min(digits, 16))) for value in values)


def _power(exponent: int) -> str:
    return "1" if exponent == 0 else f"1e{exponent}"


def _short(count: float) -> str:
    for size, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if count >= size and count % (size / 10) == 0:
            return f"{count / size:g}{suffix}"
    return f"{count:.0f}"
