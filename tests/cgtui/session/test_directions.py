"""Forks, recordings, races and checkpoints of the directions that have a state of their own."""

from dataclasses import replace

import numpy as np
import pytest

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.spec import resolve
from cgtui.session.analysis.direction_notes import memory_facts, rewind_notice
from cgtui.session.recording import attach_preconditioner, open_recording, save_recording
from cgtui.session.runs.checkpoints import DEFAULT_BUDGET, capacity
from cgtui.session.runs.forks import fork
from cgtui.session.runs.race import read_race, rivals_of, start_all
from solvers.directions import memory
from solvers.record import Flag
from tests.cgtui.session.runs import complete, finished, numbers, run_out, started

METHODS = {
    "plain": {"rule": "hz"},
    "jacobi": {"rule": "hz", "precondition": "jacobi"},
    "memory": {"preset": "memory"},
    "two pairs": {"preset": "memory", "parameters": {"pairs": 2}},
    "both": {"preset": "memory", "precondition": "jacobi"},
}


def states_of(run):
    """Runs it out. Gives x, g and d after each further step."""
    solver, states = run.solver, {}
    while run.outcome is None:
        run.advance()
        states[solver.k] = (solver.x.tobytes(), solver.g.tobytes(), solver.d.tobytes())
    return states


def assert_replays(run, states):
    replay = run.replay()
    for k in sorted(states, reverse=True)[::3]:
        complete(replay.seek(k))
        assert (replay.x.tobytes(), replay.g.tobytes(), replay.d.tobytes()) == states[k]


@pytest.mark.parametrize("second", METHODS)
@pytest.mark.parametrize("first", METHODS)
def test_a_fork_to_any_kind_of_direction_replays_from_its_recording(first, second, tmp_path):
    parent = finished("genrose", checkpoints=100, max_iter=12, **METHODS[first])
    child = complete(fork(parent, 9, resolve(Choices(max_iter=22, **METHODS[second]), parent.spec.target)))
    states = states_of(child)
    assert child.trace[10].has(Flag.STEEPEST) == (first != second)
    assert_replays(child, states)
    save_recording(child, tmp_path / "run.cgtui")
    opened = open_recording(tmp_path / "run.cgtui")
    assert opened.checkpoints.kept
    assert_replays(opened, states)
    assert numbers(run_out(complete(fork(opened, 15, opened.spec)))) == numbers(child)


def test_a_fork_that_changes_only_the_search_keeps_the_pairs():
    parent = finished("genrose", preset="memory", max_iter=12)
    child = complete(fork(parent, 9, resolve(Choices(preset="memory", search="wolfe"), parent.spec.target)))
    child.advance()
    assert (child.trace[10].pairs, child.trace[10].slope) == (9, parent.trace[10].slope)


def test_a_fork_to_jacobi_counts_its_calls_from_there_on():
    parent = finished("genrose", max_iter=12)
    child = run_out(complete(fork(parent, 9, resolve(Choices(precondition="jacobi"), parent.spec.target))))
    assert child.trace.column("setup_calls", 9, 12).tolist() == [0, 11, 11]


def test_checkpoints_of_long_vectors_hold_no_pairs_and_replay_exactly(monkeypatch):
    monkeypatch.setattr(memory, "LONG_VECTORS", 100)
    run = started("genrose", 1000, preset="memory", checkpoints=4, max_iter=128)
    states = states_of(run)
    assert sorted(run.checkpoints.kept) == [64, 128]
    assert all(kept.state.size < 2.1 * 1000 for kept in run.checkpoints.kept.values())
    assert_replays(run, {k: states[k] for k in (63, 64, 65, 66, 70, 127, 128)})


def test_a_recording_asks_for_the_users_p_and_replays_with_it(tmp_path):
    np.save(path := str(tmp_path / "P.npy"), np.linspace(1, 3, 10))
    run = started("genrose", checkpoints=0, precondition=path, max_iter=12)
    states = states_of(run)
    save_recording(run, tmp_path / "run.cgtui")
    opened = open_recording(tmp_path / "run.cgtui")
    with pytest.raises(InputError, match="open it with --precondition FILE"):
        assert_replays(opened, states)
    attach_preconditioner([opened], path)
    assert_replays(opened, states)


def test_a_checkpoint_with_a_damaged_state_is_refused():
    run = finished("genrose", checkpoints=100, preset="memory", max_iter=12)
    k, kept = max(run.checkpoints.kept.items())
    run.checkpoints.kept[k] = kept._replace(state=kept.state[:-1])
    with pytest.raises(InputError, match=f"checkpoint of iteration {k} is damaged"):
        complete(run.replay().seek(k))


@pytest.mark.parametrize(
    ("first", "rival", "alone"),
    [
        ({}, "memory", {"preset": "memory"}),
        ({"preset": "bza"}, "memory --set pairs=2", METHODS["two pairs"]),
        ({"rule": "hz"}, "hz --precondition jacobi", METHODS["jacobi"]),
        (METHODS["jacobi"], "hz --precondition none", METHODS["plain"]),
    ],
)
def test_a_rival_in_a_race_runs_as_it_does_alone(first, rival, alone):
    run = started("genrose", max_iter=20, **first)
    (raced,) = start_all(rivals_of(run, read_race([rival])), run.spec.target)
    assert numbers(run_out(raced)) == numbers(finished("genrose", max_iter=20, **alone))


def test_the_facts_of_each_iteration_follow_its_record():
    run = finished("sum-squares", 100, preset="memory", parameters={"pairs": 3})
    facts = [{fact.name: fact.value for fact in memory_facts(run, k)} for k in (2, 3, run.newest)]
    assert facts == [
        {"pairs": "1 of 3 in use", "last pair": "as measured", "diagonal": "off"},
        {"pairs": "2 of 3 in use", "last pair": "corrected", "diagonal": "off"},
        {"pairs": "3 of 3 in use", "last pair": "corrected", "diagonal": "on"},
    ]


@pytest.mark.parametrize("method", ["plain", "memory"])
def test_the_notice_names_the_least_memory_that_holds_a_checkpoint(method):
    n, run = 1_400_000, started("genrose", 1000, **METHODS[method])
    run.legs = (run.legs[0]._replace(spec=replace(run.spec, target=replace(run.spec.target, x0=np.zeros(n)))),)
    run.advance()
    run.checkpoints.limit(capacity(DEFAULT_BUDGET, n, 1))
    megabytes = int(rewind_notice(run, 1).split("--memory ")[1].split()[0])
    for budget, is_enough in ((megabytes - 1, False), (megabytes, True)):
        run.checkpoints.limit(capacity(budget * 10**6, n, 1))
        assert (rewind_notice(run, 1) == "") == is_enough
