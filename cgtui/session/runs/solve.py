"""Begins and ends a solver's run in the same way for every caller."""

import inspect
import math
from contextlib import AbstractContextManager
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from cgtui.errors import InputError
from cgtui.inputs.objectives.functions import DifferencesTally, FunctionObjective, tallied
from cgtui.inputs.objectives.target import Target
from cgtui.inputs.spec import RunSpec
from solvers.diagnosis import ExaminedFunction, diagnose, doubt, verify
from solvers.diagnosis.rays import Counted
from solvers.loop import BadStart, Point, Solver, UndefinedStart
from solvers.outcome import Outcome, conclude
from solvers.stopping import Reason
from solvers.vectors import Objective, Vector, precision_of

_NO_MORE_CALLS = (Reason.INTERRUPTED, Reason.TIME_LIMIT, Reason.ERROR)


def begin(spec: RunSpec) -> Solver:
    """Evaluate the start. What a user's function raises passes through."""
    try:
        return Solver.start(tallied(spec.target.objective), spec.target.x0, spec.method, spec.stops)
    except UndefinedStart as error:
        message = str(error)
        if math.isfinite(error.f) and spec.target.parts:
            index = int(np.isfinite(error.g).argmin())
            name = spec.target.component(index)
            message = f"The gradient is not finite at the start: for {name} it is {error.g[index]}."
        raise InputError(message) from error
    except BadStart as error:
        raise InputError(str(error)) from None


def finish(solver: Solver, spec: RunSpec, reason: Reason) -> Outcome:
    """The outcome, with its diagnosis. Take the reason from it: the diagnosis may overturn a convergence."""
    target, objective = spec.target, tallied(spec.target.objective)
    own = inspect.unwrap(solver.objective) if target.by_differences else None
    blind = own.blind_at(solver.x) if reason is Reason.CONVERGED and isinstance(own, DifferencesTally) else {}
    outcome = diagnose(conclude(solver, reason), solver, _subject(target, objective), blind)
    if spec.choices.verify and reason not in _NO_MORE_CALLS:
        outcome = verify(outcome, _subject(target, objective), solver.best(), spec.stops)
    if not target.by_differences:
        return outcome
    return outcome._replace(extra_calls=_extra_calls(own), diagnosis_extra_calls=_extra_calls(objective))


def verified(outcome: Outcome, spec: RunSpec, x: Vector) -> Outcome:
    """For a run that has let go of its solver. The gradient at x has to be evaluated again."""
    if outcome.curvature_measured or doubt(outcome):
        return outcome
    objective = tallied(spec.target.objective)
    with np.errstate(all="ignore"):
        point = Point(x, *objective(x))
    outcome = outcome._replace(diagnosis_evaluations=outcome.diagnosis_evaluations + 1)
    outcome = verify(outcome, _subject(spec.target, objective), point, spec.stops)
    return outcome._replace(diagnosis_extra_calls=outcome.diagnosis_extra_calls + _extra_calls(objective))


def _subject(target: Target, objective: Objective) -> ExaminedFunction:
    def met_imaginary() -> bool:
        return isinstance(target.objective, FunctionObjective) and target.objective.met_imaginary

    counted = Counted(nan_on_error(objective))
    return ExaminedFunction(counted, target.x0, target.by_differences, target.component, met_imaginary)


def _extra_calls(objective: Objective | None) -> int:
    return objective.extra_calls if isinstance(objective, DifferencesTally) else 0


def nan_on_error(objective: Objective) -> Objective:
    """For points that the user never asked for: where their function raises, it counts as not defined."""
    return _Forgiving(objective)


class _Forgiving:
    def __init__(self, objective: Objective) -> None:
        self._objective = objective

    @property
    def epsilon(self) -> float:
        return precision_of(self._objective)

    def __call__(self, x: Vector) -> tuple[float, Vector]:
        try:
            return self._objective(x)
        except Exception:  # A user's code may raise anything.
            return math.nan, np.full_like(x, math.nan)


def one_blas_thread() -> AbstractContextManager[object]:
    """The limit reaches the whole process, a user's function too, so `minimize` does not set it."""
    limit: AbstractContextManager[object] = _controller().limit(limits=1, user_api="blas")
    return limit


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()
