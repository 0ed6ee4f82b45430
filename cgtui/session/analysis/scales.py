"""Whether a quantity is plotted on a logarithmic or a linear axis, and the level from which f is measured."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cgtui.session.analysis.quantities import Quantity
from cgtui.session.runs.run import Run
from solvers.columns import COLUMNS
from solvers.vectors import EPS, Vector

_WIDEST_LINEAR = 100
"""Values of one sign that span a greater ratio than this go on a logarithmic axis."""


class Scale(NamedTuple):
    """What is plotted is `sign`·(value − `level`)."""

    title: str
    is_logarithmic: bool
    level: float = 0.0
    sign: float = 1.0
    unit: str = ""

    def plotted(self, values: ArrayLike) -> Vector:
        with np.errstate(all="ignore"):
            return self.sign * (np.asarray(values, dtype=np.float64) - self.level)

    def heights(self, values: ArrayLike) -> Vector:
        """Places on the axis: on a logarithmic one, exponents, with −∞ for 0."""
        with np.errstate(all="ignore"):
            plotted = self.plotted(values)
            return np.asarray(np.log10(np.maximum(plotted, 0.0))) if self.is_logarithmic else plotted


def scale_of(quantity: Quantity, active: Run, leasts: Mapping[Run, float], values: Vector) -> Scale:
    """`values` are those to be plotted, and `leasts` holds each run's least value of all."""
    text, title = quantity.text, quantity.title
    if text == "f":
        return _scale_of_f(*min(leasts.items(), key=lambda item: item[1]))
    if text == "gnorm":
        return Scale(title + "∞" * (active.spec.stops.norm != 2), True)
    if text == "angle":
        return Scale(title, False, unit="°")
    values = values[np.isfinite(values) & (values != 0)]
    has_both_signs = values.size and values.min() < 0 < values.max()
    if has_both_signs or (text in COLUMNS and COLUMNS[text].is_whole):
        return Scale(title, False)
    is_wide = bool(values.size) and np.abs(values).max() / _WIDEST_LINEAR > np.abs(values).min()
    if values.size and values.max() < 0:
        return (
            Scale(f"−{title}" if text.isidentifier() else f"−({title})", True, sign=-1)
            if is_wide
            else Scale(title, False)
        )
    return Scale(title, bool(is_wide) or text == "alpha")


def tolerance_of(quantity: Quantity, run: Run) -> float:
    """The level at which the run stops, or NaN if this plot has none. A watched program's is not known."""
    return run.spec.stops.tol if quantity.text == "gnorm" and run.watched is None else np.nan


def usual_range(values: Vector) -> tuple[float, float]:
    """The least and the greatest of finite values, less a few spikes that would flatten all the rest."""
    values = np.sort(values.clip(-1e300, 1e300))
    low, high = values[values.size // 15], values[-1 - values.size // 15]
    usual = values[(values >= low - (high - low)) & (values <= high + (high - low))] if high > low else values
    return float(usual[0]), float(usual[-1])


def _scale_of_f(best: Run, least: float) -> Scale:
    """From the known minimum while the best run is nearing it, and otherwise from the lowest f so far."""
    minimum, trace, rows = best.spec.target.minimum, best.trace, len(best.trace)
    if minimum is not None:
        gap, rounding = least - minimum, 1e4 * EPS * max(abs(minimum), 1.0)
        # A run in progress is judged over a long stretch, so that one plateau does not flip the plot.
        stretch = max(2, rows // (4 if best.outcome is None else 50))
        lately = trace[max(rows - 1 - stretch, 0)].f - least
        is_nearing = rows == 1 or gap <= max(1000 * lately, rounding, 1e-8 * min(1.0, trace[0].f - minimum))
        if gap >= -rounding and is_nearing:
            return Scale("f − f*" if minimum else "f", True, minimum)
    return Scale("f − lowest f", True, least)
