"""The faults of the papers' searches get through, and the record shows each for what it is."""

import math

import numpy as np
import pytest

from solvers.outcome import conclude
from solvers.record import Flag
from solvers.searches.line import Verdict
from solvers.stopping import Reason
from tests.solvers.running import finish, rows_with, solve, start


def first_trials(objective, x0, **choices):
    solver = finish(start(objective, np.array([x0]), max_iter=1, **choices))
    return solver, [trial.alpha for trial in solver.trace.trials(1)]


def parabola(curvature):
    return lambda x: (curvature * x[0] ** 2 / 2, curvature * x)


def test_bza_takes_a_step_that_is_still_steep_and_the_record_calls_it_forced():
    solver, alphas = first_trials(parabola(0.1), 1.0, preset="bza-table")
    assert (alphas, solver.trace.trials(1)[0].verdict, rows_with(solver, Flag.FORCED)) == ([1], Verdict.TOO_STEEP, [1])


def test_bza_passes_over_a_step_that_meets_both_conditions():
    solver, alphas = first_trials(parabola(0.8), 1.0, preset="bza-table")
    assert solver.trace.trials(1)[0].verdict is Verdict.ACCEPTABLE
    assert alphas[:2] == [1, 2]


def test_bzas_zoom_goes_at_most_halfway_from_its_best_end():
    assert first_trials(parabola(4), 1.0, preset="bza-table")[1] == pytest.approx([1, 0.25])
    assert first_trials(parabola(1.9), 1.0, preset="bza-table")[1] == [1, 0.5]


@pytest.mark.parametrize("search", ["ywl-table", "ywl-table-wolfe"])
def test_ywl_begins_with_a_step_of_length_1_and_then_with_its_last_step(search):
    trace = solve("sum-squares", 10, preset="ywl-table", search=search, max_iter=2).trace
    assert [trace.trials(k)[0].alpha for k in (1, 2)] == pytest.approx([1 / trace[0].gnorm, trace[1].alpha])


def test_ywl_extrapolates_backwards_on_a_concave_stretch():
    _, alphas = first_trials(lambda x: (-(x[0] ** 2) / 2, -x), 1.0, preset="ywl-table")
    assert alphas[:2] == [1, -1]


def test_ywl_takes_its_seventh_trial_as_it_is():
    solver, alphas = first_trials(lambda x: (x[0] ** 2, -2 * x), 1.0, preset="ywl-table")
    assert (len(alphas), solver.last.alpha, rows_with(solver, Flag.FORCED)) == (7, alphas[-1], [1])


@pytest.mark.parametrize("preset", ["ywl-table", "nprp-table"])
def test_a_nan_is_accepted_and_is_never_a_success(preset):
    solver, alphas = first_trials(
        lambda x: (x[0], np.ones(1)) if x[0] > 0 else (math.nan, x * math.nan), 0.5, preset=preset
    )
    outcome = conclude(solver, solver.reason)
    assert (len(alphas), outcome.reason, outcome.success, outcome.f) == (1, Reason.NOT_FINITE, False, 0.5)


def test_nprp_searches_an_uphill_direction_and_stops_at_the_tiny_step_that_results():
    solver = solve("extended-himmelblau", 2, preset="nprp-table", rule="prp+")
    assert (rows_with(solver, Flag.UPHILL), solver.reason) == ([2], Reason.SMALL_STEP)
    assert solver.last.slope > 0
    assert solver.last.alpha < 1e-6


def test_nprps_strong_search_goes_on_to_the_right_after_an_overshoot():
    assert first_trials(parabola(1.5), 1.0, preset="nprp-table")[1] == [1]
    assert first_trials(parabola(1.5), 1.0, preset="nprp-table", search="nprp-table-strong")[1][:3] == [1, 2, 1.5]
