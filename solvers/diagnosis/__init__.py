"""Why a run failed. The trace is read for free; evaluations are spent only on a run that shows a symptom."""

from collections.abc import Mapping

import numpy as np

from solvers.diagnosis import findings, frozen, speed, symptoms
from solvers.diagnosis.examination import MAX_EVALUATIONS, Examination
from solvers.diagnosis.findings import ADVICE, KINDS
from solvers.diagnosis.minimum import runaway, verification
from solvers.diagnosis.minimum.doubts import doubt, doubted
from solvers.diagnosis.rays import norm
from solvers.diagnosis.steps import Steps
from solvers.diagnosis.subject import ExaminedFunction
from solvers.loop import Point, Solver
from solvers.method import Stops
from solvers.outcome import Outcome, refuted
from solvers.stopping import Reason
from solvers.vectors import Vector

__all__ = ["ADVICE", "KINDS", "MAX_EVALUATIONS", "ExaminedFunction", "diagnose", "doubt", "verify", "why_unverifiable"]

MAX_VERIFYING = 400
"""Evaluations, together with those of the diagnosis unless that has taken more than half."""

_FAILURES = (Reason.SEARCH_FAILED, Reason.STALLED, Reason.OVERFLOW, Reason.UNBOUNDED)
# Not the time limit: more evaluations would overrun it.
_CUT_SHORT = (Reason.MAX_ITER, Reason.SMALL_CHANGE)


@np.errstate(all="ignore")
def diagnose(outcome: Outcome, solver: Solver, subject: ExaminedFunction, blind: Mapping[int, float]) -> Outcome:
    """`outcome` with its finding, if a cause is found within MAX_EVALUATIONS.

    A run that converged loses its success if f is measured to slope by more than the tolerance where it ended.
    `blind` maps each variable that the last central differences could not place to the least slope that they could see.
    """
    outcome = _with_cause(outcome, solver, subject, blind)
    if evaluations := subject.objective.evaluations:
        outcome = outcome._replace(diagnosis_evaluations=evaluations)
    return outcome if outcome.findings else speed.with_advice(outcome, solver.trace, solver.method, solver.x.size)


def why_unverifiable(outcome: Outcome) -> str:
    """Why differences of the gradient would say nothing about this run's answer, or ""."""
    kinds = {finding.kind for finding in outcome.findings}
    if outcome.reason is Reason.FALSE_CONVERGENCE or "wrong-gradient" in kinds:
        return "the gradient is wrong"
    return "f is not smooth and bounded here" if kinds & {"unbounded", "non-smooth", "domain-edge"} else ""


@np.errstate(all="ignore")
def verify(outcome: Outcome, subject: ExaminedFunction, point: Point, stops: Stops) -> Outcome:
    """`outcome` with a verdict on whether `point` is a minimum. One that has a verdict or a doubt stays as it is."""
    if outcome.curvature_measured or doubt(outcome):
        return outcome
    counted, spent = subject.objective, outcome.diagnosis_evaluations
    if outcome.success and outcome.iterations == 0:
        outcome = _with_frozen_checked(outcome, subject, point, stops)
    if not why_unverifiable(outcome):
        budget = max(MAX_VERIFYING - spent, MAX_VERIFYING // 2) - counted.evaluations
        outcome = verification.judged(outcome, subject, point, stops, budget)
    return outcome._replace(diagnosis_evaluations=spent + counted.evaluations)


def _with_cause(outcome: Outcome, solver: Solver, subject: ExaminedFunction, blind: Mapping[int, float]) -> Outcome:
    trace, reason, has_converged = solver.trace, outcome.reason, outcome.success
    if blind and has_converged and max(blind.values()) > solver.stops.tol:
        return _unproven(outcome, solver, subject, blind)
    if reason in _FAILURES and _ran_away(solver, reason, subject.x0):
        return outcome._replace(findings=(findings.unbounded(trace[0], trace.last),))
    if has_converged and solver.k == 0:
        return outcome._replace(findings=(findings.stationary_start(trace[0], solver.stops.tol),))
    if has_converged and (outcome := _with_frozen_checked(outcome, subject, solver.best(), solver.stops)).findings:
        return outcome
    if not (has_converged or reason in _CUT_SHORT or reason in _FAILURES):
        return outcome  # Nothing reads its steps, and copying those of a long run takes a while.
    steps = Steps(trace, solver.last.precision)
    if _has_symptom(solver, steps, reason, subject.by_differences):
        examination = Examination(subject, solver, outcome.gnorm)
        finding = examination.wrong_gradient() if outcome.success else examination.cause()
        if outcome.success and (slope := examination.least_true_gradient()) > solver.stops.tol:
            outcome = refuted(outcome, slope, solver.stops)
        outcome = outcome._replace(findings=(finding,) if finding else ())
    if outcome.success and not outcome.findings and (finding := runaway.examine(subject, solver, steps, blind)):
        return doubted(outcome, finding)
    return outcome


def _unproven(outcome: Outcome, solver: Solver, subject: ExaminedFunction, blind: Mapping[int, float]) -> Outcome:
    """Differences of an f that is coarsely rounded come out as 0, which is no convergence."""
    index, precision = max(blind, key=blind.__getitem__), solver.last.precision
    return outcome._replace(
        reason=Reason.FALSE_CONVERGENCE,
        message=f"Not converged: in {findings.precision_name(precision)}, differences of f cannot show that the "
        f"gradient is within the tolerance {solver.stops.tol:g}.",
        findings=(findings.blind_differences(subject.name(index), outcome.f, precision, blind[index]),),
    )


def _with_frozen_checked(outcome: Outcome, subject: ExaminedFunction, point: Point, stops: Stops) -> Outcome:
    if subject.by_differences or not (found := frozen.left_out(subject.objective, point, subject.x0)):
        return outcome
    slope = found.slope.measured
    outcome = outcome._replace(findings=(findings.left_out(subject.name(found.place), slope, found.frozen),))
    return refuted(outcome, abs(slope), stops) if abs(slope) > stops.tol else outcome


def _ran_away(solver: Solver, reason: Reason, x0: Vector) -> bool:
    first, last = solver.trace[0], solver.last
    has_plunged = last.f < first.f - 1e3 * abs(first.f)
    if reason is Reason.UNBOUNDED:
        # A search gives up after growing its step by a fixed factor, which is no distance if the first was next to 0.
        return has_plunged or last.alpha * last.dd**0.5 > 1e3 * norm(x0) + norm(solver.previous_x)
    # Far enough out, rounding ends the search before f reaches the loop's limit.
    return has_plunged and last.gnorm >= first.gnorm and norm(solver.x) > 1e12 * max(norm(x0), 1.0)


def _has_symptom(solver: Solver, steps: Steps, reason: Reason, by_differences: bool) -> bool:
    trace = solver.trace
    if reason is Reason.CONVERGED:
        return not by_differences and symptoms.slopes_disagree(steps, solver.x)
    if reason in _CUT_SHORT:
        return (
            symptoms.slopes_disagree(steps, solver.x)
            or symptoms.is_rough(steps, solver.x)
            or symptoms.is_hemmed_in(trace)
            or symptoms.gradient_jumps(trace)
            or (not solver.method.search.approximate and symptoms.f_is_stuck(trace))
        )
    return reason in _FAILURES
