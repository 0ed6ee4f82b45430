"""What authors prove about their directions. `solvers.checks` measures whether it holds."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import Literal

from solvers.parameters import Values


class Premise(Enum):
    """What the previous step has to satisfy for a claim to apply."""

    POSITIVE_CURVATURE = "dy > 0"
    WOLFE = "Wolfe"
    STRONG_WOLFE = "strong Wolfe"
    STRONG_WOLFE_THROUGHOUT = "strong Wolfe with σ < 1/2 on every step since the last −g"


@dataclass(frozen=True)
class Claim:
    """gᵀd_new `relation` −c‖g‖². `constant` is c as a formula, and `value` computes it from the parameters."""

    relation: Literal["=", "≤", "<"]
    constant: str
    value: Callable[[Values], float]
    premise: Premise = Premise.POSITIVE_CURVATURE

    @property
    def inequality(self) -> str:
        if self.constant == "0":
            return f"gᵀd {self.relation} 0"
        return f"gᵀd {self.relation} −{'' if self.constant == '1' else f'({self.constant})'}‖g‖²"

    def __str__(self) -> str:
        under = "" if self.premise is Premise.POSITIVE_CURVATURE else f" under {self.premise.value}"
        return self.inequality + under


@dataclass(frozen=True)
class LengthBound:
    """‖d_new‖ ≤ c‖g‖."""

    constant: str
    value: Callable[[Values], float]

    def __str__(self) -> str:
        return f"‖d‖ ≤ ({self.constant})‖g‖"


EXACT_DESCENT = Claim("=", "1", lambda _: 1.0)
FULL_DESCENT = Claim("≤", "1", lambda _: 1.0)


def sufficient_descent(constant: str, value: Callable[[Values], float]) -> Claim:
    return Claim("≤", constant, value)


def descent(premise: Premise = Premise.POSITIVE_CURVATURE) -> Claim:
    return Claim("<", "0", lambda _: 0.0, premise)
