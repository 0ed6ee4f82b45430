"""A Python function, with or without its gradient, made into a well-behaved objective."""

from collections.abc import Callable
from functools import partial
from operator import attrgetter
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import Any

import numpy as np

from cgtui.constructors import by_keywords
from cgtui.errors import InputError
from cgtui.inputs.objectives.arrays import described
from cgtui.inputs.objectives.autodiff import LIBRARIES, differentiated
from cgtui.inputs.objectives.differences import Differenced, Differences, DifferenceSteps
from cgtui.inputs.objectives.returned import Reader, is_pair
from cgtui.inputs.objectives.starts import as_start_vector
from cgtui.inputs.objectives.structure import Structure, is_plain_vector
from cgtui.inputs.objectives.target import Target
from solvers.vectors import Objective, Vector, precision_of

UserFunction = Callable[..., Any]

DIFFERENCES_NOTE = (
    "No gradient was given, so it comes from central differences: 2n more calls an evaluation, "
    "and about two thirds of f's digits."
)
# SciPy's names for "take differences".
_DIFFERENCE_SCHEMES = ("2-point", "3-point", "cs")
_new_target = by_keywords(Target)


def function_target(
    fun: UserFunction,
    x0: object,
    jac: object = None,
    args: object = (),
    name: str = "",
    steps: DifferenceSteps | None = None,
) -> Target:
    """The target that minimises `fun(x, *args)` from `x0`.

    `jac` is the gradient's function, True when `fun` returns (f, g), one of LIBRARIES, or None. With None, `fun` is
    called once here to see whether it returns (f, g) anyway; if not, the gradient comes from differences, with these
    `steps` if they are given. The first evaluation at the start reuses that call, so the objective's counts match the
    user's own. Whatever `fun` or `jac` raises passes through.
    """
    if not callable(fun):
        raise InputError(f"The function to minimise must be callable, not {described(fun)}.")
    source = _checked_jac(jac)
    start, structure = read_x0(x0, "x0", has_library=isinstance(source, str))
    args = args if isinstance(args, tuple) else (args,)
    try:
        objective = FunctionObjective(fun, source, args, start, structure, steps)
    except Exception as error:
        # A model that is written for PyTorch fails on the NumPy array that differences give it.
        if source is False and (hint := library_hint(fun)):
            error.add_note(hint)
        raise
    hint = library_hint(fun) if objective.by_differences else ""
    return _new_target(
        name=name or getattr(fun, "__name__", type(fun).__name__),
        kind="function",
        objective=objective,
        x0=start,
        by_differences=objective.by_differences,
        notes=(f"{DIFFERENCES_NOTE} {hint}".strip(),) if objective.by_differences else (),
        hint=hint,
        parts=() if structure is None else structure.parts,
        shaped=objective.shaped,
        value=objective.value if objective.by_differences or callable(source) else None,
    )


def read_x0(x0: object, what: str, has_library: bool) -> tuple[Vector, Structure | None]:
    """The flat start, and the structure in which the function takes it, unless that is a 1-D array of doubles."""
    if not has_library and is_plain_vector(x0):
        return as_start_vector(x0, what), None
    structure = Structure(x0, what, keeps_precision=has_library)
    return structure.start, structure


def library_hint(fun: UserFunction) -> str:
    """A sentence that offers the gradient of a library which the function's own module has imported, or nothing."""
    imported = {_home(value).partition(".")[0].removesuffix("lib") for value in list(_globals_of(fun).values())}
    library = next((library for library in LIBRARIES if library in imported), None)
    if library is None:
        return ""
    return f'The model imports {library}: --jac {library}, or jac="{library}", takes an exact gradient from it.'


class FunctionObjective:
    """Hands the user's code a fresh copy of x at every call, and copies what it returns."""

    def __init__(
        self,
        fun: UserFunction,
        jac: UserFunction | bool | str,
        args: tuple[object, ...],
        x0: Vector,
        structure: Structure | None,
        steps: DifferenceSteps | None,
    ) -> None:
        self._fun, self._jac = _with_arguments(fun, args), _with_arguments(jac, args) if callable(jac) else None
        self.shaped: Callable[[Vector], Any] = np.ndarray.copy if structure is None else structure.shaped
        self._reader = Reader(x0.size, structure)
        self._differences: Differences | None = None
        self._first_call: tuple[bytes, Any] | None = None
        self._evaluate: Objective | None = None if jac is True else self._from_two_functions  # None: `fun` gives both
        if structure is not None:
            self._reader.note_type(structure.shaped(x0))
        if isinstance(jac, str):
            assert structure is not None
            self._library = differentiated(jac, self._fun, structure)
            self._evaluate = self._from_library
        elif jac is False:
            with np.errstate(all="ignore"):
                returned = self._fun(self.shaped(x0))
                if is_pair(returned):
                    self._evaluate, first = None, self._reader.pair(returned, x0)
                    self._first_call = x0.tobytes(), first
                else:
                    f0 = self._reader.value(returned, x0)
                    self._evaluate, self._differences = self._from_differences, Differences(self.value, x0, f0, steps)
                    self._first_call = x0.tobytes(), (f0, None)

    @property
    def by_differences(self) -> bool:
        return self._differences is not None

    epsilon = property(attrgetter("_reader.epsilon"), doc="The relative precision of f, as the calls so far show it.")

    @property
    def met_imaginary(self) -> bool:
        return self._reader.met_imaginary

    def __call__(self, x: Vector) -> tuple[float, Vector]:
        if self._first_call is not None and self._differences is None and (first := self._take_first_call(x)):
            return first  # type: ignore[no-any-return]
        if self._evaluate is None:
            return self._reader.pair(self._fun(self.shaped(x)), x)
        return self._evaluate(x)

    def differenced(self, x: Vector) -> tuple[float, Differenced]:
        assert self._differences is not None
        value = first[0] if (first := self._take_first_call(x)) else self.value(x)
        epsilon = self.epsilon
        found = self._differences.gradient(x, value, epsilon)
        if self.epsilon == epsilon:
            return value, found
        # These very calls showed that f has another precision.
        again = self._differences.gradient(x, value, self.epsilon)
        return value, again._replace(extra_calls=2 * x.size + found.extra_calls + again.extra_calls)

    def _take_first_call(self, x: Vector) -> Any:
        first, self._first_call = self._first_call, None
        return first[1] if first is not None and first[0] == x.tobytes() else None

    def _from_two_functions(self, x: Vector) -> tuple[float, Vector]:
        assert self._jac is not None
        return self.value(x), self._reader.gradient(self._jac(self.shaped(x)))

    def _from_library(self, x: Vector) -> tuple[float, Vector]:
        value, gradient = self._library(x)
        return self._reader.value(value, x), gradient

    def _from_differences(self, x: Vector) -> tuple[float, Vector]:
        value, found = self.differenced(x)
        return value, found.gradient

    def value(self, x: Vector) -> float:
        returned = self._fun(self.shaped(x))
        return self._reader.value(returned[0] if is_pair(returned) else returned, x)


class DifferencesTally:
    """One run's use of an objective by differences, which other runs and the landscape may be using too."""

    def __init__(self, objective: FunctionObjective) -> None:
        self._objective, self.extra_calls = objective, 0
        self._latest: tuple[bytes, dict[int, float]] = (b"", {})

    @property
    def epsilon(self) -> float:
        return precision_of(self._objective)

    def __call__(self, x: Vector) -> tuple[float, Vector]:
        value, found = self._objective.differenced(x)
        self.extra_calls += found.extra_calls
        self._latest = x.tobytes(), found.blind
        return value, found.gradient

    def blind_at(self, x: Vector) -> dict[int, float]:
        """`Differenced.blind`. It is free where `x` was the last point, as it nearly always is when a run ends."""
        if self._latest[0] != x.tobytes():
            self.extra_calls += 2 * x.size + 1
            self(x)
        return self._latest[1]


def tallied(objective: Objective) -> Objective:
    is_differenced = isinstance(objective, FunctionObjective) and objective.by_differences
    return DifferencesTally(objective) if is_differenced else objective  # type: ignore[arg-type]


def _with_arguments(function: UserFunction, args: tuple[object, ...]) -> UserFunction:
    return (lambda x: function(x, *args)) if args else function


def _checked_jac(jac: object) -> UserFunction | bool | str:
    if callable(jac):
        return jac
    if jac is None or isinstance(jac, (bool, np.bool_)):
        return bool(jac)
    if isinstance(jac, str) and jac in (*_DIFFERENCE_SCHEMES, *LIBRARIES):
        return jac in LIBRARIES and jac
    given = repr(jac[:40]) if isinstance(jac, str) else described(jac)
    raise InputError(f"jac must be a function, True, None or one of {', '.join(map(repr, LIBRARIES))}, not {given}.")


def _home(value: object) -> str:
    """The name of the module that `value` is, or comes from."""
    if type(value) is ModuleType:
        return value.__name__
    return str((value if type(value) in (FunctionType, BuiltinFunctionType, type) else type(value)).__module__)


def _globals_of(fun: UserFunction) -> dict[str, Any]:
    """Looks through functools.partial and one decorator, such as jax.jit. An object has those of its class's module."""
    inner = fun.func if isinstance(fun, partial) else fun
    inner = getattr(inner, "__wrapped__", inner)
    found: dict[str, Any] = getattr(inner, "__globals__", None) or getattr(type(inner).__call__, "__globals__", {})
    return found
