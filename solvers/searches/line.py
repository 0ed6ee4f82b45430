"""What a line search works with: the line, its parameters, and the trials that it makes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from math import nan
from typing import NamedTuple

from solvers.parameters import above, at_least, at_most, below, ordered, whole


@dataclass(slots=True)
class Line:
    """φ(α) = f(x + αd) at α = 0. A change in φ below `noise` may be nothing but rounding.

    `previous` is the step that led to x, and NaN at the start.
    """

    phi: float
    slope: float
    dd: float
    noise: float
    previous: float = nan


@dataclass(frozen=True, slots=True)
class Settings:
    """Every parameter of our searches. A search that has no σ keeps one for the checks that it does not ask for.

    `keywords` are those that a search which is a function is called with.
    """

    delta: float = 1e-4
    sigma: float = 0.9
    delta1: float = 0.0
    epsilon: float = 1e-9
    refine: float = 0
    force_after: float = 0
    scaled: float = 0
    keywords: Mapping[str, float] = field(default_factory=dict)


PARAMETERS = {
    "delta": "δ: the share of the promised decrease that a step must deliver",
    "sigma": "σ: the share of the first slope that may remain",
    "delta1": "δ₁: caps the extra term of the YWL conditions",
    "epsilon": "ε: a change in f below ε·|f| may be rounding",
    "refine": "interpolate again after an acceptable first trial: 0 never, 1 always, 2 where f looks quadratic",
    "scaled": "1 first tries the quasi-Newton step α = sy/(yy·θ); 0 expects the decrease that the last step gave",
    "force_after": "after more than this many trials, take the last one as it is; 0 never does",
}

LIMITS = (
    above("delta", 0),
    below("delta", 1),
    below("sigma", 1),
    ordered("delta", "sigma"),
    above("delta1", 0),
    ordered("delta1", "delta"),
    at_least("epsilon", 0),
    below("epsilon", 1),
    whole("refine"),
    at_least("refine", 0),
    at_most("refine", 2),
    whole("scaled"),
    at_least("scaled", 0),
    at_most("scaled", 1),
    whole("force_after"),
    at_least("force_after", 0),
)


class Choice(IntEnum):
    """How a trial's α was picked. Recordings store these numbers."""

    FIRST_GUESS = 0
    CUBIC_STEP = 1
    SECANT_STEP = 2
    POWER_FIT = 3
    BISECTION = 4
    EXPANSION = 5
    BACKTRACK = 6
    QUADRATIC_STEP = 7
    ITS_OWN = 8  # by code that we do not see into
    REPEATED = 9  # the search returned an earlier trial, whose gradient had to be computed again

    def __str__(self) -> str:
        return self.name.lower().removesuffix("_step").replace("_", " ")


class Verdict(IntEnum):
    """What the conditions made of a trial. Recordings store these numbers."""

    ACCEPTABLE = 0
    TOO_STEEP = 1
    TOO_HIGH = 2
    OVERSHOT = 3
    NOT_FINITE = 4
    PASSED_OVER = 5  # a watched program did not take it, and we do not know its conditions


class Trial(NamedTuple):
    alpha: float
    phi: float
    slope: float
    choice: Choice = Choice.FIRST_GUESS
    verdict: Verdict = Verdict.TOO_STEEP
