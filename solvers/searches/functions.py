"""A line search that is a plain function of φ: a user's, or the procedure that made a paper's table."""

import inspect
import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from numbers import Real
from types import FrameType
from typing import Any

import numpy as np

from solvers.parameters import Values
from solvers.searches import conditions
from solvers.searches.conditions import Condition
from solvers.searches.line import Choice, Line, Settings, Trial, Verdict
from solvers.searches.search import End, Found, Probe, Search

MAX_CALLS = 2000
"""Of φ in one search. Halving takes α from 1 to 0 in 1,075."""

_MAX_LINES = 2_000_000
"""Of the user's Python between two calls of φ. Counting lines, not seconds, gives the same outcome on any machine."""


class SearchFault(Exception):
    """What a search did wrong, in words that follow "the line search". `__cause__` is what it raised, if anything."""


class _Endless(BaseException):
    """Ends a search that would never return. It is no Exception, so that the search's own handlers let it by."""


class Phi:
    """What a search is given: `phi(alpha)` is (φ(α), φ′(α)), and every call is a trial.

    `guess` is the first trial that we would make, `value0` and `slope0` are φ(0) and φ′(0), `dd` is ‖d‖², and
    `previous` is the step that the last iteration took, or None.
    """

    def __init__(self, evaluate: Callable[[float], tuple[float, float]], line: Line, guess: float) -> None:
        self._evaluate = evaluate
        self.guess, self.value0, self.slope0, self.dd = guess, line.phi, line.slope, line.dd
        self.previous = None if math.isnan(line.previous) else line.previous

    def __call__(self, alpha: float) -> tuple[float, float]:
        step = _as_number(alpha)
        if step is None:
            raise TypeError(f"phi takes one real number, not a value of type {type(alpha).__name__}")
        return self._evaluate(step)


@dataclass(frozen=True, eq=False, kw_only=True)
class FunctionSearch(Search):
    """`function(phi, **parameters)` returns the step to take, which it must have tried, or None to give up."""

    function: Callable[..., object]

    def settings(self, parameters: Values) -> Settings:
        """The function's keywords are its own. Only a δ or σ in the usual range is used to measure its steps."""
        usual = {name: value for name in ("delta", "delta1", "sigma") if 0 < (value := parameters.get(name, 0)) < 1}
        return Settings(keywords=_typed_like_defaults(self.function, parameters), **usual)

    def judge(self, line: Line, settings: Settings, alpha: float, phi: float, slope: float) -> Verdict:
        at = (line, settings, alpha, phi, slope)
        if not (math.isfinite(phi) and math.isfinite(slope)):
            return Verdict.NOT_FINITE
        if not self.decrease.holds(*at):
            return Verdict.TOO_HIGH
        if self.curvature is None or self.curvature.holds(*at):
            return Verdict.ACCEPTABLE
        return Verdict.TOO_STEEP if slope < 0 else Verdict.OVERSHOT

    def run(self, probe: Probe, line: Line, settings: Settings, alpha: float, k: int) -> Found:
        attempt = _Attempt(self, probe, line, settings)
        try:
            step = attempt.chosen_step(alpha)
        except SearchFault as fault:
            return End.FAILED, attempt.trials, None, fault
        if step is None:
            return End.FAILED, attempt.trials, None, None
        if not probe.recall(step):
            attempt.evaluate(step, Choice.REPEATED)
            probe.hold()
        taken = next(trial for trial in reversed(attempt.trials) if _is_same(trial.alpha, step))
        is_sound = taken.verdict is Verdict.ACCEPTABLE and step > 0
        return End.FORCED if self.states_conditions and not is_sound else End.ACCEPTED, attempt.trials, taken, None


def search_function(
    id: str, function: Callable[..., object], defaults: Values, stated: tuple[Condition, Condition] | None = None
) -> FunctionSearch:
    """`stated` are the decrease and curvature conditions that its authors say that it enforces.

    A step that breaks them is recorded as forced. Without them it is a user's, whose steps are only measured.
    """
    decrease, curvature = stated or (conditions.decrease, conditions.curvature)
    about = " ".join((function.__doc__ or "").split())
    return FunctionSearch(id, about, decrease, curvature, defaults, states_conditions=bool(stated), function=function)


class _Attempt:
    """One call of a search's function. What the objective raises passes through, and the rest is a SearchFault."""

    def __init__(self, search: FunctionSearch, probe: Probe, line: Line, settings: Settings) -> None:
        self._search, self._probe, self._line, self._settings = search, probe, line, settings
        self.trials: list[Trial] = []
        self._objective_error: BaseException | None = None
        self._lines = 0
        self._has_tried_too_often = False

    def chosen_step(self, guess: float) -> float | None:
        is_ours = self._search.states_conditions
        try:
            with nullcontext() if is_ours or sys.gettrace() else _tracing(self._count_line):
                returned = self._search.function(Phi(self._trial, self._line, guess), **self._settings.keywords)
        except _Endless:
            lines, trials = f"ran {_MAX_LINES:,} lines without calling phi", f"made {MAX_CALLS:,} trials"
            endless = trials if self._has_tried_too_often else lines
            raise SearchFault(f"{endless}, and would probably never have returned") from None
        except (Exception, SystemExit) as error:  # A user's code may raise anything.
            if error is self._objective_error:
                raise
            raise SearchFault(f"raised {type(error).__name__}: {str(error)[:200]}".removesuffix(": ")) from error
        if returned is None:
            return None
        step = _as_number(returned)
        if step is None:
            raise SearchFault(f"returned a value of type {type(returned).__name__}, not a number or None")
        if not any(_is_same(trial.alpha, step) for trial in self.trials):
            raise SearchFault(f"returned α = {step!r}, a step that it never tried with phi")
        return step

    def evaluate(self, alpha: float, choice: Choice) -> tuple[float, float]:
        self._probe.hold()  # A search often returns its last trial but one.
        phi, slope = self._probe(alpha)
        verdict = self._search.judge(self._line, self._settings, alpha, phi, slope)
        self.trials.append(Trial(alpha, phi, slope, choice, verdict))
        return phi, slope

    def _trial(self, alpha: float) -> tuple[float, float]:
        if len(self.trials) >= MAX_CALLS:
            self._has_tried_too_often = True
            raise _Endless
        self._lines = 0
        try:
            with _tracing(None) if sys.gettrace() == self._count_line else nullcontext():
                return self.evaluate(alpha, Choice.ITS_OWN if self.trials else Choice.FIRST_GUESS)
        except BaseException as error:
            self._objective_error = error
            raise

    def _count_line(self, frame: FrameType, event: str, argument: object) -> Any:
        """A bare `except:` around phi would catch _Endless and try again, so it is raised anew in that handler."""
        if frame.f_globals is globals():
            return None
        self._lines += 1
        if event == "line" and (self._lines > _MAX_LINES or self._has_tried_too_often):
            raise _Endless
        return self._count_line


@contextmanager
def _tracing(tracer: Callable[[FrameType, str, Any], Any] | None) -> Iterator[None]:
    before = sys.gettrace()
    sys.settrace(tracer)
    try:
        yield
    finally:
        sys.settrace(before)


def _as_number(value: object) -> float | None:
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    return float(value) if isinstance(value, Real) and not isinstance(value, bool) else None


def _is_same(one: float, other: float) -> bool:
    return one == other or (math.isnan(one) and math.isnan(other))


def _typed_like_defaults(function: Callable[..., object], parameters: Values) -> dict[str, float]:
    """`--set` gives floats, and a keyword such as `tries=20` has to stay an int for `range`."""
    own = inspect.signature(function).parameters
    return {
        name: int(value) if name in own and isinstance(own[name].default, int) and value == int(value) else value
        for name, value in parameters.items()
    }
