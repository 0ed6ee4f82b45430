"""The numbers behind the Search and Path panes and the plots, against the vectors."""

from itertools import pairwise

import numpy as np
import pytest

from cgtui.errors import InputError
from cgtui.session.analysis.landscape.survey import LandscapeRequest, Survey
from cgtui.session.analysis.landscape.trails import step_arrows
from cgtui.session.analysis.quantities import read_quantity
from cgtui.session.analysis.scales import scale_of
from cgtui.session.analysis.scene import Scene
from cgtui.session.analysis.search_picture import LineCurve, Window, guides
from cgtui.session.analysis.viewer import finished_picture
from solvers.columns import COLUMNS
from solvers.record import products
from solvers.rules.products import PRODUCT_NAMES
from solvers.searches.line import Verdict
from tests.cgtui.ui.panes.looking import rosenbrock, run_on

START = [-1.2, 1.0]


def vectors(run, k):
    """x and g at iterate k, and the d that led there."""
    replay = run.replay()
    list(replay.seek(k))
    return replay.x, rosenbrock(replay.x)[1], replay.d


def landscape_of(run, **options):
    return finished_picture(run, LandscapeRequest(Survey(run.spec.target), (run,), (run.newest,), (12, 20), **options))


def test_a_search_is_drawn_from_f_along_the_line_and_the_conditions_as_they_are_written():
    run = run_on(
        rosenbrock, START, rule="hz", search="strong-wolfe", parameters={"delta": 0.2, "sigma": 0.4}, max_iter=4
    )
    (x, g, _), d, window = vectors(run, 3), vectors(run, 4)[2], Window(0, 3 * run.trace[4].alpha, False)
    lines, samples, f = guides(run, 4, window), finished_picture(run, LineCurve(4, window)), rosenbrock(x)[0]
    assert lines.tangent == pytest.approx(lines.alphas * (g @ d))
    assert lines.decrease == pytest.approx(0.2 * lines.alphas * (g @ d))
    assert np.array(lines.edges) == pytest.approx(np.outer([0.4, -0.4], np.full(lines.alphas.size, g @ d)))
    for sample in samples[1:]:
        value, gradient = rosenbrock(x + sample.alpha * d)
        assert (sample.phi, sample.slope) == pytest.approx((value, gradient @ d))
        passes = value <= f + 0.2 * sample.alpha * g @ d and abs(gradient @ d) <= -0.4 * g @ d
        assert (sample.verdict is Verdict.ACCEPTABLE) == passes
    assert len({sample.verdict for sample in samples}) == 4


def test_the_arrows_are_minus_g_and_beta_d_and_add_up_to_the_step():
    run = run_on(rosenbrock, START, rule="fr", max_iter=5)
    (_, p, _), (x, g, d), (new_x, _, _) = (vectors(run, k) for k in (3, 4, 5))
    gradient, memory, direction = step_arrows(run, landscape_of(run).trails[run], 5)
    assert gradient.tip == pytest.approx(-run.trace[5].alpha * g)
    assert memory.tip - memory.tail == pytest.approx(run.trace[5].alpha * (g @ g) / (p @ p) * d)
    assert direction.tip == pytest.approx(new_x - x)


@pytest.mark.parametrize("choices", [{"preset": "memory"}, {"rule": "fr", "precondition": "jacobi"}], ids=str)
def test_a_direction_that_is_no_sum_of_g_and_d_gets_no_arrow_for_beta(choices):
    run = run_on(rosenbrock, START, max_iter=5, **choices)
    assert [arrow.label for arrow in step_arrows(run, landscape_of(run).trails[run], 5)] == ["−g", "d"]


def test_the_plane_holds_the_iterates_that_it_names_and_is_shaded_by_f():
    run = run_on(rosenbrock, np.linspace(-1.2, 0.9, 6), max_iter=9)
    plane, extent, relief, trails, _ = landscape_of(run)
    named = [
        int(word[1:].translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", ",")))
        for word in plane.description.split()
        if word[0] == "x"
    ]
    assert len(named) == 3
    for k in named:
        assert plane.point(*trails[run].point(k)) == pytest.approx(vectors(run, k)[0])
    assert relief.heights[2, 15] == pytest.approx(rosenbrock(plane.point(*extent.at(15.5 / 20, 2.5 / 12)))[0])


def test_where_f_may_not_be_sampled_only_the_path_is_drawn():
    points = []
    run = run_on(lambda x: points.append(tuple(x)) or rosenbrock(x), START, max_iter=5)
    tried = set(points)
    landscape = landscape_of(run, can_sample=False)
    assert landscape.relief is None
    assert landscape.trails[run].last == 5
    assert finished_picture(run, LineCurve(3, Window(0, 1, False), can_sample=False)) == []
    assert set(points) == tried


def test_an_expression_is_of_the_products_that_the_rule_was_given():
    run = run_on(rosenbrock, START, rule="fr", max_iter=6)
    gs = [vectors(run, k)[1] for k in range(6)]
    wanted = [np.nan, np.nan, *(abs(g @ p) / (g @ g) for p, g in pairwise(gs))]
    assert read_quantity("abs(gp)/gg").values(run.trace, 0, 7) == pytest.approx(wanted, nan_ok=True)
    assert read_quantity("gg/pp").values(run.trace, 2, 7) == pytest.approx(read_quantity("β").values(run.trace, 2, 7))


@pytest.mark.parametrize("precondition", [None, "jacobi"])
def test_every_product_is_plotted_as_the_loop_gives_it_to_the_rule(precondition):
    run = run_on(rosenbrock, START, rule="hz", restart="powell", precondition=precondition, max_iter=8)
    for name in PRODUCT_NAMES - set(COLUMNS):
        given = [getattr(products(run.trace[k - 2], run.trace[k - 1]), name) for k in range(2, 9)]
        assert read_quantity(name).values(run.trace, 2, 9).tolist() == given


@pytest.mark.parametrize(
    ("values", "title", "is_logarithmic"),
    [([-1e-9, 1e9], "gp", False), ([1e-9, 1e9], "gp", True), ([-1e-9, -1e9], "−gp", True), ([1, 2], "gp", False)],
)
def test_an_axis_is_linear_for_both_signs_or_a_narrow_range(values, title, is_logarithmic):
    assert scale_of(read_quantity("gp"), None, {}, np.array(values, dtype=float))[:2] == (title, is_logarithmic)


@pytest.mark.parametrize(
    "fields",
    [{"pane": "pth"}, {"plots": ("f",) * 4}, {"plots": ("x[1]",)}, {"plots": ("__import__('os')",)}, {"plots": ("",)}],
    ids=str,
)
def test_a_scene_that_cannot_be_shown_is_refused(fields):
    with pytest.raises(InputError):
        Scene(**fields)
