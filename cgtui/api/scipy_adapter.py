"""cgtui as a `method` of `scipy.optimize.minimize`. SciPy is imported only when it is called."""

import inspect
import math
import sys
import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cgtui.api.keywords import choices_from_keywords
from cgtui.api.minimize import solve
from cgtui.api.result import PUBLIC_NAMES
from cgtui.errors import InputError
from cgtui.inputs.objectives.differences import DifferenceSteps
from cgtui.inputs.objectives.functions import UserFunction, function_target
from cgtui.inputs.spec import resolve
from solvers.loop import UndefinedStart
from solvers.stopping import Reason
from solvers.vectors import Vector

# The defaults and status codes of SciPy's own "CG".
_GTOL, _C1, _C2, _ITERATIONS_PER_VARIABLE = 1e-5, 1e-4, 0.4, 200
_STATUS: dict[str, int] = {Reason.CONVERGED: 0, Reason.MAX_ITER: 1, Reason.NOT_FINITE: 3, Reason.INTERRUPTED: 99}
_OTHER_FAILURE = 2
_CALLER = 4
"""The stack level of the code that called scipy.optimize.minimize, seen from a helper of `scipy_method`."""


def scipy_method(
    fun: UserFunction,
    x0: ArrayLike,
    args: Any = (),
    *,
    jac: UserFunction | bool | None = None,
    bounds: object = None,
    constraints: object = (),
    callback: Callable[..., object] | None = None,
    tol: float | None = None,
    gtol: float | None = None,
    norm: float = math.inf,
    maxiter: float | None = None,
    eps: ArrayLike | None = None,
    finite_diff_rel_step: ArrayLike | None = None,
    c1: float | None = None,
    c2: float | None = None,
    disp: bool = False,
    return_all: bool = False,
    rule: str | UserFunction | None = None,
    search: str | UserFunction | None = None,
    preset: str | None = None,
    restart: str | int | None = None,
    params: Mapping[str, float] | None = None,
    time_limit: float | None = None,
    precondition: Any = None,
    verify: bool = False,
    **unused: object,
) -> Any:
    """Stands in for "CG": `scipy.optimize.minimize(fun, x0, jac=grad, method=cgtui.scipy_method)`.

    SciPy's options keep their meaning and defaults, so a run stops at ‖g‖∞ ≤ 1e-5 or after 200n iterations, and a start
    that is not finite gives status 3. `eps` or `finite_diff_rel_step` sets the step of the differences, which are
    central. `options` also takes `rule`, `search`, `preset`, `restart`, `params`, `time_limit`, `precondition` and
    `verify`, as `cgtui.minimize` does, and the OptimizeResult has that function's fields too. Constraints, and bounds
    that bound anything, raise ValueError.
    """
    optimize = _scipy_optimize()
    _refuse_constraints(bounds, constraints)
    _warn_of_unused(unused, optimize.OptimizeWarning)
    if c1 is not None or c2 is not None:
        params, search = _with_wolfe_constants(c1, c2, params, search, preset)
    if not isinstance(norm, Real) or norm == 0 or math.isnan(norm):
        raise InputError(f"norm must be a number other than 0, such as 1, 2 or inf, not {norm!r:.40}.")
    tol = next(value for value in (gtol, tol, _GTOL) if value is not None)
    start = np.atleast_1d(x0)
    max_iter = _iteration_limit(_ITERATIONS_PER_VARIABLE * start.size if maxiter is None else maxiter)
    choices = choices_from_keywords({**locals(), "norm": None})
    wants_result = callback is not None and _takes_intermediate_result(callback)
    iterates = [start.copy()]

    def after_iteration(x: Any, f: float) -> None:
        if return_all:
            iterates.append(x.copy())
        if callback is not None and wants_result:
            callback(intermediate_result=optimize.OptimizeResult(x=x, fun=f))
        elif callback is not None:
            callback(x)

    if start.dtype.kind == "f" and not np.isfinite(start).all():
        fields = _not_started("x0 is not finite.", start.copy(), math.nan, np.full(start.size, math.nan), 0)
    else:
        target = function_target(fun, x0, jac, args, steps=_steps(eps, finite_diff_rel_step, start.size))
        spec = resolve(choices, target)
        try:
            result = solve(replace(spec, stops=replace(spec.stops, norm=float(norm))), after_iteration)
            fields = {name: getattr(result, name) for name in PUBLIC_NAMES}
        except InputError as error:
            if not isinstance(cause := error.__cause__, UndefinedStart):
                raise
            fields = _not_started(str(error), target.x0, cause.f, cause.g, target.calls_per_evaluation)
    status = _STATUS.get(fields["reason"], _OTHER_FAILURE)
    answer = optimize.OptimizeResult(fields, status=status, **({"allvecs": iterates} if return_all else {}))
    if disp:
        _display(answer, optimize.OptimizeWarning)
    return answer


def _not_started(cause: str, x: Vector, f: float, g: Vector, calls: int) -> dict[str, Any]:
    """A global search, such as basinhopping, tries starts outside the domain as a matter of course."""
    told = {"message": f"Not started: {cause}", "success": False, "reason": str(Reason.NOT_FINITE), "findings": []}
    counts = {"nit": 0, "nfev": calls, "njev": min(calls, 1), "diagnosis_nfev": 0}
    return {**told, "x": x, "fun": f, "jac": g, "gnorm": math.nan, **counts, "condition": None, "trace": {}}


def _iteration_limit(maxiter: Any) -> Any:
    """SciPy goes on while k < maxiter. What is not a number is left for the usual refusal."""
    if not isinstance(maxiter, Real) or math.isnan(maxiter):
        return maxiter
    return math.ceil(min(max(float(maxiter), 0), sys.maxsize))


def _steps(eps: ArrayLike | None, relative: ArrayLike | None, n: int) -> DifferenceSteps | None:
    if eps is None and relative is None:
        return None
    try:
        lengths = np.broadcast_to(np.asarray(relative if eps is None else eps, dtype=np.float64), n)
    except (TypeError, ValueError):
        lengths = np.array(math.nan)
    if not np.isfinite(lengths).all():
        name = "finite_diff_rel_step" if eps is None else "eps"
        raise InputError(f"{name} must be a finite number, or one for each of the {n:,} variables.")
    return DifferenceSteps(lengths, are_relative=eps is None)


def _warn_of_unused(unused: Mapping[str, object], category: type[Warning]) -> None:
    for name, what in (("hess", "Hessian"), ("hessp", "Hessian-vector product")):
        if unused.get(name) is not None:
            warnings.warn(f"cgtui does not use {what} information ({name}).", RuntimeWarning, stacklevel=_CALLER)
    # `workers` only spreads SciPy's differences over processes, so it changes no result.
    if unknown := ", ".join(name for name in unused if name not in ("hess", "hessp", "workers")):
        warnings.warn(f"Unknown solver options, which cgtui does not use: {unknown}", category, stacklevel=_CALLER)


def _scipy_optimize() -> Any:
    try:
        from scipy import optimize
    except ImportError as error:
        raise ImportError('scipy_method needs SciPy: pip install ".[peers]". cgtui.minimize does not.') from error
    return optimize


def _refuse_constraints(bounds: object, constraints: object) -> None:
    for name, given in (("bounds", None if _bounds_nothing(bounds) else bounds), ("constraints", constraints)):
        if given is not None and not (isinstance(given, tuple | list | dict) and not given):
            raise InputError(f"Conjugate gradient methods take no {name}. Remove them, or use a method that does.")


def _bounds_nothing(bounds: Any) -> bool:
    try:
        lows, highs = (bounds.lb, bounds.ub) if hasattr(bounds, "lb") else zip(*bounds, strict=True)
        return all(low in (None, -math.inf) for low in lows) and all(high in (None, math.inf) for high in highs)
    except (TypeError, ValueError):
        return False


def _with_wolfe_constants(
    c1: float | None, c2: float | None, params: Mapping[str, float] | None, search: Any, preset: str | None
) -> tuple[Mapping[str, float], Any]:
    """`params` with c1 and c2 under our names, and a search that can take them."""
    c1, c2 = _C1 if c1 is None else c1, _C2 if c2 is None else c2
    if not 0 < c1 < c2 < 1:
        raise InputError(f"c1 and c2 must satisfy 0 < c1 < c2 < 1, but c1 = {c1:g} and c2 = {c2:g}.")
    if {"delta", "sigma"} & set(params or {}):
        raise InputError("c1 and c2 are the parameters delta and sigma. Give them in one way only.")
    # SciPy allows any c1 below 1, and the approximate Wolfe conditions need it below 1/2.
    if c1 >= 0.5 and search is None and preset is None:
        search = "strong-wolfe"
    return {**(params or {}), "delta": c1, "sigma": c2}, search


def _takes_intermediate_result(callback: Callable[..., object]) -> bool:
    try:
        return set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except ValueError:  # Some built-in functions have no signature.
        return False


def _display(result: Any, category: type[Warning]) -> None:
    print(result.message)
    if not result.success:
        warnings.warn(result.message, category, stacklevel=_CALLER)
    for finding in result.findings:
        print(f"{finding.kind}: {finding.message}")
    print(f"f = {result.fun:.10g} after {result.nit:,} iterations and {result.nfev:,} calls of the function.")
