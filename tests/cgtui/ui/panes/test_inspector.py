"""What the inspector says, against numbers worked out here from the iterates and the gradients."""

import math
import re

import numpy as np
import pytest

import cgtui
from cgtui.charts.grid import width_of
from cgtui.inputs.choices import Choices, PythonValue
from cgtui.inputs.objectives.target import Target
from cgtui.inputs.spec import resolve
from cgtui.session.analysis.inspection import Check
from cgtui.session.recording import open_recording
from cgtui.session.runs.run import Run
from cgtui.ui.panes.checks import check_lines
from cgtui.ui.panes.inspector import InspectorPane
from cgtui.ui.view import View
from solvers.checks import Measured, Status
from tests.cgtui.session.runs import run_out, session_of
from tests.cgtui.ui.panes.looking import drawn, opened, rosenbrock, run_on, taking

START = np.array([-1.2, 1.0, -0.7, 1.3])
NUMBER = r"-?[\d.]+(?:e-?\d+)?"


def with_iterates(**choices):
    run = Run.start(resolve(Choices(None, None, max_iter=25, **choices), Target("f", "function", rosenbrock, START)))
    iterates = [START]
    run.callback = iterates.append
    return run_out(run), iterates


def pages(run, places=None):
    """The inspector's text at each iteration and trial, or else at every iteration from 1 on."""
    with session_of(run) as session:
        view, texts = View(session, is_ascii=False), []
        for view.k, view.trial in places or [(k, None) for k in range(1, len(run.trace))]:
            texts.append("\n".join("".join(text for text, _ in line) for line in InspectorPane(view).lines(84, 40)))
    return texts


def verdict(page, name):
    """The check's mark, and the numbers at the end of its line."""
    line = re.search(rf"^(.) {name}  .*$", page, re.MULTILINE)
    sides = re.search(rf"({NUMBER})(?:°| . ({NUMBER}))$", line[0])
    return line[1], [float(side) for side in sides.groups() if side]


def shows(holds, *sides):
    return "✓" if holds else "✗", pytest.approx(list(sides), rel=1e-3)


def test_descent_and_the_angle_are_those_of_the_rules_own_direction():
    run, xs = with_iterates(rule="prp", search="wolfe", parameters={"sigma": 0.9, "refine": 0})
    gs, marks = [rosenbrock(x)[1] for x in xs], set()
    for k, page in enumerate(pages(run), start=1):
        g = gs[k - 1]
        d = -g
        if k > 1:
            p, last_d = gs[k - 2], (xs[k - 1] - xs[k - 2]) / run.trace[k - 1].alpha
            beta = g @ (g - p) / (p @ p)
            d = -g + beta * last_d
            assert float(re.search(rf"β = ({NUMBER})", page)[1]) == pytest.approx(beta, rel=1e-3)
        assert verdict(page, "descent") == shows(g @ d < 0, g @ d, 0)
        degrees = math.degrees(math.acos(min(-g @ d / np.linalg.norm(g) / np.linalg.norm(d), 1)))
        assert verdict(page, "angle")[1] == pytest.approx([degrees], rel=1e-3, abs=1e-4)
        assert ("−g was searched instead" in page) == (g @ d >= 0)
        marks.add(verdict(page, "descent")[0])
    assert marks == {"✓", "✗"}


def test_a_claim_is_measured_from_the_vectors():
    """Hager and Zhang's claim holds for their rule, and not for Polak and Ribière's."""
    for rule, wanted in (("hz", {"✓"}), ("beta = gy/pp; claim <= 7/8", {"✓", "✗"})):
        run, xs = with_iterates(rule=rule, search="wolfe", parameters={"sigma": 0.9, "refine": 0})
        marks = set()
        for k, page in enumerate(pages(run)[1:], start=2):
            g, d = rosenbrock(xs[k - 1])[1], (xs[k] - xs[k - 1]) / run.trace[k].alpha
            if "searched instead" not in page:
                assert verdict(page, "claim") == shows(g @ d <= -7 / 8 * g @ g, g @ d, -7 / 8 * g @ g)
                marks.add(verdict(page, "claim")[0])
        assert marks == wanted


@pytest.mark.parametrize(("search", "other"), [("wolfe", "strong curvature"), ("strong-wolfe", "curvature")])
def test_the_wolfe_conditions_are_measured_at_every_trial(search, other):
    run, xs = with_iterates(rule="prp+", search=search, parameters={"delta": 0.3, "sigma": 0.4})
    places, seen = [(k, index) for k in range(1, len(xs)) for index in range(len(run.trace.trials(k)))], set()
    for (k, index), page in zip(places, pages(run, places), strict=True):
        (f, g), d = rosenbrock(xs[k - 1]), (xs[k] - xs[k - 1]) / run.trace[k].alpha
        alpha = run.trace.trials(k)[index].alpha
        phi, new_g = rosenbrock(xs[k - 1] + alpha * d)
        wanted = {
            "decrease": (phi <= f + 0.3 * alpha * g @ d, phi, f + 0.3 * alpha * g @ d),
            "curvature": (new_g @ d >= 0.4 * g @ d, new_g @ d, 0.4 * g @ d),
            "strong curvature": (abs(new_g @ d) <= -0.4 * g @ d, abs(new_g @ d), -0.4 * g @ d),
        }
        for name, (holds, left, right) in wanted.items():
            mark = "·" if name == other else "✓" if holds else "✗"
            assert verdict(page, name) == (mark, pytest.approx([left, right], rel=1e-3, abs=1e-6 * abs(right)))
            seen.add((name, holds))
        assert f"not asked; {'holds' if wanted[other][0] else 'fails'}" in page
    assert len(seen) == 6


def test_a_claim_whose_premise_failed_is_not_passed():
    """Dai and Yuan's claim assumes dᵀy > 0, and on a dome it is below 0."""
    dome = run_on(lambda x: (-float(x @ x), -2 * x), START, rule="dy", search=taking(0.1), max_iter=2)
    assert re.search(r"^– claim .*not applicable", pages(dome)[1], re.MULTILINE | re.DOTALL)


def test_a_bound_on_the_length_is_measured_in_the_preconditioners_metric():
    diagonal = np.array([1e-3, 5e-3, 2e-3, 4e-3])
    run, xs = with_iterates(rule="ywl", precondition=PythonValue.of(diagonal))
    d = (xs[3] - xs[2]) / run.trace[3].alpha
    page = pages(run, [(3, None)])[0]
    length = verdict(page[page.rindex("✓ claim") :], "claim")[1][0]
    assert length == pytest.approx(math.sqrt(d @ (d / diagonal)), rel=1e-3)


def test_where_f_cannot_show_a_decrease_the_slopes_that_stand_in_are_shown():
    run = run_on(lambda x: (1e20 + float(x @ x), 2 * x), START, rule="fr", max_iter=1)
    (page,) = pages(run)
    assert [verdict(page, name)[0] for name in ("too small to see", "approx. value", "approx. slope")] == ["✓"] * 3
    assert "✗ decrease" in page


def test_a_forced_step_and_a_failed_search_say_so():
    run, _ = with_iterates(rule="prp", search="wolfe", parameters={"delta": 0.4, "sigma": 0.45, "force_after": 1})
    texts = pages(run)
    assert {"was forced" in page for page in texts} == {True, False}
    for page in texts:
        assert ("was forced" in page) == ("✗" in (verdict(page, "decrease")[0], verdict(page, "curvature")[0]))
    wrong_gradient = run_on(lambda x: (float(x @ x), -2 * x), START, rule="fr")
    assert "✗ The search found no acceptable step." in pages(wrong_gradient)[0]


def test_a_users_search_is_measured_and_is_not_said_to_ask_for_anything():
    (page,) = pages(run_on(rosenbrock, START, search=taking(1e-7), max_iter=1))
    assert re.search(r"· decrease .* not asked; holds", page)
    assert re.search(r"· curvature .* not asked; fails", page)
    assert page.count("✓") == 1  # descent


def test_a_step_backwards_fails_though_the_decrease_condition_would_let_it_by():
    (page,) = pages(run_on(rosenbrock, START, search=taking(-1e-4), max_iter=1))
    assert verdict(page, "forward") == shows(False, -1e-4, 0)
    assert "a step backwards" in page


def test_a_step_to_where_f_is_not_a_number_passes_nothing():
    def cliff(x):
        return rosenbrock(x) if abs(x[0]) < 5 else (math.nan, x * math.nan)

    page = pages(run_on(cliff, START, search=taking(1.0), max_iter=1))[0]
    assert page.count("not a number") == page.count("fails") == 3
    assert "holds" not in page


def test_memory_and_a_preconditioner_are_shown_as_what_they_are():
    page = pages(run_on(rosenbrock, START, preset="memory", max_iter=4))[3]
    assert all(words in page for words in ("d₃ = −Hg₃", "3 of 20 in use", "last pair", "diagonal"))
    assert "β" not in page
    first, second = pages(run_on(rosenbrock, START, rule="hz", precondition="jacobi", max_iter=2))
    assert "d₀ = −Pg₀" in first
    assert "d₁ = −Pg₁ + β·d₀" in second
    assert "g₁ᵀd₁ ≤ −(7/8)g₁ᵀPg₁" in second


def test_what_a_watched_program_never_computed_is_unknown_and_not_passed(tmp_path):
    watched = cgtui.watch(lambda x: rosenbrock(x)[0], jac=lambda x: rosenbrock(x)[1])
    x, g = START, watched.jac(START)
    d, betas = -g, []
    for _ in range(8):  # Fletcher and Reeves with a fixed step: it never asks for f
        x = x + 2e-4 * d
        g, p = watched.jac(x), g
        betas.append(g @ g / (p @ p))
        d = -g + betas[-1] * d
    watched.save(tmp_path / "run.cgtui")
    page = pages(open_recording(str(tmp_path / "run.cgtui")))[4]
    assert "Fletcher–Reeves, on" in page
    assert [float(beta) for beta in re.findall(rf"β = ({NUMBER})", page)] == pytest.approx([betas[3]] * 2, rel=1e-4)
    assert re.search(r"^\? decrease .* unknown", page, re.MULTILINE)
    assert "claim" not in page


async def test_the_question_mark_explains_the_selected_check_and_otherwise_gives_help():
    bowl = run_on(lambda x: (float(x @ x), 2 * x), [3.0, 4.0], rule="fr", search=taking(0.25), max_iter=2)
    async with opened([bowl], 1) as ui:
        await drawn(ui, "down", "down", "down", "?")
        # f goes from 25 to 6.25, where its first slope of −100 promises 25.
        await ui.sees("first Wolfe condition", "25. In fact", "18.8, or 75%")
        await ui.press("escape", "down", "?")
        await ui.sees("second Wolfe condition", "-100", "50%")
        await ui.press("escape", "escape", "?")
        await ui.sees("Start here")


def test_a_step_of_zero_is_called_no_step():
    assert "no step" in pages(run_on(rosenbrock, START, search=taking(0.0), max_iter=1))[0]


def test_a_negative_f_is_not_mistaken_for_one_whose_noise_was_measured():
    def sunken(x):
        f, g = rosenbrock(x)
        return f - 1e6, g

    text = "".join(pages(run_on(sunken, START, rule="hz", tol=1e-9)))
    assert "ε|φ₀|" in text
    assert "noise" not in text


@pytest.mark.parametrize("width", range(44, 70))
def test_a_check_with_long_numbers_fits_its_width(width):
    check = Check("approx. value", "φ(α) ≤ φ₀", Measured(Status.BROKEN, 0.4693312749951246, 0.4693312749951235), "")
    assert max(map(width_of, check_lines(check, width, is_ascii=False))) <= width
