"""`cgtui.explore`: a run from Python, on the screen."""

from collections.abc import Callable, Mapping
from typing import Any

from cgtui.api.minimize import function_spec
from cgtui.inputs.objectives.functions import UserFunction


def explore(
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
) -> None:
    """`minimize` on the screen. It returns when the user quits. `callback` is called from the solver's thread."""
    spec = function_spec(locals())

    from cgtui.ui.launch import explore_spec  # Textual is slow to import

    explore_spec(spec, callback)
