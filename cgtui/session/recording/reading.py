"""Rebuilds a run from a recording. It loads no file that the recording names, and formulas go through our parser."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.formulas.formulas import formula_target
from cgtui.inputs.objectives.catalogue import catalogue_target
from cgtui.inputs.objectives.models import model_target
from cgtui.inputs.objectives.starts import Start
from cgtui.inputs.objectives.structure import read_parts
from cgtui.inputs.objectives.target import Target
from cgtui.inputs.preconditioners import MissingPreconditioner, resolve_preconditioner
from cgtui.session.recording.archive import read_archive
from cgtui.session.recording.layout import MAX_RUNS_IN_A_FILE, recorded_checkpoints
from cgtui.session.recording.migrations import migrated
from cgtui.session.recording.specs import read_spec
from cgtui.session.recording.values import Json, finite_numbers, optional, require
from cgtui.session.recording.watched import read_record
from cgtui.session.runs.checkpoints import Checkpoint, Checkpoints
from cgtui.session.runs.race import MAX_RUNS
from cgtui.session.runs.run import Leg, Run, not_loaded
from cgtui.session.watched.record import shown_with
from cgtui.session.watched.watched_run import WatchedRun
from solvers.columns import NO_DESCENT
from solvers.outcome import Finding, Outcome
from solvers.record import Row
from solvers.searches.functions import MAX_CALLS
from solvers.searches.line import Choice, Verdict
from solvers.stopping import Reason
from solvers.trace import TRIAL_WIDTH, VERDICTS_PER_CHOICE, Trace
from solvers.vectors import Vector


def open_runs(path: str | Path) -> tuple[list[Run], Run]:
    """The runs to show, and the one that was active. A watched program's other runs are among their `siblings`."""
    stored = read_archive(path)
    try:
        manifest, arrays = migrated(*stored)
        require(0 < len(manifest["runs"]) <= MAX_RUNS_IN_A_FILE, "it holds no runs, or too many.")
        runs = [
            _run(described, _arrays_of(place, arrays), manifest["row_fields"])
            for place, described in enumerate(manifest["runs"])
        ]
        return _to_show(runs, runs[manifest["active"]]), runs[manifest["active"]]
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, OverflowError) as error:
        detail = f"it lacks {error}" if isinstance(error, KeyError) else str(error)[:200]
        raise InputError(f"{path} is damaged: {detail}") from None


def open_recording(path: str | Path) -> Run:
    """The run that was active."""
    return open_runs(path)[1]


def attach_function(run: Run, reference: str) -> None:
    """Give a recording of a user's function that function back, so that it can replay."""
    recorded = run.spec.target
    if recorded.kind not in ("file", "function"):
        raise InputError(f"This run is of {recorded.name}, which needs no file.")
    loaded = model_target(reference, recorded.n, Start(recorded.x0, from_file=True), run.spec.choices.jac)
    target = replace(recorded, objective=loaded.objective, shaped=loaded.shaped)
    run.legs = tuple(leg._replace(spec=replace(leg.spec, target=target)) for leg in run.legs)


def attach_preconditioner(runs: Sequence[Run], reference: str) -> None:
    """Give recorded runs the user's own preconditioner back. Of several, it is the one whose name matches."""
    preconditioners = [leg.spec.method.preconditioner for run in runs for leg in run.legs]
    missing = {each for each in preconditioners if isinstance(each, MissingPreconditioner)}
    if not missing:
        raise InputError("This recording lacks no preconditioner.")
    loaded = resolve_preconditioner(reference)
    named = {each for each in missing if loaded is not None and each.name == loaded.name}
    for run in runs:
        run.legs = tuple(
            leg._replace(spec=replace(leg.spec, method=replace(leg.spec.method, preconditioner=loaded)))
            if leg.spec.method.preconditioner in (named or missing)
            else leg
            for leg in run.legs
        )


def _to_show(runs: list[Run], active: Run) -> list[Run]:
    if not (watched := [run for run in runs if run.watched]):
        return runs
    for run in watched:
        assert run.watched is not None
        run.watched.siblings = watched
    ours = [run for run in runs if not run.watched]
    leader = active if active.watched else max(watched, key=lambda run: _is_of_one_problem(run, active))
    return [*shown_with(leader)[len(ours) - MAX_RUNS :], *ours]


def _is_of_one_problem(run: Run, other: Run) -> bool:
    return np.array_equal(run.spec.target.x0, other.spec.target.x0)


def _arrays_of(place: int, arrays: Mapping[str, Vector]) -> dict[str, Vector]:
    folder = f"{place}/"
    return {name.removeprefix(folder): array for name, array in arrays.items() if name.startswith(folder)}


def _run(manifest: Json, arrays: dict[str, Vector], row_fields: list[str]) -> Run:
    target = _target(manifest["problem"], arrays["x0"])
    trace = _trace(row_fields, arrays, is_watched="watched" in manifest)
    legs = tuple(Leg(int(leg["after"]), read_spec(leg, target)) for leg in manifest["legs"])
    require(legs[0].after == 0 and all(0 <= leg.after < len(trace) for leg in legs), "a fork lies outside the run.")
    kept = [int(k) for k in manifest["checkpoints"]]
    require(all(0 < k < len(trace) for k in kept), "a checkpoint lies outside the run.")
    checkpoints = Checkpoints(recorded_checkpoints(target.n))
    lines = arrays["checkpoints"].reshape(len(kept), 2, target.n)
    ends = np.cumsum([int(size) for size in manifest.get("state_sizes", [0] * len(kept))], dtype=np.int64)
    states = np.split(arrays.get("states", np.empty(0)), ends)[:-1]
    checkpoints.kept = {k: Checkpoint(x, d, state) for k, (x, d), state in zip(kept, lines, states, strict=True)}
    checkpoints.spacing = min(kept, default=1)
    record = read_record(manifest["watched"], arrays, target.n) if "watched" in manifest else None
    if record is not None and len(legs) == 1:
        run: Run = WatchedRun(target, record, trace)
    else:
        run = Run((legs[0]._replace(watched=record), *legs[1:]), trace, checkpoints, solver=None)
    run.outcome, run.best_x = _outcome(manifest["outcome"], trace), arrays["x"].reshape(target.n)
    run.failure, run.name, run.is_recorded = str(manifest["failure"]), str(manifest.get("name", "")), True
    require(not run.outcome.success or trace.last.gnorm <= run.spec.stops.tol, "it claims a success that it lacks.")
    return run


def _target(problem: Json, x0: Vector) -> Target:
    name, kind, start = str(problem["name"]), problem["kind"], Start(x0, from_file=True)
    require(x0.size == problem["n"] > 0, "its start does not have n values.")
    require(kind in ("catalogue", "formula", "file", "function"), "its kind of problem is unknown.")
    rebuild = {"catalogue": catalogue_target, "formula": formula_target}.get(kind)
    return Target(
        name=name,
        kind=kind,
        objective=rebuild(name, x0.size, start).objective if rebuild else not_loaded,
        x0=x0,
        formula=str(problem["formula"]),
        minimum=optional(float, problem["minimum"]),
        minimum_is_local=bool(problem["minimum_is_local"]),
        by_differences=bool(problem["by_differences"]),
        notes=tuple(map(str, problem["notes"])),
        parts=read_parts(problem.get("parts", ())),
    )


def _trace(row_fields: list[str], arrays: dict[str, Vector], is_watched: bool) -> Trace:
    stored, trials = arrays["rows"].reshape(-1, len(row_fields)), arrays["trials"].reshape(-1, TRIAL_WIDTH)
    rows = np.empty((len(stored), len(Row._fields)))
    for place, name in enumerate(Row._fields):
        rows[:, place] = stored[:, row_fields.index(name)] if name in row_fields else Row._field_defaults[name]
    columns: Any = Row._make(rows.T)
    whole = np.array([columns.trials_end, columns.taken, columns.flags, columns.setup_calls, columns.pairs])
    require(len(rows) > 0 and (np.abs(whole) < 2**40).all() and (whole % 1 == 0).all(), "its counts are not whole.")
    counts = np.diff(columns.trials_end)
    in_order = (counts >= 1).all() and (counts <= MAX_CALLS + 1).all() and (columns.taken[1:] < counts).all()
    require(in_order and columns.trials_end[0] == 0 and columns.trials_end[-1] == len(trials), "trials are missing.")
    codes = [choice * VERDICTS_PER_CHOICE + verdict for choice in Choice for verdict in Verdict]
    require(np.isin(trials[:, -1], codes).all(), "a trial has an unknown verdict.")
    squares = np.array([columns.gg, columns.dd, columns.yy, columns.rule_dd, columns.metric_dd, columns.metric_yy])
    # A search that accepts inf or NaN ends the run, so only the last f of our own may be one.
    require(
        (is_watched or np.isfinite(columns.f[: max(len(rows) - 1, 1)]).all()) and not (squares < 0).any(),
        "it holds impossible numbers.",
    )
    return Trace(rows.tobytes(), trials.tobytes())


def _outcome(outcome: Json, trace: Trace) -> Outcome:
    flags = trace.column("flags").astype(np.int64)
    return Outcome(
        reason=Reason(outcome["reason"]),
        message=str(outcome["message"]),
        f=float(outcome["f"]),
        gnorm=float(outcome["gnorm"]),
        iterations=int(outcome["iterations"]),
        evaluations=int(outcome["evaluations"]),
        seconds=finite_numbers({"seconds": outcome["seconds"]})["seconds"],
        broken_claims=int(outcome["broken_claims"]),
        restarts=int(outcome["restarts"]),
        forced_steps=int(outcome["forced_steps"]),
        findings=tuple(Finding(str(kind), str(message)) for kind, message in outcome["findings"]),
        diagnosis_evaluations=int(outcome["diagnosis_evaluations"]),
        checked_claims=optional(int, outcome.get("checked_claims")),
        uphill=int(outcome.get("uphill", np.count_nonzero(flags & NO_DESCENT))),
        curvature_measured=bool(outcome.get("curvature_measured")),
        condition=optional(float, outcome.get("condition")),
        extra_calls=int(outcome.get("extra_calls", 0)),
        diagnosis_extra_calls=int(outcome.get("diagnosis_extra_calls", 0)),
    )
