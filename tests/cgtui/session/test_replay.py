import itertools
import random
from dataclasses import replace

import numpy as np
import pytest

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.objectives.functions import function_target
from cgtui.inputs.spec import resolve
from cgtui.session.analysis.landscape.survey import LandscapeRequest, Survey
from cgtui.session.analysis.pictures import Components
from cgtui.session.analysis.search_picture import LineCurve, window_of
from cgtui.session.runs.checkpoints import DEFAULT_BUDGET, Checkpoints, capacity
from cgtui.session.runs.forks import fork
from cgtui.session.runs.replay import Replay
from solvers.directions.direction import Direction
from solvers.searches.line import Verdict
from tests.cgtui.session.runs import complete, finished, numbers, run_out, started

RUNS = [
    {},
    {"preset": "bza", "n": 20_000},
    {"preset": "ywl", "problem": "extended-cliff"},
    {"preset": "aoaah", "max_iter": 150},
    {"preset": "nprp-table", "problem": "himmelbh-andrei", "n": 12},
    {"rule": "mtt-printed", "max_iter": 60},
    {"rule": "fr", "restart": "powell", "search": "strong-wolfe"},
    {"rule": "theta = sy/yy; beta = theta*gy/dy; gamma = -theta*gd/dy"},
    {"rule": "beta = 0/0", "max_iter": 20},
    {"problem": "arwhead", "n": 1000, "tol": 0.0},
    {"problem": "abs(x - 0.3) + y^2", "n": None},
    {"problem": "genrose", "n": 20},
    {"preset": "memory", "problem": "genrose", "n": 20},
    {"preset": "memory", "problem": "sum-squares", "n": 9_000, "max_iter": 40, "parameters": {"pairs": 3}},
    {"preset": "memory", "problem": "abs(x - 0.3) + y^2", "n": None},
    {"preset": "memory", "problem": "genhumps", "search": "armijo", "restart": "25", "max_iter": 100},
    {"preset": "memory", "precondition": "jacobi", "problem": "genrose"},
    {"precondition": "jacobi", "problem": "genrose"},
    {"precondition": "jacobi", "preset": "ywl"},
    {"precondition": "jacobi", "preset": "aoaah", "max_iter": 150},
]


@pytest.mark.parametrize("checkpoints", [0, 3])
@pytest.mark.parametrize("choices", RUNS, ids=str)
def test_a_replay_equals_the_run_bit_for_bit(choices, checkpoints):
    run = started(checkpoints=checkpoints, **choices)
    solver = run.solver
    states = [(solver.x.tobytes(), solver.g.tobytes(), solver.d.tobytes())]
    while run.outcome is None:
        run.advance()
        states.append((solver.x.tobytes(), solver.g.tobytes(), solver.d.tobytes()))
    replay = Replay(run)
    for k in [run.newest, 0, *random.Random(1).choices(range(len(states)), k=12)]:
        complete(replay.seek(k))
        assert (replay.x.tobytes(), replay.g.tobytes(), replay.d.tobytes()) == states[k]
        assert replay.warning() == ""


def test_a_replay_runs_neither_the_rule_nor_the_search():
    run, calls = finished(rule="hz", checkpoints=0), []
    objective = run.spec.target.objective
    target = replace(run.spec.target, objective=lambda x: calls.append(1) or objective(x))
    method = replace(run.spec.method, rule=None, search=None)
    run.legs = (run.legs[0]._replace(spec=replace(run.spec, target=target, method=method)),)
    complete(Replay(run).seek(10))
    assert len(calls) == 11


@pytest.mark.parametrize("choices", RUNS, ids=str)
def test_a_fork_with_no_change_equals_its_parent(choices):
    parent = finished(**choices)
    for k in {0, 1, parent.newest // 2, parent.newest}:
        child = run_out(complete(fork(parent, k, parent.spec)))
        assert numbers(child) == numbers(parent)
        assert child.outcome.reason == parent.outcome.reason


def test_a_fork_shares_the_past_and_leaves_its_parent_alone():
    parent = finished(rule="fr")
    before = numbers(parent)
    child = run_out(complete(fork(parent, 5, resolve(Choices(rule="hz"), parent.spec.target))))
    assert numbers(parent) == before
    assert np.array_equal(child.trace.column("f", 0, 6), parent.trace.column("f", 0, 6))
    assert child.trace[6].beta != parent.trace[6].beta
    assert [child.spec_at(k).method.rule.id for k in (5, 6)] == ["fr", "hz"]
    replay = Replay(child)
    complete(replay.seek(child.newest))
    assert np.array_equal(replay.x, child.best_x)


def test_looking_never_changes_a_run():
    run = started(n=2, rule="bza")
    replay, pictures = Replay(run), []
    while run.outcome is None:
        run.advance()
        for subject in (
            LineCurve(run.newest, window_of(run.trace.trials(run.newest), None)),
            Components(run.newest // 2),
        ):
            complete(subject.take(replay, pictures.append))
        if run.newest == 4:
            request = LandscapeRequest(Survey(run.spec.target), (run,), (4,), (6, 6))
            complete(request.take(replay, pictures.append))
    plain = finished(n=2, rule="bza")
    assert len(pictures) >= 2 * run.newest
    assert numbers(run) == numbers(plain)
    assert run.outcome.evaluations == plain.outcome.evaluations


def test_the_curve_is_the_function_along_the_line():
    run, pictures = finished("x^2", None, x0="3", rule="sd", search="wolfe"), []
    complete(LineCurve(1, window_of(run.trace.trials(1), None)).take(Replay(run), pictures.append))
    for sample in pictures[-1]:
        assert sample.phi == pytest.approx((3 - 6 * sample.alpha) ** 2)
        assert sample.slope == pytest.approx(-12 * (3 - 6 * sample.alpha))
        if min(abs(sample.alpha - edge) for edge in (0.05, 0.9999)) > 1e-6:
            assert (sample.verdict is Verdict.ACCEPTABLE) == (0.05 < sample.alpha < 0.9999)


def test_a_function_that_does_not_replay_the_same_is_reported():
    calls = itertools.count()
    target = function_target(
        lambda x: (x @ x + x[0] ** 4 - 1e-3 * next(calls), 2 * x + [4 * x[0] ** 3, 0]), [1, 2], True
    )
    run = finished(target=target, max_iter=3)
    replay = Replay(run)
    complete(replay.seek(2))
    assert "does not replay the same" in replay.warning()
    with pytest.raises(InputError, match="does not replay the same"):
        complete(fork(run, 2, run.spec))


def test_checkpoints_stay_few_and_evenly_spaced_however_long_the_run():
    checkpoints, vector = Checkpoints(6), np.zeros(1)
    for k in range(1, 5001):
        checkpoints.offer(k, vector, Direction(1))
        assert len(checkpoints.kept) <= 6
    assert sorted(checkpoints.kept) == [1024, 2048, 3072, 4096]


@pytest.mark.parametrize(("n", "runs"), [(1_000_000, 1), (100_000, 6), (10_000, 2)])
def test_checkpoints_leave_room_in_the_budget_for_the_vectors_at_work(n, runs):
    kept = capacity(DEFAULT_BUDGET, n, runs)
    assert kept > 0
    assert runs * (2 * kept + 9) * 8 * n < 256e6
