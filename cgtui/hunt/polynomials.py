"""A polynomial that gives the values and gradients which a script made up."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from cgtui.hunt.scripts import Performance, ScriptedPoint
from cgtui.text import exact
from solvers.vectors import Vector

Powers: TypeAlias = tuple[int, ...]
"""The exponent of each variable in one term."""

_MOST_DEGREE = 11


@dataclass(frozen=True)
class Polynomial:
    """A sum of terms in the distances from (start, 0, …).

    Those of the highest degree are an even power of each variable, with a positive coefficient. So the polynomial is
    smooth and bounded below and has bounded level sets, as convergence theorems assume.
    """

    terms: Mapping[Powers, float]
    start: float

    @property
    def n(self) -> int:
        return len(next(iter(self.terms)))

    @property
    def degree(self) -> int:
        return max(map(sum, self.terms))

    @property
    def x0(self) -> list[float]:
        return [self.start] + [0.0] * (self.n - 1)

    def evaluate(self, x: Sequence[float], number: Callable[[float], float] = float) -> tuple[float, list[float]]:
        """f and its gradient. `number` turns a coefficient into the kind of number that x is made of."""
        offsets = [x[0] - number(self.start), *x[1:]]
        f, g = number(0), [number(0)] * self.n
        for powers, coefficient in self.terms.items():
            value, slopes = _term(powers, offsets)
            f += number(coefficient) * value
            g = [total + number(coefficient) * slope for total, slope in zip(g, slopes, strict=True)]
        return f, g

    def objective(self, x: Vector) -> tuple[float, Vector]:
        f, g = self.evaluate(list(x))
        return float(f), np.array(g)

    def __str__(self) -> str:
        """As a formula that `cgtui run` takes."""
        names = [f"(x-{exact(self.start)})" if self.start else "x", "y", "z"]
        text = ""
        for powers in sorted(self.terms, key=lambda powers: (sum(powers), powers), reverse=True):
            size = abs(self.terms[powers])
            factors = [name + f"^{power}" * (power > 1) for name, power in zip(names, powers, strict=False) if power]
            sign = " - " if self.terms[powers] < 0 else " + "
            text += sign + "*".join([exact(size)] * (size != 1 or not factors) + factors)
        return text.removeprefix(" + ")


def fitted_polynomials(played: Performance, k: int) -> Iterator[Polynomial]:
    """Polynomials that agree with the run up to the start of iteration k, the simplest first.

    A line search that has many trials is usually led to the same end by its first few, so those are tried alone first.
    """
    longest = max(len(trials) for trials in played.trials[: k - 1])
    for kept in range(1, min(longest, 4) + 1):
        for degree in range(2, _MOST_DEGREE + 1):
            if polynomial := _fit(played.iterates[:k], [trials[:kept] for trials in played.trials[: k - 1]], degree):
                yield polynomial
                break


def _fit(iterates: list[ScriptedPoint], trials: list[list[ScriptedPoint]], degree: int) -> Polynomial | None:
    """At an iterate, f and the gradient must agree. At a trial, f and the slope along the line are enough."""
    origin, n = iterates[0], iterates[0].x.size
    wanted = [(visit, np.eye(n)) for visit in iterates[1:]]
    for start, end, tried in zip(iterates, iterates[1:], trials, strict=False):
        line = (end.x - start.x) / np.linalg.norm(end.x - start.x)
        wanted += [(visit, line[None]) for visit in tried if not np.array_equal(visit.x, end.x)]
    reach = max(float(np.abs(visit.x - origin.x).max()) for visit, _ in wanted)
    height = max(abs(visit.f - origin.f) for visit, _ in wanted) or 1.0
    top = degree + 2 - degree % 2
    bowl = float(f"1e{round(math.log10(height) - top * math.log10(reach))}")
    axes = [tuple(int(other == axis) for other in range(n)) for axis in range(n)]
    fixed = {tuple(top * power for power in axis): bowl for axis in axes}
    fixed |= {(0,) * n: origin.f, axes[0]: float(origin.g[0])}
    known = Polynomial({powers: value for powers, value in fixed.items() if value}, float(origin.x[0]))

    free = [powers for powers in product(range(degree + 1), repeat=n) if 2 <= sum(powers) <= degree]
    free.sort(key=lambda powers: (sum(powers), powers[::-1]))
    equations, sides = [], []
    for visit, directions in wanted:
        values, slopes = zip(*(_term(powers, list((visit.x - origin.x) / reach)) for powers in free), strict=True)
        f, g = known.objective(visit.x)
        equations += [np.array(values), *(directions @ np.array(slopes).T)]
        sides += [visit.f - f, *(directions @ (visit.g - g) * reach)]
    solution = _sparse_solution(np.array(equations), np.array(sides))
    if solution is None:
        return None
    terms = {free[at]: value / reach ** sum(free[at]) for at, value in solution.items()}
    return Polynomial({**known.terms, **terms}, known.start)


def _sparse_solution(matrix: NDArray[np.float64], sides: Vector) -> dict[int, float] | None:
    """A solution by column, or None. Columns are dropped, the last first, while the others stay of moderate size."""
    scales = np.maximum(np.abs(matrix).max(axis=1), 1e-300)
    matrix, sides = matrix / scales[:, None], sides / scales
    if not (np.isfinite(matrix).all() and np.isfinite(sides).all()):
        return None

    def solved(columns: list[int]) -> Vector | None:
        values = np.linalg.lstsq(matrix[:, columns], sides, rcond=1e-12)[0]
        is_exact = np.abs(matrix[:, columns] @ values - sides).max() <= 1e-10 * np.abs(sides).max()
        return values if is_exact else None

    columns = list(range(matrix.shape[1]))
    if (best := solved(columns)) is None:
        return None
    largest = 30 * np.abs(best).max()
    for column in reversed(columns):
        fewer = [other for other in columns if other != column]
        if fewer and (values := solved(fewer)) is not None and np.abs(values).max() <= largest:
            columns, best = fewer, values
    return dict(zip(columns, best.tolist(), strict=True))


def _term(powers: Powers, x: Sequence[float]) -> tuple[float, list[float]]:
    """The value and the gradient of one product of powers."""
    factors = [value**power for value, power in zip(x, powers, strict=True)]
    slopes = [
        power and power * x[at] ** (power - 1) * math.prod(factors[:at] + factors[at + 1 :])
        for at, power in enumerate(powers)
    ]
    return math.prod(factors), slopes
