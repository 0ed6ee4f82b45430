import subprocess
import sys
from collections import deque
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import (
    Bounds,
    LinearConstraint,
    OptimizeResult,
    OptimizeWarning,
    basinhopping,
    minimize,
    rosen,
    rosen_der,
)

from cgtui.api.scipy_adapter import scipy_method

X0 = np.array([1.3, 0.7, 0.8, 1.9, 1.2])


def run(fun=rosen, x0=X0, jac=rosen_der, method=scipy_method, **arguments):
    return minimize(fun, x0, jac=jac, method=method, **arguments)


def test_it_stands_in_for_cg():
    ours, theirs = run(), run(method="CG")
    assert isinstance(ours, OptimizeResult)
    assert set(theirs) <= set(ours)
    assert (ours.success, ours.status, ours.findings) == (True, 0, [])
    np.testing.assert_allclose(ours.x, theirs.x, atol=1e-4)
    assert (ours.fun, ours.jac.tolist()) == (rosen(ours.x), rosen_der(ours.x).tolist())
    assert "Converged" in repr(ours)


@pytest.mark.parametrize("form", ["separate", "both", "differences"])
def test_args_and_each_form_of_gradient(form):
    calls = []

    def fun(x, centre, scale):
        calls.append(x)
        return (scale * rosen(x - centre), jac(x, centre, scale)) if form == "both" else scale * rosen(x - centre)

    def jac(x, centre, scale):
        return scale * rosen_der(x - centre)

    result = run(fun, [2, 3], {"separate": jac, "both": True, "differences": None}[form], args=(3.0, 2.0))
    np.testing.assert_allclose(result.x, [4, 4], atol=1e-4)
    assert result.nfev == len(calls)


@pytest.mark.parametrize(
    ("arguments", "stops_at_once"),
    [
        ({"tol": 1.5}, True),
        ({"tol": 0.5}, False),
        ({"tol": 0.5, "options": {"gtol": 1.5}}, True),
        ({"options": {"gtol": 1.5, "norm": 2}}, False),
        ({"options": {"gtol": 2.5, "norm": 2}}, True),
        ({"options": {"gtol": 3.5, "norm": 1}}, False),
        ({"options": {"gtol": 4.5, "norm": 1}}, True),
        ({"options": {"gtol": 1.5, "norm": 3}}, False),
        ({"options": {"gtol": 1.6, "norm": 3}}, True),
        ({"x0": np.arange(4.0), "options": {"norm": -np.inf}}, True),
        ({"x0": np.full(4, 9e-6)}, True),
        ({"x0": np.full(4, 2e-5)}, False),
    ],
)
def test_tolerances_and_norms_mean_what_they_do_for_cg(arguments, stops_at_once):
    for method in (scipy_method, "CG"):
        result = run(lambda x: x @ x / 2, jac=lambda x: x, method=method, **{"x0": np.ones(4), **arguments})
        assert (result.success, result.nit == 0) == (True, stops_at_once)


@pytest.mark.parametrize("maxiter", [0, 3, 3.1, -1, np.int32(2)])
def test_maxiter(maxiter):
    for method in (scipy_method, "CG"):
        result = run(method=method, options={"maxiter": maxiter})
        assert (result.success, result.status, result.nit) == (False, 1, max(np.ceil(maxiter), 0))


@pytest.mark.parametrize(("c1", "c2"), [(1e-5, 1e-3), (0.3, 0.35), (0.6, 0.7)])
def test_every_step_meets_c1_and_c2(c1, c2):
    iterates = run(options={"c1": c1, "c2": c2, "maxiter": 15, "return_all": True}).allvecs
    assert len(iterates) == 16
    for before, after in pairwise(iterates):
        slope = rosen_der(before) @ (after - before)
        assert rosen(after) <= rosen(before) + c1 * slope
        assert abs(rosen_der(after) @ (after - before)) <= c2 * abs(slope)


def test_both_forms_of_callback():
    points, results = deque(), []
    result = run(callback=points.append)
    run(callback=lambda intermediate_result: results.append(intermediate_result))
    assert len(points) == result.nit
    np.testing.assert_array_equal(points[-1], result.x)
    assert [(step.x.tolist(), step.fun) for step in results] == [(x.tolist(), rosen(x)) for x in points]


def test_a_callback_can_stop_the_run():
    def stop(intermediate_result):
        raise StopIteration

    for method in (scipy_method, "CG"):
        result = run(method=method, callback=stop)
        assert (result.success, result.status, result.nit) == (False, 99, 1)


def test_our_own_options():
    result = run(options={"rule": "beta = t", "params": {"t": 0}, "search": "armijo", "maxiter": 5})
    assert result.trace["beta"][2:].tolist() == [0] * 4


def test_a_failure_has_scipys_status_and_is_displayed(capsys):
    for method in ("CG", scipy_method):
        assert run(jac=lambda x: -rosen_der(x), method=method).status == 2
        with pytest.warns(OptimizeWarning) as caught:
            result = run(jac=lambda x: -rosen_der(x), method=method, options={"disp": True})
        assert str(caught[0].message) == result.message
    assert result.message in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"bounds": [(0, 2)] * 5}, "no bounds"),
        ({"bounds": Bounds(0, 2)}, "no bounds"),
        ({"constraints": {"type": "eq", "fun": sum}}, "no constraints"),
        ({"constraints": LinearConstraint(np.ones(5), 0, 1)}, "no constraints"),
        ({"options": {"c1": 0.5}}, "0 < c1 < c2 < 1"),
        ({"options": {"c2": 0.5, "params": {"sigma": 0.1}}}, "one way only"),
        ({"options": {"norm": 0}}, "other than 0"),
        ({"options": {"eps": [1, 2]}}, "one for each of the 5"),
        ({"bounds": [(None, None)] * 4 + [(None, 3)]}, "no bounds"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        run(**arguments)


def test_an_unused_option_gets_scipys_warning():
    with pytest.warns(OptimizeWarning, match="does not use: max_iter"):
        assert run(options={"max_iter": 1}).success


@pytest.mark.parametrize("name", ["hess", "hessp"])
def test_a_hessian_gets_scipys_warning_at_the_callers_line(name):
    for method in ("CG", scipy_method):
        with pytest.warns(RuntimeWarning, match=rf"does not use Hessian.* information \({name}\)") as caught:
            run(method=method, **{name: np.diag})
        assert [each.filename for each in caught] == [__file__]


@pytest.mark.parametrize("bounds", [[(None, None)] * 5, [(-np.inf, None)] * 5, Bounds()])
def test_bounds_that_bound_nothing_are_accepted(bounds):
    assert run(bounds=bounds).success


@pytest.mark.parametrize(
    "arguments",
    [{"x0": [1.0, np.nan]}, {"fun": lambda x: np.nan, "jac": None}, {"jac": lambda x: x * np.nan}],
)
def test_a_start_that_is_not_finite_has_status_3(arguments):
    ours, theirs = run(**arguments), run(method="CG", **arguments)
    assert (ours.status, ours.success, ours.nit) == (theirs.status, False, 0) == (3, False, 0)
    np.testing.assert_array_equal(ours.x, theirs.x)
    assert set(ours) == set(run())


def test_basinhopping_survives_a_hop_out_of_the_domain():
    outside = []

    def barrier(x):
        outside.append(x[0] <= 0)
        return (np.nan, x * np.nan) if x[0] <= 0 else (x[0] - np.log(x[0]), 1 - 1 / x)

    hops = iter([-3.0, 2.0, -1.0])
    local = {"method": scipy_method, "jac": True}
    found = basinhopping(barrier, [2.0], 3, minimizer_kwargs=local, take_step=lambda x: np.array([next(hops)]))
    assert any(outside)
    assert found.x == pytest.approx([1], abs=1e-4)


@pytest.mark.parametrize(
    ("options", "steps"),
    [({"eps": 0.1}, [0.1, 0.1]), ({"eps": [0.1, 0.2]}, [0.1, 0.2]), ({"finite_diff_rel_step": 0.01}, [0.05, 0.08])],
)
def test_the_step_of_the_differences_is_the_users(options, steps):
    calls = []

    def rounded(x):
        calls.append(x - [5, -8])
        return round(np.sum((x - [2, 3]) ** 2), 4)

    assert run(rounded, [5, -8], None, options=options).x == pytest.approx([2, 3], abs=0.02)
    assert np.abs(calls[:5]).max(axis=0) == pytest.approx(steps)


def test_verify_is_an_option():
    assert run(options={"verify": True}).condition > 100


def test_scipy_is_optional():
    code = "import sys; sys.modules['scipy'] = None; import cgtui.api.scipy_adapter as m; m.scipy_method(sum, [1.0])"
    finished = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert 'scipy_method needs SciPy: pip install ".[peers]"' in finished.stderr
