"""Begins and ends a solver's run in the same way for every caller."""

from contextlib import AbstractContextManager
from functools import cache

from threadpoolctl import ThreadpoolController

from cgtui.errors import InputError
from cgtui.inputs.spec import RunSpec
from cgtui.inputs.target import Target
from solvers.loop import BadStart, Solver
from solvers.outcome import Outcome, conclude
from solvers.stopping import Reason


def begin(spec: RunSpec) -> Solver:
    """Evaluate the start. What a user's function raises passes through."""
    try:
        return Solver.start(spec.target.objective, spec.target.x0, spec.method, spec.stops)
    except BadStart as error:
        raise InputError(str(error)) from None


def finish(solver: Solver, target: Target, reason: Reason) -> Outcome:
    return conclude(solver, reason)


def one_blas_thread() -> AbstractContextManager[object]:
    """The limit reaches the whole process, a user's function too, so `minimize` does not set it."""
    limit: AbstractContextManager[object] = _controller().limit(limits=1, user_api="blas")
    return limit


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()
