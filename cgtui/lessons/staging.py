"""Computes a stop's runs, and finds its place in them."""

from time import monotonic
from typing import NamedTuple

from cgtui.errors import InputError
from cgtui.inputs.spec import resolve
from cgtui.lessons.lesson import END, MAX_ITERATIONS, MAX_SECONDS, Place, PlannedRun, Stop
from cgtui.session.playback.breakpoints import first_hit
from cgtui.session.playback.lineup import Lineup
from cgtui.session.runs.forks import fork
from cgtui.session.runs.run import Run
from cgtui.session.solver_thread import complete


class StagedStop(NamedTuple):
    """`warning` is empty unless the stop could not be shown as it was written."""

    lineup: Lineup
    warning: str


def stage(stop: Stop) -> StagedStop:
    """The runs are computed to their ends, so that the plots and the landscape show the whole story."""
    deadline = monotonic() + MAX_SECONDS
    runs = [_computed(planned, deadline) for planned in stop.runs]
    run, warning = runs[stop.active], ""
    k = _iteration(run, stop.at)
    if k is None:
        k, warning = run.newest, f"{_missed(run, stop.at)} This is iteration {run.newest:,}."
    trial, trials = stop.trial, len(run.trace.trials(k))
    if trial is not None and trial >= trials:
        warning, trial = warning or f"Iteration {k:,} has no trial {trial + 1}.", None
    return StagedStop(Lineup(runs, stop.active, k, trial), warning)


def _computed(planned: PlannedRun, deadline: float) -> Run:
    if planned.parent is None:
        run = Run.start(resolve(planned.choices))
    else:
        parent = _computed(planned.parent, deadline)
        if (k := _iteration(parent, planned.at)) is None:
            raise InputError(f"The fork has no place to begin. {_missed(parent, planned.at)}")
        run = complete(fork(parent, k, resolve(planned.choices, parent.spec.target)))
    run.name = planned.label
    while run.outcome is None and run.newest < MAX_ITERATIONS and monotonic() < deadline:
        run.advance()
    return run


def _iteration(run: Run, place: Place) -> int | None:
    if isinstance(place, int):
        return place if place <= run.newest else None
    if place == END:
        return None if run.outcome is None else run.newest
    return next((k for k in range(run.newest + 1) if first_hit([place], run.trace, k)), None)


def _missed(run: Run, place: Place) -> str:
    wanted = "its end" if place == END else f"iteration {place:,}" if isinstance(place, int) else place.text
    if run.outcome is None:
        return f"The run did not reach {wanted} within {MAX_ITERATIONS:,} iterations and {MAX_SECONDS} s."
    return f"The run ended before it reached {wanted}."
