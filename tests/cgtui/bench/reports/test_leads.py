import numpy as np
import pytest

from cgtui.bench.reports import leads
from cgtui.bench.reports.leads import lead_of
from cgtui.bench.reports.profiles import Profile


def profile_of(costs, problems=None):
    costs = np.array(costs, dtype=float)
    names = problems or [f"p{at}" for at in range(len(costs))]
    return Profile("cost", tuple(names), tuple("ABC"[: costs.shape[1]]), costs, np.full(costs.shape, np.nan))


def test_the_interval_agrees_with_students():
    stats = pytest.importorskip("scipy.stats")
    ratios = np.exp(np.random.default_rng(3).normal(0.3, 0.5, 30))
    gaps = np.log(ratios) / np.log(16)
    lead = lead_of(profile_of(np.column_stack([ratios, np.ones(30)])))
    assert (lead.first, lead.second, lead.gap) == ("B", "A", pytest.approx(gaps.mean()))
    assert [lead.low, lead.high] == pytest.approx(stats.ttest_1samp(gaps, 0).confidence_interval(), abs=0.008)
    assert str(lead).endswith("the lead is real.")


def test_equal_methods_are_seldom_told_apart(monkeypatch):
    monkeypatch.setattr(leads, "_RESAMPLES", 200)
    random = np.random.default_rng(0)
    assert sum(lead_of(profile_of(np.exp(random.normal(0, 1, (12, 2))))).is_real for _ in range(100)) <= 10


def test_many_sizes_of_one_problem_are_one_piece_of_evidence():
    costs = [[1, 2]] * 30 + [[1, 1]] * 8 + [[2, 1]] * 3
    assert lead_of(profile_of(costs)).is_real
    lead = lead_of(profile_of(costs, [f"wood n={n}" for n in range(30)] + list("abcdefghijk")))
    assert (lead.problems, lead.is_real) == (12, False)


def test_a_lead_over_the_second_is_not_enough():
    lead = lead_of(profile_of([[2, 2.1, 1]] * 7 + [[1, 1.05, 4]] * 5))
    assert (lead.second, lead.low > 0, lead.is_real) == ("B", True, False)
    assert "not clearly ahead of C" in str(lead)


def test_few_problems_ties_and_lone_methods_get_no_verdict():
    assert not lead_of(profile_of([[1, 9]] * 9)).is_real
    assert "neither leads" in str(lead_of(profile_of([[np.inf, np.inf]] * 20)))
    assert lead_of(profile_of([[1]] * 20)) is None
