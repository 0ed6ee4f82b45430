"""One run: its trace, its checkpoints, and its solver while it has one."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

from cgtui.errors import InputError
from cgtui.inputs.files.tracebacks import user_traceback
from cgtui.inputs.spec import RunSpec
from cgtui.session.runs.checkpoints import Checkpoints
from cgtui.session.runs.solve import begin, finish
from solvers.loop import Solver
from solvers.outcome import Outcome, conclude
from solvers.stopping import Reason, iterations
from solvers.trace import Trace
from solvers.vectors import Vector

if TYPE_CHECKING:
    from cgtui.session.runs.replay import Replay
    from cgtui.session.watched.record import WatchedRecord

USER_FAULTS = (Exception, SystemExit)
"""What a user's function or rule may raise without taking the run so far with it."""

_CHEAP_EVALUATION = 1e-3


class Leg(NamedTuple):
    """`spec` made the iterations after `after`, up to the next leg. Every fork adds a leg.

    A first leg that someone else's program made has `watched`, and its `spec` only describes what we inferred.
    """

    after: int
    spec: RunSpec
    watched: "WatchedRecord | None" = None


class Run:
    """The one driver of the loop, for the screen, `run`, `bench` and `minimize`.

    One thread advances it. Others may read `trace`, `legs`, `outcome` and `failure`. `outcome` is None until the run is
    over. `failure` is then the user's own traceback, if that is what ended it. A run that `diagnoses` may spend more
    evaluations at its end, to say why it failed.
    """

    def __init__(
        self,
        legs: tuple[Leg, ...],
        trace: Trace,
        checkpoints: Checkpoints,
        solver: Solver | None,
        diagnoses: bool = True,
    ) -> None:
        self.legs, self.trace, self.checkpoints, self.solver = legs, trace, checkpoints, solver
        self.outcome: Outcome | None = None
        self.best_x: Vector | None = None
        self.failure = ""
        self.name = ""  # given with --name in a race
        self.is_recorded = False
        self.callback: Callable[[Any], object] | None = None
        self._diagnoses = diagnoses
        if solver is not None and solver.reason is not None:
            self.end(solver.reason)

    @classmethod
    def of(cls, spec: RunSpec, solver: Solver, checkpoints: int = 0, diagnoses: bool = True) -> "Run":
        """The run of a solver that has just begun."""
        return cls((Leg(0, spec),), solver.trace, Checkpoints(checkpoints), solver, diagnoses)

    @classmethod
    def start(cls, spec: RunSpec, checkpoints: int = 0) -> "Run":
        """Evaluate the start. If that raises, there is no run, and the InputError holds the user's traceback."""
        try:
            solver = begin(spec)
        except InputError:
            raise
        except USER_FAULTS as error:
            raise InputError(f"{spec.target.name} failed at the start:\n{user_traceback(error)}") from error
        return cls.of(spec, solver, checkpoints)

    @property
    def spec(self) -> RunSpec:
        return self.legs[-1].spec

    @property
    def newest(self) -> int:
        return len(self.trace) - 1

    @property
    def is_cheap(self) -> bool:
        """Whether its function takes so little time that pictures may use it while the run goes on."""
        last = self.trace.last
        return last.time < _CHEAP_EVALUATION * (last.evaluations + 10)

    def spec_at(self, k: int) -> RunSpec:
        return next((leg.spec for leg in reversed(self.legs) if leg.after < k), self.legs[0].spec)

    @property
    def watched(self) -> "WatchedRecord | None":
        """None if our own loop makes this run's iterations, as it does in a fork from a watched run."""
        return self.legs[-1].watched

    def watched_at(self, k: int) -> "WatchedRecord | None":
        """None if our own loop made iteration k."""
        return self.legs[0].watched if len(self.legs) == 1 or k <= self.legs[1].after else None

    def why_not_evaluate(self) -> str:
        """Why we may not call the function just now, for a picture, a fork or a rival. Empty if we may."""
        return ""

    def replay(self) -> "Replay":
        """The one way to a run's past vectors."""
        from cgtui.session.runs.replay import Replay
        from cgtui.session.watched.replay import WatchedReplay

        return WatchedReplay(self) if self.legs[0].watched else Replay(self)

    def step(self) -> None:
        """Compute one iteration, unless the run is over. What the user's function or rule raises passes through."""
        solver = self.solver
        if solver is None:
            return
        k = solver.k + 1
        solver.step()
        reason = solver.reason
        if solver.k == k:
            self.checkpoints.offer(k, solver.previous_x, solver.direction)
            if self.callback is not None and iterations(self.trace, reason) == k:
                try:
                    self.callback(self.spec.target.shaped(solver.x))
                except StopIteration:
                    reason = reason or Reason.INTERRUPTED
        if reason is not None:
            self.end(reason)

    def run_out(self) -> None:
        """`step` until the run is over."""
        if self.solver is not None and self.callback is None and not self.checkpoints.room:
            self.end(self.solver.run_out())  # Nothing needs doing between the steps.
        while self.solver is not None:
            self.step()

    def advance(self) -> None:
        """`step`, but an exception from the user's code ends the run, and its traceback is kept."""
        try:
            self.step()
        except USER_FAULTS as error:
            self.failure = explain(error)
            self.end(Reason.ERROR)

    def end(self, reason: Reason) -> None:
        """Diagnose the run and let go of the solver's vectors."""
        solver = self.solver
        if solver is None:
            return
        if solver.search_fault is not None and solver.search_fault.__cause__ is not None:
            self.failure = user_traceback(solver.search_fault.__cause__)
        outcome = finish(solver, self.spec, reason) if self._diagnoses else conclude(solver, reason)
        self.best_x, self.solver, self.outcome = solver.best().x, None, outcome

    def so_far(self) -> tuple[Outcome, Vector]:
        """The outcome and the best x, as if the run were interrupted now. Call it from the advancing thread."""
        if self.solver is not None:
            return conclude(self.solver, Reason.INTERRUPTED), self.solver.best().x
        assert self.outcome is not None
        assert self.best_x is not None
        return self.outcome, self.best_x


def not_loaded(*_: object, **__: object) -> NoReturn:
    """Stands in for a user's code, which a recording does not hold."""
    raise InputError("A recording holds no code. Name the file again to go on.")


def explain(error: BaseException) -> str:
    return str(error) if isinstance(error, InputError) else user_traceback(error)
