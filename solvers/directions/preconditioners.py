"""What a preconditioner is to the loop, and the one that is built in."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from solvers import vectors
from solvers.vectors import Objective, Vector

JACOBI_LIMIT = 5_000
"""The largest n. Measuring the diagonal takes n evaluations, which beyond this would cost more than most whole runs."""


class BadPreconditioner(ValueError):
    """P cannot be used with this problem."""


class Operator(NamedTuple):
    """`apply(v)` gives Pv as a new array, and leaves v alone. `evaluations` were spent on finding P."""

    apply: Callable[[Vector], Vector]
    evaluations: int = 0


class Preconditioner(Protocol):
    """A symmetric, positive definite P, which should be near the inverse of the Hessian."""

    @property
    def name(self) -> str: ...

    def prepare(self, objective: Objective, x0: Vector, g0: Vector | None, epsilon: float) -> Operator:
        """P for this problem. `g0` is the gradient at x0, if it is at hand. `epsilon` is the objective's precision."""


class Jacobi:
    """P = 1/|diagonal of the Hessian at x0|. It remembers its last answer, so that a replay need not measure again."""

    name = "jacobi"

    def __init__(self) -> None:
        self._last: tuple[Objective, Vector, Operator] | None = None

    def prepare(self, objective: Objective, x0: Vector, g0: Vector | None, epsilon: float) -> Operator:
        if x0.size > JACOBI_LIMIT:
            raise BadPreconditioner(
                f"The preconditioner jacobi takes one evaluation for each variable, so it is limited to n ≤ "
                f"{JACOBI_LIMIT:,}, and n is {x0.size:,}. Give a diagonal of your own, or use the preset memory, "
                "which learns one."
            )
        if self._last is None or self._last[0] != objective or self._last[1] is not x0:
            curvatures, evaluations = _curvatures(objective, x0, objective(x0)[1] if g0 is None else g0, epsilon)
            diagonal = 1 / curvatures
            self._last = objective, x0, Operator(lambda v: diagonal * v, evaluations + (g0 is None))
        return self._last[2]


def _curvatures(objective: Objective, x0: Vector, g0: Vector, epsilon: float) -> tuple[Vector, int]:
    """|∂²f/∂xᵢ²| from differences of g, and the evaluations that took.

    Two digits are plenty, so the steps are long enough for a gradient that is itself made of differences.
    """
    reach = min(vectors.largest(x0), 1.0) or 1.0
    sizes = np.where(np.abs(x0) > 1e-12 * reach, np.abs(x0), reach)
    x, changes, evaluations = np.array(x0, dtype=np.float64), np.empty(x0.size), 0
    steps = epsilon ** (1 / 3) * sizes
    for index, step in enumerate(steps):
        for signed_step in (step, -step):  # the second is for a start on the edge of the domain
            x[index] = x0[index] + signed_step
            changes[index] = abs(objective(x)[1][index] - g0[index])
            evaluations += 1
            if np.isfinite(changes[index]):
                break
        x[index] = x0[index]
    curvatures = changes / steps
    # Where f is straight along a variable, there is nothing to divide by. That variable is given a typical curvature.
    is_measured = (changes > 8 * epsilon * np.abs(g0)) & (curvatures > 1e-300) & np.isfinite(curvatures)
    curvatures[~is_measured] = np.exp(np.log(curvatures[is_measured]).mean()) if is_measured.any() else 1.0
    return curvatures, evaluations
