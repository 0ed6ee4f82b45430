"""What `minimize` returns."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

from numpy.typing import NDArray

from cgtui.constructors import by_keywords
from cgtui.inputs.objectives.target import Target
from solvers.columns import table
from solvers.loop import Point
from solvers.outcome import Finding, Outcome
from solvers.trace import Trace


@dataclass(frozen=True, eq=False)
class Result:
    """SciPy's names and a few more. `success` is true only when the gradient test passed.

    `x` is the last iterate of a run that converged, and otherwise the best point seen. It has the structure of
    x0, and so has `jac`. `trace` maps the CSV's column names to arrays, with the start in row 0. `diagnosis_nfev`
    counts the calls made to explain a failure or to verify a minimum, which are not in `nfev`. `condition` is the
    Hessian's condition number, in variables scaled by their size, if `verify` has shown x to be a minimum.
    """

    message: str
    success: bool
    reason: str
    fun: float
    gnorm: float
    x: Any
    jac: Any
    nit: int
    nfev: int
    njev: int
    findings: list[Finding]
    diagnosis_nfev: int
    condition: float | None
    _record: Trace = field(repr=False)

    @cached_property
    def trace(self) -> dict[str, NDArray[Any]]:
        return table(self._record)


PUBLIC_NAMES = (*(field.name for field in fields(Result) if not field.name.startswith("_")), "trace")
_new_result = by_keywords(Result)


def make_result(target: Target, outcome: Outcome, best: Point, trace: Trace) -> Result:
    return _new_result(
        message=f"{outcome.message} {target.hint}".strip(),
        success=outcome.success,
        reason=str(outcome.reason),
        fun=outcome.f,
        gnorm=outcome.gnorm,
        x=target.shaped(best.x) if target.parts else best.x,
        jac=target.shaped(best.g) if target.parts else best.g,
        nit=outcome.iterations,
        nfev=outcome.evaluations * target.calls_per_evaluation + outcome.extra_calls,
        njev=outcome.evaluations,
        findings=list(outcome.findings),
        diagnosis_nfev=outcome.diagnosis_evaluations * target.calls_per_evaluation + outcome.diagnosis_extra_calls,
        condition=outcome.condition,
        _record=trace,
    )
