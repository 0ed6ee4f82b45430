"""The function to minimise and its start, wherever they came from."""

from dataclasses import dataclass
from typing import Literal

from solvers.vectors import Objective, Vector


@dataclass(frozen=True, eq=False)
class Target:
    """`name` is an id, a formula, `file.py:name` or a function's name. Show it as text, never as markup."""

    name: str
    kind: Literal["catalogue", "formula", "file", "function"]
    objective: Objective
    x0: Vector
    formula: str = ""
    minimum: float | None = None
    minimum_is_local: bool = False
    by_differences: bool = False
    notes: tuple[str, ...] = ()

    @property
    def n(self) -> int:
        return self.x0.size

    @property
    def calls_per_evaluation(self) -> int:
        return 2 * self.n + 1 if self.by_differences else 1
