"""A user's model file: its function of x and, if it has them, `grad` and `x0`."""

import re
import sys
from dataclasses import replace

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.files.python_files import LoadedFile, is_file_reference, load_file, reporting_failure
from cgtui.inputs.objectives.arrays import maker_like
from cgtui.inputs.objectives.functions import UserFunction, function_target, library_hint, read_x0
from cgtui.inputs.objectives.starts import Start, fit_start
from cgtui.inputs.objectives.target import Target
from solvers.vectors import Vector

__all__ = ["GRADIENT_MAKERS", "GRADIENT_WORDS", "USUAL_NAMES", "is_file_reference", "model_target", "named_after"]

USUAL_NAMES = ("f", "fun", "func", "objective", "loss", "cost", "value_and_grad", "value_and_gradient")
GRADIENT_WORDS = ("grad", "gradient", "jac")
_NOT_AN_OBJECTIVE = re.compile(r"main|x0|(?!.*_and_)(.*_)?(grad|gradient|jac|der|hess|hessian)(_.*)?")
# `from autograd import grad` brings in a tool for making gradients, which is not the model's gradient.
GRADIENT_MAKERS = ("autograd", "jax", "numpy", "torch.autograd", "torch.func")


def model_target(reference: str, n: int | None, start: Start | None, jac: str | None = None) -> Target:
    """The target in `model.py` or `model.py:name`. `start` and `n` override the file's `x0`, and `jac` its gradient."""
    file = load_file(reference)
    usual = [name for name in USUAL_NAMES if not _is_tool(file, name)]
    name, function = file.function(usual, lambda name: bool(_NOT_AN_OBJECTIVE.fullmatch(name)))
    x0, notes = _x0(file, n, start, has_library=jac is not None)
    gradient = jac or _gradient(file, name)
    try:
        with reporting_failure(f"{file.path}:{name} failed at the start"):
            target = function_target(function, x0, gradient, name=f"{file.path}:{name}")
    except InputError as error:
        # A model that is written for PyTorch fails on the NumPy array that differences give it.
        if gradient is None and (hint := library_hint(function)) and hint not in str(error):
            raise InputError(f"{error}\n{hint}") from error
        raise
    return replace(target, kind="file", notes=target.notes + notes)


def _is_tool(file: LoadedFile, name: str) -> bool:
    found = vars(file.module).get(name)
    return found is not None and any(found is getattr(sys.modules.get(each), name, None) for each in GRADIENT_MAKERS)


def named_after(function_name: str) -> list[str]:
    """The names that the gradient of a function of this name may have."""
    suffixed = [f"{function_name}_{word}" for word in (*GRADIENT_WORDS, "der")]
    return [*suffixed, *(f"{word}_{function_name}" for word in GRADIENT_WORDS), f"d{function_name}"]


def _gradient(file: LoadedFile, function_name: str) -> UserFunction | None:
    """The gradient that is named after the function, or else the file's `grad`."""
    for name in (*named_after(function_name), *GRADIENT_WORDS):
        found = vars(file.module).get(name)
        if callable(found) and not _is_tool(file, name) and name != function_name:
            gradient: UserFunction = found
            return gradient
    return None


def _x0(file: LoadedFile, n: int | None, start: Start | None, has_library: bool) -> tuple[object, tuple[str, ...]]:
    """The start, in the structure of the file's x0. Only a vector may change its length."""
    declared, is_overridden = vars(file.module).get("x0"), _is_whole(start, n)
    try:
        own, structure = (None, None) if declared is None else read_x0(declared, f"x0 in {file.path}", has_library)
    except InputError:
        if not is_overridden:
            raise
        own = structure = None
    values, notes = _flat_start(file, own, n, start)
    if structure is None:
        return values, notes
    if values.size == structure.start.size:
        return structure.shaped(values), notes
    if len(structure.parts) == 1 and structure.parts[0] == ("x", (structure.start.size,), False, False):
        return maker_like(declared, keeps_precision=True)(values), notes
    raise InputError(
        f"x0 in {file.path} is not a plain vector, so n is fixed at its {structure.start.size:,} real numbers, "
        f"and cannot be {values.size:,}."
    )


def _is_whole(start: Start | None, n: int | None) -> bool:
    return start is not None and (n is not None or start.from_file)


def _flat_start(
    file: LoadedFile, own: Vector | None, n: int | None, start: Start | None
) -> tuple[Vector, tuple[str, ...]]:
    if start is not None and _is_whole(start, n):
        return fit_start(start, n or start.values.size), ()
    if start is not None:
        given = start.values.size
        n = max(given, 0 if own is None else own.size)
        repeated = f"--x0 has {given:,} values, and is repeated to the {n:,} of x0 in {file.path}."
        return fit_start(start, n), (repeated,) * (1 < given < n)
    if own is None:
        if n is None:
            raise InputError(f"{file.path} defines no x0, so the start is unknown. Define x0 there, or give --x0.")
        return np.zeros(n), (f"{file.path} defines no x0, so the run starts at 0. Choose a start with --x0.",)
    if n is None or n == own.size:
        return own, ()
    return np.resize(own, n), (f"x0 in {file.path} has length {own.size:,}. It is repeated or cut to n = {n:,}.",)
