"""What slowed a run, and what would be faster. It is read from the record alone, so it costs no evaluation."""

import numpy as np

from solvers.columns import angle
from solvers.directions.preconditioners import JACOBI_LIMIT
from solvers.method import Method
from solvers.outcome import Finding, Outcome
from solvers.record import Flag, Row
from solvers.stopping import Reason
from solvers.trace import Trace
from solvers.vectors import Vector

MANY_STEPS = 30
"""Fewer bad steps than this have not slowed a run enough to mention."""

LONG_RUN = 500
_LONG_RUN_CUT_SHORT = 100
_WIDE_SPREAD = 1e3
_JAMMED_SHARE, _ZIGZAG_SHARE = 0.25, 0.8
_LIMITS = (Reason.MAX_ITER, Reason.TIME_LIMIT)


def with_advice(outcome: Outcome, trace: Trace, method: Method, n: int) -> Outcome:
    if outcome.iterations < MANY_STEPS:
        return outcome
    if not method.has_memory and (finding := jamming(trace) or zigzag(trace)):
        return outcome._replace(findings=(finding,))
    is_long = outcome.iterations >= (_LONG_RUN_CUT_SHORT if outcome.reason in _LIMITS else LONG_RUN)
    if not (is_long and (finding := _ill_conditioned(trace, method, n))):
        return outcome
    # Ill-conditioning is no fault of the function or of the method, so a run that overcame it has no finding.
    if outcome.success:
        return outcome._replace(message=f"{outcome.message} {finding.message}")
    return outcome._replace(findings=(finding,))


@np.errstate(all="ignore")
def jamming(trace: Trace) -> Finding | None:
    """Powell's (1977) trap: a poor direction gives a short step, so ‖g‖ hardly changes, β is near 1, and d stays poor.

    A healthy run on an ill-conditioned f has such angles and such β too, but each gradient is square to the last.
    """
    is_parallel, steps = np.abs(_gradient_cosines(trace)) > 0.7, len(trace) - 1
    least = max(MANY_STEPS, _JAMMED_SHARE * steps)
    if np.count_nonzero(is_parallel) < least:
        return None
    angles, beta = _angles(trace), trace.column("beta", 1) / trace.column("theta", 1)
    jammed = np.flatnonzero(is_parallel & (angles > 75) & (np.abs(beta - 1) < 0.2))
    if jammed.size < least:
        return None
    return Finding(
        "jamming",
        f"The run jammed: in {jammed.size:,} of its {steps:,} steps, from iteration {jammed[0] + 1:,} on, d was nearly "
        f"square to −g (typically {np.median(angles[jammed]):.1f}°) and β near 1, so each step handed its poor "
        "direction to the next. Fork there with --restart powell, or with --rule prp+, whose β falls to 0 in a jam.",
    )


@np.errstate(all="ignore")
def zigzag(trace: Trace) -> Finding | None:
    """Steps along −g that turn sharply each time cross a valley, and hardly move along it."""
    steps = len(trace) - 1
    least = max(MANY_STEPS, _ZIGZAG_SHARE * steps)
    is_steepest = trace.column("slope", 1) ** 2 > 0.88 * trace.column("gg", 0, steps) * trace.column("dd", 1)  # 20°
    if np.count_nonzero(is_steepest) < least:
        return None
    turn = _gradient_cosines(trace)
    crossing = is_steepest & (turn < 0.5)
    if (count := np.count_nonzero(crossing)) < least:
        return None
    flags = trace.column("flags", 1).astype(np.int64)[crossing]
    if 2 * np.count_nonzero(flags & Flag.RESTART) > count:
        cure = "Restarts keep throwing the last direction away: fork with --restart none."
    elif 2 * np.count_nonzero(flags & Flag.NON_DESCENT) > count:
        cure = "The rule's own directions do not descend, so −g takes their place: fork with --rule hz."
    else:
        cure = "A conjugate direction remembers the way along the valley: fork with --rule prp+."
    return Finding(
        "zigzag",
        f"The run zigzagged: {count:,} of its {steps:,} steps went along −g, or nearly, and then turned sharply "
        f"(typically by {np.degrees(np.arccos(np.clip(np.median(turn[crossing]), -1, 1))):.0f}°). {cure}",
    )


@np.errstate(all="ignore")
def _ill_conditioned(trace: Trace, method: Method, n: int) -> Finding | None:
    """On a quadratic, sy/ss and yy/sy of every step lie between the Hessian's extreme eigenvalues."""
    alpha, dy = trace.column("alpha", 1), trace.column("dy", 1)
    low, high = dy / (alpha * trace.column("dd", 1)), trace.column("yy", 1) / (alpha * dy)
    usable = (low > 0) & np.isfinite(high)
    usable[: usable.size // 4] = False  # Far from the minimum, f may have had quite another curvature.
    if not usable.any() or (spread := high[usable].max() / low[usable].min()) < _WIDE_SPREAD:
        return None
    cures = [] if method.has_memory else ["--preset memory"]
    if method.preconditioner is None:
        cures.append(f"a preconditioner, such as --precondition {'jacobi' if n <= JACOBI_LIMIT else 'FILE'}")
    if not cures:
        return None
    return Finding(
        "ill-conditioned",
        f"The run was slow, and f is ill-conditioned: its curvature along the steps varied {spread:.0e}-fold. "
        f"Try {', or '.join(cures)}.",
    )


def _gradient_cosines(trace: Trace) -> Vector:
    """Between the gradients at the two ends of each step."""
    lengths = np.sqrt(trace.column("gg"))
    cosines: Vector = trace.column("gp", 1) / lengths[1:] / lengths[:-1]
    return cosines


def _angles(trace: Trace) -> Vector:
    before = Row._make(trace.matrix(0, len(trace) - 1).T)
    angles: Vector = angle(before, trace.column("slope", 1), trace.column("dd", 1))
    return angles
