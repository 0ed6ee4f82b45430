"""What each caption of the shipped lessons asserts. `at(2, words)` gives what the screen held at stop 2, and checks
that its caption has those words. So a figure cannot be changed in a caption without being changed here."""

import numpy as np
import pytest

from cgtui.bench.papers.printed import printed_rows
from solvers.searches.line import Verdict
from solvers.stopping import Reason
from tests.cgtui.session.runs import complete, finished

approx = pytest.approx


def steps(run):
    assert run.outcome.success
    return run.outcome.iterations


def point(run, k):
    replay = run.replay()
    complete(replay.seek(k))
    return replay.x.copy()


def printed(paper, problem, n, method):
    rows = printed_rows(paper)
    return [row.iterations for row in rows if (row.case.problem, row.case.n, row.method) == (problem, n, method)]


def goes_uphill_after_a_wolfe_step(stop):
    before = stop.run.trace[stop.k - 1]
    taken = stop.run.trace.trials(stop.k - 1)[int(before.taken)]
    return taken.verdict is Verdict.ACCEPTABLE and taken.slope > 0 and stop.row.rule_slope > 0


def keeps_its_claim(run):
    return run.outcome.checked_claims >= run.outcome.iterations - 1 and run.outcome.broken_claims == 0


def conjugate(at):
    first = at(1, "along −g", "does not point at the bottom")
    assert first.column("angle")[1] == 0
    assert np.linalg.norm(point(first.run, 1)) > 8
    run = at(2, "right angle", "82%", "86 steps").run
    points = np.array([point(run, k) for k in range(8)])
    moves, distances = np.diff(points, axis=0), np.linalg.norm(points, axis=1)
    assert np.sum(moves[1:] * moves[:-1], axis=1) == approx(0, abs=1e-9)
    assert distances[1:] / distances[:-1] == approx(0.82, abs=0.005)
    assert steps(run) == 86
    steepest, cg = at(3, "same first step", "step 2 lands there", "two steps are always enough").runs
    assert point(cg, 1) == approx(point(steepest, 1))
    assert point(cg, 2) == approx(0, abs=1e-12)
    assert steps(finished(cg.spec.choices.problem, 2, x0="-3,2", rule="fr", search="exact")) == 2
    assert list(map(steps, at(4, "10 variables", "at the tenth", "takes 75").runs)) == [75, 10]
    steepest, cg = at(5, "under 30 steps", "After 300").runs
    assert steps(cg) < 30
    assert (steepest.outcome.iterations, steepest.outcome.success) == (300, False)


def wolfe(at):
    assert len(at(1, "four trials").trials) == 4
    assert at(2, "slice").scene.pane == "search"
    stop = at(3, "trial 1 lowers f", "as steep as at the start", "σ = 30%")
    assert stop.trial.phi < stop.run.trace[0].f
    assert stop.trial.verdict is Verdict.TOO_STEEP
    assert (stop.slope_left, stop.run.spec.method.settings.sigma) == (approx(1, abs=0.01), 0.3)
    stop = at(4, "Trial 2", "far side", "δ = 20%", "between trials 1 and 2")
    assert (stop.trial.verdict, stop.run.spec.method.settings.delta) == (Verdict.TOO_HIGH, 0.2)
    assert stop.trials[0].alpha < stop.row.alpha < stop.trial.alpha
    stop = at(5, "Trial 3", "39%")
    assert (stop.trial.verdict, stop.slope_left) == (Verdict.OVERSHOT, approx(-0.39, abs=0.005))
    stop = at(6, "Trial 4", "taken", "not the exact minimum")
    assert stop.trial.alpha == stop.row.alpha
    assert 0.01 < abs(stop.slope_left) <= 0.3
    assert goes_uphill_after_a_wolfe_step(at(7, "overshoot", "uphill"))
    assert keeps_its_claim(at(8, "measured at every step", "never breaks").run)


def jamming(at):
    polak, fletcher = at(1, "about 20", "overshoots", "over 60").runs
    assert steps(polak) == approx(20, abs=3)
    assert steps(fletcher) > 60
    assert point(fletcher, 48)[0] > 1.2
    stop = at(2, "Nothing is wrong", "86°")
    assert not stop.column("failed_check").any()
    assert round(stop.column("angle")[stop.k]) == 86
    stop = at(3, "βd dwarfs −g", "near 1")
    assert stop.row.beta * stop.column("dnorm")[stop.k - 1] > 10 * stop.column("gnorm")[stop.k - 1]
    assert stop.row.beta == approx(1, abs=0.05)
    stop = at(4, "more than 30 steps in a row", "10% of 1", "85°")
    jammed = (abs(stop.column("beta") - 1) < 0.1) & (stop.column("angle") > 85)
    assert jammed[stop.k : stop.k + 31].all()
    stop = at(5, "makes it small", "at once")
    assert stop.k == stop.run.legs[-1].after + 1
    assert stop.row.beta < 0.1
    assert stop.column("angle")[stop.k] < 45
    plain, restarted = at(6, "less than half").runs
    assert 2 * steps(restarted) < steps(plain)


def preconditioning(at):
    assert steps(at(1, "25 times", "more than 150").run) > 150
    assert steps(at(2, "under 50").run) < 50
    stretched = at(3, "five times", "10 steps").run
    assert steps(stretched) == 10
    jacobi = at(4, "the very steps").run
    for k in range(1, 5):
        assert point(jacobi, k) * [1, 5] == approx(point(stretched, k), rel=1e-4)
    plain, jacobi = at(5, "over 200 steps to under 10", "a call for each variable", "the plain run wins").runs
    assert steps(plain) > 200
    assert steps(jacobi) < 10
    assert jacobi.outcome.evaluations > 1000 > plain.outcome.evaluations
    plain, jacobi = at(6, "the two paths are one", "CG, which needs two steps").runs
    assert point(jacobi, 9) == approx(point(plain, 9), rel=1e-4)
    assert steps(finished(plain.spec.choices.problem, 2, x0="4,-3", rule="fr", search="exact")) == 2


def bza(at):
    assert steps(at(1, "under 40 steps").run) < 40
    assert goes_uphill_after_a_wolfe_step(at(2, "met the Wolfe conditions", "uphill"))
    stop = at(3, "gᵀd = −‖g‖²", "throughout the run")
    assert stop.row.slope == approx(-stop.run.trace[stop.k - 1].gg)
    assert keeps_its_claim(stop.run)
    stop = at(4, "clips a negative β to 0", "the identity breaks")
    assert stop.row.beta == 0 != stop.row.gamma
    assert stop.row.rule_slope != approx(-stop.run.trace[stop.k - 1].gg, rel=0.1)
    stated, table = at(5, "under 10 steps", "prints 99", "exactly 99").runs
    assert steps(stated) < 10
    assert [steps(table)] == printed("bza", "raydan-1", 2, "BZA") == [99]
    stop = at(6, "α = 1", "58%", "σ = 50%", "all 99 steps")
    assert (stop.trial.alpha, stop.slope_left) == (1, approx(0.58, abs=0.005))
    assert (stop.column("end_slope")[1:] / stop.column("slope")[1:] > 0.5).sum() == stop.run.outcome.forced_steps == 99
    assert list(map(steps, at(7, "99 comes from bza+", "takes 105", "106, again as printed").runs)) == [99, 105, 106]
    assert printed("bza", "raydan-1", 2, "MTTHS") == [106]


def ywl(at):
    assert max(map(steps, at(1, "under 70 steps").runs)) < 70
    stop = at(2, "1,001 times", "both hold throughout")
    assert 1 + 1 / stop.run.spec.method.rule_parameters["psi2"] == 1001
    assert keeps_its_claim(stop.run)
    paper, continued = at(3, "within 20 steps", "above 10", "0.001 takes over 100").runs
    assert paper.outcome.reason is Reason.SMALL_CHANGE
    assert paper.newest <= 20
    assert paper.trace.last.gnorm > 10
    assert steps(continued) > 100
    assert at(4, "Trial 1", "steeper than at the start").slope_left > 1
    stop = at(5, "trial 2 has α < 0", "The seventh", "f goes up")
    assert stop.trial.alpha < 0
    assert stop.row.alpha == stop.trials[6].alpha
    assert stop.row.f > stop.run.trace[stop.k - 1].f
    stated, table = at(6, "top of a hump", "f = −1.03").runs
    assert table.outcome.reason is Reason.SMALL_CHANGE
    top, objective = point(table, table.newest), table.spec.target.objective
    around = 0.01 * np.array([(np.cos(turn), np.sin(turn)) for turn in np.arange(0, 6.3, 0.3)])
    assert all(objective(top + offset)[0] < table.trace.last.f for offset in around)
    assert stated.outcome.f == approx(-1.03, abs=0.005)


def aoaah(at):
    assert max(map(steps, at(1, "under 25 steps").runs)) < 25
    assert keeps_its_claim(at(2, "holds throughout").run)
    stop = at(3, "2 steps", "the difference is 0", "86")
    assert list(map(steps, stop.runs)) == [2, 2, 86]
    assert stop.column("beta")[1:] == approx(0, abs=1e-6)
    assert goes_uphill_after_a_wolfe_step(at(4, "met both Wolfe conditions", "gᵀd > 0"))
    own, *parents = at(5, "the most steps").runs
    assert own.newest > max(map(steps, parents))


def mtt(at):
    in_print = [*printed("mtt", "quadratic-qf1", 100, "HTTCGSC"), *printed("mtt", "quadratic-qf1", 100, "MTT")]
    assert list(map(steps, at(1, "56 steps against 683").runs)) == in_print == [683, 56]
    assert list(map(steps, at(2, "86 steps", "needs 2").runs)) == [2, 86]
    stop = at(3, "β and γ vanish")
    assert [*stop.column("beta")[1:], *stop.column("gamma")[1:]] == approx([0] * 172, abs=1e-6)
    assert at(4, "0.669").row.beta == approx(0.669, abs=5e-4)
    stop = at(5, "breaks that here", "keeps it at every step")
    assert stop.row.rule_slope > -0.99 * stop.run.trace[stop.k - 1].gg
    assert keeps_its_claim(stop.runs[0])


def nprp(at):
    own, polak = at(1, "both reach the minimum", "only NPRP").runs
    assert [own.outcome.f, polak.outcome.f] == approx([0, 0], abs=1e-9)
    assert own.outcome.restarts == 0 < polak.outcome.restarts
    stop = at(2, "overshoot", "uphill", "again and again")
    assert goes_uphill_after_a_wolfe_step(stop)
    assert stop.column("non_descent").sum() > 5
    stop = at(3, "gᵀd ≤ −‖g‖²/2")
    assert (stop.column("slope")[1:] <= -(stop.column("gnorm")[:-1] ** 2) / 2).all()
    assert not stop.column("restart").any()
    halving, accurate = at(4, "after 200 steps", "under 40").runs
    assert (halving.newest, halving.outcome.success) == (200, False)
    assert steps(accurate) < 40
    stop = at(5, "one iteration", "about 30 times", "below 1e-6")
    assert 1 in printed("nprp", "penalty1", 1000, "WWPNPRP+")
    assert stop.row.alpha == 2.0**-30
    table, sound = at(6, "above 1e9", "does converge").runs
    assert (table.outcome.reason, table.newest) == (Reason.SMALL_STEP, 1)
    assert table.trace.last.gnorm > 1e9
    assert sound.outcome.success
