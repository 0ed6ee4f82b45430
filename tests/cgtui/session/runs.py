"""Runs and sessions for tests."""

import math
import time
from contextlib import contextmanager

import numpy as np

from cgtui.inputs.choices import Choices
from cgtui.inputs.spec import resolve
from cgtui.session.playback.breakpoints import read_breakpoint
from cgtui.session.playback.pace import Pace
from cgtui.session.playback.player import Controls
from cgtui.session.runs.run import Run
from cgtui.session.session import Session
from solvers.record import Row


def started(problem="extended-rosenbrock", n=10, checkpoints=8, target=None, **choices):
    return Run.start(resolve(Choices(problem, n, **choices), target), checkpoints)


def finished(*arguments, **options):
    return run_out(started(*arguments, **options))


def run_out(run):
    while run.outcome is None:
        run.advance()
    return run


def complete(steps):
    """Do a worker's task on this thread."""
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


def numbers(run):
    """Every recorded number but the times, as bytes."""
    rows = np.delete(run.trace.matrix(0, len(run.trace)), Row._fields.index("time"), axis=1)
    return rows.tobytes(), run.trace.trial_matrix(0, int(run.trace.last.trials_end)).tobytes()


def controls(*breakpoints, speed=math.inf):
    return Controls(Pace(speed), tuple(map(read_breakpoint, breakpoints)))


@contextmanager
def session_of(run, *breakpoints, speed=math.inf):
    session = Session(lambda: run, controls(*breakpoints, speed=speed))
    try:
        session.ready.result(30)
        yield session
    finally:
        session.close()


def until(condition):
    end = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.001)
