"""Lines in braille. A cell holds two columns of four dots, which are about as far apart across as down."""

import numpy as np
from numpy.typing import NDArray

from cgtui.charts.grid import Grid
from solvers.vectors import Vector

Dots = NDArray[np.bool_]

_BRAILLE = 0x2800
_DOT_BITS = np.array([[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]], dtype=np.uint32)
_FAR = 1e12
TIE = 1e-6
"""Framing puts some points exactly between two dots. This much is added, so that rounding does not pick the dot."""


def dot_shape(grid: Grid) -> tuple[int, int]:
    return 4 * grid.height, 2 * grid.width


def line_dots(across: Vector, down: Vector, shape: tuple[int, int], spacing: int = 1) -> Dots:
    """The dots of a line through the points, cut off at the edges. A NaN breaks it.

    The points are in dots from the top left corner. With a `spacing` of 2, every other dot is left out.
    """
    dots = np.zeros(shape, dtype=np.bool_)
    # One row for each coordinate: NumPy is many times slower along a short last axis.
    points, corner = np.clip(np.array((down, across)), -_FAR, _FAR), np.array(shape)[:, np.newaxis]
    whole = ~np.isnan(points[0] + points[1])
    if not (whole.any() and dots.size):
        return dots
    following = np.arange(whole.size) + np.append(whole[1:] & whole[:-1], False)
    moves = (points.take(following, axis=1) - points).compress(whole, axis=1)
    starts, moves = _cut(points.compress(whole, axis=1), moves, corner)
    steps = np.ceil(np.abs(moves).max(axis=0, initial=0) - TIE).astype(np.intp) + 1
    along = np.arange(steps.sum()) - np.repeat(np.cumsum(steps) - steps, steps)
    share = along / np.repeat(np.maximum(steps - 1, 1), steps)
    places = np.floor(starts.repeat(steps, axis=1) + share * moves.repeat(steps, axis=1) + TIE).astype(np.intp)
    flat = (places[0] * shape[1] + places[1])[((places >= 0) & (places < corner)).all(axis=0)]
    if spacing > 1 and flat.size:
        flat = flat[np.append(True, np.diff(flat) != 0)][::spacing]
    dots.reshape(-1)[flat] = True
    return dots


@np.errstate(all="ignore")
def _cut(starts: Vector, moves: Vector, corner: NDArray[np.intp]) -> tuple[Vector, Vector]:
    """The part of each segment that lies between 0 and `corner`."""
    safe = np.where(moves == 0, 1e-30, moves)
    near, far = -starts / safe, (corner - starts) / safe
    enters, leaves = np.minimum(near, far).max(axis=0).clip(0), np.maximum(near, far).min(axis=0).clip(None, 1)
    kept = enters <= leaves
    return (starts + enters * moves).compress(kept, axis=1), ((leaves - enters) * moves).compress(kept, axis=1)


def stipple(grid: Grid, dots: Dots, ink: int) -> None:
    """Every cell that has a dot is replaced."""
    rows, columns = np.divmod(np.flatnonzero(dots), max(dots.shape[1], 1))
    bits = np.zeros(grid.characters.shape, dtype=np.uint32)
    np.add.at(bits, (rows // 4, columns // 2), _DOT_BITS[rows % 4, columns % 2])
    inked = bits > 0
    grid.characters[inked], grid.inks[inked] = _BRAILLE + bits[inked], ink
