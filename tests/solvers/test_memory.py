"""The preset memory, against SciPy's L-BFGS matrix, dense matrices, published counts and NIST's certified values."""

import numpy as np
import pytest

import cgtui
from cgtui.errors import InputError
from solvers.directions.memory_rule import DROP_PERIOD, LONG_VECTORS
from solvers.directions.pairs import Pairs
from solvers.record import Flag
from solvers.stopping import Reason
from solvers.vectors import BLOCK
from tests.solvers.diagnosis.nist import FITS
from tests.solvers.running import begin, finish, problem, rows_with, solve, start


@pytest.mark.parametrize("n", [7, BLOCK + 5])
def test_the_products_with_whole_blocks_give_scipys_two_loops(n):
    optimize, random = pytest.importorskip("scipy.optimize"), np.random.default_rng(0)
    steps, g = random.normal(size=(9, n)), random.normal(size=n)
    changes = steps * random.uniform(1, 9, size=steps.shape)
    pairs, d = Pairs(4, n, 2), np.empty(n)
    for count, (s, y) in enumerate(zip(steps, changes, strict=True), 1):
        pairs.vectors[:, pairs.next_row] = s, y
        pairs.add(s @ y, 1.0)
        shares = pairs.first_loop(g, d)
        d -= g
        pairs.second_loop(shares, d, np.empty(n))
        expected = optimize.LbfgsInvHessProduct(steps[:count][-4:], changes[:count][-4:]).matvec(-g)
        assert d == pytest.approx(expected, abs=1e-12)


class DenseMemory:
    """The method as docs/memory.md states it, with H as a matrix. Nothing here comes from `solvers`."""

    def __init__(self, n, most):
        self.most, self.pairs, self.score, self.misfits = most, [], 0.0, np.zeros(2)
        self.diagonal, self.sums = np.ones(n), np.zeros((2, n))
        self.is_corrected = self.is_on = False

    def learn(self, s, p, g, fp, f):
        y = g - p
        change = (6 * (fp - f) + 3 * (p + g) @ s) / (s @ y + 1e-9 * abs(f))
        bend = np.clip(1 + min(change, 1.2 * change), 0.1, 10)
        if self.pairs:
            old_s, old_y, old_bend = self.pairs[-1]
            c, u, v = old_bend * old_s @ old_y, old_bend * s @ old_y, y @ old_s
            left = s @ y - u * v / c
            self.is_corrected = left > 1e-4 * (s @ y) and abs(u - v) < 0.1 * np.sqrt(left * c)
            if self.is_corrected:
                s, y = s - u / c * old_s, y - v / c * old_bend * old_y
        misfits = [np.log((s @ (s / e)) * (y @ (y * e)) / (s @ y) ** 2) for e in (1, self.diagonal)]
        plain, with_diagonal = self.misfits = 0.9 * self.misfits + 0.1 * np.array(misfits)
        self.score = (plain - with_diagonal) / (1 + plain)
        self.sums = 0.95 * self.sums + np.array([s, y]) ** 2 / (s @ y)
        self.diagonal = np.sqrt(np.divide(*(self.sums + 1e-12 * self.sums.mean(axis=1, keepdims=True))))
        self.is_on = self.score >= (0.05 if self.is_on else 0.3)
        self.pairs = [*self.pairs, (s, y, bend)][-self.most :]

    def matrix(self):
        s, y, _ = self.pairs[-1]
        first = np.diag(self.diagonal) if self.is_on else np.eye(s.size)
        inverse = first * (s @ y) / (y @ first @ y)
        for s, y, bend in self.pairs:
            shear = np.eye(s.size) - np.outer(s, y) / (s @ y)
            inverse = shear @ inverse @ shear.T + np.outer(s, s) / (bend * s @ y)
        return inverse


@pytest.mark.parametrize("most", [1, 5])
def test_every_direction_is_that_of_the_dense_matrices(most):
    scales, sized = np.logspace(0, 2, 12), problem("genrose", 12)

    def objective(z):
        f, g = sized.value_and_gradient(scales * z)
        return f, scales * g

    solver = start(objective, sized.x0 / scales, preset="memory", parameters={"pairs": most})
    dense, seen = DenseMemory(12, most), set()
    for k in range(1, 60):
        p, fp = solver.g.copy(), solver.last.f
        solver.step()
        row = solver.last
        if k > 1:
            expected = -dense.matrix() @ p
            assert np.linalg.norm(solver.d - expected) < 1e-7 * np.linalg.norm(expected)
            assert (row.pairs, row.diagonal_score) == (len(dense.pairs), pytest.approx(dense.score))
            assert (row.has(Flag.PAIR_CORRECTED), row.has(Flag.DIAGONAL)) == (dense.is_corrected, dense.is_on)
            assert (row.slope, solver.trace.trials(k)[0].alpha) == (pytest.approx(p @ solver.d), 1)
            seen |= {("corrected", dense.is_corrected), ("diagonal", dense.is_on)}
        dense.learn(row.alpha * solver.d, p, solver.g, fp, row.f)
    assert len(seen) == 4


@pytest.mark.parametrize(
    ("name", "n", "iterations"), [("sum-squares", 50, 39), ("quadratic-qf1", 500, 131), ("dqdrtic", 50, 5)]
)
def test_with_exact_steps_and_no_learned_diagonal_it_takes_the_published_count_of_cg(name, n, iterations):
    sized = problem(name, n)
    result = cgtui.minimize(
        sized.value_and_gradient, sized.x0, jac=True, preset="memory", search="exact", precondition=np.ones(n)
    )
    assert (result.success, result.nit) == (True, iterations)


def test_corrected_pairs_solve_a_quadratic_in_about_n_calls_with_no_exact_search():
    random = np.random.default_rng(0)
    turn = np.linalg.qr(random.normal(size=(15, 15)))[0]
    hessian = turn * np.linspace(1, 30, 15) @ turn.T
    solver = finish(start(lambda x: (x @ hessian @ x / 2, hessian @ x), np.ones(15), preset="memory", tol=1e-9))
    assert solver.reason is Reason.CONVERGED
    assert solver.last.evaluations <= 15 + 5


def test_the_diagonal_comes_on_for_scaled_variables_and_not_for_a_few_stiff_directions():
    random = np.random.default_rng(0)
    stiff = random.normal(size=(100, 30)) * np.logspace(0, 1.5, 30)
    for hessian, is_wanted in ((np.diag(np.logspace(0, 4, 100)), True), (np.eye(100) + stiff @ stiff.T, False)):
        solver = finish(start(lambda x, h=hessian: (x @ h @ x / 2, h @ x), np.ones(100), preset="memory", max_iter=60))
        assert bool(rows_with(solver, Flag.DIAGONAL)) == is_wanted


@pytest.mark.parametrize("name", ["Misra1a", "Chwirut2", "Gauss1", "DanWood", "Rat43", "Nelson", "Kirby2"])
def test_it_finds_nists_certified_values(name):
    fit = next(fit for fit in FITS if fit.name == name)
    assert fit.digits(finish(start(fit.value_and_gradient, fit.starts[1], preset="memory")).best().x) > 5


@pytest.mark.parametrize(("n", "pairs"), [(1, 20), (250_000, 20), (500_000, 10), (1_000_000, 5), (10**8, 5)])
def test_the_pairs_depend_on_n_alone(n, pairs):
    assert begin("sphere", 2, preset="memory").method.sized(n).rule_parameters == {"pairs": pairs}


def test_the_parameter_sets_the_pairs():
    assert solve("genrose", 10, preset="memory", parameters={"pairs": 3}).trace.column("pairs").max() == 3


@pytest.mark.parametrize("pairs", [-1, 2.5, 101])
def test_a_number_of_pairs_that_makes_no_sense_is_refused(pairs):
    with pytest.raises(InputError, match="pairs"):
        begin("genrose", 10, preset="memory", parameters={"pairs": pairs})


def test_a_pair_of_negative_curvature_is_skipped():
    solver = solve("genhumps", 10, preset="memory", search="armijo", max_iter=100)
    skipped = rows_with(solver, Flag.PAIR_SKIPPED)
    assert skipped
    assert skipped == [k for k in range(2, len(solver.trace)) if solver.trace[k - 1].dy <= 0]
    assert all(solver.trace[k].pairs == solver.trace[k - 1].pairs for k in skipped)
    assert not rows_with(solver, Flag.NON_DESCENT)


def test_a_failed_search_clears_the_memory():
    sized, is_broken = problem("genrose", 10), False

    def objective(x):
        f, g = sized.value_and_gradient(x)
        return np.nan if is_broken else f, g

    solver = start(objective, sized.x0, preset="memory")
    for k in range(1, 9):
        is_broken = k == 6
        solver.step()
    assert rows_with(solver, Flag.FAILED) == [6]
    assert solver.trace.column("pairs", 5).tolist() == [4, 5, 0, 1]
    assert finish(solver).reason is Reason.CONVERGED


def test_long_vectors_drop_their_pairs_at_each_place_for_a_checkpoint():
    solver = solve("dixon3dq", LONG_VECTORS + 1, preset="memory", parameters={"pairs": 2}, max_iter=DROP_PERIOD + 2)
    assert solver.trace.column("pairs", DROP_PERIOD - 1).tolist() == [2, 2, 1, 2]
