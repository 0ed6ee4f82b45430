"""A run's method and outcome, as one line of text and as JSON."""

import math
from collections.abc import Sequence
from typing import Any

from cgtui.inputs.spec import RunSpec
from cgtui.session.runs.run import Run
from cgtui.text import counted, number, one_line, symbol
from solvers.method import Method
from solvers.outcome import Outcome


def rule_label(method: Method) -> str:
    values = [f"{symbol(name)}={number(value)}" for name, value in method.rule_parameters.items()]
    return " ".join([one_line(method.rule.id), *values, *_with_preconditioner(method)])


def _with_preconditioner(method: Method) -> list[str]:
    return [] if method.preconditioner is None else [f"with {one_line(method.preconditioner.name)}"]


def search_label(method: Method) -> str:
    values = method.search_parameters
    shown = [f"{symbol(name)}={number(values[name])}" for name in ("delta", "delta1", "sigma") if name in values]
    return " ".join([one_line(method.search.id), *shown])


def safeguards(outcome: Outcome, has_claim: bool = True) -> str:
    """Says how many claims were checked, so that none broken never reads as a pass where none applied."""
    claims = counted(outcome.broken_claims, "broken claim")
    if not (has_claim or outcome.checked_claims or outcome.broken_claims):
        claims = "no claim"
    elif outcome.checked_claims is not None:
        claims = f"{claims} of {outcome.checked_claims:,} checked" if outcome.checked_claims else "no claim checked"
    return f"{claims}, {counted(outcome.restarts, 'restart')}, {counted(outcome.forced_steps, 'forced step')}"


def has_claim(run: Run) -> bool:
    return any(leg.spec.method.rule.claim or leg.spec.method.rule.length_bound for leg in run.legs)


def as_json(spec: RunSpec, outcome: Outcome) -> dict[str, Any]:
    """Strict JSON: a number that is not finite becomes null."""
    method, calls_per_evaluation = spec.method, spec.target.calls_per_evaluation
    return {
        "problem": spec.target.name,
        "n": spec.target.n,
        "rule": method.rule.id,
        "basis": method.rule.basis,
        "search": method.search.id,
        "restart": method.restart.id,
        "precondition": None if method.preconditioner is None else method.preconditioner.name,
        "params": {**method.rule_parameters, **method.search_parameters},
        "success": outcome.success,
        "reason": str(outcome.reason),
        "message": outcome.message,
        "fun": outcome.f if math.isfinite(outcome.f) else None,
        "gnorm": outcome.gnorm if math.isfinite(outcome.gnorm) else None,
        "nit": outcome.iterations,
        "nfev": outcome.evaluations * calls_per_evaluation + outcome.extra_calls,
        "njev": outcome.evaluations,
        "time": outcome.seconds,
        "broken_claims": outcome.broken_claims,
        "checked_claims": outcome.checked_claims,
        "uphill": outcome.uphill,
        "restarts": outcome.restarts,
        "forced_steps": outcome.forced_steps,
        "findings": [finding._asdict() for finding in outcome.findings],
        "diagnosis_nfev": outcome.diagnosis_evaluations * calls_per_evaluation + outcome.diagnosis_extra_calls,
        "condition": outcome.condition if outcome.condition and math.isfinite(outcome.condition) else None,
        "notes": list(spec.notes),
    }


def run_labels(runs: Sequence[Run]) -> list[str]:
    """Each run's rule, with whatever else tells it from the others."""
    methods = [run.spec.method for run in runs]
    settings = [{**method.search_parameters, **method.rule_parameters} for method in methods]
    labels = []
    for run, method, own in zip(runs, methods, settings, strict=True):
        namesakes = [values for other, values in zip(methods, settings, strict=True) if other.rule.id == method.rule.id]
        differing = [name for name, value in own.items() if any(other.get(name, value) != value for other in namesakes)]
        words = [one_line(method.rule.id), *_with_preconditioner(method)]
        if not run.watched and any(other.search.id != method.search.id for other in methods):
            words.append(one_line(method.search.id))
        if any(other.rule.id == method.rule.id and other.restart.id != method.restart.id for other in methods):
            words.append(f"restart {method.restart.id}")
        words += [f"{symbol(name)}={number(own[name])}" for name in differing]
        label = one_line(run.name) or " ".join(words)
        labels.append(label + (f" from k {run.legs[-1].after:,}" if run.legs[-1].after else ""))
    return labels
