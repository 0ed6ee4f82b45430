"""A run whose iterations someone else's program makes."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

import numpy as np

from cgtui.inputs.choices import Choices
from cgtui.inputs.objectives.target import Target
from cgtui.inputs.spec import RunSpec
from cgtui.session.runs.checkpoints import Checkpoints
from cgtui.session.runs.run import Leg, Run, not_loaded
from cgtui.session.watched.record import WatchedRecord
from cgtui.text import counted, number
from solvers.columns import ANY_RESTART, NO_DESCENT
from solvers.directions.restarts import RESTARTS
from solvers.method import Method, Stops
from solvers.outcome import Finding, Outcome
from solvers.record import Flag
from solvers.rules import RULES, Rule
from solvers.searches import Search, conditions
from solvers.searches.functions import search_function
from solvers.stopping import Reason
from solvers.trace import Trace
from solvers.vectors import Vector


class Program(Protocol):
    """What a run on the screen needs of the program behind it."""

    def go_until(self, has_arrived: Callable[[], bool]) -> None:
        """Let it run until then, but return soon in any case."""


class WatchedRun(Run):
    """A Watcher fills it, from the program's thread. With a `program`, advancing the run lets that go on."""

    def __init__(self, target: Target, record: WatchedRecord, trace: Trace) -> None:
        super().__init__((Leg(0, _spec(target, record), record),), trace, Checkpoints(0), solver=None)
        self.record = record
        self.program: Program | None = None
        self.obstacle: Callable[[], str] = lambda: ""
        self.reassess: Callable[[], None] = lambda: None

    def why_not_evaluate(self) -> str:
        if self.spec.target.objective is not_loaded:
            return "A recording holds no code. Press l to load the function."
        return self.obstacle()

    def step(self) -> None:
        if self.program is not None and self.outcome is None:
            k = self.newest
            self.program.go_until(lambda: self.newest > k or self.outcome is not None)
            self.reassess()

    def so_far(self) -> tuple[Outcome, Vector]:
        kept = self.record.kept.by_iteration.copy()
        return self.outcome or self.concluded(Reason.INTERRUPTED), kept[max(kept)].x

    def describe(self) -> None:
        """Bring the specification up to date with the assessment."""
        spec = _spec(self.spec.target, self.record)
        if (spec.choices, spec.method.rule.id) != (self.spec.choices, self.spec.method.rule.id):
            self.legs = (Leg(0, spec, self.record),)
        if len(self.record.siblings) > 1:
            self.name = f"run {self.record.siblings.index(self) + 1}: {spec.method.rule.id}"

    def concluded(self, reason: Reason) -> Outcome:
        """We do not know the program's tolerance, so this never says that it converged."""
        first, last, record = self.trace[0], self.trace.last, self.record
        flags = self.trace.column("flags").astype(np.int64)
        ending = {Reason.ERROR: "Stopped by an exception", Reason.INTERRUPTED: "Interrupted"}.get(reason, "Ended")
        changes = [_change("f", first.f, last.f), _change("‖g‖", first.gnorm, last.gnorm)]
        return Outcome(
            reason,
            f"{ending} after {counted(self.newest, 'iteration')}: {changes[0]}, and {changes[1]}.",
            last.f,
            last.gnorm,
            self.newest,
            int(last.evaluations),
            last.time,
            broken_claims=0,
            restarts=int(np.count_nonzero(flags & ANY_RESTART)),
            forced_steps=int(np.count_nonzero(flags & Flag.FORCED)),
            findings=tuple(Finding(fault.kind, fault.message) for fault in record.assessment.faults),
            diagnosis_evaluations=record.extra_calls,
            checked_claims=0,
            uphill=int(np.count_nonzero(flags & NO_DESCENT)),
        )


def _change(name: str, first: float, last: float) -> str:
    if math.isnan(last):
        return f"the last {name} is unknown"
    return f"{name} is {number(last)}" if math.isnan(first) else f"{name} went from {number(first)} to {number(last)}"


def _spec(target: Target, record: WatchedRecord) -> RunSpec:
    """The method only names what we saw. The choices are those of our own solver that come nearest to it."""
    assessment, given = record.assessment, record.given
    identity = assessment.identity
    rule = identity.rules[0] if identity.rules else identity.meant
    name = f"{'faulty ' * bool(identity.slip)}{rule}" or (
        "quasi-Newton" if identity.family == "quasi-newton" else "loop"
    )
    of_search = {name: given[name] for name in ("delta", "sigma") if name in given}
    method = Method(Rule(f"your {name}", "", not_loaded), {}, _search(of_search), of_search, RESTARTS["none"])
    choices = Choices(
        rule=rule or None,
        restart=None if assessment.restart == "none" else assessment.restart,
        parameters={name: value for name, value in given.items() if rule and name in RULES[rule].defaults},
    )
    return RunSpec(choices, target, method, Stops())


def _search(given: dict[str, float]) -> Search:
    """A condition counts as asked for once its parameter has been given."""
    search = search_function("your search", not_loaded, given)
    curvature = conditions.curvature if "sigma" in given else None
    return replace(search, about="", curvature=curvature, states_conditions="delta" in given)
