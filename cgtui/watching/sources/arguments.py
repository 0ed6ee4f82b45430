"""Finds x among the arguments of a user's call, reads what the call returns, and repeats the call at another x."""

import inspect
from collections.abc import Callable, Mapping
from functools import lru_cache
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from cgtui.inputs.objectives.arrays import as_numpy, epsilon_of, is_jax_array, is_tensor
from cgtui.inputs.objectives.structure import Structure
from solvers.vectors import EPS, Vector, packed

UNREADABLE = (ValueError, TypeError, OverflowError, RuntimeError)
"""What reading raises for a call that is no evaluation at a point: a grid, or a tracer of JAX or autograd."""

_FLOAT64 = np.dtype(np.float64)
_NAMES_OF_X = ("theta", "params", "w", "weights", "x")
"""For a function of data and variables, such as cost(X, y, theta). The likeliest come first."""


class UserCall(NamedTuple):
    """`place` is the index or keyword of x, and None for a function of plain numbers, such as f(x, y).

    x's own place among the arguments is emptied. `form` is its shape and type, or the Structure of its containers.
    """

    function: Callable[..., Any]
    args: tuple[Any, ...]
    kwargs: dict[str, Any]
    place: int | str | None
    form: tuple[tuple[int, ...], Any] | Structure

    @property
    def other_arguments(self) -> list[Any]:
        return [*self.args, *self.kwargs.values()]

    def at(self, x: Vector) -> Any:
        """What the function returns at this flat x."""
        if self.place is None:
            return self.function(*x.tolist(), **self.kwargs)
        form = self.form
        given = form.shaped(x) if isinstance(form, Structure) else x.astype(form[1]).reshape(form[0])
        if isinstance(self.place, str):
            return self.function(*self.args, **(self.kwargs | {self.place: given}))
        return self.function(*self.args[: self.place], given, *self.args[self.place + 1 :], **self.kwargs)

    def read(self, returned: Any, n: int, is_gradient: bool) -> tuple[float | None, Vector | None, float]:
        """f, g and their relative precision. A function of either kind may return both, in either order."""
        if isinstance(returned, float):
            return None if is_gradient else float(returned), None, EPS
        if is_gradient and type(returned) is np.ndarray and returned.dtype is _FLOAT64 and returned.size == n:
            return None, returned.flatten(), EPS
        if isinstance(returned, tuple | list) and len(returned) > 1 and not isinstance(self.form, Structure):
            first, second = returned[:2]
            if _size(first) * _size(second) == n and len(returned) < n + 2 - is_gradient * (_size(first) == 1 == n):
                value, gradient = (first, second) if _size(first) == 1 else (second, first)
                return _value(value), self._gradient(gradient, n), epsilon_of((value, gradient))
        elif isinstance(returned, tuple) and len(returned) == 2 and not is_gradient:
            return _value(returned[0]), self._gradient(returned[1], n), epsilon_of(returned)
        if is_gradient:
            return None, self._gradient(returned, n), epsilon_of(returned)
        return _value(returned), None, epsilon_of(returned)

    def _gradient(self, returned: Any, n: int) -> Vector:
        if isinstance(self.form, Structure):
            return self.form.flat_gradient(returned, np.real)
        if (gradient := _flat(returned)).size != n:
            raise ValueError("It is not as long as x.")
        return gradient


def find_x(
    function: Callable[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any]
) -> tuple[UserCall, Vector, float] | None:
    """The call, a flat copy of its x, and x's relative precision. None for a function of one number, such as φ(α)."""
    if len(args) == 1 and not kwargs:
        if type(given := args[0]) is np.ndarray and given.dtype is _FLOAT64 and given.size > 1:  # the usual call
            return packed(UserCall, (function, (None,), kwargs, 0, (given.shape, _FLOAT64))), given.flatten(), EPS
        place: int | str = 0
    elif len(args) > 1 and all(isinstance(each, Real) for each in args):
        return UserCall(function, (), kwargs, None, ((len(args),), _FLOAT64)), _flat(args), epsilon_of(args)
    else:
        arrays: dict[Any, object] = {at: each for at, each in (*enumerate(args), *kwargs.items()) if _may_be_x(each)}
        if not arrays:
            return None
        place = next(iter(arrays)) if len(arrays) == 1 else _by_name(function, list(arrays))
    if isinstance(place, int):
        given, args = args[place], (*args[:place], None, *args[place + 1 :])
    else:
        given, kwargs = kwargs[place], kwargs | {place: None}
    form: Any
    if type(given) is np.ndarray and given.dtype.kind in "fiu":
        x, form = _flat(given), (given.shape, given.dtype if given.dtype.kind == "f" else _FLOAT64)
    elif isinstance(given, list | tuple) and all(isinstance(each, Real) for each in given):
        x, form = _flat(given), ((len(given),), _FLOAT64)
    elif _may_be_x(given):
        form = Structure(given, "x", keeps_precision=True)
        x = form.start
    else:
        return None
    precision = EPS if getattr(given, "dtype", None) is _FLOAT64 else epsilon_of(given)
    return (UserCall(function, args, kwargs, place, form), x, precision) if x.size > 1 else None


def _may_be_x(value: object) -> bool:
    return isinstance(value, np.ndarray | list | tuple | Mapping) or is_tensor(value) or is_jax_array(value)


def _by_name(function: Callable[..., Any], places: list[int | str]) -> int | str:
    inner = getattr(function, "__func__", function)
    names = _parameter_names(inner)[inner is not function :] if inspect.isfunction(inner) else ()
    named = {place if isinstance(place, str) else names[place]: place for place in places if _has_name(place, names)}
    if places[0] == 0 and names[:1] == ("x",):
        return 0
    return next((named[name] for name in _NAMES_OF_X if name in named), places[0])


def _has_name(place: int | str, names: tuple[str, ...]) -> bool:
    return isinstance(place, str) or place < len(names)


@lru_cache(maxsize=16)
def _parameter_names(function: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)


def _size(value: Any) -> int:
    return 1 if isinstance(value, Real) else int(np.prod(np.shape(value)))


def _flat(values: Any) -> Vector:
    if type(values) is np.ndarray and values.dtype is _FLOAT64:
        return values.flatten()
    if (array := as_numpy(values, "")).dtype.kind == "c":
        raise ValueError("It is complex.")
    return np.array(array, dtype=np.float64).reshape(-1)


def _value(returned: Any) -> float:
    if _size(returned) != 1:
        raise ValueError("It is not one number.")
    return float(_flat(returned)[0])
