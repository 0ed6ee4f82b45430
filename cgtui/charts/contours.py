"""Contour lines of a sampled surface, as dots."""

import numpy as np
from numpy.typing import NDArray

from solvers.vectors import Vector


def contour_dots(heights: Vector, shape: tuple[int, int], levels: int) -> NDArray[np.bool_]:
    """The levels are quantiles, so a narrow valley gets its lines however high the walls are."""
    finite = np.isfinite(heights)
    if not finite.any() or min(shape) < 2:
        return np.zeros(shape, dtype=np.bool_)
    scaled = heights / max(np.abs(heights[finite]).max(), 1e-300)
    surface = _enlarged(_enlarged(np.where(finite, scaled, 2.0), shape[0]).T, shape[1]).T
    shares = (np.arange(1, levels + 1) / (levels + 0.6)) ** 1.5
    bands = np.searchsorted(np.quantile(scaled[finite], shares) + 1e-15, surface)
    dots = np.zeros(shape, dtype=np.bool_)
    dots[1:] |= bands[1:] != bands[:-1]
    dots[:, 1:] |= bands[:, 1:] != bands[:, :-1]
    return dots


def _enlarged(values: Vector, rows: int) -> Vector:
    """Linear interpolation between rows."""
    places = np.linspace(0, len(values) - 1, rows)
    above = np.minimum(places.astype(np.intp), len(values) - 2)
    share = (places - above)[:, np.newaxis]
    return np.asarray(values[above] + share * (values[above + 1] - values[above]))
