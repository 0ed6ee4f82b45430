"""With P = LLᵀ, a method must run as it does with no P on the variables z, where x = Lz."""

from dataclasses import replace

import numpy as np
import pytest

from cgtui.inputs.choices import Choices, PythonValue
from cgtui.inputs.method import resolve_method
from solvers.directions.preconditioners import JACOBI_LIMIT, Jacobi
from solvers.loop import BadStart, Solver
from solvers.method import Stops
from solvers.record import Flag
from solvers.rules import RULES
from solvers.stopping import Reason
from solvers.vectors import EPS
from tests.solvers.running import begin, finish, problem, rows_with, solve, start

N = 8
FACTOR = np.tril(0.3 * np.random.default_rng(0).normal(size=(N, N)), -1) + np.diag(np.linspace(0.5, 2, N))
P = FACTOR @ FACTOR.T
TYPED = "theta = sy/yy; beta = theta*(gy - 0.1*gs + 0.01*py)/dy + 0.01*gp/pp; gamma = -0.1*gd/sqrt(dd*yy); claim < 0"


def opening_with(method, alpha):
    """The first trial goes by the size of x, which a substitution changes, so both runs are given the same one."""

    class SameOpening(type(method.search)):
        def run(self, probe, line, settings, guess, k):
            return super().run(probe, line, settings, guess if k else alpha, k)

    return replace(method, search=SameOpening(**vars(method.search)))


@pytest.mark.parametrize(
    "choices",
    [
        *({"rule": rule} for rule in RULES),
        {"rule": TYPED},
        {},
        {"preset": "ywl"},
        {"rule": "fr", "restart": "powell", "search": "strong-wolfe"},
        {"rule": "hz", "restart": "3"},
        {"preset": "memory"},
    ],
    ids=str,
)
def test_a_method_runs_as_it_does_on_the_substituted_problem(choices):
    sized = problem("generalized-tridiagonal-1", N)

    def substituted(z):
        f, g = sized.value_and_gradient(FACTOR @ z)
        return f, FACTOR.T @ g

    def started(objective, x0, **more):
        return Solver.start(objective, x0, opening_with(resolve_method(Choices(**choices, **more)), 0.01), Stops())

    in_x = started(sized.value_and_gradient, sized.x0, precondition=PythonValue.of(P))
    # With P = I, memory learns no diagonal, as with any other P.
    identity = PythonValue.of(np.ones(N)) if choices.get("preset") == "memory" else None
    in_z = started(substituted, np.linalg.solve(FACTOR, sized.x0), precondition=identity)
    for _ in range(8):
        in_x.step()
        in_z.step()
        ours, plain = in_x.last, in_z.last
        assert (ours.flags, ours.trials_end) == (plain.flags, plain.trials_end)
        assert (ours.alpha, *ours.coefficients) == pytest.approx((plain.alpha, *plain.coefficients), 1e-6, 1e-9)
        assert in_x.x == pytest.approx(FACTOR @ in_z.x, rel=1e-8)
        assert ours.gnorm == pytest.approx(np.linalg.norm(sized.value_and_gradient(in_x.x)[1]))
        if ours.has(Flag.NON_DESCENT):  # The next guess went by the size of x.
            break


def test_the_iterates_are_those_of_scipys_preconditioned_linear_cg():
    linalg, expected = pytest.importorskip("scipy.sparse.linalg"), []
    hessian, b = 2.5 * np.eye(N) - np.eye(N, k=1) - np.eye(N, k=-1), np.arange(1.0, N + 1)
    linalg.cg(hessian, b, M=P, maxiter=5, callback=lambda x: expected.append(x.copy()))
    choices = {"rule": "fr", "search": "exact", "precondition": PythonValue.of(P)}
    solver = start(lambda x: (x @ hessian @ x / 2 - b @ x, hessian @ x - b), np.zeros(N), **choices)
    assert len(expected) == 5
    for x in expected:
        solver.step()
        assert solver.x == pytest.approx(x, rel=1e-9)


def test_a_claim_is_checked_in_the_metric():
    solver = solve("genrose", N, rule="bza", precondition=PythonValue.of(P), max_iter=30)
    assert (len(rows_with(solver, Flag.CLAIM_CHECKED)), rows_with(solver, Flag.CLAIM_BROKEN)) == (29, [])
    trace = solver.trace
    assert np.abs(trace.column("slope", 2) / trace.column("gg", 1, 30) + 1).min() > 1e-3
    false = solve("genrose", N, rule="beta = gg/pp; claim = 1", precondition=PythonValue.of(P), max_iter=30)
    assert rows_with(false, Flag.CLAIM_BROKEN)


@pytest.mark.parametrize("choices", [{}, {"rule": "bza"}, {"rule": "fr", "restart": "2"}, {"preset": "memory"}])
def test_p_is_applied_once_an_iteration(choices):
    calls = []
    solver = solve("genrose", N, precondition=PythonValue.of(lambda v: calls.append(1) or P @ v), **choices)
    assert (solver.reason, len(calls)) == (Reason.CONVERGED, solver.k + 1)


def test_jacobi_solves_a_diagonal_quadratic_in_one_step_and_counts_its_calls():
    sized, calls = problem("sum-squares", 50), []
    choices = {"precondition": "jacobi", "rule": "fr", "search": "exact"}
    solver = finish(start(lambda x: calls.append(1) or sized.value_and_gradient(x), sized.x0, **choices))
    assert (solver.reason, solver.k, solver.last.setup_calls) == (Reason.CONVERGED, 1, 50)
    assert solver.last.evaluations == len(calls)


def jacobi_of(gradient, x0):
    x0 = np.array(x0, dtype=float)
    with np.errstate(all="ignore"):
        return Jacobi().prepare(lambda x: (0.0, gradient(x)), x0, gradient(x0), EPS).apply(np.ones(x0.size))


def test_jacobi_is_the_inverse_of_rosenbrocks_diagonal():
    rosenbrock = problem("extended-rosenbrock", 2).value_and_gradient
    assert jacobi_of(lambda x: rosenbrock(x)[1], [-1.2, 1]) == pytest.approx([1 / 1330, 1 / 200], rel=1e-4)


def test_jacobi_stays_positive_where_f_is_concave_or_straight():
    assert jacobi_of(lambda x: x * [-4, 0, 100] + 1, [1, 0, 1e-5]) == pytest.approx([1 / 4, 1 / 20, 1 / 100], rel=1e-4)


def test_jacobi_steps_inwards_from_the_edge_of_the_domain():
    assert jacobi_of(lambda x: np.where(x > 1, np.nan, 5 * x), [1, 1]) == pytest.approx([0.2, 0.2])


def test_jacobi_states_its_limit():
    with pytest.raises(BadStart, match="limited to n ≤ 5,000, and n is 5,001"):
        begin("sphere", JACOBI_LIMIT + 1, precondition="jacobi")
