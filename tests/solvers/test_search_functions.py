"""A line search that is a user's function of φ."""

import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import cgtui
from cgtui.cli.main import main
from cgtui.inputs.choices import Choices, PythonValue
from cgtui.inputs.method import resolve_method
from cgtui.session.recording import open_recording
from solvers.loop import Solver
from solvers.method import Stops
from solvers.record import Flag
from solvers.rules.products import Coefficients
from solvers.searches import conditions
from solvers.searches.functions import MAX_CALLS, search_function
from tests.cgtui.session.runs import complete

EXAMPLE = Path(__file__).parents[2] / "docs" / "examples" / "backtracking.py"
WEIGHTS = np.array([1.0, 4.0, 10.0])


def bowl(x):
    return float(WEIGHTS @ x**2), 2 * WEIGHTS * x


def minimize(search, fun=bowl, **options):
    return cgtui.minimize(fun, [1.0, 1.0, 1.0], jac=True, search=search, **({"rule": "sd"} | options))


def halving(phi, delta=0.25, shrink=0.5):
    alpha = 1.0
    while phi(alpha)[0] > phi.value0 + delta * alpha * phi.slope0:
        alpha *= shrink
    return alpha


def after_two_steps(fault):
    """A search that is sound twice, and then does `fault`."""
    searches = iter([halving, halving])
    return lambda phi: next(searches, fault)(phi)


def test_it_takes_the_steps_of_the_same_loop_written_out():
    x, steps, calls = np.ones(3), [], 1
    for _ in range(6):
        (f, g), alpha, calls = bowl(x), 1.0, calls + 1
        while bowl(x - alpha * g)[0] > f - 0.3 * alpha * (g @ g):
            alpha, calls = alpha * 0.7, calls + 1
        x = x - alpha * g
        steps.append(alpha)
    result = minimize(halving, max_iter=6, params={"delta": 0.3, "shrink": 0.7})
    assert (result.trace["alpha"][1:].tolist(), result.nfev) == (steps, calls)
    assert result.x == pytest.approx(x)
    assert not result.trace["forced_step"].any()


def test_phi_describes_the_line():
    seen = []

    def search(phi):
        seen.append((phi.value0, phi.slope0, phi.dd, phi.previous, phi.guess > 0, phi(0.03125)))
        return 0.03125

    minimize(search, max_iter=2)
    assert seen[0] == (15, -468, 468, None, True, (4.53515625, -201.75))
    assert seen[1][3] == 0.03125


def test_its_keywords_are_its_own_whatever_the_preset_sets():
    seen = []

    def search(phi, sigma=0.7, tries=3, refine=9.5):
        seen.append((sigma, tries, refine))
        return next(alpha for alpha in (0.01,) * tries if phi(alpha))

    minimize(search, rule=None, max_iter=1, params={"tries": 5})
    assert seen == [(0.7, 5, 9.5)]


@pytest.mark.parametrize(("later", "calls"), [((0.04,), 3), ((0.04, 1.0, 2.0), 6)])
def test_it_may_return_any_earlier_trial_and_every_call_is_counted(later, calls):
    made = []

    def search(phi):
        for alpha in (0.01, *later):
            phi(alpha)
        return np.array([0.01])

    result = minimize(search, lambda x: made.append(1) or bowl(x), max_iter=1)
    assert result.trace["f"][1] == pytest.approx(bowl(1 - 0.02 * WEIGHTS)[0])
    assert result.trace["gnorm"][1] == pytest.approx(np.linalg.norm(bowl(1 - 0.02 * WEIGHTS)[1]))
    assert result.nfev == calls == len(made) - result.diagnosis_nfev


def forgets_to_call_phi(phi):
    value, alpha = phi(100.0)[0], 100.0
    while value > phi.value0:
        alpha /= 2


def never_satisfied(phi):
    while True:
        try:
            phi(1.0)
        except Exception:
            continue


def swallows_everything(phi):
    while True:
        try:
            phi(1.0)
        except BaseException:
            continue


@pytest.mark.parametrize(
    ("fault", "told"),
    [
        (lambda phi: phi(1.0)[0] / 0, "raised ZeroDivisionError"),
        (lambda phi: 1 / 0, "raised ZeroDivisionError"),
        (lambda phi: phi("1"), "phi takes one real number"),
        (lambda phi: phi(1.0), "of type tuple, not a number"),
        (lambda phi: bool(phi(1.0)), "of type bool, not a number"),
        (lambda phi: phi(1.0) and 0.5, "α = 0.5, a step that it never tried"),
        (lambda phi: phi(1.0) and math.nan, "α = nan, a step that it never tried"),
        (never_satisfied, f"made {MAX_CALLS:,} trials"),
        (swallows_everything, f"made {MAX_CALLS:,} trials"),
        (forgets_to_call_phi, "lines without calling phi"),
    ],
)
def test_a_faulty_search_is_named_and_the_run_so_far_is_kept(fault, told):
    iterates = []
    result = minimize(after_two_steps(fault), callback=iterates.append)
    assert (result.success, result.reason, result.nit, len(iterates)) == (False, "search-error", 2, 2)
    assert told in result.message
    assert result.fun <= minimize(halving, max_iter=2).fun


@pytest.mark.parametrize("gives_up", [lambda phi: None, lambda phi: phi(9.0) and None])
def test_none_gives_up(gives_up):
    result = minimize(after_two_steps(gives_up))
    assert (result.reason, result.nit) == ("search-failed", 2)
    assert "gave up" in result.message


def test_what_the_objective_raises_is_not_blamed_on_the_search():
    def fussy(x):
        if x[0] < 0:
            raise KeyError("mine")
        return bowl(x)

    with pytest.raises(KeyError, match="mine"):
        minimize(halving, fussy)


@pytest.mark.parametrize("value", [math.nan, math.inf, -math.inf])
def test_an_accepted_value_that_is_not_finite_is_never_convergence(value):
    result = minimize(lambda phi: phi(9.0) and 9.0, lambda x: bowl(x) if x[0] > 0 else (value, np.zeros(3)))
    assert (result.success, result.reason, result.nit) == (False, "not-finite", 1)
    assert (result.fun, result.x.tolist()) == (15, [1, 1, 1])


@pytest.mark.parametrize(("alpha", "is_forced"), [(0.05, False), (1e-4, True), (1.0, True), (-0.01, True)])
def test_a_step_that_breaks_the_stated_conditions_is_recorded_as_forced(alpha, is_forced):
    stated = (conditions.decrease, conditions.curvature)
    search = search_function("theirs", lambda phi: phi(alpha) and alpha, {}, stated)
    method = replace(resolve_method(Choices(rule="sd")), search=search, search_parameters={})
    solver = Solver.start(bowl, np.ones(3), method, Stops())
    solver.step()
    assert (solver.last.alpha, solver.last.has(Flag.FORCED)) == (alpha, is_forced)


def test_a_method_may_search_an_uphill_direction_as_it_is():
    method = resolve_method(Choices(rule="sd", search=PythonValue.of(lambda phi: phi(0.01) and 0.01)))
    uphill = replace(method.rule, compute=lambda v: Coefficients(theta=-1.0))
    solver = Solver.start(bowl, np.ones(3), replace(method, rule=uphill, searches_uphill=True), Stops())
    solver.step()
    solver.step()
    assert solver.x == pytest.approx((1 - 0.02 * WEIGHTS) * (1 + 0.02 * WEIGHTS))
    assert (solver.last.has(Flag.UPHILL), solver.last.has(Flag.STEEPEST)) == (True, False)


def test_a_callable_is_a_rule_too():
    mine = minimize("strong-wolfe", rule=lambda v, scale=1.0: scale * v.gg / v.pp)
    assert mine.trace["f"].tolist() == minimize("strong-wolfe", rule="fr").trace["f"].tolist()


def test_a_file_runs_records_and_replays_without_its_code(tmp_path, capsys):
    search, saved = tmp_path / "mine.py", tmp_path / "run.cgtui"
    search.write_bytes(EXAMPLE.read_bytes())
    words = ["run", "booth", "--rule", "prp+", "--search", str(search), "--set", "shrink=0.3"]
    assert main([*words, "--json", "--save", str(saved)]) == 0
    assert json.loads(capsys.readouterr().out)["params"] == {"delta": 1e-4, "shrink": 0.3}
    search.unlink()
    run = open_recording(saved)
    replay = run.replay()
    complete(replay.seek(run.newest))
    assert replay.x == pytest.approx([1, 3], abs=1e-5)
    assert run.spec.method.search.conditions == ()


def test_a_search_that_raises_shows_the_users_own_line(tmp_path, capsys):
    (tmp_path / "mine.py").write_text("def search(phi):\n    return phi.gues\n", encoding="utf-8")
    assert main(["run", "booth", "--search", str(tmp_path / "mine.py")]) == 1
    out, err = capsys.readouterr()
    assert "the line search raised AttributeError" in out
    assert "return phi.gues" in err


def test_a_benchmark_runs_a_file_as_the_command_line_does(tmp_path, capsys):
    (tmp_path / "mine.py").write_bytes(EXAMPLE.read_bytes())
    search, out = tmp_path / "mine.py", tmp_path / "out.csv"
    main(["run", "booth", "--rule", "hz", "--search", str(search), "--json"])
    alone = json.loads(capsys.readouterr().out)
    assert main(["bench", "--problem", "booth", "--method", f"hz --search {search}", "--out", str(out)]) == 0
    assert f",converged,{alone['nit']},{alone['nfev']}," in out.read_text(encoding="utf-8")
