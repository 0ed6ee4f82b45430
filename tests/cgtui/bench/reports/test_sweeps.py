import math
from xml.etree import ElementTree

import pytest

from cgtui.bench.reports.drawing import draw_sweep
from cgtui.bench.reports.figures import figure_writer
from cgtui.bench.reports.labels import fitted_labels
from cgtui.bench.reports.profiles import Entry, Profile
from cgtui.bench.reports.sweeps import sweeps_in
from cgtui.charts.grid import Grid
from cgtui.inputs.method_texts import read_methods

FORMULA = "mu = 2; beta = (gg - sqrt(gg/pp)*abs(gp))/(mu*abs(gd) + t*dy); claim <= 1 - 1/mu"


def profile_of(costs):
    return Profile.of(
        "cost", [Entry(f"p{at}", name, cost) for name, own in costs.items() for at, cost in enumerate(own)]
    )


def test_the_mean_is_over_the_problems_that_all_solved():
    inf = math.inf
    costs = {"a t=4": [4, 16, inf, 5], "a t=1": [1, 4, 900, inf], "a t=9": [inf, inf, inf, 1], "b t=1": [1, 1, 1, 1]}
    (sweep,) = sweeps_in(profile_of(costs))
    assert (sweep.family, sweep.parameter, sweep.shared) == ("a", "t", 2)
    assert [(point.value, point.solved) for point in sweep.points] == [(1, 3), (4, 3), (9, 1)]
    assert [point.cost for point in sweep.points] == pytest.approx([2, 8, math.nan], nan_ok=True)
    assert "under half" in sweep.cost_note


def test_a_grid_of_a_formula_is_labelled_by_what_differs_and_drawn(tmp_path):
    labels = [label for label, _ in read_methods(f"{FORMULA} --set t=1,2 mu=2,20,200")]
    assert [label[:14] for label in labels[:2]] == ["t=1 mu=2 beta ", "t=1 mu=20 beta"]
    profile = profile_of({label: [at + 1] for at, label in enumerate(labels)})
    (sweep,) = sweeps_in(profile)
    assert (sweep.parameter, list(sweep.curves), sweep.is_logarithmic) == ("mu", ["t=1", "t=2"], True)
    figure_writer(str(tmp_path / "f.svg"))(profile)
    assert {"μ", "t=2", "100", "problems solved, of 1"} <= set(
        ElementTree.parse(tmp_path / "f.svg").getroot().itertext()
    )


@pytest.mark.parametrize("size", [(80, 12), (9, 3), (0, 0)])
@pytest.mark.parametrize("cost", [0, 5, math.inf])
@pytest.mark.parametrize("values", [("-1", "0"), ("1e-300", "1e300"), ("1", "1.0000000000000002")])
def test_any_sweep_can_be_drawn(values, cost, size):
    (sweep,) = sweeps_in(profile_of({f"a --set t={value}": [cost] for value in values}))
    draw_sweep(grid := Grid.blank(*size), sweep)
    assert size[0] < 80 or "problems solved against t" in grid.line(0)


@pytest.mark.parametrize("width", [16, 30, 60])
def test_labels_that_differ_only_at_their_ends_still_differ_when_cut(width):
    labels = ["hz", *(f"{FORMULA} --set mu={mu} t={t}" for mu in (2, 2.5) for t in (1, 10))]
    fitted = fitted_labels(labels, width)
    assert len(set(fitted)) == 5
    assert max(map(len, fitted)) <= width
