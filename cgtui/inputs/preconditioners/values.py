"""A user's own P: a diagonal, a dense or sparse matrix, a SciPy LinearOperator, or a function v → Pv.

What can be known about P is checked here. A function shows its faults only as it runs, where `Metric` measures them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from cgtui.errors import InputError
from solvers.directions.preconditioners import Operator
from solvers.vectors import Objective, Vector

_FORMS = "a diagonal, a square matrix, a SciPy sparse matrix or LinearOperator, or a function that gives Pv for v"
_ASYMMETRY = 1e-4
"""As a share of the diagonal. The computed inverse of an ill-conditioned matrix is only roughly symmetric."""

_LARGEST_FACTORED = 3_000
"""The Cholesky factor of a larger matrix takes too long to wait for, so its run has to show whether it is positive."""


@dataclass(frozen=True, eq=False)
class UserPreconditioner:
    """`size` is None for a function, which states none."""

    name: str
    apply: Callable[[Vector], Vector]
    size: int | None

    def prepare(self, objective: Objective, x0: Vector, g0: Vector | None, epsilon: float) -> Operator:
        if self.size not in (None, x0.size):
            raise InputError(
                f"The preconditioner {self.name} is of the wrong size: it is for n = {self.size:,}, "
                f"and the problem has n = {x0.size:,}."
            )
        return Operator(self.apply)


def user_preconditioner(name: str, value: Any) -> UserPreconditioner:
    what = f"The preconditioner {name}"
    if hasattr(value, "tocsr"):
        matrix = _sparse_matrix(value, what)
        return UserPreconditioner(name, matrix.dot, matrix.shape[0])
    if hasattr(value, "matvec"):
        size = _side(value.shape, what) if hasattr(value, "shape") else None
        return UserPreconditioner(name, _checked_function(value.matvec, what), size)
    if callable(value):
        return UserPreconditioner(name, _checked_function(value, what), None)
    array = _real_array(value, f"{what} must be {_FORMS}")
    if array.ndim == 0:
        raise InputError(f"{what} is a single number, which would change no direction. It must be {_FORMS}.")
    if array.size == max(array.shape):
        diagonal = array.reshape(-1)
        _check_diagonal(diagonal, what)
        return UserPreconditioner(name, lambda v: diagonal * v, diagonal.size)
    _check_dense_matrix(array, what)
    return UserPreconditioner(name, array.dot, len(array))


def _checked_function(function: Callable[[Vector], object], what: str) -> Callable[[Vector], Vector]:
    """The user's code gets a copy of v, and what it returns is copied, so it may reuse either."""

    def apply(v: Vector) -> Vector:
        result = _real_array(function(v.copy()), f"{what} must return Pv, a vector of real numbers")
        if result.size != v.size or result.size != max(result.shape, default=1):
            raise InputError(
                f"{what} is of the wrong size: it returned shape {result.shape} for a vector of length {v.size:,}."
            )
        return result.reshape(-1)

    return apply


def _real_array(value: object, requirement: str) -> Vector:
    try:
        array = np.asarray(value)
        if array.dtype.kind in "iuf" and array.size:
            return np.array(array, dtype=np.float64)
    except (TypeError, ValueError, RuntimeError):
        raise InputError(f"{requirement}, not a {type(value).__name__} that is no array of numbers.") from None
    kinds = {"c": "complex numbers", "f": "an empty array"}
    found = "None" if value is None else kinds.get(array.dtype.kind, f"a value of type {type(value).__name__}")
    raise InputError(f"{requirement}, not {found}.")


def _side(shape: tuple[int, ...], what: str) -> int:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"{what} is of the wrong size: it has shape {shape}, and a matrix must be square.")
    return int(shape[0])


def _check_diagonal(diagonal: Vector, what: str) -> None:
    is_good = (diagonal > 0) & np.isfinite(diagonal)
    if not is_good.all():
        index = int(is_good.argmin())
        fault = "is not positive definite" if diagonal[index] <= 0 else "is not finite"
        raise InputError(f"{what} {fault}: entry {index + 1:,} of its diagonal is {diagonal[index]:g}.")


def _check_entries(matrix: Any, entries: Vector, what: str) -> None:
    """For dense and sparse matrices alike. Symmetry is judged after scaling the diagonal to 1."""
    diagonal = matrix.diagonal()
    _check_diagonal(diagonal, what)
    if not np.isfinite(entries).all():
        raise InputError(f"{what} is not finite: it holds {entries[~np.isfinite(entries)][0]}.")
    scale = 1 / np.sqrt(diagonal)
    gaps = abs(matrix - matrix.T)
    gaps = gaps * scale * scale[:, None] if matrix is entries else gaps.multiply(scale).multiply(scale[:, None]).tocsr()
    if gaps.max() > _ASYMMETRY:
        row, column = divmod(int(gaps.argmax()), len(diagonal))
        raise InputError(
            f"{what} is not symmetric: row {row + 1:,}, column {column + 1:,} holds {matrix[row, column]:g}, "
            f"and row {column + 1:,}, column {row + 1:,} holds {matrix[column, row]:g}."
        )


def _sparse_matrix(value: Any, what: str) -> Any:
    _side(value.shape, what)
    if value.dtype.kind not in "iuf":
        raise InputError(f"{what} must hold real numbers, not values of type {value.dtype}.")
    try:
        if hasattr(value, "check_format"):
            value.check_format()  # SciPy trusts the indices, and a damaged one would crash its product.
    except ValueError as error:
        raise InputError(f"{what} is a damaged sparse matrix: {error}.") from None
    matrix = value.tocsr().astype(np.float64)
    _check_entries(matrix, matrix.data, what)
    return matrix


def _check_dense_matrix(matrix: Vector, what: str) -> None:
    size = _side(matrix.shape, what)
    _check_entries(matrix, matrix, what)
    if size <= _LARGEST_FACTORED:
        try:
            np.linalg.cholesky(matrix)
        except np.linalg.LinAlgError:
            least = np.linalg.eigvalsh(matrix)[0]
            raise InputError(f"{what} is not positive definite: its least eigenvalue is {least:.3g}.") from None
