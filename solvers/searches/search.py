"""What the loop asks of any line search: it sees only φ and φ′, and its conditions are data for the inspector."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol, TypeAlias

from solvers.parameters import Requirement, Values
from solvers.searches.conditions import Condition
from solvers.searches.line import Line, Settings, Trial, Verdict

MAX_TRIALS = 150
"""In one of our own searches."""

BOTTOMLESS = 1e30
"""f counts as unbounded once it is this many times its first scale below 0."""


class Probe(Protocol):
    def __call__(self, alpha: float) -> tuple[float, float]:
        """φ(α) and φ′(α)."""

    def hold(self) -> None:
        """The search may yet take the trial that it has just made."""

    def recall(self, alpha: float) -> bool:
        """Hold the earlier trial at `alpha`. Gives False if its gradient is no longer kept."""


class End(Enum):
    ACCEPTED = auto()
    FORCED = auto()
    FAILED = auto()
    UNBOUNDED = auto()


Found: TypeAlias = tuple[End, list[Trial], Trial | None, Exception | None]
"""How a search ended, its trials, the one that it took (the last one held), and what a user's search did wrong."""


@dataclass(frozen=True, eq=False)
class Search(ABC):
    """`approximate` lets approximate decrease stand in for decrease.

    With an `aim`, the search goes on past acceptable trials until |φ′| is that share of |φ′(0)|, or rounding stops
    it. Unless it `states_conditions`, we do not know what it asks for: `decrease` and `curvature` are only measured.
    """

    id: str
    about: str
    decrease: Condition
    curvature: Condition | None
    defaults: Values
    approximate: bool = False
    aim: float | None = None
    requires: tuple[Requirement, ...] = ()
    states_conditions: bool = True

    @property
    def conditions(self) -> tuple[Condition, ...]:
        """Those that it asks for."""
        if not self.states_conditions:
            return ()
        return (self.decrease,) if self.curvature is None else (self.decrease, self.curvature)

    def settings(self, parameters: Values) -> Settings:
        return Settings(**parameters)  # type: ignore[arg-type]

    def is_approximate(self, line: Line, settings: Settings, alpha: float, phi: float, slope: float) -> bool:
        """Whether approximate decrease stood in for decrease, in a step that it accepted."""
        return self.approximate and not self.decrease.holds(line, settings, alpha, phi, slope)

    @abstractmethod
    def judge(self, line: Line, settings: Settings, alpha: float, phi: float, slope: float) -> Verdict: ...

    @abstractmethod
    def run(self, probe: Probe, line: Line, settings: Settings, alpha: float, k: int) -> Found:
        """Search from the guess `alpha`, after k iterations. It always ends."""
