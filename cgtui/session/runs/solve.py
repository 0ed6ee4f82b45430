"""Begins and ends a solver's run in the same way for every caller."""

import math
from contextlib import AbstractContextManager
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from cgtui.errors import InputError
from cgtui.inputs.spec import RunSpec
from solvers.diagnosis import diagnose
from solvers.loop import BadStart, Solver
from solvers.outcome import Outcome, conclude
from solvers.stopping import Reason
from solvers.vectors import Objective, Vector


def begin(spec: RunSpec) -> Solver:
    """Evaluate the start. What a user's function raises passes through."""
    try:
        return Solver.start(spec.target.objective, spec.target.x0, spec.method, spec.stops)
    except BadStart as error:
        raise InputError(str(error)) from None


def finish(solver: Solver, spec: RunSpec, reason: Reason) -> Outcome:
    """The outcome, with its diagnosis. Take the reason from it: the diagnosis may overturn a convergence."""
    target = spec.target
    return diagnose(conclude(solver, reason), solver, nan_on_error(target.objective), target.x0, target.by_differences)


def nan_on_error(objective: Objective) -> Objective:
    """For points that the user never asked for: where their function raises, it counts as not defined."""

    def evaluate(x: Vector) -> tuple[float, Vector]:
        try:
            return objective(x)
        except Exception:  # A user's code may raise anything.
            return math.nan, np.full_like(x, math.nan)

    return evaluate


def one_blas_thread() -> AbstractContextManager[object]:
    """The limit reaches the whole process, a user's function too, so `minimize` does not set it."""
    limit: AbstractContextManager[object] = _controller().limit(limits=1, user_api="blas")
    return limit


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()
