"""Rebuilds past iterates from the recorded steps and coefficients. It never runs a rule or a search."""

import math

import numpy as np

from cgtui.session.runs.run import Run
from cgtui.session.solver_thread import Steps
from solvers import vectors
from solvers.record import Flag, Row
from solvers.vectors import Vector


class Replay:
    """After `seek(k)`, its vectors are those that the solver had after step k. The next seek overwrites them.

    `drift` is 0 when f and ‖g‖ there are the recorded ones bit for bit, and otherwise their larger relative difference.
    """

    def __init__(self, run: Run) -> None:
        self.run, self.k, self.drift = run, -1, 0.0
        self.x, self.previous_x, self.d, self.y = (np.zeros(run.spec.target.n) for _ in range(4))
        self.g: Vector = np.empty(0)

    def seek(self, k: int) -> Steps[None]:
        nearest = self.run.checkpoints.latest(k)
        if not nearest <= self.k <= k:
            self._load(nearest)
        first = self.k
        while self.k < k:
            yield (self.k - first) / (k - first)
            self._advance()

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
        checkpoint = self.run.checkpoints.kept.get(k)
        self.x[:] = self.run.spec.target.x0 if checkpoint is None else checkpoint.x
        f, self.g = self.run.spec.target.objective(self.x)
        if checkpoint is None:
            self.previous_x[:], self.d[:] = self.x, 0.0
            self.drift = _drift(f, vectors.dot(self.g, self.g), self.run.trace[0])
        else:
            self.d[:] = checkpoint.d
            self._take_step(self.run.trace[k])
        self.k = k

    @np.errstate(all="ignore")
    def _advance(self) -> None:
        k, self.k = self.k + 1, -1
        row = self.run.trace[k]
        if row.has(Flag.STEEPEST):
            np.negative(self.g, self.d)
        else:
            vectors.combine(self.d, self.g, self.y, *row.coefficients)
        self._take_step(row)
        self.k = k
        if not self.drift:
            self.run.checkpoints.offer(k, self.previous_x, self.d)

    def _take_step(self, row: Row) -> None:
        self.previous_x, self.x = self.x, vectors.move(self.x, row.alpha, self.d, self.previous_x)
        f, g = self.run.spec.target.objective(self.x)
        gg = vectors.difference(g, self.g, self.y)[0]
        self.g, self.drift = g, _drift(f, gg, row)


def _drift(f: float, gg: float, row: Row) -> float:
    if (f, gg) == (row.f, row.gg):
        return 0.0
    # A relative change in ‖g‖ is half that in ‖g‖².
    changes = [
        share * abs(new - old) / max(abs(new), abs(old))
        for new, old, share in ((f, row.f, 1), (gg, row.gg, 0.5))
        if new != old
    ]
    return math.inf if any(map(math.isnan, changes)) else max(changes)
