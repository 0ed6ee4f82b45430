import json
import math
from pathlib import Path

import numpy as np
import pytest

from cgtui.bench.reports.drawing import picture
from cgtui.bench.reports.profiles import Entry, Profile

FAIL = math.inf


def profile(costs):
    entries = [Entry(f"p{i}", f"m{j}", cost) for i, row in enumerate(costs) for j, cost in enumerate(row)]
    return Profile.of("cost", entries)


def test_a_small_case_worked_out():
    #                ratios 1, 2    4, 1      1, 1    -, 1        -, -
    worked = profile([[10, 20], [40, 10], [7, 7], [FAIL, 3], [FAIL, FAIL]])
    assert worked.share(1).tolist() == [2 / 5, 3 / 5]
    assert worked.share(1.99).tolist() == [2 / 5, 3 / 5]
    assert worked.share(2).tolist() == [2 / 5, 4 / 5]
    assert worked.share(4).tolist() == worked.share(math.inf).tolist() == [3 / 5, 4 / 5]
    first, second = worked.standings()
    assert first[1:4] == (3, 2, 2)
    assert second[1:4] == (4, 3, 4)
    # From τ = 1 to 16 are four doublings. A ratio of 4 misses two of them, and a ratio of 2 misses one.
    assert (first.area, second.area) == pytest.approx(((1 + 2 / 4 + 1) / 5, (3 / 4 + 3) / 5))


def test_curves_agree_with_perprof():
    theirs = json.loads((Path(__file__).parent / "data" / "perprof.json").read_text())
    ours = profile([[FAIL if cost is None else cost for cost in row] for row in theirs["costs"]])
    assert np.transpose([ours.share(tau) for tau in theirs["taus"]]).tolist() == theirs["shares"]
    for column, shares in enumerate(theirs["shares"]):
        taus, heights = ours.steps(column)
        assert heights[np.searchsorted(taus, theirs["taus"], side="right") - 1].tolist() == shares


def test_a_zero_cost_wins_and_leaves_the_others_solved():
    assert profile([[0, 0, 3, FAIL]]).ratios.tolist() == [[1, 1, 4, FAIL]]
    assert profile([[0, 0.5], [0.25, 0.25]]).ratios.tolist() == [[1, 3], [1, 1]]


def test_different_minima_are_flagged_only_among_solved_runs():
    runs = {"apart": (1, 48.98), "same": (1, 1e-9), "failed": (FAIL, 5.0), "unknown": (1, math.nan)}
    entries = [entry for name, run in runs.items() for entry in (Entry(name, "a", 1, 0.0), Entry(name, "b", *run))]
    assert Profile.of("cost", entries).different_minima() == ["apart"]


@pytest.mark.parametrize("costs", [[[FAIL, FAIL]], [[0]], [[1e-300, 1e300]], [[1] * 40], []])
def test_extreme_tables_can_be_drawn(costs):
    grid = picture(profile(costs), 60, 10)
    assert grid.line(0).startswith("100%")


def test_each_curve_is_drawn_at_its_height():
    grid = picture(profile([[1, FAIL], [1, 1]]), 60, 11)
    line_of = {grid.line(y)[:4].strip(): grid.line(y) for y in range(9)}
    assert "●" in line_of["100%"]
    assert "▲" in line_of["50%"]
    assert "▲" not in line_of["100%"]
