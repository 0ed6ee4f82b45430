"""`cgtui.minimize` and `cgtui.problem`, as a program uses them."""

import math
import subprocess
import sys
from dataclasses import FrozenInstanceError, fields
from functools import partial

import numpy as np
import pytest

import cgtui

X0 = [-1.2, 1.0]


def rosenbrock(x, steepness=100):
    return steepness * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2


def gradient(x, steepness=100):
    valley = 2 * steepness * (x[1] - x[0] ** 2)
    return np.array([-2 * x[0] * valley - 2 * (1 - x[0]), valley])


class Counted:
    def __init__(self, function):
        self.function, self.calls = function, 0

    def __call__(self, x):
        self.calls += 1
        return self.function(x)


def test_a_result_has_scipys_names_and_true_counts():
    fun, jac, x0 = Counted(rosenbrock), Counted(gradient), np.array(X0)
    result = cgtui.minimize(fun, x0, jac=jac)
    assert (result.success, result.reason, result.findings) == (True, "converged", [])
    assert result.x == pytest.approx([1, 1], abs=1e-5)
    assert (result.fun, result.jac.tolist()) == (rosenbrock(result.x), gradient(result.x).tolist())
    assert result.gnorm == pytest.approx(math.hypot(*result.jac))
    assert result.gnorm <= 1e-6
    assert (result.nfev, result.njev) == (fun.calls, jac.calls)
    assert x0.tolist() == X0


def test_the_trace_has_a_row_for_the_start_and_one_an_iteration():
    result = cgtui.minimize(rosenbrock, X0, jac=gradient)
    assert {len(column) for column in result.trace.values()} == {result.nit + 1}
    assert result.trace["f"][[0, -1]].tolist() == [rosenbrock(X0), result.fun]
    assert result.trace["nfev"][-1] == result.trace["trials"].sum() + 1 == result.nfev


def test_jac_true_and_args_give_the_same_run():
    apart = cgtui.minimize(rosenbrock, X0, args=(5,), jac=gradient)
    together = cgtui.minimize(lambda x: (rosenbrock(x, 5), gradient(x, 5)), X0, jac=True)
    assert np.array_equal(apart.trace["f"], together.trace["f"])
    assert apart.trace["f"][0] == rosenbrock(X0, 5)


def test_without_a_gradient_every_call_is_counted():
    fun = Counted(rosenbrock)
    result = cgtui.minimize(fun, X0, tol=1e-5)
    assert result.x == pytest.approx([1, 1], abs=1e-4)
    assert result.nfev + result.diagnosis_nfev == fun.calls


def test_a_function_that_scribbles_on_x_and_reuses_its_gradient_gets_the_same_run():
    buffer = np.empty(2)

    def careless(x):
        f, buffer[:] = rosenbrock(x), gradient(x)
        x[:] = math.nan
        return f, buffer

    assert np.array_equal(cgtui.minimize(careless, X0, jac=True).x, cgtui.minimize(rosenbrock, X0, jac=gradient).x)


def test_the_options_reach_the_run():
    squares = cgtui.problem("sum-squares", n=50)

    def run(**options):
        return cgtui.minimize(squares.value_and_gradient, squares.x0, jac=True, **options)

    assert run(rule="bza", search="exact").nit == 39  # as the paper prints
    assert run(rule="beta = gy/dy", search="exact").nit == 39
    assert run(rule="mtths", search="exact", params={"t": 1e-30}).nit == 39
    assert run(rule="fr", restart=4, max_iter=9).trace["restart"].nonzero()[0].tolist() == [5, 9]
    assert run(preset="ywl").reason == "small-change"
    assert 1e-6 < run(rule="fr", tol=0.1).gnorm <= 0.1
    for norm in ("inf", np.inf):
        result = run(norm=norm)
        assert result.gnorm == abs(result.jac).max()


@pytest.mark.parametrize(
    ("limit", "reason", "iterations"),
    [({"max_iter": 3}, "max-iter", 3), ({"max_iter": 0}, "max-iter", 0), ({"time_limit": 1e-9}, "time-limit", 0)],
)
def test_a_limit_is_not_success(limit, reason, iterations):
    result = cgtui.minimize(rosenbrock, X0, jac=gradient, **limit)
    assert (result.success, result.reason, result.nit) == (False, reason, iterations)
    assert result.message.startswith("Stopped short")


@pytest.mark.parametrize("jac", [gradient, lambda x: -gradient(x)])
def test_the_callback_follows_each_iteration_with_a_copy_of_x(jac):
    seen = []
    result = cgtui.minimize(rosenbrock, X0, jac=jac, callback=seen.append)
    assert [rosenbrock(x) for x in seen] == result.trace["f"][1 : result.nit + 1].tolist()


def test_the_callback_can_stop_the_run():
    def stop(x):
        raise StopIteration

    result = cgtui.minimize(rosenbrock, X0, jac=gradient, callback=stop)
    assert (result.success, result.reason, result.nit) == (False, "interrupted", 1)


def test_what_the_function_raises_passes_through():
    def fragile(x):
        if x.tolist() != X0:
            raise ZeroDivisionError("mine")
        return rosenbrock(x)

    with pytest.raises(ZeroDivisionError, match="mine"):
        cgtui.minimize(fragile, X0, jac=gradient)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"rule": "bzaa"}, "Did you mean bza"),
        ({"rule": 3}, "rule must be a string"),
        ({"rule": "bza", "params": {"mu": 1}}, "mu > 1"),
        ({"params": {"sigma": "0.5"}}, "finite number"),
        ({"params": {"sigma": math.nan}}, "finite number"),
        ({"params": {"nothing": 1}}, "parameter 'nothing'"),
        ({"params": [("sigma", 0.5)]}, "params must map"),
        ({"tol": -1}, "cannot be negative"),
        ({"tol": 10**400}, "finite number"),
        ({"norm": 1}, "2 or inf"),
        ({"max_iter": 2.5}, "whole number"),
        ({"time_limit": 0}, "above 0"),
        ({"restart": 0}, "at least 1"),
        ({"callback": 3}, "callback must be"),
        ({"jac": 3}, "jac must be"),
        ({"x0": []}, "no values"),
        ({"x0": [1, math.nan]}, "value 2 is nan"),
    ],
)
def test_a_bad_argument_is_a_value_error_before_any_call(arguments, message):
    fun = Counted(rosenbrock)
    with pytest.raises(ValueError, match=message):
        cgtui.minimize(fun, **{"x0": X0, **arguments})
    assert fun.calls == 0


@pytest.mark.parametrize(("f", "g", "message"), [(math.nan, [1, 1], "f is not"), (1, [1, math.inf], "component 2")])
def test_a_start_that_is_not_finite_is_a_value_error(f, g, message):
    with pytest.raises(ValueError, match=message):
        cgtui.minimize(lambda x: (f, g), X0, jac=True)


@pytest.mark.parametrize("n", [1000, 1e3, np.int64(1000)])
def test_problem(n):
    raydan = cgtui.problem("Raydan 1", n=n)
    f, g = raydan.value_and_gradient(raydan.x0)
    assert f == pytest.approx((math.e - 1) * 1000 * 1001 / 20)
    assert g == pytest.approx((math.e - 1) * np.arange(1, 1001) / 10)


@pytest.mark.parametrize(
    ("name", "n", "message"),
    [
        ("raydan-3", None, "Did you mean raydan"),
        (3, None, "named by a string"),
        ("extended-wood", 7, "nearest allowed size is 8"),
        ("sphere", 2.5, "whole number"),
        ("sphere", "10", "whole number"),
        ("sphere", 10**15, "memory"),
        ("sphere", np.int64(10**15), "memory"),
    ],
)
def test_a_bad_problem_is_a_value_error(name, n, message):
    with pytest.raises(ValueError, match=message):
        cgtui.problem(name, n)


@pytest.mark.parametrize("name", ["problems", "solvers"])
def test_importing_beside_a_users_own_module_names_the_clash(name, tmp_path):
    (tmp_path / f"{name}.py").write_text("raise SystemExit('it was run')")
    done = subprocess.run([sys.executable, "-c", "import cgtui"], cwd=tmp_path, capture_output=True, text=True)
    assert f"{name}.py clashes with cgtui's own package" in done.stderr.splitlines()[-1]


def test_a_folder_of_data_called_problems_is_no_clash(tmp_path):
    (tmp_path / "problems").mkdir()
    code = "import cgtui; print(cgtui.problem('booth').n)"
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True).stdout == "2\n"


def test_a_call_is_not_answered_with_the_options_of_an_earlier_one():
    solve = partial(cgtui.minimize, rosenbrock, X0, jac=gradient)
    assert [solve(max_iter=limit).nit for limit in (3, 5, 3)] == [3, 5, 3]
    assert solve(verify=True).condition > 1
    with pytest.raises(ValueError, match="verify must be True or False"):
        solve(verify=1)


def test_a_rule_file_is_read_again_by_each_call(tmp_path):
    path = tmp_path / "mine.py"
    for beta in (0.01, 0.0025):
        path.write_text(f"def rule(v):\n    return {beta}\n")
        assert cgtui.minimize(rosenbrock, X0, jac=gradient, rule=str(path), max_iter=2).trace["beta"][2] == beta


def test_a_result_has_every_field_and_cannot_be_changed():
    result = cgtui.minimize(rosenbrock, X0, jac=gradient)
    assert vars(result).keys() == {field.name for field in fields(result)}
    with pytest.raises(FrozenInstanceError):
        result.success = False
