"""What the authors prove, and whether the live check tells it right."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.linalg import norm

from cgtui.inputs.choices import Choices
from cgtui.inputs.method import resolve_method
from problems import CATALOGUE
from solvers.checks import Status, check_claim, check_length, premise_holds
from solvers.outcome import conclude
from solvers.record import Flag, Row
from solvers.rules import RULES
from solvers.rules.claims import Premise
from solvers.rules.products import Coefficients, Products
from solvers.searches import SEARCHES
from solvers.searches.line import Settings
from tests.solvers.directions import Step, random_step
from tests.solvers.running import begin, finish, problem, rows_with, solve, start

FALSE_CLAIMS = ("aoaah", "mtt-printed")
TRUE_CLAIMS = [name for name, rule in RULES.items() if rule.claim and name not in FALSE_CLAIMS]


def measure(name, step, **parameters):
    """The new direction, and the check's verdict on it."""
    method, v = resolve_method(Choices(rule=name, parameters=parameters)), Products(*step.products())
    coefficients = method.rule.compute(v, **method.rule_parameters)
    d = -coefficients.theta * step.g + coefficients.beta * step.d + coefficients.gamma * step.y
    claim = method.rule.claim or RULES["bza"].claim
    return d, check_claim(claim, method, v, coefficients, step.g @ d, applies=True).status


@pytest.mark.parametrize("name", [name for name in TRUE_CLAIMS if name != "fr"])
@settings(derandomize=True, database=None, deadline=None, max_examples=6)
@given(seed=st.integers(0, 2**32))
def test_a_true_claim_holds_on_random_vectors(name, seed):
    rule, rng = RULES[name], np.random.default_rng(seed)
    parameters = {key: default * rng.uniform(0.75, 1.3) for key, default in rule.defaults.items()}
    tried = 0
    while tried < 25:
        step = random_step(rng)
        if rule.claim.premise is Premise.STRONG_WOLFE and abs(step.g @ step.d) > 0.99 * abs(step.p @ step.d):
            continue
        tried += 1
        d, status = measure(name, step, **parameters)
        excess = step.g @ d / (step.g @ step.g) + rule.claim.value(parameters)
        rounding = 1e-11 * (1 + norm(d) / norm(step.g))
        assert {"=": abs(excess) <= rounding, "≤": excess <= rounding, "<": excess < 0}[rule.claim.relation]
        assert status is not Status.BROKEN


def test_ywl_bounds_the_length_of_its_direction():
    rng = np.random.default_rng(0)
    for _ in range(300):
        step, psi2 = random_step(rng), 10 ** rng.uniform(-3, 2)
        assert norm(measure("ywl", step, psi2=psi2)[0]) <= (1 + 1 / psi2) * norm(step.g)


def test_aoaah_climbs_after_a_strong_wolfe_step():
    step = Step(g=np.array([0.5, 1]), p=np.array([-1.0, 10]), d=np.array([1.0, 0]))
    assert abs(step.g @ step.d) <= 0.9 * abs(step.p @ step.d)
    d, status = measure("aoaah", step)
    assert (step.g @ d, status) == (pytest.approx(3.29, abs=0.005), Status.BROKEN)


def test_mtt_as_printed_falls_short_of_its_claim_where_the_matched_form_meets_it():
    step = Step(g=np.array([-0.5, 1]), p=np.array([-1.0, 0]), d=np.array([1.0, 0]))
    # D = −1/2, beta = −2/5, gamma = 1, so d = (3/5, 0) and gᵀd = −3/10, above −‖g‖² = −5/4.
    d, status = measure("mtt-printed", step)
    assert (step.g @ d, status) == (pytest.approx(-0.3), Status.BROKEN)
    assert measure("mtt", step)[1] is Status.HOLDS


def test_clipping_beta_loses_the_identity_of_bza():
    step = Step(g=np.array([-0.5, 0.1]), p=np.array([-1.0, 0]), d=np.array([1.0, 0]))
    assert (measure("bza", step)[1], measure("bza+", step)[1]) == (Status.HOLDS, Status.BROKEN)


@pytest.mark.parametrize("sigma", [0.1, 0.45])
@pytest.mark.parametrize("name", ["extended-rosenbrock", "extended-powell", "raydan-1"])
def test_fr_stays_within_al_baalis_bounds_over_a_whole_run(name, sigma):
    parameters = {"sigma": sigma, "refine": 0}
    solver = begin(name, 8, rule="fr", search="strong-wolfe", parameters=parameters, max_iter=60, tol=1e-4)
    while solver.reason is None:
        g = solver.g.copy()
        solver.step()
        assert -1 / (1 - sigma) <= g @ solver.d / (g @ g) <= (2 * sigma - 1) / (1 - sigma)
    assert rows_with(solver, Flag.INDUCTION) == list(range(2, solver.k + 1))
    assert not rows_with(solver, Flag.CLAIM_BROKEN | Flag.NON_DESCENT)


def test_the_claim_of_fr_lapses_from_one_weak_step_until_the_next_restart():
    parameters = {"sigma": 0.2, "refine": 0}
    solver = solve("genrose", 6, rule="fr", search="wolfe", restart="8", parameters=parameters, max_iter=80)
    unbroken, expected = False, []
    for k in range(1, solver.k):
        row = solver.trace[k]
        unbroken = (unbroken or row.has(Flag.STEEPEST)) and abs(row.gd) <= 0.2 * abs(row.slope)
        expected += [k + 1] if unbroken and not solver.trace[k + 1].has(Flag.RESTART) else []
    assert rows_with(solver, Flag.INDUCTION) == expected
    assert 0 < len(expected) < 60


@pytest.mark.parametrize(
    ("f", "gd", "sigma", "met"),
    [
        (0.0, 0.05, 0.1, set(Premise)),
        (0.0, 0.05, 0.5, set(Premise) - {Premise.STRONG_WOLFE_THROUGHOUT}),
        (0.0, 0.5, 0.1, {Premise.POSITIVE_CURVATURE, Premise.WOLFE}),
        (0.0, -0.5, 0.1, {Premise.POSITIVE_CURVATURE}),
        (1.0, 0.05, 0.1, {Premise.POSITIVE_CURVATURE}),
        (0.0, -1.0, 0.1, set()),
    ],
)
def test_the_premises_that_a_step_meets(f, gd, sigma, met):
    before, last = Row(1.0, 1.0), Row(f, 1.0, alpha=1.0, slope=-1.0, dd=1.0, gd=gd, dy=gd + 1, flags=Flag.STEEPEST)
    assert {premise for premise in Premise if premise_holds(premise, before, last, Settings(sigma=sigma))} == met


@pytest.mark.parametrize("rule", ["fr", "cd", "dy"])
def test_a_climb_after_a_failed_premise_is_not_a_broken_claim(rule):
    runs = [solve(name, 4, rule=rule, search="armijo", max_iter=60) for name in ("extended-rosenbrock", "cosine")]
    assert any(rows_with(solver, Flag.NON_DESCENT) for solver in runs)
    assert not any(rows_with(solver, Flag.CLAIM_BROKEN) for solver in runs)


@pytest.mark.parametrize(
    ("rule", "beta", "slope", "applies", "status"),
    [
        ("bza", 1, -1 + 1e-14, True, Status.HOLDS),
        ("bza", 1, -1 + 1e-9, True, Status.BROKEN),
        ("bza", 1, -1 - 1e-9, True, Status.BROKEN),
        ("mtt", 1, -1 - 1e-9, True, Status.HOLDS),
        ("mtt", 1, -1 + 1e-9, True, Status.BROKEN),
        ("dy", 1, -1e-9, True, Status.HOLDS),
        ("dy", 1, 0.0, True, Status.UNCLEAR),
        ("dy", 1, 1e-9, True, Status.BROKEN),
        ("dy", 1, 5.0, False, Status.NOT_APPLICABLE),
        ("bza", 1e15, -0.5, True, Status.UNCLEAR),
        ("bza", math.nan, math.nan, True, Status.UNCLEAR),
    ],
)
def test_the_verdict_allows_for_rounding_and_no_more(rule, beta, slope, applies, status):
    method, unit = resolve_method(Choices(rule=rule)), Products(*[1.0] * 13)
    assert check_claim(method.rule.claim, method, unit, Coefficients(beta), slope, applies).status is status


@pytest.mark.parametrize(("length", "status"), [(1001, Status.HOLDS), (1001.001, Status.BROKEN)])
def test_the_verdict_on_length(length, status):
    method, unit = resolve_method(Choices(rule="ywl")), Products(*[1.0] * 13)
    assert check_length(method.rule.length_bound, method, unit, Coefficients(), length**2).status is status


@pytest.mark.parametrize("claim", ["claim = 1", "length <= 1"])
def test_the_loop_catches_a_small_error_in_a_formula(claim):
    rule = f"beta = gy/dy; gamma = -1.000001*gd/dy; {claim}"
    assert rows_with(solve("extended-rosenbrock", 2, rule=rule, search="wolfe"), Flag.CLAIM_BROKEN)


@pytest.mark.parametrize("rule", FALSE_CLAIMS)
def test_the_false_claims_are_caught_in_real_runs(rule):
    solver = solve("extended-maratos", 10, rule=rule, preset="aoaah", max_iter=50)
    assert conclude(solver, solver.reason).broken_claims == len(rows_with(solver, Flag.CLAIM_BROKEN)) > 0


@pytest.mark.parametrize("rule", TRUE_CLAIMS)
def test_no_true_claim_is_reported_broken_across_the_catalogue(rule):
    """Each rule takes every fifth problem, and the searches in turn."""
    searches, offset = list(SEARCHES), TRUE_CLAIMS.index(rule)
    for index, name in enumerate(list(CATALOGUE)[offset % 5 :: 5]):
        search = searches[(index + offset) % len(searches)]
        solver = solve(name, 8, rule=rule, search=search, tol=0, max_iter=20)
        assert not rows_with(solver, Flag.CLAIM_BROKEN), (name, search)


@pytest.mark.parametrize("scale", [1e-158, 1e-80, 1e80])
@pytest.mark.parametrize("rule", TRUE_CLAIMS)
def test_no_true_claim_is_reported_broken_where_products_underflow_or_overflow(rule, scale):
    rosenbrock = problem("extended-rosenbrock", 2)

    def scaled(x):
        f, g = rosenbrock.value_and_gradient(x)
        return scale * f, scale * g

    parameters = {"refine": 0}
    solver = finish(start(scaled, rosenbrock.x0, rule=rule, search="wolfe", parameters=parameters, tol=0, max_iter=30))
    assert solver.k > 1
    assert not rows_with(solver, Flag.CLAIM_BROKEN)
