"""cgtui from Python: `minimize`, `explore` and `problem`."""

from collections.abc import Callable, Mapping
from typing import Any

from numpy.typing import ArrayLike

from cgtui.api.result import Result, make_result
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.method import resolve_method, resolve_stops
from cgtui.inputs.numbers import read_norm
from cgtui.inputs.objectives.catalogue import catalogue_problem
from cgtui.inputs.objectives.functions import UserFunction, function_target
from cgtui.inputs.spec import RunSpec
from cgtui.session.runs.solve import begin, finish
from problems import Problem
from solvers.loop import Solver
from solvers.stopping import Reason, iterations
from solvers.vectors import Vector


def minimize(
    fun: UserFunction,
    x0: ArrayLike,
    args: Any = (),
    *,
    jac: UserFunction | bool | None = None,
    rule: str | None = None,
    search: str | None = None,
    preset: str | None = None,
    restart: str | int | None = None,
    params: Mapping[str, float] | None = None,
    tol: float | None = None,
    norm: float | str | None = None,
    max_iter: int | None = None,
    time_limit: float | None = None,
    callback: Callable[[Vector], object] | None = None,
) -> Result:
    """Minimise `fun(x, *args)` from `x0` by nonlinear conjugate gradients.

    `jac` is the gradient's function, True when `fun` returns (f, g), or None for central differences. The other
    options are those of the command line. `callback(x)` follows each iteration, and may raise StopIteration to end
    the run. Bad arguments raise ValueError; whatever `fun` raises passes through.
    """
    choices = choices_from_arguments(rule, search, preset, restart, params, tol, norm, max_iter, time_limit, callback)
    spec = _function_spec(choices, fun, x0, jac, args)
    return solve(spec, None if callback is None else lambda solver: callback(solver.x.copy()))


def explore(
    fun: UserFunction,
    x0: ArrayLike,
    args: Any = (),
    *,
    jac: UserFunction | bool | None = None,
    rule: str | None = None,
    search: str | None = None,
    preset: str | None = None,
    restart: str | int | None = None,
    params: Mapping[str, float] | None = None,
    tol: float | None = None,
    norm: float | str | None = None,
    max_iter: int | None = None,
    time_limit: float | None = None,
    callback: Callable[[Vector], object] | None = None,
) -> None:
    """`minimize` on the screen. It returns when the user quits. `callback` is called from the solver's thread."""
    choices = choices_from_arguments(rule, search, preset, restart, params, tol, norm, max_iter, time_limit, callback)
    spec = _function_spec(choices, fun, x0, jac, args)

    from cgtui.ui.launch import explore_spec  # Textual is slow to import

    explore_spec(spec, callback)


def problem(name: str, n: int | None = None) -> Problem:
    """A problem of the catalogue, with `.x0`, `.n`, `.minimum` and `.value_and_gradient(x)`."""
    if not isinstance(name, str):
        raise InputError(f"A problem is named by a string, not {name!r}.")
    return catalogue_problem(name, int(n) if isinstance(n, float) and n.is_integer() else n)


def solve(spec: RunSpec, after_iteration: Callable[[Solver], object] | None = None) -> Result:
    """Run to the end, or until `after_iteration` raises StopIteration."""
    solver = begin(spec)
    while solver.reason is None:
        solver.step()
        if after_iteration is not None and iterations(solver.trace, solver.reason) == solver.k:
            try:
                after_iteration(solver)
            except StopIteration:
                break
    outcome = finish(solver, spec.target, solver.reason or Reason.INTERRUPTED)
    return make_result(spec.target, outcome, solver.best(), solver.trace)


def _function_spec(choices: Choices, fun: UserFunction, x0: ArrayLike, jac: object, args: object) -> RunSpec:
    """The choices are checked first, because making the target may call `fun`."""
    method, stops = resolve_method(choices), resolve_stops(choices)
    return RunSpec(choices, function_target(fun, x0, jac, args), method, stops)


def choices_from_arguments(
    rule: str | None,
    search: str | None,
    preset: str | None,
    restart: str | int | None,
    params: Mapping[str, float] | None,
    tol: float | None,
    norm: float | str | None,
    max_iter: int | None,
    time_limit: float | None,
    callback: object,
) -> Choices:
    for name, value in {"rule": rule, "search": search, "preset": preset}.items():
        if not isinstance(value, str | None):
            raise InputError(f"{name} must be a string, not a value of type {type(value).__name__}.")
    if not isinstance(params, Mapping | None):
        raise InputError("params must map names to numbers, such as {'sigma': 0.5}.")
    if callback is not None and not callable(callback):
        raise InputError("callback must be a function of x.")
    return Choices(
        rule=rule,
        search=search,
        preset=preset,
        restart=None if restart is None else str(restart),
        parameters=dict(params or {}),
        tol=tol,
        norm=read_norm(norm) if isinstance(norm, str) else norm,
        max_iter=max_iter,
        time_limit=time_limit,
    )
