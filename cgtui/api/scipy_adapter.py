"""cgtui as a `method` of `scipy.optimize.minimize`. SciPy is imported only when it is called."""

import inspect
import math
import warnings
from collections.abc import Callable, Mapping
from typing import Any

from numpy.typing import ArrayLike

from cgtui.api.minimize import choices_from_arguments, solve
from cgtui.api.result import PUBLIC_NAMES, Result
from cgtui.errors import InputError
from cgtui.inputs.objectives.functions import UserFunction, function_target
from cgtui.inputs.spec import resolve
from solvers.loop import Solver
from solvers.stopping import Reason

# The defaults and status codes of SciPy's own "CG".
_GTOL, _C1, _C2, _ITERATIONS_PER_VARIABLE = 1e-5, 1e-4, 0.4, 200
_STATUS: dict[str, int] = {Reason.CONVERGED: 0, Reason.MAX_ITER: 1, Reason.INTERRUPTED: 99}
_OTHER_FAILURE = 2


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
    maxiter: int | None = None,
    c1: float | None = None,
    c2: float | None = None,
    disp: bool = False,
    return_all: bool = False,
    rule: str | None = None,
    search: str | None = None,
    preset: str | None = None,
    restart: str | int | None = None,
    params: Mapping[str, float] | None = None,
    time_limit: float | None = None,
    **unused: object,
) -> Any:
    """Stands in for "CG": `scipy.optimize.minimize(fun, x0, jac=grad, method=cgtui.scipy_method)`.

    SciPy's options keep their meaning and defaults, so a run stops at ‖g‖∞ ≤ 1e-5 or after 200n iterations; `norm` is
    2 or inf. `options` also takes `rule`, `search`, `preset`, `restart`, `params` and `time_limit`, as `cgtui.minimize`
    does. The OptimizeResult has that function's fields too. Bounds and constraints raise ValueError.
    """
    optimize = _scipy_optimize()
    _refuse_constraints(bounds, constraints)
    if ignored := [name for name, value in unused.items() if value is not None]:
        warnings.warn(f"cgtui does not use: {', '.join(ignored)}", optimize.OptimizeWarning, stacklevel=3)
    if c1 is not None or c2 is not None:
        params, search = _with_wolfe_constants(c1, c2, params, search, preset)
    gtol = next(value for value in (gtol, tol, _GTOL) if value is not None)
    target = function_target(fun, x0, jac, args)
    maxiter = _ITERATIONS_PER_VARIABLE * target.n if maxiter is None else maxiter
    limit = None if maxiter == math.inf else maxiter
    choices = choices_from_arguments(rule, search, preset, restart, params, gtol, norm, limit, time_limit, callback)
    wants_result = callback is not None and _takes_intermediate_result(callback)
    iterates = [target.x0.copy()]

    def after_iteration(solver: Solver) -> None:
        if return_all:
            iterates.append(solver.x.copy())
        if callback is not None and wants_result:
            callback(intermediate_result=optimize.OptimizeResult(x=solver.x.copy(), fun=solver.last.f))
        elif callback is not None:
            callback(solver.x.copy())

    result = solve(resolve(choices, target), after_iteration)
    if disp:
        _display(result)
    return optimize.OptimizeResult(
        {name: getattr(result, name) for name in PUBLIC_NAMES},
        status=_STATUS.get(result.reason, _OTHER_FAILURE),
        **({"allvecs": iterates} if return_all else {}),
    )


def _scipy_optimize() -> Any:
    try:
        from scipy import optimize
    except ImportError as error:
        raise ImportError('scipy_method needs SciPy: pip install ".[peers]". cgtui.minimize does not.') from error
    return optimize


def _refuse_constraints(bounds: object, constraints: object) -> None:
    for name, given in (("bounds", bounds), ("constraints", constraints)):
        if given is not None and not (isinstance(given, tuple | list | dict) and not given):
            raise InputError(f"Conjugate gradient methods take no {name}. Remove them, or use a method that does.")


def _with_wolfe_constants(
    c1: float | None, c2: float | None, params: Mapping[str, float] | None, search: str | None, preset: str | None
) -> tuple[Mapping[str, float], str | None]:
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


def _display(result: Result) -> None:
    print(result.message)
    for finding in result.findings:
        print(f"{finding.kind}: {finding.message}")
    print(f"f = {result.fun:.10g} after {result.nit:,} iterations and {result.nfev:,} calls of the function.")
