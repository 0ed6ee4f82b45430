"""New runs to take the place of old ones, after a restart, a turn of a knob or a move of the start."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from time import monotonic
from typing import NamedTuple

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.spec import RunSpec, resolve
from cgtui.session.runs.forks import fork
from cgtui.session.runs.race import refuse_recorded_files, with_shared, without_method
from cgtui.session.runs.run import Run
from cgtui.session.solver_thread import Steps


class Adjustment(NamedTuple):
    """A change to the active run's specification. One that moves the start moves it for every run."""

    apply: Callable[[RunSpec], RunSpec]
    moves_start: bool


def rerun_choices(run: Run) -> Choices:
    """The choices that run it again, or an InputError if none do."""
    if run.watched:
        raise InputError("We cannot redo a watched program's run. Edit the program and press r, or fork with f.")
    refuse_recorded_files(run, run.spec.choices)
    return run.spec.choices


def started_again(old: Run, spec: RunSpec) -> Run:
    rerun_choices(old)
    new = Run.start(spec)
    new.callback, new.name = old.callback, old.name
    return new


def adjusted(
    active: Run, runs: Sequence[Run], adjustments: Sequence[Adjustment]
) -> Steps[tuple[dict[Run, Run], InputError | None]]:
    """The successor of each run that changes. If only some adjustments are refused, the last refusal comes too."""
    rerun_choices(active)
    spec, refusal = active.spec, None
    for adjustment in adjustments:
        try:
            spec = adjustment.apply(spec)
        except InputError as error:
            refusal = error
    if refusal is not None and spec is active.spec:
        raise refusal
    if spec.target is not active.spec.target:
        specs = {run: spec if run is active else _on_start_of(spec, run.spec) for run in runs}
        successors = {run: started_again(run, own) for run, own in specs.items()}
    elif after := active.legs[-1].after:
        successors = {active: (yield from fork(active, after, spec))}
    else:
        successors = {active: started_again(active, spec)}
    if spec.method is not active.spec.method:
        successors[active].name = ""  # A name such as "dhs mu=2" would no longer be true.
    return successors, refusal


def catch_up(successors: Mapping[Run, Run], seconds: float, is_to_end: bool) -> Steps[None]:
    """Advance each new run as far as the old one had got, or to its end, for about that long at most."""
    until = monotonic() + seconds
    while monotonic() < until:
        behind = [
            new
            for old, new in successors.items()
            if new.outcome is None and (is_to_end or old.outcome is not None or new.newest < old.newest)
        ]
        if not behind:
            return
        for run in behind:
            run.advance()
        yield 0.0


def _on_start_of(leader: RunSpec, spec: RunSpec) -> RunSpec:
    choices = replace(spec.choices, n=leader.choices.n, x0=leader.choices.x0)
    return replace(spec, choices=choices, target=leader.target)


def on_problem_of(leader: RunSpec, old: Run) -> Run:
    """A run of the old one's method, with the leader's problem, start and stops."""
    choices = rerun_choices(old)
    new = Run.start(resolve(with_shared(choices, without_method(leader.choices)), leader.target))
    new.name = old.name
    return new
