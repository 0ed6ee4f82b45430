"""Gradients from JAX, PyTorch or autograd. A library is imported only when it is asked for."""

import importlib
import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from cgtui.errors import InputError
from cgtui.extras import require
from cgtui.inputs.objectives.arrays import as_numpy, described, is_tensor, jax_precision, maker_like, numpy_dtype
from cgtui.inputs.objectives.structure import Structure
from solvers.vectors import Vector

_Differentiated: TypeAlias = Callable[[Vector], tuple[Any, Vector]]
_Loss: TypeAlias = Callable[[Any], Any]


def differentiated(library: str, loss: _Loss, structure: Structure) -> _Differentiated:
    """A function from the flat x to the loss, as it was returned, and its flat gradient."""
    require(library, library, f'jac="{library}"')
    return _MAKERS[library](importlib.import_module(library), loss, structure)


def _with_jax(jax: Any, loss: _Loss, structure: Structure) -> _Differentiated:
    dtypes = [np.asarray(leaf).dtype for leaf in structure.leaves]
    dtypes = [
        dtype if jax.numpy.issubdtype(dtype, np.inexact) else numpy_dtype(leaf)
        for dtype, leaf in zip(dtypes, structure.leaves, strict=True)
    ]
    is_double = any(dtype in (np.float64, np.complex128) for dtype in dtypes)

    def real_and_whole(arrays: list[Any]) -> tuple[Any, Any]:
        value = _one_number(loss(structure.assembled(arrays)))
        return jax.numpy.real(value).reshape(()) * 1.0, value

    plain = jax.value_and_grad(real_and_whole, has_aux=True)

    def uncompiled(arrays: list[Any]) -> Any:
        return plain([jax.numpy.asarray(array) for array in arrays])

    compiled = jax.jit(plain)
    evaluate = None

    def value_and_gradient(x: Vector) -> tuple[Any, Vector]:
        nonlocal evaluate
        arrays = [array.astype(dtype) for array, dtype in zip(structure.split(x), dtypes, strict=True)]
        with jax_precision(is_double):
            if evaluate is None:
                try:
                    compiled.lower(arrays)
                    evaluate = compiled
                except (jax.errors.JAXTypeError, jax.errors.JAXIndexError):
                    evaluate = uncompiled  # The loss branches on its values, which a compiled function cannot.
            (_, value), gradients = evaluate(arrays)
        return np.asarray(value), _conjugated(structure, [np.asarray(each) for each in gradients])

    return value_and_gradient


def _with_autograd(autograd: Any, loss: _Loss, structure: Structure) -> _Differentiated:
    anp = importlib.import_module("autograd.numpy")
    dtypes = [numpy_dtype(leaf) for leaf in structure.leaves]
    backward_and_value = autograd.make_vjp(
        lambda *arrays: _one_number(loss(structure.assembled(arrays))), tuple(range(len(dtypes)))
    )

    def value_and_gradient(x: Vector) -> tuple[Any, Vector]:
        arrays = [array.astype(dtype) for array, dtype in zip(structure.split(x), dtypes, strict=True)]
        backward, value = backward_and_value(*arrays)
        return value, _conjugated(structure, backward(anp.ones_like(value)))

    return value_and_gradient


def _with_torch(torch: Any, loss: _Loss, structure: Structure) -> _Differentiated:
    likes = [leaf if is_tensor(leaf) else torch.from_numpy(np.zeros(0, numpy_dtype(leaf))) for leaf in structure.leaves]
    makers = [maker_like(like, keeps_precision=True) for like in likes]
    has_bfloat16 = any(like.dtype is torch.bfloat16 for like in likes)
    has_started = False

    def read(tensor: Any) -> Any:
        return as_numpy(tensor, "") if has_bfloat16 else tensor.numpy(force=True)

    def value_and_gradient(x: Vector) -> tuple[Any, Vector]:
        nonlocal has_started
        with torch.enable_grad():
            tensors = [make(array).requires_grad_() for make, array in zip(makers, structure.split(x), strict=True)]
            value = _one_number(loss(structure.assembled(tensors)))
            if not (is_tensor(value) and value.requires_grad):
                if has_started:
                    return value, np.zeros(x.size)  # a branch that returns a constant, such as inf
                raise InputError(
                    f"PyTorch cannot differentiate the function: it returned {described(value)} that was not computed "
                    "from x by torch. Look for .item(), .detach(), float(…) or NumPy on the way."
                )
            gradients = torch.autograd.grad(value.real if value.is_complex() else value, tensors, allow_unused=True)
        # The first value shows the loss's precision. After that a plain number is quicker to read.
        returned, has_started = value.item() if has_started else value, True
        return returned, structure.joined([0 if each is None else read(each) for each in gradients])

    return value_and_gradient


def _one_number(value: Any) -> Any:
    if isinstance(value, tuple | list | dict) or value is None:
        raise InputError(f"With a gradient from a library, the function returns f alone, not {described(value)}.")
    if (count := math.prod(getattr(value, "shape", ()))) != 1:
        raise InputError(f"The function must return one number, but it returned {count}. Is a sum missing?")
    return value


def _conjugated(structure: Structure, gradients: Any) -> Vector:
    """For a complex z, JAX and autograd give ∂f/∂Re z − i·∂f/∂Im z, which does not point uphill. Its conjugate does."""
    pairs = zip(structure.parts, gradients, strict=True)
    return structure.joined(np.conj(each) if part.is_complex else each.real for part, each in pairs)


_MAKERS = {"jax": _with_jax, "torch": _with_torch, "autograd": _with_autograd}
LIBRARIES = tuple(_MAKERS)
