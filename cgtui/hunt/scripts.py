"""A function that is made up as the solver explores it.

A rule sees a function only through its values and gradients at a few points, and any such data belong to some
polynomial. So the hunt chooses the data directly. One number of a script then moves one thing that the rule sees,
where one coefficient of a polynomial would move them all.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cgtui.errors import InputError
from solvers.loop import Solver
from solvers.method import Method, Stops
from solvers.record import Row
from solvers.vectors import Vector

_MOST_TRIALS = 100


class Reply(NamedTuple):
    """What a trial finds: `slope` is φ′(α)/φ′(0), and `drop` is (φ(α) − φ(0))/(αφ′(0))."""

    slope: float = 0.0
    drop: float = 0.5


class ScriptedStep(NamedTuple):
    """One line search. Any trial after its `replies` finds a quartic through α = 0 and the last of them.

    `sideways` is the new gradient's part across the direction, in units of the old gradient's length.
    """

    replies: tuple[Reply, ...]
    sideways: tuple[float, ...]


class ScriptedFunction(NamedTuple):
    """The run starts at (start, 0, …), where f is `level` and the gradient is (−steepness, 0, …)."""

    steps: tuple[ScriptedStep, ...]
    steepness: float = 1.0
    start: float = 0.0
    level: float = 0.0

    @property
    def n(self) -> int:
        return 1 + len(self.steps[0].sideways)

    @property
    def replies(self) -> int:
        return sum(len(step.replies) for step in self.steps)

    @property
    def x0(self) -> Vector:
        return np.array([self.start] + [0.0] * (self.n - 1))

    def numbers(self) -> list[tuple[str, float]]:
        """Every number in the script, with the name of its field."""
        numbers = [("steepness", self.steepness), ("start", self.start), ("level", self.level)]
        for step in self.steps:
            numbers += [pair for reply in step.replies for pair in zip(Reply._fields, reply, strict=True)]
            numbers += [("sideways", value) for value in step.sideways]
        return numbers

    def with_numbers(self, values: Sequence[float]) -> "ScriptedFunction":
        """A script of the same shape. `values` are in the order of `numbers`."""
        rest = iter(values[3:])
        steps = [
            ScriptedStep(
                tuple([Reply(next(rest), next(rest)) for _ in step.replies]), tuple([next(rest) for _ in step.sideways])
            )
            for step in self.steps
        ]
        return ScriptedFunction(tuple(steps), *values[:3])


class ScriptedPoint(NamedTuple):
    """A point at which the solver asked for f and g."""

    x: Vector
    f: float
    g: Vector


class Performance(NamedTuple):
    """A script as it was played. `trials[k]` are the points tried on the way from `iterates[k]` to the next."""

    rows: list[Row]
    iterates: list[ScriptedPoint]
    trials: list[list[ScriptedPoint]]


class _EndlessSearch(Exception):
    pass


def play(script: ScriptedFunction, method: Method) -> Performance:
    """Run the script's steps and one more, whose direction is the one to judge. The run may end sooner.

    Raises what a user's rule raises, and InputError for a fault in a user's search.
    """
    function = _MadeUpFunction(script)
    solver = Solver.start(function, script.x0, method, Stops())
    played = Performance([solver.last], [], [])
    for step in (*script.steps, ScriptedStep((Reply(),), (0.0,) * (script.n - 1))):
        played.iterates.append(ScriptedPoint(solver.x.copy(), solver.last.f, solver.g))
        played.trials.append(function.begin_search(played.iterates[-1], step))
        if solver.reason is not None:
            break
        try:
            solver.step()
        except _EndlessSearch:
            break
        if solver.search_fault is not None:
            raise InputError(f"The line search {solver.search_fault}.")
        played.rows.append(solver.last)
    return played


class _MadeUpFunction:
    def __init__(self, script: ScriptedFunction) -> None:
        gradient = np.zeros(script.n)
        gradient[0] = -script.steepness
        self._origin, self._step = ScriptedPoint(script.x0, script.level, gradient), script.steps[0]
        self._trials: list[ScriptedPoint] = []
        self._across: Vector | None = None
        self._last_scripted = 1.0

    def begin_search(self, origin: ScriptedPoint, step: ScriptedStep) -> list[ScriptedPoint]:
        """Gives the list that this search's trials will be added to."""
        self._origin, self._step, self._trials, self._across = origin, step, [], None
        return self._trials

    def __call__(self, x: Vector) -> tuple[float, Vector]:
        origin, replies, count = self._origin, self._step.replies, len(self._trials)
        move = x - origin.x
        promised, square = float(origin.g.dot(move)), float(move.dot(move))
        if square == 0 or promised == 0:
            return origin.f, origin.g.copy()
        if count == _MOST_TRIALS:
            raise _EndlessSearch
        for earlier in self._trials[: len(replies)]:
            if (earlier.x == x).all():
                return earlier.f, earlier.g.copy()
        if count < len(replies):
            reply, self._last_scripted = replies[count], promised
        else:
            reply = _on_quartic(replies[-1], promised / self._last_scripted)
        if self._across is None:
            self._across = np.zeros(x.size)
            length = math.sqrt(origin.g.dot(origin.g))
            for share, axis in zip(self._step.sideways, _axes_across(move, origin.g), strict=False):
                self._across += share * length * axis
        visit = ScriptedPoint(
            x.copy(), origin.f + reply.drop * promised, reply.slope * promised / square * move + self._across
        )
        self._trials.append(visit)
        return visit.f, visit.g


def _on_quartic(known: Reply, t: float) -> Reply:
    """The reply at t times the step that got the `known` one. The term of degree 4 gives φ a minimum to find."""
    square, cube, rise = 3 * known.drop - known.slope - 2, known.slope - 2 * known.drop + 1, 0.25 * t * (t - 1)
    slope = 1 + t * (2 * square + 3 * cube * t) - rise * (4 * t - 2)
    return Reply(slope, 1 + t * (square + cube * t) - rise * (t - 1))


def _axes_across(direction: Vector, gradient: Vector) -> Iterator[Vector]:
    """Unit vectors at right angles to `direction` and to each other. The first leans towards `gradient`."""
    axes = [direction / math.sqrt(direction.dot(direction))]
    for candidate in (gradient / math.sqrt(gradient.dot(gradient)), *np.eye(direction.size)):
        for axis in axes:
            candidate = candidate - candidate.dot(axis) * axis
        if (length := math.sqrt(candidate.dot(candidate))) > 1e-6:
            axes.append(candidate / length)
            yield axes[-1]
