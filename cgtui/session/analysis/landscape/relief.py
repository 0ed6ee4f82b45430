"""f over a rectangle of a plane, sampled coarsely first and then ever more finely."""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from time import perf_counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cgtui.session.analysis.landscape.plane import Extent, Plane
from solvers.vectors import Vector

_STRIDES = (16, 8, 4, 2, 1)
_PATIENCE = 8.0
"""A finer grid is not begun if it would take more seconds than this."""


class Relief(NamedTuple):
    """f at the centres of equal cells that cover the extent, top row first. NaN where f is not defined."""

    heights: Vector

    def levels(self, count: int) -> Vector:
        """The heights that divide the surface into `count` bands.

        They are quantiles, closer together low down, so a narrow valley gets its bands however high the walls are.
        """
        finite = self.heights[np.isfinite(self.heights)]
        shares = (np.arange(1, count) / count) ** 1.7
        return np.asarray(np.quantile(finite, shares, method="lower")) if finite.size else np.zeros(0)


class Sampler:
    """Call `sample` until `is_done`. It can be left and taken up again at any point."""

    def __init__(self, f: Callable[[Vector], float], plane: Plane, extent: Extent, shape: tuple[int, int]) -> None:
        self._f, self.plane, self.extent, self.shape = f, plane, extent, shape
        rows, columns = shape
        self._xs = (extent.left + (np.arange(columns) + 0.5) / columns * extent.width).tolist()
        self._ys = (extent.top - (np.arange(rows) + 0.5) / rows * extent.height).tolist()
        self._heights, self._known = np.full(shape, np.nan), np.zeros(shape, dtype=np.bool_)
        self._strides, self._count, self._seconds = list(_STRIDES), 0, 0.0
        self._wanted = self._unknown()
        self._finest: tuple[int, Relief | None] = 0, None

    @property
    def is_done(self) -> bool:
        return not self._strides

    @property
    def progress(self) -> float:
        return self._count / self._heights.size

    @property
    def relief(self) -> Relief | None:
        """From the finest grid that is complete."""
        stride, relief = self._finest
        if stride and relief is None:
            rows, columns = (_lattice(size, stride) for size in self.shape)
            coarse = self._heights[np.ix_(rows, columns)]
            relief = Relief(_between(_between(coarse, rows).T, columns).T)
            self._finest = stride, relief
        return relief

    def sample(self, seconds: float) -> None:
        """For about that long, or for one evaluation if that takes longer."""
        began = perf_counter()
        with np.errstate(all="ignore"):
            while self._wanted:
                row, column = self._wanted[-1]
                with suppress(Exception):  # Nobody asked for this point, so where f raises it is just not defined.
                    self._heights[row, column] = self._f(self.plane.point(self._xs[column], self._ys[row]))
                self._wanted.pop()
                self._count += 1
                if perf_counter() - began > seconds:
                    break
        self._seconds += perf_counter() - began
        if not self._wanted:
            self._finest = self._strides.pop(0), None
            self._wanted = self._unknown() if self._strides else []
            if len(self._wanted) * self._seconds > _PATIENCE * self._count:
                self._strides.clear()

    def _unknown(self) -> list[list[int]]:
        wanted = np.zeros(self.shape, dtype=np.bool_)
        wanted[np.ix_(*(_lattice(size, self._strides[0]) for size in self.shape))] = True
        places: list[list[int]] = np.argwhere(wanted & ~self._known).tolist()
        self._known |= wanted
        return places


@lru_cache(maxsize=32)
def _lattice(size: int, stride: int) -> NDArray[np.intp]:
    return np.unique(np.append(np.arange(0, size, stride), size - 1))


@np.errstate(all="ignore")
def _between(values: Vector, known: NDArray[np.intp]) -> Vector:
    """Every row, from those at `known`: a straight line between two finite values, and otherwise the nearer one."""
    places = np.interp(np.arange(known[-1] + 1), known, np.arange(known.size))
    above = places.astype(np.intp)
    below, share = np.minimum(above + 1, known.size - 1), (places - above)[:, np.newaxis]
    line = values[above] + share * (values[below] - values[above])
    return np.where(np.isfinite(line), line, values[places.round().astype(np.intp)])
