"""Rebuilds past iterates from the recorded steps and coefficients. It never runs a rule or a search."""

import math

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.preconditioners import MissingPreconditioner
from cgtui.inputs.spec import RunSpec
from cgtui.session.runs.run import Run
from cgtui.session.solver_thread import Steps
from solvers import vectors
from solvers.directions.choosing import direction_after_fork, new_direction
from solvers.directions.direction import Direction
from solvers.directions.preconditioners import BadPreconditioner
from solvers.record import Flag, Row
from solvers.vectors import Vector


class Replay:
    """After `seek(k)`, its vectors are those that the solver had after step k. The next seek overwrites them.

    `drift` is 0 when f and ‖g‖ there are the recorded ones bit for bit, and otherwise their larger relative difference.
    """

    def __init__(self, run: Run) -> None:
        self.run, self.k, self.drift = run, -1, 0.0
        self.x, self.previous_x = np.zeros(run.spec.target.n), np.zeros(run.spec.target.n)
        self.g: Vector = np.empty(0)
        self.direction = Direction(0)
        self._missing: MissingPreconditioner | None = None

    @property
    def d(self) -> Vector:
        return self.direction.d

    def seek(self, k: int) -> Steps[None]:
        nearest = self.run.checkpoints.latest(k)
        if not nearest <= self.k <= k or self._missing is not None:
            self._load(nearest)
        first = self.k
        while self.k < k:
            yield (self.k - first) / (k - first)
            self._advance()

    @np.errstate(all="ignore")
    def place(self, k: int, x: Vector, previous_x: Vector, g: Vector, previous_g: Vector, d: Vector) -> None:
        """Be at iterate k of a plain CG method, from vectors that were kept and need no replay."""
        self.x[:], self.previous_x[:], self.g = x, previous_x, g.copy()
        self.direction = Direction(x.size)
        self.direction.d[:] = d
        self.direction.learn(g, previous_g)
        self.k, self.drift, self._missing = k, 0.0, None

    @np.errstate(all="ignore")
    def direction_for(self, spec: RunSpec) -> Direction:
        """The direction with which `spec` goes on from here. It is this replay's own if that one will do."""
        if self._missing is not None:
            raise self._missing.error()
        try:
            return direction_after_fork(self.direction, spec.method, spec.target.objective, spec.target.x0, self.g)
        except BadPreconditioner as error:
            raise InputError(str(error)) from None

    def warning(self) -> str:
        if not self.drift:
            return ""
        size = f"f and ‖g‖ differ from the record by {self.drift:.1g} of their size"
        if self.run.is_recorded:
            return f"The replay drifts on this machine: {size}."
        return f"The function does not replay the same: {size}."

    @np.errstate(all="ignore")
    def _load(self, k: int) -> None:
        self.k = -1  # in case the objective raises half way
        self.direction = Direction(0)  # frees the old vectors before the new ones are made
        checkpoint, target, method = self.run.checkpoints.kept.get(k), self.run.spec.target, self.run.spec_at(k).method
        self.x[:] = target.x0 if checkpoint is None else checkpoint.x
        f, self.g = target.objective(self.x)
        # A checkpoint holds its whole line, so it can be shown even though a recording lacks the preconditioner.
        self._missing = method.preconditioner if isinstance(method.preconditioner, MissingPreconditioner) else None
        if self._missing is None:
            self.direction = new_direction(method, target.objective, target.x0, self.g, is_start=checkpoint is None)
        else:
            self.direction = Direction(target.n)
        if checkpoint is None:
            self.previous_x[:] = self.x
            self.drift = _drift(f, vectors.dot(self.g, self.g), self.run.trace[0])
        else:
            try:
                self.direction.restore(checkpoint.d, checkpoint.state)
            except (ValueError, IndexError, OverflowError):
                raise InputError(f"The checkpoint of iteration {k:,} is damaged: it does not fit its method.") from None
            self._take_step(self.run.trace[k])
        self.k = k

    @np.errstate(all="ignore")
    def _advance(self) -> None:
        k, self.k = self.k + 1, -1
        trace, spec = self.run.trace, self.run.spec_at(k)
        if self._missing is not None or spec is not self.run.spec_at(k - 1):
            self.direction = self.direction_for(spec)
        row = trace[k]
        if row.has(Flag.STEEPEST):
            self.direction.restart(self.g, trace[k - 1])
        else:
            self.direction.turn(self.g, row.coefficients, k - 1, trace[max(k - 2, 0)], trace[k - 1])
        self._take_step(row)
        self.k = k
        if not self.drift:
            self.run.checkpoints.offer(k, self.previous_x, self.direction)

    def _take_step(self, row: Row) -> None:
        self.previous_x, self.x = self.x, vectors.move(self.x, row.alpha, self.d, self.previous_x)
        f, g = self.run.spec.target.objective(self.x)
        gg = self.direction.learn(g, self.g)[0]
        self.g, self.drift = g, _drift(f, gg, row)


def _drift(f: float, gg: float, row: Row) -> float:
    # A relative change in ‖g‖ is half that in ‖g‖².
    changes = [
        share * abs(new - old) / max(abs(new), abs(old))
        for new, old, share in ((f, row.f, 1), (gg, row.gg, 0.5))
        if new != old and not (math.isnan(new) and math.isnan(old))
    ]
    return math.inf if any(map(math.isnan, changes)) else max(changes, default=0.0)
