"""Performance profiles (Dolan, Moré 2002): the share of problems that a method solves within τ times the best cost."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

AREA_UP_TO = 16
"""The τ up to which the area under a profile is taken."""

_SAME_F_ABSOLUTE, _SAME_F_RELATIVE = 1e-3, 1e-6


class Entry(NamedTuple):
    """One run. The cost of a failure is infinite. `f` is NaN where it is not known."""

    problem: str
    method: str
    cost: float
    f: float = math.nan


class MethodScore(NamedTuple):
    """Counts of problems. `area` is the profile's mean height for τ from 1 to AREA_UP_TO, on a log scale."""

    method: str
    solved: int
    best: int
    within_two: int
    area: float


@dataclass(frozen=True, eq=False)
class Profile:
    """`costs` and `values` of f have a row for each problem and a column for each method."""

    measure: str
    problems: tuple[str, ...]
    methods: tuple[str, ...]
    costs: Floats
    values: Floats

    @classmethod
    def of(cls, measure: str, entries: Iterable[Entry], methods: Sequence[str] = ()) -> "Profile":
        """A method with no entry for a problem has not solved it. `methods` fixes the order of the columns."""
        runs = list(entries)
        rows = {name: row for row, name in enumerate(dict.fromkeys(run.problem for run in runs))}
        columns = {name: at for at, name in enumerate(dict.fromkeys([*methods, *(run.method for run in runs)]))}
        costs, values = np.full((len(rows), len(columns)), np.inf), np.full((len(rows), len(columns)), np.nan)
        for run in runs:
            at = rows[run.problem], columns[run.method]
            costs[at], values[at] = run.cost, run.f
        return cls(measure, tuple(rows), tuple(columns), costs, values)

    @cached_property
    def ratios(self) -> Floats:
        """Cost over the problem's least cost: 1 for all who tie, and infinite for a failure.

        Where the least cost is 0, one unit is added to all that problem's costs: 1 if the costs are counts, and
        otherwise the table's least positive cost.
        """
        costs = self.costs
        positive = costs[np.isfinite(costs) & (costs > 0)]
        unit = 1.0 if np.all(positive == np.round(positive)) else positive.min()
        best = costs.min(axis=1, keepdims=True, initial=np.inf)
        shift = np.where(best == 0, unit, 0.0)
        with np.errstate(all="ignore"):
            ratios = np.minimum((costs + shift) / (best + shift), 2.0**1000)
        return np.where(np.isfinite(costs), ratios, np.inf)

    def share(self, tau: float) -> Floats:
        """ρ(τ) for each method. Problems that nobody solved stay in the denominator."""
        within = np.isfinite(self.ratios) & (self.ratios <= tau)
        return np.asarray(within.sum(axis=0) / max(len(self.problems), 1), dtype=np.float64)

    @property
    def last_tau(self) -> float:
        """A power of two beyond the last step of every curve."""
        largest = float(self.ratios[np.isfinite(self.ratios)].max(initial=1.0))
        return float(2.0 ** (math.floor(math.log2(largest)) + 1))

    def steps(self, column: int) -> tuple[Floats, Floats]:
        """The τ at which a method's curve changes, from 1 to `last_tau`, and its height from each on."""
        ratios = np.sort(self.ratios[:, column])
        taus = np.unique(np.concatenate([[1.0, self.last_tau], ratios[np.isfinite(ratios)]]))
        return taus, np.searchsorted(ratios, taus, side="right") / max(len(self.problems), 1)

    @cached_property
    def areas(self) -> Floats:
        """What each run adds to its method's area, from 1 for the best to 0. The area is their mean."""
        return np.asarray(np.clip(1 - np.log(self.ratios) / math.log(AREA_UP_TO), 0, 1), dtype=np.float64)

    def standings(self) -> list[MethodScore]:
        return [
            MethodScore(
                method,
                int(np.isfinite(ratios).sum()),
                int((ratios == 1).sum()),
                int((ratios <= 2).sum()),
                math.fsum(height) / max(len(self.problems), 1),
            )
            for method, ratios, height in zip(self.methods, self.ratios.T, self.areas.T, strict=True)
        ]

    def different_minima(self) -> list[str]:
        """The problems that methods solved with clearly different values of f, so that their costs may not compare."""
        known = np.isfinite(self.costs) & np.isfinite(self.values)
        return [name for name, f, use in zip(self.problems, self.values, known, strict=True) if _differ(f[use])]


def _differ(values: Floats) -> bool:
    if values.size < 2:
        return False
    low, high = float(values.min()), float(values.max())
    return high - low > _SAME_F_ABSOLUTE + _SAME_F_RELATIVE * max(abs(low), abs(high))
