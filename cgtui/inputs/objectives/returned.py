"""Reads what a user's function returns, and learns from it how precisely the function computes."""

import math
from typing import Any

import numpy as np
from numpy import ndarray

from cgtui.errors import InputError
from cgtui.inputs.objectives.arrays import SINGLE_EPS, as_numpy, described, epsilon_of
from cgtui.inputs.objectives.structure import Structure
from solvers.vectors import EPS, Vector

_FLOAT64 = np.dtype(np.float64)


def is_pair(returned: object) -> bool:
    return isinstance(returned, (tuple, list)) and len(returned) == 2


class Reader:
    """Turns values into floats and gradients into new flat vectors. `epsilon` is their relative precision so far.

    An imaginary part within rounding is dropped. A larger one is refused at the start. Later it counts as NaN, because
    that is how Python leaves a domain: a negative number to the power 0.5 is complex. `met_imaginary` is then true.
    """

    def __init__(self, n: int, structure: Structure | None) -> None:
        self._n, self._structure = n, structure
        self._plain_shape = (n,) if structure is None else None
        self.epsilon = self._by_type = EPS
        self._singles: set[float] | None = set()
        self._first_sizes: dict[str, float] = {}
        self._knows_gradient_type = False
        self.met_imaginary = False

    def pair(self, returned: Any, x: Vector) -> tuple[float, Vector]:
        if self._singles is None and type(returned) is tuple and len(returned) == 2:
            f, g = returned  # Plain doubles need no reading, and this is done for every call.
            if isinstance(f, float) and type(g) is ndarray and g.dtype is _FLOAT64 and g.shape == self._plain_shape:
                return float(f), g.copy()
        if not is_pair(returned):
            raise InputError(f"The function should return (value, gradient), but it returned {described(returned)}.")
        return self.value(returned[0], x), self.gradient(returned[1])

    def value(self, returned: Any, x: Vector) -> float:
        if isinstance(returned, float):
            value = float(returned)
        else:
            array = as_numpy(returned, "The function must return one real number")
            if array.size != 1:
                raise InputError(
                    f"The function must return one number, but it returned {array.size}. Is a sum missing?"
                )
            self.note_type(returned)
            value = float((self._real_part(array, "f") if array.dtype.kind == "c" else array).item())
        self._first_sizes.setdefault("f", abs(value))
        if self._singles is not None and self._by_type == EPS:
            self._look_at_digits(value, x)
        return value

    def gradient(self, returned: Any) -> Vector:
        if type(returned) is ndarray and returned.dtype is _FLOAT64 and returned.shape == self._plain_shape:
            return returned.copy()
        if not self._knows_gradient_type:
            self.note_type(returned)
            self._knows_gradient_type = True
        if self._structure is not None:
            return self._structure.flat_gradient(returned, lambda array: self._real_part(array, "The gradient"))
        array = as_numpy(returned, "The gradient must be a list or an array of real numbers")
        if array.size != self._n:
            raise InputError(f"The gradient has length {array.size}, but x has length {self._n}.")
        if array.size != max(array.shape, default=1):
            raise InputError(f"The gradient has shape {array.shape}. It must be one row or one column.")
        real = self._real_part(array, "The gradient") if array.dtype.kind == "c" else array
        return np.array(real, dtype=np.float64).reshape(-1)

    def note_type(self, numbers: object) -> None:
        """A function that is given or returns singles is no more precise than they are."""
        self._by_type = max(self._by_type, epsilon_of(numbers))
        self.epsilon = max(self.epsilon, self._by_type)

    def _look_at_digits(self, value: float, x: Vector) -> None:
        """`float(loss)` hides a single's type, but not its digits: the last 29 bits of every value are 0.

        So are those of a round number. Only long values count, at points that are not round, and it takes two.
        """
        assert self._singles is not None
        if not math.isfinite(value):
            return
        mantissa = math.frexp(value)[0]
        if not (mantissa * 2**24).is_integer():
            self._singles, self.epsilon = None, self._by_type
        elif len(self._singles) < 2 and not (mantissa * 2**16).is_integer() and (x.astype(np.float32) != x).any():
            self._singles.add(value)
            if len(self._singles) == 2:
                self.epsilon = max(self.epsilon, SINGLE_EPS)

    def _real_part(self, array: Any, what: str) -> Any:
        is_start, size = what not in self._first_sizes, float(np.abs(array.real).max(initial=0))
        # f may be a small difference of terms that are as large as it was at the start, or as 1.
        allowed = max(self.epsilon ** (2 / 3) * max(size, self._first_sizes.get(what, 0.0)), 4 * self.epsilon)
        is_beyond = np.abs(array.imag) > allowed
        if is_start and is_beyond.any():
            cure = "Return a real number" if what == "f" else "x0 is real. Make it complex, or return a real gradient"
            raise InputError(
                f"{what} has an imaginary part at the start, {np.abs(array.imag).max():.3g}, which is more than "
                f"rounding. {cure}: take .real or abs(…), or look for a root or a logarithm of a negative number."
            )
        self._first_sizes.setdefault(what, size)
        self.met_imaginary |= bool(is_beyond.any())
        return np.where(is_beyond, np.nan, array.real)
