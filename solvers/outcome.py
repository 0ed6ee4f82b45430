"""How a run ended, in numbers and in plain words."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from solvers import vectors
from solvers.columns import ANY_RESTART, NO_DESCENT
from solvers.loop import Solver, gradient_norm
from solvers.method import Stops
from solvers.record import Flag
from solvers.searches.functions import FunctionSearch
from solvers.searches.search import MAX_TRIALS
from solvers.stopping import SMALL_CHANGE, Reason, iterations


class Finding(NamedTuple):
    """A cause of trouble. The message gives the evidence and what to try."""

    kind: str
    message: str


class Outcome(NamedTuple):
    """`f` and `gnorm` belong to the point returned. `evaluations` leaves out those that the diagnosis made.

    `checked_claims` counts the directions to which the rule's claim applied, and `uphill` those that did not descend.
    A recording of format 1 does not say how many were checked. `condition` is the Hessian's condition number at a
    minimum, where the curvature was measured.
    """

    reason: Reason
    message: str
    f: float
    gnorm: float
    iterations: int
    evaluations: int
    seconds: float
    broken_claims: int
    restarts: int
    forced_steps: int
    findings: tuple[Finding, ...] = ()
    diagnosis_evaluations: int = 0
    checked_claims: int | None = None
    uphill: int = 0
    curvature_measured: bool = False
    condition: float | None = None
    extra_calls: int = 0  # of f, for differences that were taken again with a better step
    diagnosis_extra_calls: int = 0

    @property
    def success(self) -> bool:
        return self.reason is Reason.CONVERGED


def conclude(solver: Solver, reason: Reason) -> Outcome:
    trace, last, best = solver.trace, solver.last, solver.best()
    gnorm = last.gnorm
    if best.g is not solver.g:
        with np.errstate(all="ignore"):
            gnorm = gradient_norm(best.g, vectors.dot(best.g, best.g), solver.stops)
    broken = restarts = forced = checked = uphill = 0
    for flags, rows in Counter(trace.values("flags")).items():
        bits = int(flags)
        broken += rows if bits & Flag.CLAIM_BROKEN else 0
        restarts += rows if bits & ANY_RESTART else 0
        forced += rows if bits & Flag.FORCED else 0
        checked += rows if bits & Flag.CLAIM_CHECKED else 0
        uphill += rows if bits & NO_DESCENT else 0
    return Outcome(
        reason,
        _message(solver, reason, gnorm),
        best.f,
        gnorm,
        iterations(trace, reason),
        int(last.evaluations),
        last.time,
        broken,
        restarts,
        forced,
        checked_claims=checked,
        uphill=uphill,
    )


def refuted(outcome: Outcome, true_gnorm: float, stops: Stops) -> Outcome:
    """A run whose gradient test passed on a wrong gradient. f's own has a norm of `true_gnorm` or more."""
    message = (
        f"Not converged: the gradient that was given fell to {outcome.gnorm:.3g}, but f itself still has a slope of "
        f"at least {true_gnorm:.3g} there; the tolerance is {stops.tol:g}."
    )
    return outcome._replace(reason=Reason.FALSE_CONVERGENCE, message=message)


def _message(solver: Solver, reason: Reason, gnorm: float) -> str:
    stops, last = solver.stops, solver.last
    which = "" if stops.norm == 2 else "∞" if stops.norm == math.inf else f" (norm {stops.norm:g})"
    norm = f"‖g‖{which} = {gnorm:.3g}"
    if reason is Reason.CONVERGED:
        return f"Converged: {norm} is within the tolerance {stops.tol:g}."
    cause = {
        Reason.MAX_ITER: f"it reached the limit of {stops.max_iter:,} iterations",
        Reason.TIME_LIMIT: f"it reached the time limit of {stops.time_limit:g} s",
        Reason.SMALL_CHANGE: f"f changed by less than {SMALL_CHANGE:g} (Himmelblau's test), which is not convergence",
        Reason.SMALL_STEP: f"the step fell below {stops.least_step:g}, which is not convergence",
        Reason.SEARCH_FAILED: _why_no_step(solver),
        Reason.SEARCH_ERROR: f"the line search {solver.search_fault}",
        Reason.NOT_FINITE: f"the line search accepted a step at which f is {last.f:.3g} and ‖g‖ is {last.gnorm:.3g}",
        Reason.BAD_PRECONDITIONER: f"the preconditioner {solver.preconditioner_fault}",
        Reason.UNBOUNDED: f"f fell to {last.f:.3g} and was still falling",
        Reason.STALLED: "its steps no longer lower f or ‖g‖",
        Reason.OVERFLOW: "‖g‖² is beyond the range of floating point; rescale f",
        Reason.INTERRUPTED: "it was interrupted",
        Reason.ERROR: "the function or the rule raised an exception",
    }[reason]
    return f"Stopped short: {cause}. At the best point {norm}; the tolerance is {stops.tol:g}."


def _why_no_step(solver: Solver) -> str:
    trials = int(solver.last.trials_end - solver.before.trials_end) if solver.last.has(Flag.FAILED) else 0
    if isinstance(solver.method.search, FunctionSearch):
        return f"the line search gave up after {trials} trial{'s' * (trials != 1)}"
    exhausted = "" if trials == MAX_TRIALS else ", and had nowhere left to look"
    return f"the line search found no acceptable step in {trials} trials{exhausted}"
