"""A sampled surface as bands of equal height: shaded, or as the lines between them."""

import numpy as np
from numpy.typing import NDArray

from cgtui.charts.grid import BLANK, Grid
from cgtui.charts.ink import FIRST_SHADE, Ink

UNDEFINED = -1
"""The band of a point at which there is no height."""

_UPPER_HALF, _HATCH, _DOT = map(ord, "▀░·")


def shade(grid: Grid, bands: NDArray[np.intp]) -> None:
    """Colour the background of each cell. `bands` has two rows for each row of the grid."""
    upper, lower = bands[::2], bands[1::2]
    grid.papers[:] = np.where(lower == UNDEFINED, 0, FIRST_SHADE + lower)
    grid.characters[lower == UNDEFINED], grid.inks[lower == UNDEFINED] = _HATCH, Ink.FAINT
    split = (upper != lower) & (upper != UNDEFINED) & (lower != UNDEFINED)
    grid.characters[split], grid.inks[split] = _UPPER_HALF, FIRST_SHADE + upper[split]


def outline(grid: Grid, bands: NDArray[np.intp]) -> None:
    """Faint dots where the band changes, for a terminal that cannot shade. Any line outshines them."""
    cells = bands[1::2]
    edges = np.zeros(cells.shape, dtype=np.bool_)
    edges[1:] |= cells[1:] != cells[:-1]
    edges[:, 1:] |= cells[:, 1:] != cells[:, :-1]
    rows, columns = np.indices(cells.shape)
    grid.characters[edges & ((rows + columns) % 2 == 0)] = _DOT
    grid.characters[cells == UNDEFINED] = ord("/")
    grid.inks[grid.characters != BLANK] = Ink.FAINT


def covered(characters: NDArray[np.uint32]) -> int:
    """How many of a row's cells have something drawn over the surface."""
    return sum(character not in (BLANK, _UPPER_HALF, _HATCH, _DOT) for character in characters.tolist())
