"""What was found out about a watched run, in words and as JSON."""

import math
from typing import Any

from cgtui.session.runs.run import Run
from cgtui.session.watched.record import WatchedRecord
from cgtui.text import counted, number
from solvers.inference.candidates import rule_name
from solvers.stopping import Reason


def ties(record: WatchedRecord) -> str:
    """The other rules that the calls cannot tell from the one that was named."""
    if not (others := record.assessment.identity.rules[1:]):
        return ""
    return f"{'These fit' if others[1:] else 'This fits'} just as well: {', '.join(map(rule_name, others))}."


def tightest(record: WatchedRecord) -> str:
    delta, sigma, strong = record.assessment.tightest
    parts = ["decrease is unknown" if math.isnan(delta) else _limit("decrease", "δ ≤", delta, delta > 0)]
    if math.isnan(sigma):
        parts.append("curvature is unknown")
    else:
        parts += [_limit("curvature", "σ ≥", sigma, sigma < 1), _limit("strong curvature", "σ ≥", strong, strong < 1)]
    return f"On every step, {'; '.join(parts)}."


def _limit(condition: str, relation: str, value: float, is_met: bool) -> str:
    return f"{condition} {'holds with' if is_met else 'would need'} {relation} {number(value, 3)}"


def calls(record: WatchedRecord) -> str:
    ours = f" We made {record.extra_calls:,} more once the program had ended." if record.extra_calls else ""
    verdict = " They agree with its gradient." if record.gradient_is_right else ""
    gradient = f"and {record.g_calls:,} of the gradient" if record.g_calls else "with the gradient by differences"
    return f"{counted(record.f_calls, 'call')} of f, {gradient}.{ours}{verdict}"


def has_fault(run: Run) -> bool:
    """A question, such as whether steepest descent was meant, is none."""
    faults = run.watched.assessment.faults if run.watched else ()
    return any(not fault.is_question for fault in faults) or run.so_far()[0].reason is not Reason.ENDED


def watched_json(run: Run) -> dict[str, Any]:
    """Strict JSON: a number that is unknown or not finite becomes null."""
    record, outcome = run.watched, run.so_far()[0]
    assert record is not None
    identity = record.assessment.identity
    return {
        "problem": run.spec.target.name,
        "n": run.spec.target.n,
        "family": identity.family,
        "rules": list(identity.rules),
        "identity": identity.summary,
        "restart": record.assessment.restart,
        "tightest": {name: _finite(value) for name, value in record.assessment.tightest._asdict().items()},
        "reason": str(outcome.reason),
        "message": outcome.message,
        "fun": _finite(outcome.f),
        "gnorm": _finite(outcome.gnorm),
        "nit": outcome.iterations,
        "nfev": record.f_calls,
        "njev": record.g_calls,
        "uphill": outcome.uphill,
        "restarts": outcome.restarts,
        "findings": [fault._asdict() for fault in record.assessment.faults],
        "diagnosis_nfev": record.extra_calls,
        "notes": list(record.notes),
    }


def watched_text(run: Run) -> list[tuple[str, str]]:
    """Labelled paragraphs, without the findings."""
    record = run.watched
    assert record is not None
    return [
        ("direction", f"{sentence(record.assessment.identity.summary)} {ties(record)}".strip()),
        ("search", tightest(record)),
        ("calls", calls(record)),
    ]


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
