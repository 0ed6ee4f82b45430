"""How exactly a log gives its numbers, read from the way in which they are printed."""

import math
import re

import numpy as np

from solvers.diagnosis.rays import norm
from solvers.inference.calls import SINGLE
from solvers.vectors import EPS, Vector

_PARTS = re.compile(r"[-+]?(\d*)\.?(\d*)([eE].*)?")
_ENOUGH_CELLS = 2_000


class Digits:
    """For one kind of column. It learns from the first cells that it is shown."""

    def __init__(self) -> None:
        self._counts: list[int] = []
        self._most = self._long_cells = 0
        self._decimals: set[int | None] = set()
        self._are_singles = True

    def note(self, cells: list[str]) -> None:
        """The cells are as `float` reads them."""
        for cell in cells[: max(_ENOUGH_CELLS - len(self._counts), 0)]:
            if (parts := _PARTS.fullmatch(cell)) is None or not (value := float(cell)):
                continue
            count = len((parts[1] + parts[2]).lstrip("0"))
            self._most = max(self._most, count)
            self._counts.append(count)
            self._decimals.add(None if parts[3] else len(parts[2]))
            if count > 8 and math.isfinite(value):
                self._long_cells += 1
                self._are_singles &= abs(float(np.float32(value)) - value) <= 0.5 * 10.0 ** (1 - count) * abs(value)

    @property
    def significant(self) -> int:
        """The most in any cell, or with fixed decimals the usual number. It is 0 if there has been no cell."""
        return sorted(self._counts)[len(self._counts) // 2] if self.floor else self._most

    @property
    def floor(self) -> float:
        """Half the last decimal, where every number has the same decimals, as with %f."""
        if len(self._decimals) != 1 or len(self._counts) < 4 or not (decimals := next(iter(self._decimals))):
            return 0.0
        return 0.5 * 10.0**-decimals

    @property
    def relative(self) -> float:
        computed = SINGLE.relative if self._are_singles and self._long_cells >= 6 else EPS
        return max(computed, 0.0 if self.floor or not self._most else 0.3 * 10.0 ** (1 - self._most))

    def error_in(self, values: Vector) -> float:
        """Of a typical one of these values."""
        return self.floor + self.relative * norm(values) / math.sqrt(values.size)
