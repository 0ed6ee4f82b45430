"""A method, and when to stop it."""

import math
from dataclasses import dataclass
from functools import cached_property

from solvers.directions.restarts import Restart
from solvers.parameters import Values
from solvers.rules import Rule
from solvers.searches import Search
from solvers.searches.line import Settings


@dataclass(frozen=True, eq=False)
class Method:
    """Both sets of parameters are complete. A method that `recovers` follows a failed search with one along −g.

    One that `searches_uphill` keeps a direction that does not descend, where others replace it by −g.
    """

    rule: Rule
    rule_parameters: Values
    search: Search
    search_parameters: Values
    restart: Restart
    recovers: bool = False
    searches_uphill: bool = False

    @cached_property
    def settings(self) -> Settings:
        return self.search.settings(self.search_parameters)


@dataclass(frozen=True)
class Stops:
    """`norm` is 2 or infinity. `small_change` turns on Himmelblau's test. Time spent paused does not count.

    A step below `least_step` ends the run, as it did for the authors of one paper.
    """

    tol: float = 1e-6
    norm: float = 2
    max_iter: int = 100_000
    time_limit: float = math.inf
    small_change: bool = False
    least_step: float = 0
