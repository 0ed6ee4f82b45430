"""Runs one job and judges it: the same count, the same stop test and the same budget for every method."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np

from cgtui.bench.jobs import Job, JobResult
from cgtui.bench.running.counted_objective import MAX_EVALS, CountedObjective, norm_of
from cgtui.bench.running.peers import PEERS, Peer
from cgtui.errors import InputError
from cgtui.inputs.spec import RunSpec, resolve
from cgtui.session.runs.run import USER_FAULTS, Run, explain
from cgtui.session.runs.solve import begin
from cgtui.text import one_line
from solvers.record import Flag
from solvers.stopping import Reason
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
    placed: dict[str, Any] = {option: file.place(scratch / option) for option, file in job.entrant.files.items()}
    return resolve(
        replace(
            choices,
            problem=case.model.place(scratch / "model") if case.model else choices.problem,
            x0=case.start.place(scratch / "start") if case.start else choices.x0,
            **placed,
        )
    )


def _solve(spec: RunSpec, max_evals: int) -> tuple[Vector, JobResult]:
    """The budget is checked between iterations, so that an iteration limit can repeat the run exactly."""
    began = perf_counter()
    solver = begin(spec)
    run = Run.of(spec, solver, diagnoses=False)
    while run.outcome is None and solver.last.evaluations < max_evals:
        run.step()
    seconds = perf_counter() - began
    (outcome, x), trace = run.so_far(), run.trace
    broken = np.flatnonzero(trace.column("flags").astype(np.int64) & Flag.CLAIM_BROKEN)
    return x, JobResult(
        MAX_EVALS if run.outcome is None else outcome.reason.value,
        outcome.iterations,
        outcome.evaluations,
        outcome.evaluations,
        seconds,
        message=one_line(outcome.message) if outcome.reason is Reason.SEARCH_ERROR else "",
        checked_claims=outcome.checked_claims,
        broken_claims=outcome.broken_claims,
        uphill=outcome.uphill,
        forced_steps=outcome.forced_steps,
        first_broken=int(broken[0]) if broken.size else None,
        verdicts=trace.verdict_counts(),
    )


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
