"""Reads and makes the arrays of NumPy, JAX and PyTorch. Neither of the last two is imported unless the user has."""

import sys
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cgtui.errors import InputError
from solvers.vectors import EPS

SINGLE_EPS = 2.0**-23
_EPSILONS = {"float32": SINGLE_EPS, "complex64": SINGLE_EPS, "float16": 2.0**-10, "bfloat16": 2.0**-7}


def is_tensor(thing: object) -> bool:
    return isinstance(thing, getattr(sys.modules.get("torch"), "Tensor", ()))


def is_jax_array(thing: object) -> bool:
    return isinstance(thing, getattr(sys.modules.get("jax"), "Array", ()))


def epsilon_of(thing: object) -> float:
    """The relative spacing of the coarsest numbers in `thing`, going by their type."""
    if isinstance(thing, Mapping | list | tuple):
        return max(map(epsilon_of, thing.values() if isinstance(thing, Mapping) else thing), default=EPS)
    dtype = getattr(thing, "dtype", None)
    return EPS if dtype is None else _epsilon_of_type(dtype)


@cache
def _epsilon_of_type(dtype: object) -> float:
    """Cached, because spelling out a NumPy type takes longer than a small loss does."""
    return _EPSILONS.get(str(dtype).removeprefix("torch."), EPS)


def as_numpy(thing: Any, requirement: str) -> NDArray[Any]:
    """`thing` as a NumPy array of numbers, which may share its memory. `requirement` begins the refusal."""
    try:
        if is_tensor(thing):
            return (thing.float() if epsilon_of(thing) > SINGLE_EPS else thing).numpy(force=True)  # type: ignore[no-any-return]
        array = np.asarray(thing)
        if array.dtype.kind in "biufc":
            return array
        if array.dtype.kind == "O" or array.dtype.name == "bfloat16":
            numbers = [item if isinstance(item, complex) else float(item) for item in array.flat]
            return np.array(numbers).reshape(array.shape)
    except (TypeError, ValueError, OverflowError, RuntimeError):
        pass  # Refused below, like text.
    raise InputError(f"{requirement}, not {described(thing)}.")


def numpy_dtype(like: Any, keeps_precision: bool = True) -> Any:
    """The NumPy type for a variable that starts as `like`. Whole numbers become doubles."""
    array = as_numpy(like, "x0 must hold numbers")
    if keeps_precision and array.dtype.kind in "fc":
        return array.dtype
    return np.complex128 if array.dtype.kind == "c" else np.float64


def maker_like(like: Any, keeps_precision: bool) -> Callable[[NDArray[Any]], Any]:
    """A function that copies a NumPy array into an array of the same library, precision and device as `like`."""
    if is_tensor(like):
        torch = sys.modules["torch"]
        dtype = like.dtype if like.is_floating_point() or like.is_complex() else torch.float64
        if like.device.type == "cpu" and dtype is not torch.bfloat16:  # This way is several times faster.
            in_numpy = torch.zeros(0, dtype=dtype).numpy().dtype
            return lambda array: torch.from_numpy(array.astype(in_numpy))
        return lambda array: torch.tensor(array, dtype=dtype, device=like.device)
    if is_jax_array(like):
        jax = sys.modules["jax"]
        dtype = like.dtype if jax.numpy.issubdtype(like.dtype, np.inexact) else jax.numpy.zeros(()).dtype

        def make(array: NDArray[Any]) -> Any:
            with jax_precision(dtype in (np.float64, np.complex128)):
                return jax.device_put(array.astype(dtype), like.sharding)

        return make
    dtype = numpy_dtype(like, keeps_precision)
    if isinstance(like, np.ndarray):
        return lambda array: array.astype(dtype)
    return lambda array: array.astype(dtype)[()]  # A number stays a number.


def jax_precision(is_double: bool) -> AbstractContextManager[Any]:
    """Unless told otherwise, JAX silently rounds doubles to singles. Inside this, and on this thread, it does not."""
    jax = sys.modules["jax"]
    if not is_double or jax.config.jax_enable_x64:
        return nullcontext()
    switch = jax.enable_x64 if hasattr(jax, "enable_x64") else jax.experimental.enable_x64
    return switch(True)  # type: ignore[no-any-return]


def described(thing: object) -> str:
    return "None" if thing is None else f"a value of type {type(thing).__name__}"
