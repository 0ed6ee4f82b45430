"""A method, and when to stop it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from solvers.directions.memory_rule import MEMORY, pairs_for
from solvers.directions.preconditioners import Preconditioner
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
    preconditioner: Preconditioner | None = None

    @cached_property
    def settings(self) -> Settings:
        return self.search.settings(self.search_parameters)

    @cached_property
    def has_memory(self) -> bool:
        return self.rule is MEMORY

    def sized(self, n: int) -> "Method":
        """With what it chooses from n filled in."""
        if self.has_memory and not self.rule_parameters["pairs"]:
            return replace(self, rule_parameters={"pairs": float(pairs_for(n))})
        return self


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
