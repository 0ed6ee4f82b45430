"""The conditions on a step. A search decides with the same objects that the inspector shows."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from solvers.searches.line import Line, Settings

Sides: TypeAlias = Callable[[Line, Settings, float, float, float], tuple[float, float]]


@dataclass(frozen=True)
class Condition:
    """`sides(line, settings, α, φ(α), φ′(α))` gives the left and the right side of `text`."""

    name: str
    text: str
    relation: Literal["≤", "≥"]
    sides: Sides

    def holds(self, line: Line, settings: Settings, alpha: float, phi: float, slope: float) -> bool:
        left, right = self.sides(line, settings, alpha, phi, slope)
        return left <= right if self.relation == "≤" else left >= right


def _condition(name: str, text: str) -> Callable[[Sides], Condition]:
    return lambda sides: Condition(name, text, "≥" if "≥" in text else "≤", sides)


def _just_below(phi: float) -> float:
    """A bound that has rounded up to φ₀ would pass a step with no decrease at all."""
    return math.nextafter(phi, -math.inf)


@_condition("decrease", "φ(α) ≤ φ₀ + δαφ′₀")
def decrease(line: Line, s: Settings, alpha: float, phi: float, slope: float) -> tuple[float, float]:
    bound = line.phi + s.delta * alpha * line.slope
    return phi, bound if bound != line.phi else _just_below(bound)


@_condition("curvature", "φ′(α) ≥ σφ′₀")
def curvature(line: Line, s: Settings, alpha: float, phi: float, slope: float) -> tuple[float, float]:
    return slope, s.sigma * line.slope


@_condition("strong curvature", "|φ′(α)| ≤ σ|φ′₀|")
def strong_curvature(line: Line, s: Settings, alpha: float, phi: float, slope: float) -> tuple[float, float]:
    return abs(slope), s.sigma * abs(line.slope)


@_condition("YWL decrease", "φ(α) ≤ φ₀ + δαφ′₀ + α·min(−δ₁φ′₀, δα‖d‖²/2)")
def ywl_decrease(line: Line, s: Settings, alpha: float, phi: float, slope: float) -> tuple[float, float]:
    extra = min(-s.delta1 * line.slope, s.delta * alpha * line.dd / 2)
    bound = line.phi + s.delta * alpha * line.slope + alpha * extra
    return phi, bound if bound != line.phi else _just_below(bound)


@_condition("YWL curvature", "φ′(α) ≥ σφ′₀ + min(−δ₁φ′₀, δα‖d‖²)")
def ywl_curvature(line: Line, s: Settings, alpha: float, phi: float, slope: float) -> tuple[float, float]:
    return slope, s.sigma * line.slope + min(-s.delta1 * line.slope, s.delta * alpha * line.dd)


@_condition("too small to see", "α|φ′₀| ≤ ε|φ₀|")
def unseen(line: Line, s: Settings, alpha: float, phi: float, slope: float) -> tuple[float, float]:
    return -alpha * line.slope, line.noise


@_condition("approx. value", "φ(α) ≤ φ₀ + ε|φ₀|")
def level(line: Line, s: Settings, alpha: float, phi: float, slope: float) -> tuple[float, float]:
    return phi, line.phi + line.noise


@_condition("approx. slope", "φ′(α) ≤ (2δ − 1)φ′₀")
def falling(line: Line, s: Settings, alpha: float, phi: float, slope: float) -> tuple[float, float]:
    return slope, (2 * s.delta - 1) * line.slope


# Without `unseen`, Hager and Zhang's test would accept a flat crest level with φ(0).
APPROXIMATE_DECREASE = (unseen, level, falling)
WOLFE_CONDITIONS = (decrease, curvature, strong_curvature)
