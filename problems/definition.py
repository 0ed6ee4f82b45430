"""A problem at every size (Definition), at one size (Problem), and the decorator that registers it (Family)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from numbers import Integral
from typing import Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from problems.algebra import Evaluation, Vector
from problems.landmarks import Minimum, StandardStart, constant, indices
from problems.sizes import Sizes

Checked: TypeAlias = Literal["values", "text", "unconfirmed"]
Evaluate = TypeVar("Evaluate", bound=Callable[..., Evaluation])

PREFERRED_N = 100


@dataclass(frozen=True, eq=False)
class Cited:
    """Something that the papers name. `used_by` maps each name to the papers that use it, separated by spaces."""

    id: str
    used_by: Mapping[str, str] = field(repr=False)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.used_by)

    @property
    def papers(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(" ".join(self.used_by.values()).split()))


@dataclass(frozen=True, eq=False)
class Absent(Cited):
    """A problem that a paper names and for which no definition was found."""

    why: str


@dataclass(frozen=True, eq=False, repr=False)
class Definition(Cited):
    """A problem at all its sizes. `Family.problem` describes the fields.

    `warning` is for a table's variant of a problem, and says what was inferred.
    """

    family: str
    formula: str
    sizes: Sizes
    start: StandardStart
    known_minimum: Minimum
    checked: Checked
    accuracy: str
    notes: str
    twin: str | None
    function: Callable[..., Evaluation]
    weights: Callable[[Vector], Vector] | None
    warning: str = ""

    @property
    def default_n(self) -> int:
        return self.sizes.nearest(PREFERRED_N)

    @property
    def start_text(self) -> str:
        return self.start.text

    @property
    def minimum_text(self) -> str:
        return self.known_minimum.text

    @property
    def minimum_is_local(self) -> bool:
        return self.known_minimum.local

    def at(self, n: int) -> "Problem":
        """The problem in n variables. A size that is not allowed raises ValueError, naming the nearest that is."""
        if isinstance(n, bool) or not isinstance(n, Integral):
            raise ValueError(f"n must be a whole number, not {n!r}")
        size = int(n)
        if not self.sizes.allows(size):
            raise ValueError(
                f"{self.id} does not allow n = {size} (sizes: {self.sizes}); "
                f"the nearest allowed size is {self.sizes.nearest(size)}"
            )
        return Problem(self, size)

    def __repr__(self) -> str:
        return f"<Definition {self.id}>"


class Problem:
    """A test problem in `n` variables. `minimum` is f*, or None where it has no closed form.

    It holds no state that an evaluation changes, so threads may share it.
    """

    def __init__(self, definition: Definition, n: int) -> None:
        self.definition = definition
        self.id = definition.id
        self.n = n
        minimum = definition.known_minimum.value(n)
        self.minimum = None if minimum is None else float(minimum)
        self._weights = () if definition.weights is None else (definition.weights(indices(n)),)

    @property
    def x0(self) -> NDArray[np.float64]:
        """The standard start, as a new array that the caller may change."""
        return np.asarray(self.definition.start.point(indices(self.n)), dtype=np.float64)

    def value_and_gradient(self, x: ArrayLike) -> tuple[float, NDArray[np.float64]]:
        """f(x) and its gradient, as a new array. x is neither changed nor kept.

        Overflow gives inf or nan, silently. Anything but n real numbers raises ValueError.
        """
        point = np.asarray(x)
        if point.shape != (self.n,):
            found = point.size if point.ndim == 1 else f"an array of shape {point.shape}"
            raise ValueError(f"{self.id} at n = {self.n} takes a vector of {self.n} numbers, not {found}")
        if point.dtype.kind not in "fiub":
            raise ValueError(f"{self.id} takes real numbers, not values of type {point.dtype}")
        with np.errstate(all="ignore"):
            f, g = self.definition.function(np.ascontiguousarray(point, dtype=np.float64), *self._weights)
        return float(f), np.asarray(g, dtype=np.float64)

    def __repr__(self) -> str:
        return f"<Problem {self.id}, n={self.n}>"

    def __reduce__(self) -> tuple[type["Problem"], tuple[Definition, int]]:
        return Problem, (self.definition, self.n)


@dataclass
class Family:
    """The problems of one module, with the sizes that they allow unless they say otherwise."""

    name: str
    sizes: Sizes
    definitions: list[Definition] = field(default_factory=list)

    def problem(
        self,
        id: str,
        formula: str,
        *,
        start: StandardStart,
        minimum: Minimum | float,
        checked: Checked,
        sizes: Sizes | None = None,
        weights: Callable[[Vector], Vector] | None = None,
        used_by: Mapping[str, str] | None = None,
        twin: str | None = None,
        accuracy: str = "ok",
        notes: str = "",
    ) -> Callable[[Evaluate], Evaluate]:
        """Register a function that maps x to f and a new gradient array. Stack it to share the function.

        `formula` is written in NOTATION; the tests evaluate it and compare it with the function. `weights` maps the
        indices 1..n to a vector that is computed once per size and passed after x. `twin` is the id of another problem
        that goes by this one's name. `accuracy` lists keys of ACCURACY, separated by commas.
        """

        def register(function: Evaluate) -> Evaluate:
            self.definitions.append(
                Definition(
                    id=id,
                    used_by=used_by or {},
                    family=self.name,
                    formula=formula,
                    sizes=sizes or self.sizes,
                    start=start,
                    known_minimum=minimum if isinstance(minimum, Minimum) else constant(minimum),
                    checked=checked,
                    accuracy=accuracy,
                    notes=notes,
                    twin=twin,
                    function=function,
                    weights=weights,
                )
            )
            return function

        return register
