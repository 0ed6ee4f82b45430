"""Whether the gradient is that of f: first from the program's own calls, and then from a few of ours."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from solvers.diagnosis import findings, slopes
from solvers.diagnosis.rays import Ray, scattered
from solvers.inference.evidence import Fault, Gains, Sign
from solvers.loop import Point
from solvers.vectors import Objective

_TOLERANCE = 2e-3
"""Of the extra calls' comparison. A gradient from coarse differences is off by less."""


class GradientEvidence:
    """A search is a witness against the gradient if its values of f settle on another slope at α = 0."""

    def __init__(self) -> None:
        self._witnesses = Sign()
        self._agreeing = self._judged = self._longest_plateau = 0
        self._factors: list[float] = []

    @property
    def is_in_doubt(self) -> bool:
        """Whether the calls so far fail to vouch for the gradient."""
        return self._witnesses.count > 0 or 3 * self._agreeing <= self._judged

    def add(self, gains: Gains) -> None:
        search, slope = gains.search, gains.slope
        if math.isnan(search.start.f) or not search.direction_error < 1e-4:
            return
        least = 100 * gains.noise / abs(slope) if slope else math.inf
        trials = sorted(trial[:3] for trial in search.trials if trial.distance > least and math.isfinite(trial.f))
        if not trials:
            return
        self._judged += 1
        secants = [(distance, (f - search.start.f) / distance, end) for distance, f, end in trials]
        # On a parabola the secant's slope is the mean of the slopes at its ends.
        if any(abs(secant - (slope + end) / 2) < 2e-3 * abs(slope) for _, secant, end in secants):
            self._agreeing += 1
        elif (settled := _slope_at_start(secants, slope)) is not None:
            measured, plateau = settled
            if abs(measured - slope) < 0.01 * abs(slope):
                self._agreeing += 1
            elif abs(measured - slope) > 0.05 * abs(slope):
                self._witnesses.note(gains.k, slope, measured)
                self._longest_plateau = max(self._longest_plateau, plateau)
                if len(self._factors) < 5:
                    self._factors.append(slope / measured if measured else math.inf)

    def fault(self) -> Fault | None:
        witnesses = self._witnesses
        if witnesses.count <= 2 * self._agreeing or (witnesses.count < 3 and self._longest_plateau < 5):
            return None
        first, factors = self._factors[0], self._factors
        factor = float(f"{first:.2g}") if all(abs(each / first - 1) < 0.02 for each in factors) else None
        claimed, measured = witnesses.numbers
        return Fault(
            "wrong-gradient",
            f"{findings.fault(factor if factor == -1 or len(factors) > 2 else None)}. At iteration {witnesses.k} it "
            f"gives a slope of {claimed:.3g} along the step, but the search's own values of f give {measured:.3g}. "
            f"They disagree in {witnesses.count:,} of {self._judged:,} searches. Check each component by differences.",
            witnesses.k,
        )


def _slope_at_start(secants: list[tuple[float, float, float]], slope: float) -> tuple[float, int] | None:
    """Extrapolates the secants to a step of 0, where more data confirm that. Also gives how many trials do."""
    apart = secants[:1]
    for longer in secants[1:]:
        if longer[0] > 1.2 * apart[-1][0]:
            apart.append(longer)
    estimates = [(a * far - b * near) / (far - near) for (near, a, _), (far, b, _) in pairwise(apart)]
    near, secant, end = apart[0]
    if not estimates:
        # Over a step so short that the slope hardly changes, the secant is as good as the slope.
        return (secant - (end - slope) / 2, 1) if abs(end - slope) < 0.1 * abs(secant - slope) else None
    allowed = max(0.03 * abs(estimates[0] - slope), 0.003 * abs(slope))
    plateau = next((i for i, each in enumerate(estimates) if abs(each - estimates[0]) > allowed), len(estimates))
    far, _, far_end = apart[1]
    is_parabola = abs((end - slope) - (far_end - slope) * near / far) < allowed * (1 - near / far)
    return (estimates[0], plateau) if plateau > 1 or is_parabola else None


@np.errstate(all="ignore")
def examine_gradient(objective: Objective, iterates: Sequence[tuple[int, Point]]) -> tuple[bool, Fault | None]:
    """Compare the gradient with differences of f at these iterates. Gives whether that settled it, and the fault."""
    generator = np.random.default_rng(0)
    compared: list[tuple[int, slopes.ComparedSlope]] = []
    for place, (k, point) in enumerate(iterates):
        direction = point.g if place == 0 and point.g.any() else scattered(point.x, generator)
        compared.append((k, slopes.compare(Ray(objective, point, direction), _TOLERANCE)))
    wrong = [(k, each) for k, each in compared if each.is_wrong]
    if not wrong:
        return bool(compared) and all(each.is_right for _, each in compared), None
    k, shown = wrong[0]
    factor = findings.common_factor([each for _, each in compared])
    finding = findings.wrong_gradient(shown, f"iterate {k}" if k else "the start", factor)
    return True, Fault(finding.kind, finding.message, k)
