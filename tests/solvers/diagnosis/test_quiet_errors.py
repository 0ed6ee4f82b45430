"""Inputs on which a gradient test alone gives a wrong answer in silence, each at several sizes and scales."""

import numpy as np
import pytest

import cgtui
from tests.solvers.diagnosis import cases
from tests.solvers.diagnosis.cases import Case, kinds
from tests.solvers.diagnosis.nist import FITS

PRESETS = ("default", "memory")
SCALES = ((1, 1), (1e6, 1e-4), (1e-6, 1e4))


def lennard_jones(x):
    r = x[1] - x[0]
    slope = 24 * r**-7 - 48 * r**-13
    return 4 * (r**-12 - r**-6), np.array([-slope, slope])


def logistic(rows, n, dtype=float, noise=0.0):
    generator = np.random.default_rng(n)
    data = generator.normal(size=(rows, n)).astype(dtype)
    labels = np.sign(data @ generator.normal(size=n) + noise * n**0.5 * generator.normal(size=rows)).astype(dtype)
    data *= labels[:, None]

    def function(w):
        margins = data @ w.astype(dtype)
        return np.logaddexp(0, -margins).mean(), -data.T @ (1 / (1 + np.exp(margins))) / rows

    return Case(function, np.zeros(n)), data


def assert_doubted(result, kind):
    assert (result.success, kinds(result)) == (True, [kind]), result
    assert result.message.startswith("Doubtful: ")


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("origin", [0, 10, -1e5])
@pytest.mark.parametrize("unit", [1e-3, 1, 100])
def test_the_origin_does_not_change_which_minimum_is_found(preset, origin, unit):
    result = Case(lennard_jones, np.array([0, 0.95]) + origin).solve(x_scale=unit, preset=preset)
    assert (result.success, result.fun, result.findings) == (True, pytest.approx(-1), [])


def test_a_named_rule_that_leaps_past_the_minimum_says_so():
    assert_doubted(Case(lennard_jones, np.array([1000, 1000.95])).solve(rule="hz"), "flat")


def bowl(constant, weight, n, rounded):
    weights, centre = np.resize([1, 5, weight], n), np.arange(1.0, n + 1)
    return cgtui.minimize(lambda x: rounded(constant + weights @ (x - centre) ** 2), np.zeros(n)), centre


@pytest.mark.parametrize("rounded", [np.float32, lambda f: float(np.float32(f))])
@pytest.mark.parametrize("n", [3, 7])
def test_differences_in_single_precision_reach_the_minimum_or_say_why_not(rounded, n):
    result, centre = bowl(50, 0.01, n, rounded)
    assert (result.success, result.x) == (True, pytest.approx(centre, rel=1e-3))
    result, _ = bowl(1e6, 1e-4, n, rounded)
    assert not result.success
    assert "single precision" in result.message + result.findings[0].message


def test_differences_see_past_a_large_constant_or_say_why_not():
    result, centre = bowl(1e9, 0.01, 3, float)
    assert (result.success, result.x) == (True, pytest.approx(centre, rel=1e-3))
    result, _ = bowl(1e15, 0.01, 3, float)
    assert (result.success, kinds(result)) == (False, ["rounding-floor"])
    assert "x[2]" in result.findings[0].message


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize(("rows", "n"), [(500, 20), (3000, 4)])
def test_a_loss_in_single_precision_converges_at_no_extra_cost(preset, rows, n):
    case, _ = logistic(rows, n, np.float32, noise=1)
    result = cgtui.minimize(case.function, case.x0, jac=True, tol=1e-5, preset=preset)
    assert (result.success, result.findings, result.diagnosis_nfev) == (True, [], 0)
    assert result.x == pytest.approx(logistic(rows, n, noise=1)[0].solve().x, abs=1e-3)


def test_single_precision_is_named_where_it_stops_a_run():
    case, _ = logistic(500, 20, np.float32, noise=1)
    result = cgtui.minimize(case.function, case.x0, jac=True, tol=1e-12, max_iter=300)
    assert "single precision, which" in result.findings[0].message


def in_singles(function):
    def rounded(x):
        f, g = function(x.astype(np.float32).astype(float))
        return np.float32(f), g.astype(np.float32)

    return rounded


def test_the_stairs_of_single_precision_are_no_kink_but_a_kink_still_is():
    problem, kinked = cgtui.problem("extended-hiebert", 4), cases.lasso(3)
    smooth = cgtui.minimize(in_singles(problem.value_and_gradient), problem.x0, jac=True, tol=1e-4, max_iter=150)
    assert "non-smooth" not in kinds(smooth)
    assert kinds(cgtui.minimize(in_singles(kinked.function), kinked.x0, jac=True, max_iter=150)) == ["non-smooth"]


@pytest.mark.parametrize(("best", "start"), [(4e-7, 1e-6), (4e-7, 1), (4e-3, 0.02), (4e-5, 1e-8)])
def test_differences_follow_each_variables_size_and_count_every_call(best, start):
    calls = []

    def function(x):
        calls.append(x)
        return (x[0] - 2) ** 2 + np.log(x[1] / best) ** 2

    result = cgtui.minimize(function, [1, start])
    assert (result.success, result.x / [2, best]) == (True, pytest.approx([1, 1], rel=1e-5))
    assert len(calls) == result.nfev + result.diagnosis_nfev


@pytest.mark.parametrize("n", [3, 1000])
@pytest.mark.parametrize("scales", SCALES)
def test_a_component_that_is_always_zero_is_named(n, scales):
    # The first ten of many start at their best, so they do not move either.
    centre, kept = np.resize([4.0, 5, 6], n) * (np.arange(n) >= n // 100), np.arange(n) != n // 2
    result = Case(lambda x: (np.sum((x - centre) ** 2), 2 * (x - centre) * kept), np.zeros(n)).solve(*scales)
    assert (result.success, kinds(result)) == (False, ["wrong-gradient"])
    assert f"for x[{n // 2}] was always 0" in result.findings[0].message


def test_a_variable_that_starts_at_its_best_costs_one_call():
    result = cgtui.minimize(lambda x: (x @ x, 2 * x), [3, 0, 0], jac=True)
    assert (result.success, result.findings, result.diagnosis_nfev) == (True, [], 1)


@pytest.mark.parametrize("penalty", [1e3, 1e10, 1e300])
@pytest.mark.parametrize(("n", "jac"), [(2, True), (30, True), (2, None)])
def test_a_penalty_value_is_an_edge(penalty, n, jac):
    def function(x):
        f, g = (penalty, 0 * x) if x[0] < 1 else (x @ x, 2 * x)
        return (f, g) if jac else f

    result = cgtui.minimize(function, np.resize([3, 2], n), jac=jac)
    assert (result.success, kinds(result)) == (False, ["domain-edge"])
    assert f"penalty of {penalty:.3g}" in result.findings[0].message


def test_a_forced_step_onto_a_penalty_is_doubted():
    result = cgtui.minimize(lambda x: (1e10, 0 * x) if x[0] < 1 else (x @ x, 2 * x), [3, 2], jac=True, preset="ywl")
    assert_doubted(result, "flat")


@pytest.mark.parametrize("scale", [1, 1e8])
def test_an_imaginary_part_is_dropped_within_rounding_and_refused_beyond(scale):
    def solve(imaginary):
        return cgtui.minimize(lambda x: scale * (np.sum((x - 1) ** 2) + imaginary), [3, 2], tol=1e-6 * scale)

    assert solve(1e-17j).x == pytest.approx([1, 1])
    with pytest.raises(ValueError, match="imaginary part"):
        solve(1e-3j)


def test_an_imaginary_part_that_appears_later_is_named():
    result = cgtui.minimize(lambda x: float(x[0]) ** 0.5 + x[0], [3.0])
    assert "imaginary part" in result.findings[0].message


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize(
    ("function", "x0"),
    [
        (lambda x: np.log(1 + np.exp(-x[0] - 2 * x[1])), [0, 0]),
        (lambda x: -np.log(x).sum(), [1]),
        (lambda x: -np.log(x).sum(), [1, 2, 0.1]),
        (lambda x: np.exp(1000 - x[0]) + (x[1] - 1) ** 2, [1000, 0]),
        (lambda x: 7 + np.arctan(x[0]), [0]),
    ],
)
def test_a_run_away_has_no_minimiser(preset, function, x0):
    assert_doubted(cgtui.minimize(function, x0, preset=preset), "no-minimiser")


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("falling", [lambda t: 1 / t, lambda t: -np.log(t), lambda t: np.exp(-t)])
def test_one_variable_runs_away_while_the_others_settle(preset, falling):
    results = [
        cgtui.minimize(lambda x: falling(abs(x[1])) + (x[0] - 3) ** 2 + x[2] ** 2, x0, preset=preset)
        for x0 in np.random.default_rng(0).uniform(0.5, 3, (6, 3))
    ]
    assert {tuple(kinds(result)) for result in results if result.success} == {("no-minimiser",)}


@pytest.mark.parametrize(("rows", "n"), [(50, 3), (100, 20), (60, 300)])
@pytest.mark.parametrize("scales", SCALES)
def test_a_separable_fit_has_no_minimiser_until_it_is_penalised(rows, n, scales):
    case, _ = logistic(rows, n)
    assert_doubted(case.solve(*scales), "no-minimiser")

    def penalised(w):
        f, g = case.function(w)
        return f + 1e-6 * w @ w, g + 2e-6 * w

    assert Case(penalised, case.x0).solve(*scales).findings == []


def test_a_far_wall_is_no_endless_slope():
    result = cgtui.minimize(lambda x: np.exp(-x[0]) + np.exp(3 * x[0] - 300), [0])
    assert (result.success, "no-minimiser" in kinds(result)) == (True, False)


def test_one_coefficient_that_runs_away_is_named():
    case, data = logistic(300, 8, noise=3)
    data[:, 5] = np.arange(300) < 4  # a rare category whose members all have one label
    result = case.solve()
    assert_doubted(result, "no-minimiser")
    assert "x[5]" in result.findings[0].message


@pytest.mark.parametrize("jac", [True, None])
@pytest.mark.parametrize("x0", [(100, 0.75), (1, 1), (50, 2), (150, 0.3), (80, 1.2)])
def test_boxbod_is_solved_or_its_dead_parameter_is_named(jac, x0):
    fit = next(fit for fit in FITS if fit.name == "BoxBOD")
    result = cgtui.minimize(lambda b: fit.value_and_gradient(b) if jac else fit.value_and_gradient(b)[0], x0, jac=jac)
    if fit.digits(result.x) < 5:
        assert_doubted(result, "flat")
        assert "x[1] has no effect" in result.findings[0].message


def test_a_badly_scaled_fit_is_told_to_rescale_and_not_to_accept_a_huge_tolerance():
    def squares(b):
        residuals = 1e8 * np.array([b[0] * 1e4 - np.e, b[0] * 1e4 + b[1] * 1e-3 - np.pi, b[1] * 1e-3 - 0.7])
        return residuals @ residuals, 2e8 * np.array([1e4 * residuals[:2].sum(), 1e-3 * residuals[1:].sum()])

    result = cgtui.minimize(squares, [1e-4, 1e3], jac=True)
    assert kinds(result) == ["rounding-floor"]
    assert "Rescale the variables" in result.findings[0].message
    assert "accept a tolerance" not in result.findings[0].message


@pytest.mark.parametrize("preset", PRESETS)
def test_a_single_precision_loss_that_is_a_difference_of_large_terms_converges(preset):
    generator = np.random.default_rng(0)
    data = (generator.normal(size=(400, 30)) * np.geomspace(1, 0.1, 30)).astype(np.float32)
    y = (data @ generator.normal(size=30) + 0.01 * generator.normal(size=400)).astype(np.float32)

    def squares(b):
        fitted = data @ b.astype(np.float32)
        return (fitted @ fitted - 2 * y @ fitted + y @ y) / 400, data.T @ (fitted - y) / 200

    result = cgtui.minimize(squares, np.zeros(30), jac=True, tol=1e-5, preset=preset)
    assert (result.success, result.x) == (True, pytest.approx(np.linalg.lstsq(data, y, rcond=None)[0], abs=2e-3))
