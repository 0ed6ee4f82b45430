"""The function to minimise and its start, wherever they came from."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from cgtui.inputs.objectives.structure import Part, component_name
from solvers.vectors import Objective, Vector


@dataclass(frozen=True, eq=False)
class Target:
    """`name` is an id, a formula, `file.py:name` or a function's name. Show it as text, never as markup.

    `x0` and the objective's x are flat vectors. `shaped` copies one into the form that the user gave, such as a dict
    of arrays, and `parts` describes that form.
    """

    name: str
    kind: Literal["catalogue", "formula", "file", "function"]
    objective: Objective
    x0: Vector
    formula: str = ""
    minimum: float | None = None
    minimum_is_local: bool = False
    by_differences: bool = False
    notes: tuple[str, ...] = ()
    parts: tuple[Part, ...] = ()
    shaped: Callable[[Vector], Any] = np.ndarray.copy
    hint: str = ""
    """Offers an exact gradient to a model that goes by differences. The notes hold it too."""
    value: Callable[[Vector], float] | None = None
    """f alone, where that costs much less than f with its gradient. Shading a landscape uses it."""

    def component(self, index: int) -> str:
        """The user's name for `x[index]` of the flat vector, such as W[2,1]. Show it as text, never as markup."""
        return component_name(self.parts, index)

    @property
    def n(self) -> int:
        return self.x0.size

    @property
    def calls_per_evaluation(self) -> int:
        return 2 * self.n + 1 if self.by_differences else 1
