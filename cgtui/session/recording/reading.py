"""Rebuilds a run from a recording. It loads no file that the recording names, and formulas go through our parser."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.formulas.formulas import formula_target
from cgtui.inputs.method import resolve_restart
from cgtui.inputs.objectives.catalogue import catalogue_target
from cgtui.inputs.objectives.models import model_target
from cgtui.inputs.objectives.starts import Start
from cgtui.inputs.objectives.target import Target
from cgtui.inputs.rules.typed import typed_rule
from cgtui.inputs.spec import RunSpec
from cgtui.session.recording.archive import read_archive
from cgtui.session.runs.checkpoints import Checkpoint, Checkpoints
from cgtui.session.runs.run import Leg, Run
from solvers.method import Method, Stops
from solvers.outcome import Finding, Outcome
from solvers.parameters import enforce
from solvers.record import Row
from solvers.rules import RULES, Rule
from solvers.searches import SEARCHES
from solvers.searches.line import LIMITS, Choice, Verdict
from solvers.searches.search import MAX_TRIALS
from solvers.stopping import Reason
from solvers.trace import ROW_WIDTH, TRIAL_WIDTH, VERDICTS_PER_CHOICE, Trace
from solvers.vectors import Vector

Value = TypeVar("Value")
_Json = dict[str, Any]


def open_recording(path: str | Path) -> Run:
    manifest, arrays = read_archive(path)
    try:
        return _run(manifest, arrays)
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, OverflowError) as error:
        detail = f"it lacks {error}" if isinstance(error, KeyError) else str(error)[:200]
        raise InputError(f"{path} is damaged: {detail}") from None


def attach_function(run: Run, reference: str) -> None:
    """Give a recording of a user's function that function back, so that it can replay."""
    recorded = run.spec.target
    if recorded.kind not in ("file", "function"):
        raise InputError(f"This run is of {recorded.name}, which needs no file.")
    loaded = model_target(reference, recorded.n, Start(recorded.x0, from_file=True))
    target = replace(recorded, objective=loaded.objective)
    run.legs = tuple(Leg(leg.after, replace(leg.spec, target=target)) for leg in run.legs)


def not_loaded(*_: object, **__: object) -> NoReturn:
    """Stands in for a user's code, which a recording does not hold."""
    raise InputError("A recording holds no code. Name the file again to go on.")


def _run(manifest: _Json, arrays: dict[str, Vector]) -> Run:
    target = _target(manifest["problem"], arrays["x0"])
    trace = _trace(manifest, arrays)
    legs = tuple(Leg(int(leg["after"]), _spec(leg, target)) for leg in manifest["legs"])
    _require(legs[0].after == 0 and all(0 <= leg.after < len(trace) for leg in legs), "a fork lies outside the run.")
    kept = [int(k) for k in manifest["checkpoints"]]
    _require(all(0 < k < len(trace) for k in kept), "a checkpoint lies outside the run.")
    checkpoints = Checkpoints(len(kept))
    lines = arrays["checkpoints"].reshape(len(kept), 2, target.n)
    checkpoints.kept = {k: Checkpoint(*line) for k, line in zip(kept, lines, strict=True)}
    checkpoints.spacing = min(kept, default=1)
    run = Run(legs, trace, checkpoints, solver=None)
    run.outcome, run.best_x = _outcome(manifest["outcome"]), arrays["x"].reshape(target.n)
    run.failure, run.is_recorded = str(manifest["failure"]), True
    _require(not run.outcome.success or trace.last.gnorm <= run.spec.stops.tol, "it claims a success that it lacks.")
    return run


def _target(problem: _Json, x0: Vector) -> Target:
    name, kind, start = str(problem["name"]), problem["kind"], Start(x0, from_file=True)
    _require(x0.size == problem["n"] > 0, "its start does not have n values.")
    _require(kind in ("catalogue", "formula", "file", "function"), "its kind of problem is unknown.")
    rebuild = {"catalogue": catalogue_target, "formula": formula_target}.get(kind)
    return Target(
        name=name,
        kind=kind,
        objective=rebuild(name, x0.size, start).objective if rebuild else not_loaded,
        x0=x0,
        formula=str(problem["formula"]),
        minimum=_optional(float, problem["minimum"]),
        minimum_is_local=bool(problem["minimum_is_local"]),
        by_differences=bool(problem["by_differences"]),
        notes=tuple(map(str, problem["notes"])),
    )


def _trace(manifest: _Json, arrays: dict[str, Vector]) -> Trace:
    _require(manifest["row_fields"] == list(Row._fields), "its columns are not those of its format.")
    rows, trials = arrays["rows"].reshape(-1, ROW_WIDTH), arrays["trials"].reshape(-1, TRIAL_WIDTH)
    columns: Any = Row._make(rows.T)
    whole = np.array([columns.trials_end, columns.taken, columns.flags])
    _require(len(rows) > 0 and (np.abs(whole) < 2**40).all() and (whole % 1 == 0).all(), "its counts are not whole.")
    counts = np.diff(columns.trials_end)
    in_order = (counts >= 1).all() and (counts <= MAX_TRIALS).all() and (columns.taken[1:] < counts).all()
    _require(in_order and columns.trials_end[0] == 0 and columns.trials_end[-1] == len(trials), "trials are missing.")
    codes = [choice * VERDICTS_PER_CHOICE + verdict for choice in Choice for verdict in Verdict]
    _require(np.isin(trials[:, -1], codes).all(), "a trial has an unknown verdict.")
    squares = np.array([columns.gg, columns.dd, columns.yy, columns.rule_dd])
    _require(np.isfinite(columns.f).all() and not (squares < 0).any(), "it holds impossible numbers.")
    return Trace(rows.tobytes(), trials.tobytes())


def _spec(leg: _Json, target: Target) -> RunSpec:
    rule_parameters, search_parameters = _numbers(leg["rule_parameters"]), _numbers(leg["search_parameters"])
    rule, search = _rule(leg["rule"], rule_parameters), SEARCHES[leg["search"]]
    _require(set(rule_parameters) == set(rule.defaults), "its parameters are not its rule's.")
    _require(set(search_parameters) <= set(search.defaults), "its parameters are not its search's.")
    enforce("its rule", rule.requires, rule_parameters)
    enforce("its search", LIMITS, search_parameters)
    restart = resolve_restart(str(leg["restart"]))
    method = Method(rule, rule_parameters, search, search_parameters, restart, bool(leg["recovers"]))
    return RunSpec(_choices(leg["choices"]), target, method, _stops(leg["stops"]))


def _choices(asked: _Json) -> Choices:
    kinds: dict[str, Callable[[Any], Any]] = {
        "n": int,
        "max_iter": int,
        "tol": float,
        "norm": float,
        "time_limit": float,
    }
    kinds |= dict.fromkeys(("x0", "preset", "rule", "search", "restart"), str)
    options: _Json = {name: _optional(kind, asked[name]) for name, kind in kinds.items()}
    return Choices(str(asked["problem"]), parameters=_numbers(asked["parameters"]), **options)


def _stops(stops: _Json) -> Stops:
    tol, norm, time_limit = (float(stops[name]) for name in ("tol", "norm", "time_limit"))
    return Stops(tol, norm, int(stops["max_iter"]), time_limit, bool(stops["small_change"]))


def _rule(rule: _Json, parameters: dict[str, float]) -> Rule:
    name, formula = str(rule["id"]), str(rule["formula"])
    if rule["basis"] != "yours" and name in RULES:
        return RULES[name]
    return replace(typed_rule(formula, parameters), id=name) if formula else Rule(name, "", not_loaded, parameters)


def _outcome(outcome: _Json) -> Outcome:
    return Outcome(
        reason=Reason(outcome["reason"]),
        message=str(outcome["message"]),
        f=float(outcome["f"]),
        gnorm=float(outcome["gnorm"]),
        iterations=int(outcome["iterations"]),
        evaluations=int(outcome["evaluations"]),
        seconds=_numbers({"seconds": outcome["seconds"]})["seconds"],
        broken_claims=int(outcome["broken_claims"]),
        restarts=int(outcome["restarts"]),
        forced_steps=int(outcome["forced_steps"]),
        findings=tuple(Finding(str(kind), str(message)) for kind, message in outcome["findings"]),
        diagnosis_evaluations=int(outcome["diagnosis_evaluations"]),
    )


def _numbers(values: _Json) -> dict[str, float]:
    numbers = {name: float(value) for name, value in values.items()}
    _require(np.isfinite(list(numbers.values())).all(), "a number is not finite.")
    return numbers


def _optional(convert: Callable[[Any], Value], value: object) -> Value | None:
    return None if value is None else convert(value)


def _require(holds: object, otherwise: str) -> None:
    if not holds:
        raise ValueError(otherwise)
