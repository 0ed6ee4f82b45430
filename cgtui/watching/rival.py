"""Our implementation of a rule, made to take a watched program's own steps, and the iteration at which the two part."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from cgtui.inputs.choices import Choices, PythonValue
from cgtui.session.runs.run import Run
from solvers.searches import SEARCHES
from solvers.searches.line import Line
from solvers.trace import Trace

SAME_STEPS = "same-steps"
_SAME = 1e-6
"""Numbers that differ by less than this share are of the same path."""

_MOST_BACKTRACKS = 100


def rival_of(run: Run, own: Choices) -> Choices:
    """A rule that is named alone gets the program's restarts and steps, so that only a real difference parts them."""
    if own.rule is None or own.search is not None or own.preset is not None:
        return own
    nearest = run.spec.choices
    parameters = {**(nearest.parameters if own.rule == nearest.rule else {}), **own.parameters}
    search = PythonValue.of(_SameSteps(run))
    return replace(own, search=search, restart=own.restart or nearest.restart, parameters=parameters)


class _SameSteps:
    """On a line that the program searched, it takes the program's step if that lowered f and its search is sound.

    Elsewhere it backtracks as the program meant to, or makes our strong Wolfe search.
    """

    def __init__(self, run: Run) -> None:
        assert run.watched is not None
        self.__name__, self._trace, self._record = SAME_STEPS, run.trace, run.watched

    def __call__(self, phi: Any) -> float | None:
        assessment, trace = self._record.assessment, self._trace
        is_sound = all(fault.kind != "search-bug" for fault in assessment.faults)
        k = self._iteration_on(phi)
        if is_sound and k and (alpha := trace[k].alpha) > 0 and phi(alpha)[0] < phi.value0:
            return alpha
        search = SEARCHES["strong-wolfe"]
        settings = search.settings(search.defaults)
        if not assessment.shrink < 1:
            line = Line(phi.value0, phi.slope0, phi.dd, settings.epsilon * abs(phi.value0))
            _, _, taken, _ = search.run(_Probe(phi), line, settings, phi.guess, 0)
            return None if taken is None else taken.alpha
        alpha, delta = abs(trace.trials(1)[0].alpha), self._record.given.get("delta", settings.delta)
        for _ in range(_MOST_BACKTRACKS):
            if phi(alpha)[0] <= phi.value0 + delta * alpha * phi.slope0:
                return alpha
            alpha *= assessment.shrink
        return None

    def _iteration_on(self, phi: Any) -> int:
        rows = len(self._trace)
        slopes, lengths = self._trace.column("slope", 0, rows), self._trace.column("dd", 0, rows)
        is_same = np.isclose(slopes, phi.slope0, _SAME, 0) & np.isclose(lengths, phi.dd, _SAME, 0)
        return int(is_same.argmax())


class _Probe:
    """A user's φ, in the form that our own searches take."""

    def __init__(self, phi: Any) -> None:
        self._phi = phi

    def __call__(self, alpha: float) -> tuple[float, float]:
        value, slope = self._phi(alpha)
        return value, slope

    def hold(self) -> None:
        """φ lets any trial be returned."""

    def recall(self, alpha: float) -> bool:
        return True


def parting(watched: Trace, ours: Trace) -> str:
    """Where two paths part, and in what, as the end of a sentence."""
    rows = min(len(watched), len(ours))
    with np.errstate(all="ignore"):
        gaps = {
            field: np.nan_to_num(np.abs(ours.column(field, 0, rows) / watched.column(field, 0, rows) - 1))
            for field in ("slope", "dd", "alpha")
        }
    of_direction = np.maximum(gaps["slope"], gaps["dd"])
    gap = np.maximum(of_direction, gaps["alpha"])
    if not (k := int((gap > _SAME).argmax())):
        return f"takes the same steps up to iteration {rows - 1:,}"
    # Rounding grows step by step, and a difference in the code shows all at once.
    if gap[k] < 1e3 * gap[k - 1] or math.isclose(gap[k], 0, abs_tol=10 * _SAME):
        return f"takes the same steps until rounding parts them, at iteration {k:,}"
    return f"parts from yours at iteration {k:,}, in {'the direction' if of_direction[k] > _SAME else 'the step size'}"
