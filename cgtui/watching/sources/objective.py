"""A watched program's own functions as an objective, for the calls that we make ourselves."""

import math
from collections.abc import Callable

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.objectives.functions import function_target
from cgtui.watching.sources.arguments import UserCall
from cgtui.watching.sources.names import HOOK
from cgtui.watching.sources.statelessness import is_stateless
from cgtui.watching.sources.wrappers import unwatched
from solvers.diagnosis.rays import norm
from solvers.record import Row
from solvers.vectors import Objective, Vector

_HAS_STATE = "f may keep state, so we do not call it until the script has ended. Press c to let it finish."
_CHANGED = "f no longer gives the values that this run saw: it is random, or the program has changed it since."


class ProgramObjective:
    """It refuses wherever a call could disturb the program, or would be of another function than the run's.

    `stage` tells the stretches of the program apart, between which f may have changed. It is None once that is over.
    """

    def __init__(self, x0: Vector, stage: Callable[[], int | None], absence: str) -> None:
        """`absence` is the reason to give if there turns out to be no f to call."""
        self._x0, self._stage, self._absence = x0, stage, absence
        self.f: UserCall | None = None
        self.gradient: UserCall | None = None
        self.first_row = Row(math.nan, math.nan)
        self.calls = 0
        self._objective: Objective | None = None
        self._is_stateless: bool | None = None
        self._checked: tuple[int | None, bool] | None = None

    @property
    def epsilon(self) -> float:
        return self.first_row.precision

    @property
    def is_stateless(self) -> bool:
        if self._is_stateless is None:
            made = [each for each in (self.f, self.gradient) if each is not None]
            self._is_stateless = all(is_stateless(each.function, each.other_arguments, HOOK) for each in made)
        return self._is_stateless

    def obstacle(self) -> str:
        if self.f is None:
            return self._absence
        if self._checked == ((stage := self._stage()), False):
            return _CHANGED
        return "" if stage is None or self.is_stateless else _HAS_STATE

    def __call__(self, x: Vector) -> tuple[float, Vector]:
        if obstacle := self.obstacle():
            raise InputError(obstacle)
        with unwatched():
            if self._objective is None:
                self._objective = self._made()
            if self._checked != ((stage := self._stage()), True):
                self._checked = stage, self._repeats_the_start(self._objective)
                return self(x)
            return self._objective(x)

    def _made(self) -> Objective:
        if self.gradient is None:
            return function_target(lambda x: self._read(self.f, x, False)[0], self._x0).objective
        return self._with_gradient

    def _with_gradient(self, x: Vector) -> tuple[float, Vector]:
        f, g = self._read(self.f, x, False)
        if g is None:
            g = self._read(self.gradient, x, True)[1]
        if f is None or g is None:
            raise InputError(_CHANGED)
        return f, g

    def _read(self, made: UserCall | None, x: Vector, is_gradient: bool) -> tuple[float | None, Vector | None]:
        assert made is not None
        self.calls += not is_gradient
        return made.read(made.at(x), x.size, is_gradient)[:2]

    @np.errstate(all="ignore")
    def _repeats_the_start(self, objective: Objective) -> bool:
        (f, g), row = objective(self._x0), self.first_row
        pairs = [(f, row.f), *[(norm(g), row.gnorm)] * (self.gradient is not None)]
        return all(math.isnan(then) or math.isclose(now, then, rel_tol=1e4 * row.precision) for now, then in pairs)
