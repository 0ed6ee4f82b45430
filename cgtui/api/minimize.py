"""`cgtui.minimize`: a run from Python, with no screen."""

from collections.abc import Callable, Mapping
from typing import Any

from cgtui.api.keywords import resolve_keywords
from cgtui.api.result import Result, make_result
from cgtui.inputs.objectives.functions import UserFunction, function_target
from cgtui.inputs.spec import RunSpec
from cgtui.session.runs.run import Run
from cgtui.session.runs.solve import begin


def minimize(
    fun: UserFunction,
    x0: Any,
    args: Any = (),
    *,
    jac: UserFunction | bool | str | None = None,
    rule: str | UserFunction | None = None,
    search: str | UserFunction | None = None,
    preset: str | None = None,
    restart: str | int | None = None,
    params: Mapping[str, float] | None = None,
    tol: float | None = None,
    norm: float | str | None = None,
    max_iter: int | None = None,
    time_limit: float | None = None,
    callback: Callable[[Any], object] | None = None,
    precondition: Any = None,
    verify: bool = False,
) -> Result:
    """Minimise `fun(x, *args)` from `x0` by nonlinear conjugate gradients.

    `x0` is a vector, a matrix, a complex array, or dicts, lists and tuples of arrays, and `fun` gets x in that form.
    `jac` is the gradient's function, True when `fun` returns (f, g), "jax", "torch" or "autograd" to have that library
    differentiate `fun`, or None for central differences. `rule` and `search` take a function as well as a name, and
    `params` are their parameters. The other options are those of the command line. `callback(x)` follows each
    iteration, and may raise StopIteration to end the run.

    Bad arguments raise ValueError; whatever `fun` raises passes through.
    """
    return solve(function_spec(locals()), None if callback is None else lambda x, f: callback(x))


def solve(spec: RunSpec, after_iteration: Callable[[Any, float], object] | None) -> Result:
    """Run to the end, or until `after_iteration(x, f)` raises StopIteration."""
    solver = begin(spec)
    run = Run.of(spec, solver)
    if after_iteration is not None:
        run.callback = lambda x: after_iteration(x, solver.last.f)
    run.run_out()
    assert run.outcome is not None
    return make_result(spec.target, run.outcome, solver.best(), run.trace)


def function_spec(arguments: Mapping[str, Any]) -> RunSpec:
    """The choices are checked first, because making the target may call `fun`."""
    choices, method, stops = resolve_keywords(arguments)
    target = function_target(arguments["fun"], arguments["x0"], arguments["jac"], arguments["args"])
    return RunSpec(choices, target, method, stops)
