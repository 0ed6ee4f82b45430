import gc
import math
import threading
import weakref

import numpy as np
import pytest

from cgtui.errors import InputError
from cgtui.inputs.objectives.functions import function_target
from cgtui.session.analysis.events import EventLog, describe
from cgtui.session.analysis.pictures import Components
from cgtui.session.analysis.quantities import read_quantity
from cgtui.session.analysis.scales import scale_of
from cgtui.session.playback.breakpoints import read_breakpoint
from cgtui.session.playback.lineup import Lineup
from cgtui.session.playback.pace import Pace
from cgtui.session.playback.player import Motion
from cgtui.session.runs.race import read_race
from solvers.columns import table
from tests.cgtui.session.runs import finished, numbers, run_out, session_of, started, until


def settle(player, motion):
    player.move(motion)
    until(lambda: not player.is_moving)
    return player.cursor


@pytest.mark.parametrize("speed", [math.inf, 2000, None])
def test_the_run_stops_on_the_very_iteration_at_any_speed(speed):
    k = 2 if speed is None else 137
    with session_of(started(rule="sd"), f"k == {k}", speed=speed) as session:
        assert settle(session.player, Motion.PLAYING) == k == session.player.run.newest


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("broken claim", lambda columns: columns["broken_claim"]),
        ("gnorm < 3 and beta < 0", lambda columns: (columns["gnorm"] < 3) & (columns["beta"] < 0)),
        ("trials > 2", lambda columns: columns["trials"] > 2),
    ],
)
def test_continuing_visits_every_hit_both_ways(text, holds):
    choices = {"n": 2, "rule": "mtt-printed", "search": "strong-wolfe", "max_iter": 60}
    hits = np.flatnonzero(holds(table(finished(**choices).trace))).tolist()[:4]
    assert hits
    with session_of(started(**choices), text) as session:
        assert [settle(session.player, Motion.CONTINUING) for _ in hits] == hits
        assert [settle(session.player, Motion.REWINDING) for _ in hits] == [*hits[-2::-1], 0]
        assert settle(session.player, Motion.CONTINUING) == hits[0]


def test_an_unknown_breakpoint_gets_the_nearest_name():
    with pytest.raises(InputError, match="gnorm"):
        read_breakpoint("gnrm < 1")


def test_each_step_past_the_newest_computes_exactly_one():
    with session_of(started()) as session:
        player = session.player
        for _ in range(3):
            player.step(1)
        until(lambda: player.cursor == 3)
        player.step(-1)
        player.step(1)
        session.do(lambda: None).result(30)
        assert (player.cursor, player.run.newest) == (3, 3)


def test_the_default_pace_is_slow_for_a_short_run_and_brief_for_a_long_one():
    seconds = np.cumsum([1 / Pace().rate(k) for k in range(30_000)])
    assert 3 < seconds[30] < seconds[-1] < 8


def test_the_pace_goes_on_growing_when_the_active_run_ends_before_its_rival(monkeypatch):
    asked = []
    monkeypatch.setattr(Pace, "rate", lambda pace, k: asked.append(k) or math.inf)
    with session_of(Lineup([started(max_iter=3), started(rule="sd", max_iter=200)]), speed=None) as session:
        assert settle(session.player, Motion.PLAYING) == 3
    assert asked[-1] == 199


def test_a_closed_session_frees_its_run_without_the_garbage_collector():
    gc.disable()
    try:
        with session_of(started()) as session:
            session.viewer.look(session.player.run, Components(0)).task.future.result(30)
        session.solver_thread.thread.join(30)
        run = weakref.ref(session.player.run)
        del session
        assert run() is None
    finally:
        gc.enable()


def test_a_race_runs_each_rule_as_it_would_run_alone():
    with session_of(started(preset="bza")) as session:
        session.race(read_race(["hz prp+, beta = max(0, gy/dy)"])).result(30)
        settle(session.player, Motion.PLAYING)
        for run, rule in zip(session.player.runs, ("bza", "hz", "prp+", "hs+"), strict=True):
            assert numbers(run)[1] == numbers(finished(preset="bza", rule=rule))[1]
        with pytest.raises(InputError, match="hold 6 runs"):
            session.race(read_race(["fr"] * 3)).result(30)


def test_a_function_in_single_precision_runs_as_it_does_off_the_screen():
    weights = np.arange(1, 30, dtype=np.float32)

    def single(x):
        x = x.astype(np.float32)
        return weights @ x**2 + np.float32(100), 2 * weights * x

    here, alone = (started(target=function_target(single, np.ones(29), True), tol=1e-4) for _ in range(2))
    with session_of(here) as session:
        settle(session.player, Motion.CONTINUING)
    assert numbers(here) == numbers(run_out(alone))
    assert here.outcome.success


def test_the_cursor_does_not_wait_for_a_replay_and_closing_ends_the_thread():
    gate = threading.Event()
    gate.set()
    weights = np.arange(1.0, 30)
    target = function_target(lambda x: gate.wait() and (weights @ x**2, 2 * weights * x), np.ones(29), True)
    with session_of(finished(target=target)) as session:
        gate.clear()
        look = session.viewer.look(session.player.run, Components(5))
        session.player.go_to(7)
        assert (session.player.cursor, look.picture) == (7, None)
        later = session.viewer.look(session.player.run, Components(7))
        gate.set()
        until(lambda: not later.is_pending)
        assert later.picture
        assert look.picture is None
    until(lambda: not session.solver_thread.thread.is_alive())


def test_the_log_lists_every_event_and_the_end():
    run = finished(rule="prp", restart="7")
    log = EventLog(run)
    log.update()
    assert list(log.iterations) == sorted({*np.flatnonzero(table(run.trace)["restart"]).tolist(), run.newest})
    assert describe(run, 8) == "restart"
    assert describe(run, run.newest).endswith("converged")


@pytest.mark.parametrize(
    ("problem", "title"),
    [
        ("extended-rosenbrock", "f"),
        ("extended-powell", "f"),
        ("extended-maratos", "f − f*"),
        ("extended-freudenstein-roth", "f − lowest f"),
        ("sum((x - i)^4 + x^2) - 1e9", "f − lowest f"),
    ],
)
def test_f_is_measured_from_the_minimum_only_when_the_run_nears_it(problem, title):
    run = finished(problem, 8, rule="hz")
    values = run.trace.column("f")
    assert scale_of(read_quantity("f"), run, {run: values.min()}, values).title == title
