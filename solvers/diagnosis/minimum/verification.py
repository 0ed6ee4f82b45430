"""Tells from the measured curvature whether the point that a run returned is a minimum."""

import math

import numpy as np

from solvers import vectors
from solvers.diagnosis.minimum import curvature, doubts, runaway
from solvers.diagnosis.minimum.curvature import Curvature, Scaled
from solvers.diagnosis.subject import ExaminedFunction
from solvers.loop import Point
from solvers.method import Stops
from solvers.outcome import Finding, Outcome
from solvers.vectors import Vector

FAR_OFF = 0.003
"""A Newton step that moves a variable by more than this share of its size shows that the tolerance was too loose."""

_CHECKS = 14
"""The evaluations that are kept back, to size the variables and to look along the weakest direction."""


def judged(outcome: Outcome, subject: ExaminedFunction, point: Point, stops: Stops, budget: int) -> Outcome:
    """`outcome` with the verdict, within `budget` evaluations. A run that stopped short gets words and no finding."""
    precision = vectors.precision_of(subject.objective) ** (2 / 3 if subject.by_differences else 1)
    scaled = Scaled(subject.objective, point, subject.x0, precision)
    found = curvature.measure(scaled, budget - _CHECKS)
    if found is None:
        return _told(outcome, "Not verified: the gradient is not finite at points right beside x.")
    outcome = outcome._replace(curvature_measured=True)
    if finding := _objection(subject, point, scaled, found, stops, outcome.gnorm):
        if outcome.success:
            return doubts.doubted(outcome, finding)
        return _told(outcome, f"By its curvature, {doubts.DOUBTS[finding.kind]}.")
    condition = found.greatest / found.least
    if not found.is_complete:
        return _told(
            outcome,
            "Partly verified: f curves upward in every direction that was tried, but they were too few to rule out a "
            f"saddle. The condition number is at least {condition:.2g}, in variables scaled by their size.",
        )
    # That a run began at a minimum needs no remark, once it is known to be one.
    others = tuple(each for each in outcome.findings if each.kind != "stationary-start")
    return _told(
        outcome._replace(condition=condition, findings=others),
        f"Verified: {'a minimum' if outcome.success else f'x is within {100 * FAR_OFF:g} % of a minimum'}, with "
        f"condition number {condition:.2g} in variables scaled by their size.",
    )


def _told(outcome: Outcome, verdict: str) -> Outcome:
    return outcome._replace(message=f"{outcome.message} {verdict}")


def _objection(
    subject: ExaminedFunction, point: Point, scaled: Scaled, found: Curvature, stops: Stops, gnorm: float
) -> Finding | None:
    names = _leading_names(subject, found)
    if found.least < -max(1e-4, 10 * scaled.precision**0.5) * found.greatest:
        return doubts.saddle(names)
    sizes = _sizes_to_judge_by(point.x, scaled, found)
    shares = np.abs(found.newton) * scaled.sizes / sizes
    index = int(shares.argmax())
    share = float(shares[index])
    is_curved = found.least > 100 * scaled.precision * found.greatest
    if is_curved and share > FAR_OFF:
        # No gradient within this tolerance can give a Newton step beyond FAR_OFF.
        enough = FAR_OFF * found.least * (sizes / scaled.sizes).min() / vectors.largest(scaled.sizes)
        enough /= 1 if stops.norm == 2 else point.x.size**0.5
        tol = 10.0 ** math.floor(math.log10(max(min(enough, gnorm / 10), 1e-300)))
        return doubts.loose_tolerance(
            subject.name(index), point.x[index], found.newton[index] * scaled.sizes[index], share, tol
        )
    if is_curved and _keeps_its_curvature(scaled, found):
        return None
    if _falls_away(scaled, found):
        return doubts.saddle(names)
    index = int(np.abs(found.weakest).argmax())
    move = math.copysign(scaled.sizes[index], point.x[index] - subject.x0[index])
    return runaway.no_effect(subject, point, index, move) or doubts.flat_direction(names)


def _sizes_to_judge_by(x: Vector, scaled: Scaled, found: Curvature) -> Vector:
    """A variable that is small beside its start, but is not on its way to 0, is held to its own size."""
    stays = np.abs(x + found.newton * scaled.sizes) > 0.9 * np.abs(x)
    is_own = stays & (np.abs(x) > 1e-4 * scaled.sizes) & (x.size <= curvature.WHOLE_UP_TO)
    return np.where(is_own, np.abs(x), scaled.sizes)


def _keeps_its_curvature(scaled: Scaled, found: Curvature) -> bool:
    """Beside a valley of minima, or a degenerate one, f seems curved only until the last short step has been taken.

    Measuring again also exposes a curvature that was no more than the error of the differences.
    """
    step = scaled.precision ** (1 / 3) / vectors.largest(found.weakest)
    here = found.least if scaled.g.size <= curvature.WHOLE_UP_TO else scaled.along(found.weakest, step)
    return any(abs(scaled.along(found.weakest, h, found.newton) / here - 1) < 0.25 for h in (step / 2, step / 100))


def _falls_away(scaled: Scaled, found: Curvature) -> bool:
    """Whether f, a little way along the weakest direction, falls more steeply than it does at the point."""
    unit = found.weakest / vectors.largest(found.weakest)
    least = 2 * abs(vectors.dot(scaled.g, unit)) + 100 * scaled.precision * found.greatest
    return any(vectors.dot(scaled.at(t * unit), unit) * math.copysign(1, t) < -least for t in (0.01, -0.01, 0.1, -0.1))


def _leading_names(subject: ExaminedFunction, found: Curvature) -> str:
    weights = np.abs(found.weakest)
    leading = sorted(int(k) for k in np.argsort(-weights)[:3] if weights[k] > 0.3 * weights.max())
    *others, last = map(subject.name, leading)
    return f"{', '.join(others)} and {last}" if others else last
