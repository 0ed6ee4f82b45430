"""A turned knob or a moved start gives the run that the command line would."""

import numpy as np
import pytest

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.spec import resolve
from cgtui.session.playback.lineup import Lineup
from cgtui.session.runs.adjustments import knobs_of, turned
from cgtui.session.runs.run import Run
from solvers.presets import PRESETS
from tests.cgtui.session.runs import finished, numbers, run_out, session_of, started, until


@pytest.mark.parametrize("preset", PRESETS)
def test_every_knob_turns_to_both_its_ends_through_allowed_values(preset):
    first = started(preset=preset).spec
    for knob in knobs_of(first.method):
        for by in (1, -1):
            spec = first
            with pytest.raises(InputError, match=f"{knob} goes no"):  # noqa: PT012
                for _ in range(100):
                    before, spec = spec, turned(spec, knob, by)
                    assert (knobs_of(spec.method)[knob] - knobs_of(before.method)[knob]) * by > 0
            again = resolve(spec.choices).method
            assert (again.rule_parameters, again.search_parameters) == (
                spec.method.rule_parameters,
                spec.method.search_parameters,
            )


def test_turns_add_up_and_leave_the_old_run_behind_and_the_rival_alone():
    old, rival = finished(rule="bza"), finished(rule="hz")
    with session_of(Lineup([old, rival], place=old.newest)) as session:
        player = session.player
        session.turn_knob("sigma", 1).result(30)
        assert player.previous == (old,)
        for turn in [session.turn_knob("sigma", 1) for _ in range(3)]:
            turn.result(30)
        until(lambda: player.is_at_end)
        assert numbers(player.run) == numbers(finished(rule="bza", parameters={"sigma": 0.5}))
        assert player.runs[1] is rival


def test_a_knob_keeps_a_paused_cursor_where_it_stood():
    with session_of(Lineup([started(rule="bza")], place=5)) as session:
        session.turn_knob("mu", 1).result(30)
        until(lambda: session.player.cursor == 5)
        assert not session.player.is_moving
        assert numbers(session.player.run) == numbers(finished(rule="bza", parameters={"mu": 3}, max_iter=5))


def test_a_knob_on_a_fork_keeps_the_past_that_it_shares():
    parent = finished(rule="fr", max_iter=20)
    with session_of(Lineup([parent], place=4)) as session:
        session.fork(Choices(rule="bza")).result(30)
        session.turn_knob("sigma", 1).result(30)
        child = session.player.run
        assert [(leg.after, leg.spec.method.rule.id) for leg in child.legs] == [(0, "fr"), (4, "bza")]
        assert child.spec.method.search_parameters["sigma"] == 0.2
        assert child.trace.column("f")[:5].tolist() == parent.trace.column("f")[:5].tolist()


def test_a_moved_start_moves_every_run_and_can_be_typed_again():
    with session_of(Lineup([started(rule="bza"), started(rule="hz")])) as session:
        session.move_start(lambda x0: x0 + np.resize([0.7, 0.0], 10)).result(30)
        runs = session.player.runs
    for run, rule in zip(runs, ("bza", "hz"), strict=True):
        assert run.spec.choices.x0 == "-0.5,1"
        assert numbers(run_out(Run.start(run.spec))) == numbers(finished(rule=rule, x0="-0.5,1"))


def test_a_start_outside_the_domain_is_refused_and_the_run_stays():
    run = started("x - log(x) + y^2", None, x0="2,1")
    with session_of(run) as session:
        with pytest.raises(InputError, match="start"):
            session.move_start(lambda x0: -x0).result(30)
        assert session.player.runs == (run,)
