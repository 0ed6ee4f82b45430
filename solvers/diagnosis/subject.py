"""What the diagnosis is told about the function, besides the run."""

from collections.abc import Callable
from typing import NamedTuple

from solvers.diagnosis.rays import Counted
from solvers.vectors import Vector


class ExaminedFunction(NamedTuple):
    """`objective` has made no evaluation yet. `name` gives the user's name for a component of x, such as W[2,1].

    `met_imaginary` tells whether a complex result of the function has been counted as NaN.
    """

    objective: Counted
    x0: Vector
    by_differences: bool
    name: Callable[[int], str]
    met_imaginary: Callable[[], bool]
