"""The solver works on one flat vector of doubles. A user's variables may be a matrix, complex, or arrays in containers.

This module turns one into the other, and names a component of the flat vector as the user would write it.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from numbers import Number
from typing import Any, NamedTuple

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.objectives.arrays import as_numpy, described, maker_like
from solvers.vectors import Vector

MAX_DEPTH = 32

_Path = tuple[Any, ...]


class Part(NamedTuple):
    """One array among the variables. A complex element takes two places of the flat vector, the real part first.

    The elements of a `numbered` part are x1, x2, … and not x[0], x[1], …
    """

    label: str
    shape: tuple[int, ...] = ()
    is_complex: bool = False
    numbered: bool = False

    @property
    def size(self) -> int:
        return math.prod(self.shape) * (2 if self.is_complex else 1)


def component_name(parts: Sequence[Part], index: int) -> str:
    """Such as `W[2,1]`, `Im z[0]` or `y`. With no parts, the variables are a vector x that is indexed from 0."""
    for part in parts:
        if index >= part.size:
            index -= part.size
            continue
        if part.numbered:
            return f"{part.label}{index + 1}"
        element, is_imaginary = divmod(index, 2) if part.is_complex else (index, 0)
        place = f"[{','.join(map(str, np.unravel_index(element, part.shape)))}]" if part.shape else ""
        return (("Im " if is_imaginary else "Re ") if part.is_complex else "") + part.label + place
    return f"x[{index}]"


def read_parts(stored: Iterable[Sequence[Any]]) -> tuple[Part, ...]:
    """Parts that were stored as lists."""
    return tuple(Part(str(label), tuple(map(int, shape)), *map(bool, flags)) for label, shape, *flags in stored)


def is_plain_vector(x0: object) -> bool:
    """Whether `x0` is a real number, row or column. The function then gets a 1-D array, as it would from SciPy."""
    if type(x0) is np.ndarray and x0.ndim == 1:
        return x0.dtype.kind != "c" and not (x0.dtype.kind == "O" and any(map(np.iscomplexobj, x0)))
    if isinstance(x0, Mapping):
        return False
    try:
        array = np.asarray(x0)
    except (TypeError, ValueError, RuntimeError):  # ragged, or tensors that NumPy may not read
        return False
    if array.dtype.kind == "O" and any(isinstance(item, Mapping) for item in array.flat):
        return False
    return array.dtype.kind != "c" and array.size in (0, max(array.shape, default=1))


class Structure:
    """The form of `x0`. `what` is its name in messages, and `start` its values as a flat vector.

    With `keeps_precision`, a NumPy array of singles stays one. Otherwise it becomes doubles, as a plain vector does.
    """

    def __init__(self, x0: object, what: str, keeps_precision: bool = False) -> None:
        self._template = _skeleton(x0, what, 0)
        found = list(_leaves(self._template, x0, (), what))
        self.leaves = [leaf for _, leaf in found]
        arrays = [
            as_numpy(leaf, f"{_whole(what, path)} must hold real numbers or complex ones") for path, leaf in found
        ]
        self.parts = tuple(
            Part(_label(path), array.shape, array.dtype.kind == "c")
            for (path, _), array in zip(found, arrays, strict=True)
        )
        ends = np.cumsum([0, *(part.size for part in self.parts)]).tolist()
        self._size = ends[-1]
        self._places = [
            (slice(*span), part.shape, part.is_complex) for part, span in zip(self.parts, pairwise(ends), strict=True)
        ]
        self._makers = [maker_like(leaf, keeps_precision) for leaf in self.leaves]
        self.start = self.joined(arrays)
        if self.start.size == 0:
            raise InputError(f"{what} holds no values.")
        if not (finite := np.isfinite(self.start)).all():
            first = int(finite.argmin())
            raise InputError(f"{what} must be finite, but {component_name(self.parts, first)} is {self.start[first]}.")

    def split(self, x: Vector) -> list[Any]:
        """A view of `x` for each part, as doubles or their complex kind."""
        return [
            (x[place].view(np.complex128) if is_complex else x[place]).reshape(shape)
            for place, shape, is_complex in self._places
        ]

    def joined(self, arrays: Iterable[Any]) -> Vector:
        """A new flat vector from an array for each part."""
        flat = np.empty(self._size)
        for place, array in zip(self.split(flat), arrays, strict=True):
            place[...] = array
        return flat

    def assembled(self, arrays: Iterable[Any]) -> Any:
        """`arrays`, one for each part, in the containers of x0."""
        return _filled(self._template, iter(arrays))

    def shaped(self, x: Vector) -> Any:
        """A copy of `x` with the containers, shapes and array types of x0."""
        return self.assembled(make(array) for make, array in zip(self._makers, self.split(x), strict=True))

    def flat_gradient(self, gradient: object, real_part: Callable[[Any], Any]) -> Vector:
        """`real_part` takes a complex gradient of a real variable to a real one."""
        arrays = []
        for part, (path, leaf) in zip(self.parts, _leaves(self._template, gradient, (), "The gradient"), strict=True):
            array = as_numpy(leaf, f"{_whole('The gradient', path)} must be an array of numbers")
            if array.shape != part.shape:
                # Only axes of length 1 may differ, or all be run together. A transposed matrix would be silently wrong.
                if array.squeeze().shape not in (tuple(k for k in part.shape if k != 1), (math.prod(part.shape),)):
                    raise InputError(f"The gradient has shape {array.shape}, but {part.label} has shape {part.shape}.")
                array = array.reshape(part.shape)
            arrays.append(real_part(array) if array.dtype.kind == "c" and not part.is_complex else array)
        return self.joined(arrays)


def _skeleton(value: Any, what: str, depth: int) -> Any:
    """A copy of the containers of `value`, with None in the place of each array."""
    if depth > MAX_DEPTH:
        raise InputError(f"{what} is nested more than {MAX_DEPTH} deep. Does it contain itself?")
    if isinstance(value, Mapping) or (isinstance(value, list | tuple) and not _spells_an_array(value)):
        return _rebuilt(value, (_skeleton(value[key], what, depth + 1) for key in _keys(value)))
    return None


def _spells_an_array(value: Sequence[Any]) -> bool:
    """Whether `value` is numbers in nested lists of equal lengths. A named tuple keeps its names."""
    level = [value]
    for _ in range(MAX_DEPTH):
        if not all(type(item) in (list, tuple) and len(item) == len(level[0]) > 0 for item in level):
            break
        level = [inner for item in level for inner in item]
        if any(item is value for item in level):
            break
    return all(isinstance(item, Number) for item in level)


def _keys(container: Any) -> Iterable[Any]:
    return container.keys() if isinstance(container, Mapping) else range(len(container))


def _rebuilt(container: Any, items: Iterable[Any]) -> Any:
    if isinstance(container, Mapping):
        return dict(zip(container, items, strict=True))
    if hasattr(container, "_make"):
        return container._make(items)
    return tuple(items) if isinstance(container, tuple) else list(items)


def _filled(template: Any, arrays: Iterator[Any]) -> Any:
    if template is None:
        return next(arrays)
    if type(template) is dict:
        return {key: next(arrays) if inner is None else _filled(inner, arrays) for key, inner in template.items()}
    return _rebuilt(template, [_filled(template[key], arrays) for key in _keys(template)])


def _leaves(template: Any, value: Any, path: _Path, what: str) -> Iterator[tuple[_Path, Any]]:
    """The arrays of `value` in the order of `template`, whose containers it must have."""
    if template is None:
        yield path, value
        return
    if isinstance(template, dict):
        if not isinstance(value, Mapping) or value.keys() != template.keys():
            has = f"the keys {list(value)}" if isinstance(value, Mapping) else described(value)
            raise InputError(f"{_whole(what, path)} must be a dict with the keys {list(template)}, not {has}.")
    elif not (isinstance(value, list | tuple) or getattr(value, "shape", None)) or len(value) != len(template):
        has = f"{len(value)} items" if isinstance(value, list | tuple) else described(value)
        raise InputError(f"{_whole(what, path)} must be a list or tuple of {len(template)} items, not {has}.")
    for key, name in zip(_keys(template), getattr(template, "_fields", _keys(template)), strict=True):
        yield from _leaves(template[key], value[key], (*path, name), what)


def _label(path: _Path) -> str:
    label = "".join(f".{key}" if isinstance(key, str) else f"[{key!r}]" for key in path)
    return label[1:] if label.startswith(".") else f"x{label}"


def _whole(what: str, path: _Path) -> str:
    return f"{what}, at {_label(path)}," if path else what
