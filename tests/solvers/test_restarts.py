import pytest

from solvers.outcome import conclude
from solvers.record import Flag
from tests.solvers.running import begin, rows_with, solve


@pytest.mark.parametrize("restart", [None, "none"])
def test_a_rule_named_alone_never_restarts(restart):
    assert rows_with(solve("genrose", 4, rule="dy", restart=restart, max_iter=40), Flag.STEEPEST) == [1]


@pytest.mark.parametrize(("restart", "period"), [("1", 1), ("5", 5), ("every 5", 5), ("n", 6)])
def test_a_restart_every_so_many_iterations(restart, period):
    solver = solve("genrose", 6, rule="dy", restart=restart, max_iter=20)
    expected = list(range(1 + period, 21, period))
    assert rows_with(solver, Flag.RESTART) == expected
    assert conclude(solver, solver.reason).restarts == len(expected)


def test_powell_restarts_when_the_gradients_lose_their_orthogonality():
    solver = begin("genrose", 6, rule="dy", restart="powell")
    p = solver.g.copy()
    solver.step()
    while solver.k < 30:
        g = solver.g.copy()
        solver.step()
        assert solver.last.has(Flag.RESTART) == (solver.d == -g).all() == (abs(g @ p) >= 0.2 * g @ g)
        p = g
    assert 0 < len(rows_with(solver, Flag.RESTART)) < 29


def test_dai_kou_leaves_a_quadratic_alone():
    assert not rows_with(solve("sum-squares", 50, rule="dk", restart="dai-kou"), Flag.RESTART)


def test_dai_kou_restarts_once_a_function_has_come_to_look_quadratic():
    solver = solve("raydan-1", 50, rule="dk", restart="dai-kou", tol=1e-4)
    first = rows_with(solver, Flag.RESTART)[0]
    steps = [(solver.trace[k - 1], solver.trace[k]) for k in range(first - 4, first)]
    ratios = [2 * (row.f - before.f) / (row.alpha * (row.gd + row.slope)) for before, row in steps]
    assert [abs(ratio - 1) <= 1e-3 for ratio in ratios] == [False, True, True, True]


def test_dai_kou_restarts_every_6n_iterations():
    assert rows_with(solve("booth", 2, rule="beta = 1e-3", restart="dai-kou", max_iter=14, tol=0), Flag.RESTART) == [13]
