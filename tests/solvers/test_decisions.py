"""Each decision of the loop at its boundary, on numbers small enough to check by hand."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from cgtui.inputs.choices import Choices, PythonValue
from cgtui.inputs.method import resolve_method
from solvers.checks import Status, check_claim, check_length, premise_holds
from solvers.directions.restarts import RESTARTS
from solvers.loop import UndefinedStart
from solvers.method import Stops
from solvers.record import Flag, Row
from solvers.rules.claims import Claim, LengthBound, Premise
from solvers.rules.products import Coefficients, Products
from solvers.searches import SEARCHES, conditions
from solvers.searches.line import Line, Settings, Verdict
from solvers.searches.search import BOTTOMLESS, End
from solvers.stopping import MAX_RECOVERIES, Reason, Referee
from solvers.trace import Trace
from tests.solvers.running import start

LINE = Line(phi=8.0, slope=-4.0, dd=2.0, noise=0.5)
SETTINGS = Settings(delta=0.25, sigma=0.5, delta1=0.125)
METHOD = resolve_method(Choices(rule="sd"))
PRODUCTS = Products(gg=4, gp=0, gd=0, gy=4, pp=1, pd=-1, py=-1, dd=1, dy=1, yy=5, alpha=1, f=0, fp=1)


def exact_dot(a, b):
    return float(sum(Fraction(u) * Fraction(v) for u, v in zip(a.tolist(), b.tolist(), strict=True)))


@pytest.mark.parametrize("alpha", [1e-13, 1e-9, 0.02])
def test_the_recorded_products_are_those_of_the_vectors_however_short_the_step(alpha):
    weights = np.linspace(1, 3, 40)
    solver = start(
        lambda x: (weights @ np.cosh(x), weights * np.sinh(x)),
        np.cos(np.arange(40.0)),
        rule="fr",
        search=PythonValue.of(lambda phi: phi(alpha) and alpha),
    )
    for _ in range(3):
        p = solver.g.copy()
        solver.step()
        named = {"g": solver.g, "p": p, "d": solver.d, "y": solver.g - p}
        for name in ("gg", "gp", "gy", "yy", "gd", "dy", "dd"):
            assert getattr(solver.last, name) == pytest.approx(exact_dot(*map(named.get, name)), rel=1e-11, abs=0), name
        assert solver.last.slope == pytest.approx(exact_dot(p, solver.d), rel=1e-12)


@pytest.mark.parametrize(
    ("restart", "row", "is_due"),
    [
        ("powell", {"gp": 1.0}, True),
        ("powell", {"gp": -1.0}, True),
        ("powell", {"gp": 0.99}, False),
        ("powell", {"gp": -0.99}, False),
        ("adaptive", {"gp": -15.0}, True),
        ("adaptive", {"gp": 15.0}, True),
        ("adaptive", {"gp": 14.9}, False),
        ("adaptive", {"gp": 15.0, "since_restart": 1}, False),
        ("adaptive", {"since_restart": 60}, True),
        ("adaptive", {"since_restart": 59}, False),
        ("adaptive", {"since_restart": 7, "quadratic_run": 5}, True),
        ("adaptive", {"since_restart": 5, "quadratic_run": 5}, False),
        ("adaptive", {"since_restart": 7, "quadratic_run": 6}, False),
    ],
    ids=str,
)
def test_when_a_restart_is_due(restart, row, is_due):
    last = Row(1.0, 1.0)._replace(**({"gg": 5.0, "gp": 0.0, "since_restart": 2} | row))
    assert RESTARTS[restart].is_due(last, 10) == is_due


@pytest.mark.parametrize(
    ("condition", "alpha", "sides"),
    [
        (conditions.decrease, 2, (7, 6)),
        (conditions.curvature, 2, (-3, -2)),
        (conditions.strong_curvature, 2, (3, 2)),
        (conditions.ywl_decrease, 0.5, (7, 7.5625)),
        (conditions.ywl_decrease, 4, (7, 6)),
        (conditions.ywl_curvature, 0.5, (-3, -1.75)),
        (conditions.ywl_curvature, 4, (-3, -1.5)),
        (conditions.unseen, 2, (8, 0.5)),
        (conditions.level, 2, (7, 8.5)),
        (conditions.falling, 2, (-3, 2)),
    ],
    ids=lambda value: getattr(value, "name", None),
)
def test_both_sides_of_each_condition(condition, alpha, sides):
    assert condition.sides(LINE, SETTINGS, alpha, 7.0, -3.0) == sides


@pytest.mark.parametrize(
    ("search", "trial", "verdict"),
    [
        ("strong-wolfe", (2, 6, -2), Verdict.ACCEPTABLE),
        ("strong-wolfe", (2, 6, 2), Verdict.ACCEPTABLE),
        ("strong-wolfe", (2, 6, -2.01), Verdict.TOO_STEEP),
        ("strong-wolfe", (2, 6, 2.01), Verdict.OVERSHOT),
        ("strong-wolfe", (2, 6.01, 0), Verdict.TOO_HIGH),
        ("strong-wolfe", (2, 6, math.nan), Verdict.NOT_FINITE),
        ("strong-wolfe", (2, -math.inf, 0), Verdict.NOT_FINITE),
        ("wolfe", (2, 6, 99), Verdict.ACCEPTABLE),
        ("wolfe", (2, 6, -2), Verdict.ACCEPTABLE),
        ("armijo", (2, 6, -99), Verdict.ACCEPTABLE),
        ("strong-wolfe", (0.125, 8.5, -3), Verdict.TOO_STEEP),
        ("strong-wolfe", (0.125, 8.5, 0), Verdict.TOO_HIGH),
        ("approx-wolfe", (0.125, 8.5, 0), Verdict.ACCEPTABLE),
        ("approx-wolfe", (0.125, 8.51, 0), Verdict.TOO_HIGH),
        ("approx-wolfe", (0.126, 8.5, 0), Verdict.TOO_HIGH),
        ("approx-wolfe", (0.125, 8.5, 2.01), Verdict.TOO_HIGH),
    ],
    ids=str,
)
def test_the_verdict_on_a_trial(search, trial, verdict):
    assert SEARCHES[search].judge(LINE, SETTINGS, *trial) is verdict


@pytest.mark.parametrize(
    ("premise", "step", "sigma", "holds"),
    [
        (Premise.POSITIVE_CURVATURE, {"f": 99}, 0.25, True),
        (Premise.POSITIVE_CURVATURE, {"dy": 0}, 0.25, False),
        (Premise.WOLFE, {"gd": 3}, 0.25, True),
        (Premise.WOLFE, {"gd": -1.1}, 0.25, False),
        (Premise.WOLFE, {"f": 6.1}, 0.25, False),
        (Premise.STRONG_WOLFE, {"gd": 1}, 0.25, True),
        (Premise.STRONG_WOLFE, {"gd": 1.1}, 0.25, False),
        (Premise.STRONG_WOLFE_THROUGHOUT, {"flags": Flag.STEEPEST}, 0.25, True),
        (Premise.STRONG_WOLFE_THROUGHOUT, {"flags": Flag.INDUCTION}, 0.49, True),
        (Premise.STRONG_WOLFE_THROUGHOUT, {"flags": Flag.INDUCTION}, 0.5, False),
        (Premise.STRONG_WOLFE_THROUGHOUT, {}, 0.25, False),
    ],
    ids=str,
)
def test_when_the_premise_of_a_claim_holds(premise, step, sigma, holds):
    last = Row(6.0, 1.0, alpha=2.0, slope=-4.0, dd=2.0, gd=0.0, dy=4.0)._replace(**step)
    assert premise_holds(premise, Row(8.0, 2.0), last, replace(SETTINGS, sigma=sigma)) == holds


@pytest.mark.parametrize(
    ("relation", "constant", "slope", "status"),
    [
        ("≤", 0.5, -2.5, Status.HOLDS),
        ("≤", 0.5, -2 + 1e-13, Status.HOLDS),
        ("≤", 0.5, -2 + 1e-10, Status.BROKEN),
        ("=", 0.5, -2 - 1e-13, Status.HOLDS),
        ("=", 0.5, -2 - 1e-10, Status.BROKEN),
        ("=", 0.5, -2 + 1e-10, Status.BROKEN),
        ("<", 0, -1e-20, Status.HOLDS),
        ("<", 0, 0.0, Status.UNCLEAR),
        ("<", 0, 1e-10, Status.BROKEN),
        ("≤", 0.5, math.nan, Status.UNCLEAR),
    ],
)
def test_the_verdict_on_a_claim(relation, constant, slope, status):
    claim = Claim(relation, "c", lambda _: constant)
    measured = check_claim(claim, METHOD, PRODUCTS, Coefficients(1.0), slope, applies=True)
    assert (measured.status, measured.right) == (status, -4 * constant)


@pytest.mark.parametrize("huge", [Coefficients(-1e13), Coefficients(0, -1e13), Coefficients(0, 0, -1e13)])
def test_a_claim_is_unclear_where_huge_terms_cancel(huge):
    claim = Claim("≤", "1", lambda _: 1.0)
    assert check_claim(claim, METHOD, PRODUCTS, huge, -3.0, applies=True).status is Status.UNCLEAR


@pytest.mark.parametrize(("dd", "status"), [(36, Status.HOLDS), (36.001, Status.BROKEN), (math.inf, Status.UNCLEAR)])
def test_the_verdict_on_a_bound_on_the_length(dd, status):
    assert check_length(LengthBound("3", lambda _: 3.0), METHOD, PRODUCTS, Coefficients(1.0), dd).status is status


def judged(rows, method=METHOD, **stops):
    trace, before = Trace(), Row(100.0, 10.0, gg=100.0)
    trace.append(before, [])
    referee, reason = Referee(trace, 2, method, Stops(**stops)), None
    for k, changes in enumerate(rows, start=1):
        assert reason is None
        row = Row(50.0, 1.0, alpha=1.0, gg=1.0, yy=1.0, time=1.0)._replace(**changes)
        reason, before = referee.judge(k, before, row), row
    return reason


@pytest.mark.parametrize(
    ("rows", "stops", "reason"),
    [
        ([{}], {"tol": 1}, Reason.CONVERGED),
        ([{}], {"tol": 0.99}, None),
        ([{"f": math.nan}], {"tol": 1}, Reason.NOT_FINITE),
        ([{"flags": Flag.FAILED | Flag.UNBOUNDED}], {"tol": 1}, Reason.UNBOUNDED),
        ([{"f": -1.1e32}], {}, Reason.UNBOUNDED),
        ([{"f": -0.9e32}], {}, None),
        ([{"gg": math.inf}], {}, Reason.OVERFLOW),
        ([{"gg": 0.0}], {}, Reason.OVERFLOW),
        ([{"flags": Flag.FAILED}], {}, Reason.SEARCH_FAILED),
        ([{"flags": Flag.FAILED | Flag.NOISE_RAISED}], {}, None),
        ([{"f": 100.0, "yy": 0.0}], {}, Reason.STALLED),
        ([{"f": 100.0}], {}, None),
        ([{"yy": 0.0}], {}, None),
        ([{}] * 1005, {}, None),
        ([{}] * 1006, {}, Reason.STALLED),
        ([{}] * 1000 + [{"gg": 0.5}] * 100, {}, None),
        ([{}] * 1000 + [{"f": 49.0}] * 100, {}, None),
        ([{"f": 99.9991}], {"small_change": True}, Reason.SMALL_CHANGE),
        ([{"f": 99.9989}], {"small_change": True}, None),
        ([{"f": 9e-6}, {"f": 1e-6}], {"small_change": True}, Reason.SMALL_CHANGE),
        ([{"f": 99.9991}], {}, None),
        ([{}, {}], {"max_iter": 2}, Reason.MAX_ITER),
        ([{}], {"time_limit": 1}, Reason.TIME_LIMIT),
        ([{}], {"time_limit": 1.01}, None),
    ],
)
def test_why_a_run_ends(rows, stops, reason):
    assert judged(rows, **stops) is reason


def test_the_default_tries_again_after_a_failed_search_but_not_for_ever_or_along_minus_g():
    default, failed = resolve_method(Choices()), {"flags": Flag.FAILED}
    assert judged([failed] * MAX_RECOVERIES, default) is None
    assert judged([failed] * (MAX_RECOVERIES + 1), default) is Reason.SEARCH_FAILED
    assert judged([{"flags": Flag.FAILED | Flag.STEEPEST}], default) is Reason.SEARCH_FAILED


@pytest.mark.parametrize(("slope", "depth", "is_unbounded"), [(-1, 2, True), (-0.25, 0.5, False), (-4, 2, False)])
def test_a_search_calls_f_unbounded_once_it_has_fallen_far_beyond_its_first_promise(slope, depth, is_unbounded):
    class Cliff:
        """The first trial falls to the depth and is still steep. The second is level."""

        def __call__(self, alpha):
            return -depth * BOTTOMLESS, slope if alpha == 1 else 0.0

        def hold(self):
            pass

    end, *_ = SEARCHES["wolfe"].run(Cliff(), Line(0.0, slope, 1.0, 0.0), Settings(), 1.0, 0)
    assert end is (End.UNBOUNDED if is_unbounded else End.ACCEPTED)


def test_a_start_has_taken_no_trial_and_needs_a_finite_gradient():
    assert start(lambda x: (x @ x, 2 * x), np.ones(2)).last.taken == -1
    with pytest.raises(UndefinedStart, match="component 2 is inf"):
        start(lambda x: (1.0, np.array([1, math.inf])), np.ones(2))


def test_a_preconditioner_that_is_not_positive_ends_the_run():
    solver = start(lambda x: (x @ x, 2 * x), np.ones(2), rule="fr", precondition=PythonValue.of(lambda v: -v))
    assert solver.reason is Reason.BAD_PRECONDITIONER
