"""`cgtui.watch`: someone's own optimiser, watched from Python or a notebook."""

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from types import FrameType
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from cgtui.errors import InputError
from cgtui.inputs.objectives.arrays import described
from cgtui.inputs.objectives.functions import UserFunction, function_target
from cgtui.inputs.objectives.target import Target
from cgtui.session.runs.checkpoints import DEFAULT_BUDGET
from solvers.columns import table

if TYPE_CHECKING:
    from cgtui.session.runs.run import Run
    from solvers.inference.evidence import Fault


@dataclass(frozen=True, repr=False)
class WatchedResult:
    """One optimisation, as its calls showed it. Printing it gives the report.

    `family` is "cg", "quasi-newton" or "other", and `rules` are the ids of every rule that fits. Each of the `findings`
    has a `kind`, a `message` and `k`, the first iteration that shows it. `x` is the last iterate, as a flat array.
    `fun` and `gnorm` are NaN if they were never computed there. `trace` has the columns of `--csv`.
    """

    family: str
    rules: list[str]
    findings: list["Fault"]
    x: NDArray[Any]
    fun: float
    gnorm: float
    nit: int
    nfev: int
    njev: int
    diagnosis_nfev: int
    message: str
    trace: dict[str, NDArray[Any]]
    _report: str = field(compare=False)

    def __repr__(self) -> str:
        return self._report


class Watched:
    """Give `fun` and `jac` to your optimiser in place of your own functions, and then look at `runs`."""

    def __init__(self, fun: UserFunction, jac: object, params: Mapping[str, float], home: FrameType) -> None:
        from cgtui.watching.sources.wrappers import WatchedFunction
        from cgtui.watching.watcher import Watcher, checked_parameters

        name = getattr(fun, "__name__", type(fun).__name__)
        self._watcher, self._home = Watcher(name, checked_parameters(params), DEFAULT_BUDGET), id(home)
        self.fun: UserFunction = WatchedFunction(fun, False, self._watcher.see)
        self.jac: Any = True
        if jac is not True:
            gradient = jac if callable(jac) else _made_gradient(fun, jac)
            self.jac = WatchedFunction(gradient, True, self._watcher.see)

    @property
    def runs(self) -> list[WatchedResult]:
        """Every optimisation so far. Looking ends the latest one, unless you look from a callback inside it."""
        return [_result(run) for run in self._settled()]

    def save(self, path: str | Path) -> None:
        """Write a recording of every run, for `cgtui open`."""
        from cgtui.session.recording import save_recording

        save_recording(self._latest(), path)

    def explore(self) -> None:
        """Step through the runs on the screen. It needs a terminal, and returns when you quit."""
        from cgtui.session.playback.lineup import Lineup
        from cgtui.session.watched.record import shown_with
        from cgtui.ui.launch import explore_runs

        runs = shown_with(self._latest())
        instead = "watched.save(path) writes a recording, which `cgtui open` shows."
        explore_runs(lambda: Lineup(runs, len(runs) - 1, runs[-1].newest), "watched.explore", instead)

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self.runs)) or "No optimisation has been seen yet."

    def _latest(self) -> "Run":
        if not (runs := self._settled()):
            raise InputError("No optimisation has been seen yet. Give watched.fun and watched.jac to your optimiser.")
        return runs[-1]

    def _settled(self) -> list["Run"]:
        watcher, frame = self._watcher, sys._getframe().f_back
        while frame is not None and frame is not watcher.splitter.invocation:
            frame = frame.f_back
        if frame is not None and id(frame) != self._home and frame.f_code.co_name != "<module>":
            watcher.reassess()
        elif not watcher.is_over:
            watcher.finish()
        return list(watcher.runs)


def watch(
    fun: UserFunction, jac: UserFunction | bool | str | None = None, *, params: Mapping[str, float] | None = None
) -> Watched:
    """Watch any optimiser through its calls of `fun` and `jac`: which rule it really implements, and what its bug is.

        watched = cgtui.watch(f, jac=g)
        my_own_optimiser(watched.fun, watched.jac, x0)
        watched.runs[-1].rules, watched.runs[-1].findings

    `jac` is as for `minimize`. With True, `fun` returns (f, g), and `watched.jac` is True too. Otherwise `watched.jac`
    is a function: yours, a library's, or central differences. `params` may give the `delta` and `sigma` that your
    search asks for, to have them checked, and the parameters of your rule.
    """
    if not callable(fun):
        raise InputError(f"The function to watch must be callable, not {described(fun)}.")
    return Watched(fun, jac, params or {}, sys._getframe(1))


def _made_gradient(fun: UserFunction, jac: object) -> Callable[..., Any]:
    """The gradient that `minimize` would use. It is made at the first call, which shows the form of x."""
    if not (jac is None or jac is False or isinstance(jac, str)):
        raise InputError(f"jac must be a function, True, None or the name of a library, not {described(jac)}.")
    targets: dict[object, Target] = {}

    def gradient(x: Any, *args: object) -> Any:
        from cgtui.inputs.objectives.structure import Structure

        structure = Structure(x, "x", keeps_precision=True)
        key = (structure.parts, *map(id, args))
        if key not in targets:
            targets.clear()
            targets[key] = function_target(fun, x, jac, args)
        return structure.shaped(targets[key].objective(structure.start)[1])

    return gradient


def _result(run: "Run") -> WatchedResult:
    from cgtui.watching.report import watched_text

    record, (outcome, x) = run.watched, run.so_far()
    assert record is not None
    identity, faults = record.assessment.identity, record.assessment.faults
    lines = [outcome.message, *(f"{label}: {text}" for label, text in (*watched_text(run), *outcome.findings))]
    return WatchedResult(
        *(identity.family, list(identity.rules), list(faults), x.copy(), outcome.f, outcome.gnorm, outcome.iterations),
        *(record.f_calls, record.g_calls, record.extra_calls, outcome.message, table(run.trace), "\n".join(lines)),
    )
