"""A Python function, with or without its gradient, made into a well-behaved objective."""

from collections.abc import Callable
from typing import Any

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.objectives.starts import as_start_vector
from cgtui.inputs.objectives.target import Target
from solvers.vectors import Vector

UserFunction = Callable[..., Any]

DIFFERENCES_NOTE = (
    "No gradient was given, so it comes from central differences: 2n more calls an evaluation, and about 10 digits."
)
# SciPy's names for "take differences".
_DIFFERENCE_SCHEMES = ("2-point", "3-point", "cs")
# Balances the truncation error of a central difference against its rounding error.
_RELATIVE_STEP = float(np.finfo(np.float64).eps) ** (1 / 3)


def function_target(fun: UserFunction, x0: object, jac: object = None, args: object = (), name: str = "") -> Target:
    """The target that minimises `fun(x, *args)` from `x0`.

    `jac` is the gradient's function, True when `fun` returns (f, g), or None. With None, `fun` is called once here
    to see whether it returns (f, g) anyway. The first evaluation at the start reuses that call, so the objective's
    counts match the user's own. Whatever `fun` or `jac` raises passes through untouched.
    """
    if not callable(fun):
        raise InputError(f"The function to minimise must be callable, not {_described(fun)}.")
    start = as_start_vector(x0, "x0")
    extra = args if isinstance(args, tuple) else (args,)
    objective = FunctionObjective(fun, _checked_jac(jac), extra, start)
    return Target(
        name=name or getattr(fun, "__name__", type(fun).__name__),
        kind="function",
        objective=objective,
        x0=start,
        by_differences=objective.by_differences,
        notes=(DIFFERENCES_NOTE,) if objective.by_differences else (),
    )


class FunctionObjective:
    """Hands the user's code a fresh 1-D copy of x at every call, and copies what it returns."""

    def __init__(self, fun: UserFunction, jac: UserFunction | bool, args: tuple[object, ...], x0: Vector) -> None:
        self._fun = fun
        self._jac = jac
        self._args = args
        self._n = x0.size
        self._first_call: tuple[bytes, object] | None = None
        if jac is False:
            with np.errstate(all="ignore"):
                returned = self._call(fun, x0)
            self._jac = _is_pair(returned)
            self._first_call = x0.tobytes(), self._both(returned) if self._jac else _value(returned)

    @property
    def by_differences(self) -> bool:
        return self._jac is False

    @property
    def values_per_call(self) -> int:
        """How many times one evaluation calls the user's function."""
        return 2 * self._n + 1 if self.by_differences else 1

    def __call__(self, x: Vector) -> tuple[float, Vector]:
        first_call, self._first_call = self._first_call, None
        returned = first_call[1] if first_call and first_call[0] == x.tobytes() else self._call(self._fun, x)
        if self._jac is True:
            return self._both(returned)
        if self._jac is False:
            value = _value(returned)
            return value, self._differences(x, value)
        value = _value(returned[0] if _is_pair(returned) else returned)  # type: ignore[index]
        return value, self._gradient(self._call(self._jac, x))

    def _call(self, function: UserFunction, x: Vector) -> object:
        return function(x.copy(), *self._args)

    def _both(self, returned: Any) -> tuple[float, Vector]:
        if not _is_pair(returned):
            raise InputError(f"The function should return (value, gradient), but it returned {_described(returned)}.")
        return _value(returned[0]), self._gradient(returned[1])

    def _gradient(self, returned: object) -> Vector:
        if type(returned) is np.ndarray and returned.shape == (self._n,) and returned.dtype == np.float64:
            return returned.copy()
        gradient = _real_array(returned, "The gradient must be a list or an array of real numbers")
        if gradient.size != self._n:
            raise InputError(f"The gradient has length {gradient.size}, but x has length {self._n}.")
        if gradient.size != max(gradient.shape, default=1):
            raise InputError(f"The gradient has shape {gradient.shape}. It must be one row or one column.")
        return gradient.reshape(-1)

    def _differences(self, x: Vector, value: float) -> Vector:
        gradient = np.empty_like(x)
        moved = x.copy()
        for index, centre in enumerate(x.tolist()):
            step = _RELATIVE_STEP * max(1.0, abs(centre))
            samples = []
            for position in (centre - step, centre + step):
                moved[index] = position
                sample = _value(self._call(self._fun, moved))
                # At the edge of f's domain, the difference is taken on the side that has values.
                samples.append((position, sample) if np.isfinite(sample) else (centre, value))
            moved[index] = centre
            (left, left_value), (right, right_value) = samples
            gradient[index] = (right_value - left_value) / (right - left) if right > left else np.nan
        return gradient


def _checked_jac(jac: object) -> UserFunction | bool:
    if callable(jac):
        return jac
    if jac is None or isinstance(jac, bool | np.bool_):
        return bool(jac)
    if isinstance(jac, str) and jac in _DIFFERENCE_SCHEMES:
        return False
    raise InputError(f"jac must be a function, True or None, not {_described(jac)}.")


def _is_pair(returned: object) -> bool:
    return isinstance(returned, (tuple, list)) and len(returned) == 2


def _value(returned: object) -> float:
    if isinstance(returned, float):
        return float(returned)
    value = _real_array(returned, "The function must return one real number")
    if value.size != 1:
        raise InputError(f"The function must return one number, but it returned {value.size}. Is a sum missing?")
    return float(value.item())


def _real_array(returned: object, requirement: str) -> Vector:
    """A new float64 array. A complex number counts as NaN: Python gives one for a negative number to the power 0.5."""
    try:
        array = np.asarray(returned)
        if array.dtype.kind == "c":
            return np.where(array.imag == 0, array.real, np.nan).astype(np.float64)
        if array.dtype.kind == "O":
            return np.array([float(item) for item in array.flat]).reshape(array.shape)
        if array.dtype.kind in "biuf":
            return np.array(array, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        pass  # Refused below, like text.
    raise InputError(f"{requirement}, not {_described(returned)}.")


def _described(thing: object) -> str:
    return "None" if thing is None else f"a value of type {type(thing).__name__}"
