"""Runs one job and judges it: the same count, the same stop test and the same budget for every method."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from time import perf_counter

import numpy as np

from cgtui.bench.jobs import Job, JobResult
from cgtui.bench.running.counted_objective import MAX_EVALS, CountedObjective, norm_of
from cgtui.bench.running.peers import PEERS, Peer
from cgtui.errors import InputError
from cgtui.inputs.spec import RunSpec, resolve
from cgtui.session.runs.run import USER_FAULTS, explain
from cgtui.session.runs.solve import begin
from cgtui.text import one_line
from solvers.stopping import Reason, iterations
from solvers.vectors import Vector

_LONGEST_MESSAGE = 500


def run_job(job: Job, scratch: str, starting: Callable[[], object] = lambda: None) -> JobResult:
    """Whatever the job raises becomes its result. `starting` is called once loading is over and the clock starts."""
    try:
        spec = _specification(job, Path(scratch))
        solve = _solve
        if peer := PEERS.get(job.entrant.peer):
            peer.load()
            solve = partial(_solve_by, peer)
        starting()
        return _judged(spec, job.terms.max_evals, *solve(spec, job.terms.max_evals))
    except USER_FAULTS as error:
        return JobResult(Reason.ERROR.value, message=one_line(explain(error))[-_LONGEST_MESSAGE:])


def _specification(job: Job, scratch: Path) -> RunSpec:
    choices, case = job.choices, job.case
    return resolve(
        replace(
            choices,
            problem=case.model.place(scratch / "model") if case.model else choices.problem,
            x0=case.start.place(scratch / "start") if case.start else choices.x0,
            rule=job.entrant.rule.place(scratch / "rule") if job.entrant.rule else choices.rule,
        )
    )


def _solve(spec: RunSpec, max_evals: int) -> tuple[Vector, JobResult]:
    """The budget is checked between iterations, so that an iteration limit can repeat the run exactly."""
    calls, objective = 0, spec.target.objective

    def counted(x: Vector) -> tuple[float, Vector]:
        nonlocal calls
        calls += 1
        return objective(x)

    began = perf_counter()
    solver = begin(replace(spec, target=replace(spec.target, objective=counted)))
    while solver.reason is None and calls < max_evals:
        solver.step()
    seconds = perf_counter() - began
    reason = MAX_EVALS if solver.reason is None else solver.reason.value
    return solver.best().x, JobResult(reason, iterations(solver.trace, solver.reason), calls, calls, seconds)


@np.errstate(all="ignore")
def _solve_by(peer: Peer, spec: RunSpec, max_evals: int) -> tuple[Vector, JobResult]:
    f, g = spec.target.objective(spec.target.x0)
    if not (math.isfinite(f) and np.isfinite(g).all()):
        raise InputError("f or its gradient is not finite at the start.")
    counted = CountedObjective(spec.target.objective, spec.stops, max_evals)
    x, count, reason, message = peer.run(counted, spec.target.x0)
    return x, JobResult(reason, count, counted.nfev, counted.ngev, counted.seconds, message=one_line(message))


def _judged(spec: RunSpec, max_evals: int, x: Vector, claimed: JobResult) -> JobResult:
    with np.errstate(all="ignore"):
        f, g = spec.target.objective(x)
    result = claimed._replace(f=float(f), gnorm=float(norm_of(g, spec.stops)))
    if not (math.isfinite(f) and result.gnorm <= spec.stops.tol) or result.reason == Reason.UNBOUNDED:
        if result.solved:
            return result._replace(reason="not-confirmed", message="The gradient changed when it was computed again.")
        return result
    if max(result.nfev or 0, result.ngev or 0) > max_evals:
        return result._replace(reason=MAX_EVALS, message="It passed the test only after the budget was spent.")
    if result.seconds > spec.stops.time_limit:
        return result._replace(reason=Reason.TIME_LIMIT.value, message="It passed the test only after the time limit.")
    return result._replace(reason=Reason.CONVERGED.value, message="")
