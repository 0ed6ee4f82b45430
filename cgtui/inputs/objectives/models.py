"""A user's model file: its function of x and, if it has them, `grad` and `x0`."""

import re
import sys
from dataclasses import replace

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.files.python_files import LoadedFile, is_file_reference, load_file, reporting_failure
from cgtui.inputs.objectives.functions import UserFunction, function_target
from cgtui.inputs.objectives.starts import Start, as_start_vector, fit_start
from cgtui.inputs.objectives.target import Target
from solvers.vectors import Vector

__all__ = ["is_file_reference", "model_target"]

_USUAL_NAMES = ("f", "fun", "func", "objective", "loss", "cost", "value_and_grad", "value_and_gradient")
_GRADIENT_WORDS = ("grad", "gradient", "jac")
_NOT_AN_OBJECTIVE = re.compile(r"main|x0|(?!.*_and_)(.*_)?(grad|gradient|jac|der|hess|hessian)(_.*)?")
# `from autograd import grad` brings in a tool for making gradients, which is not the model's gradient.
_GRADIENT_MAKERS = ("autograd", "jax", "numpy", "torch.autograd", "torch.func")


def model_target(reference: str, n: int | None, start: Start | None) -> Target:
    """The target in `model.py` or `model.py:name`. `start` and `n` override the file's `x0`."""
    file = load_file(reference)
    name, function = file.function(_USUAL_NAMES, lambda name: bool(_NOT_AN_OBJECTIVE.fullmatch(name)))
    x0, notes = _starting_point(file, n, start)
    with reporting_failure(f"{file.path}:{name} failed at the start"):
        target = function_target(function, x0, _gradient(file, name), name=f"{file.path}:{name}")
    return replace(target, kind="file", notes=target.notes + notes)


def _gradient(file: LoadedFile, function_name: str) -> UserFunction | None:
    """The gradient that is named after the function, or else the file's `grad`."""
    named_after = [f"{function_name}_{word}" for word in (*_GRADIENT_WORDS, "der")]
    named_after += [f"{word}_{function_name}" for word in _GRADIENT_WORDS] + [f"d{function_name}"]
    for name in (*named_after, *_GRADIENT_WORDS):
        found = vars(file.module).get(name)
        is_tool = any(found is getattr(sys.modules.get(library), name, None) for library in _GRADIENT_MAKERS)
        if callable(found) and not is_tool and name != function_name:
            gradient: UserFunction = found
            return gradient
    return None


def _starting_point(file: LoadedFile, n: int | None, start: Start | None) -> tuple[Vector, tuple[str, ...]]:
    if start is not None and (n is not None or start.from_file):
        return fit_start(start, n or start.values.size), ()
    declared = vars(file.module).get("x0")
    own = None if declared is None else as_start_vector(declared, f"x0 in {file.path}")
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
