"""Why a run failed. The trace is read for free; evaluations are spent only on a run that shows a symptom."""

from dataclasses import replace

import numpy as np

from solvers.diagnosis import findings, speed, symptoms
from solvers.diagnosis.examination import MAX_EVALUATIONS, Examination
from solvers.diagnosis.findings import ADVICE, KINDS, doubt
from solvers.diagnosis.rays import Counted, norm
from solvers.loop import Solver
from solvers.outcome import Outcome, refuted
from solvers.stopping import Reason
from solvers.vectors import Objective, Vector

__all__ = ["ADVICE", "KINDS", "MAX_EVALUATIONS", "diagnose", "doubt"]

_FAILURES = (Reason.SEARCH_FAILED, Reason.STALLED, Reason.OVERFLOW, Reason.UNBOUNDED)
# Not the time limit: more evaluations would overrun it.
_CUT_SHORT = (Reason.MAX_ITER, Reason.SMALL_CHANGE)


@np.errstate(all="ignore")
def diagnose(outcome: Outcome, solver: Solver, objective: Objective, x0: Vector, by_differences: bool) -> Outcome:
    outcome = _with_cause(outcome, solver, objective, x0, by_differences)
    return outcome if outcome.findings else speed.with_advice(outcome, solver.trace, solver.method, x0.size)


def _with_cause(outcome: Outcome, solver: Solver, objective: Objective, x0: Vector, by_differences: bool) -> Outcome:
    """`outcome` with its finding, if a cause is found within MAX_EVALUATIONS of `objective`.

    A run that converged loses its success if f is measured to slope by more than the tolerance where it ended.
    """
    trace, reason = solver.trace, outcome.reason
    if reason in _FAILURES and _ran_away(solver, reason, x0):
        return replace(outcome, findings=(findings.unbounded(trace[0], trace.last),))
    if reason is Reason.CONVERGED and solver.k == 0:
        return replace(outcome, findings=(findings.stationary_start(trace[0], solver.stops.tol),))
    if not _has_symptom(solver, reason, by_differences):
        return outcome
    counted = Counted(objective)
    examination = Examination(counted, solver, x0, outcome.gnorm, by_differences)
    finding = examination.wrong_gradient() if outcome.success else examination.cause()
    if outcome.success and (slope := examination.least_true_gradient()) > solver.stops.tol:
        outcome = refuted(outcome, slope, solver.stops)
    return replace(outcome, findings=(finding,) if finding else (), diagnosis_evaluations=counted.evaluations)


def _ran_away(solver: Solver, reason: Reason, x0: Vector) -> bool:
    first, last = solver.trace[0], solver.last
    has_plunged = last.f < first.f - 1e3 * abs(first.f)
    if reason is Reason.UNBOUNDED:
        # A search gives up after growing its step by a fixed factor, which is no distance if the first was next to 0.
        return has_plunged or last.alpha * last.dd**0.5 > 1e3 * norm(x0) + norm(solver.previous_x)
    # Far enough out, rounding ends the search before f reaches the loop's limit.
    return has_plunged and last.gnorm >= first.gnorm and norm(solver.x) > 1e12 * max(norm(x0), 1.0)


def _has_symptom(solver: Solver, reason: Reason, by_differences: bool) -> bool:
    trace = solver.trace
    if reason is Reason.CONVERGED:
        return not by_differences and symptoms.slopes_disagree(trace, solver.x)
    if reason in _CUT_SHORT:
        return (
            symptoms.slopes_disagree(trace, solver.x)
            or symptoms.is_rough(trace, solver.x)
            or symptoms.is_hemmed_in(trace)
            or symptoms.gradient_jumps(trace)
            or (not solver.method.search.approximate and symptoms.f_is_stuck(trace))
        )
    return reason in _FAILURES
