"""What the diagnosis is told about the function, besides the run."""

from collections.abc import Callable
from typing import NamedTuple

from solvers.vectors import Objective, Vector


class ExaminedFunction(NamedTuple):
    """`name` gives the user's name for a component of x, such as W[2,1].

    `met_imaginary` tells whether a complex result of the function has been counted as NaN.
    """

    objective: Objective
    x0: Vector
    by_differences: bool
    name: Callable[[int], str]
    met_imaginary: Callable[[], bool]
