import tracemalloc

import numpy as np
import pytest
from scipy.optimize import minimize, rosen, rosen_der

import cgtui
from cgtui.api import watch
from cgtui.session.recording import open_recording
from tests.benchmarks.watching import backtracking_cg

START, FEW = np.array([-1.2, 1, 0.5]), {"maxiter": 12}


@pytest.mark.parametrize(
    ("fun", "jac"),
    [
        (rosen, rosen_der),
        (lambda x: (rosen(x), rosen_der(x)), True),
        (rosen, None),
        (lambda x: (x**4).sum(), "autograd"),
    ],
)
def test_jac_is_as_for_minimize(fun, jac):
    watched = cgtui.watch(fun, jac=jac)
    result = minimize(watched.fun, START, jac=watched.jac, method="CG", options={"maxiter": 6, "gtol": 0})
    (run,) = watched.runs
    assert (run.nit, run.fun, run.x.tolist(), run.findings) == (result.nit, result.fun, result.x.tolist(), [])
    assert "prp+" in run.rules


def test_looking_from_a_callback_does_not_end_the_run_and_each_call_of_the_optimiser_is_one(tmp_path):
    watched, seen = cgtui.watch(rosen, jac=rosen_der), []
    with pytest.raises(ValueError, match="No optimisation has been seen"):
        watched.save(tmp_path / "run.cgtui")
    for method in ("CG", "BFGS"):
        minimize(
            watched.fun,
            START,
            jac=watched.jac,
            method=method,
            options=FEW,
            callback=lambda x: seen.extend(watched.runs[-1:]),
        )
    assert [(run.nit, run.family) for run in watched.runs] == [(12, "cg"), (12, "quasi-newton")]
    assert seen[5].nit == 5
    assert "Polak–Ribière+" in repr(watched)
    watched.save(tmp_path / "run.cgtui")
    assert len(open_recording(tmp_path / "run.cgtui").watched.siblings) == 2


def test_variables_may_be_a_dict_of_arrays():
    watched = cgtui.watch(
        lambda p: rosen(np.r_[p["a"], p["b"]]),
        jac=lambda p: dict(zip("ab", np.split(rosen_der(np.r_[p["a"], p["b"]]), [2]), strict=True)),
    )
    result = cgtui.minimize(
        watched.fun, {"a": START[:2], "b": START[2:]}, jac=watched.jac, rule="dy", tol=0.5, max_iter=9
    )
    assert (watched.runs[0].nit, watched.runs[0].rules[0]) == (result.nit, "dy")


def test_the_vectors_stay_within_the_budget_however_long_the_run(monkeypatch):
    weights = np.linspace(1, 1e3, 150_000)
    monkeypatch.setattr(watch, "DEFAULT_BUDGET", 32 * weights.nbytes)
    watched, peaks = cgtui.watch(lambda x: float(weights @ (x * x)) / 2, jac=lambda x: weights * x), []
    for f, g, iterations in ((watched.fun.__wrapped__, watched.jac.__wrapped__, 2), (watched.fun, watched.jac, 16)):
        tracemalloc.start()
        backtracking_cg(f, g, np.ones(weights.size), iterations)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] - peaks[0] <= watch.DEFAULT_BUDGET
    assert watched.runs[0].nit == 16
