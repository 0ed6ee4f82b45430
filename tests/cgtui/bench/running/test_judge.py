import math
from dataclasses import replace

import numpy as np
import pytest
import scipy.optimize

import cgtui
from cgtui.bench.entrants import _our_entrants, read_entrants
from cgtui.bench.jobs import Case, Job, Terms
from cgtui.bench.running import peers
from cgtui.bench.running.judge import run_job
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.method_texts import LabelledChoices, method_text
from cgtui.inputs.spec import resolve
from cgtui.session.runs.run import Run

ROSENBROCK = Case("extended-rosenbrock", 20)


def judged(method, case=ROSENBROCK, **terms):
    return run_job(Job(case, read_entrants([method])[0], Terms(**terms)), "")


def test_our_count_is_the_papers():
    assert judged("bza --search exact", Case("sum-squares", 50)).iterations == 39


def test_scipys_own_counts_are_ours():
    problem = cgtui.problem("extended-rosenbrock", n=20)
    f, g = (lambda x, part=part: problem.value_and_gradient(x)[part] for part in (0, 1))
    theirs = scipy.optimize.minimize(f, problem.x0, jac=g, method="CG", options={"gtol": 1e-6, "norm": 2})
    assert judged("scipy-cg")[:4] == ("converged", theirs.nit, theirs.nfev, theirs.njev)
    theirs = scipy.optimize.minimize(f, problem.x0, jac=g, method="L-BFGS-B", options={"gtol": 1e-6, "ftol": 0})
    assert judged("scipy-lbfgsb", norm=math.inf)[:4] == ("converged", theirs.nit, theirs.nfev, theirs.njev)


@pytest.mark.parametrize(
    ("method", "memory", "n"), [("cg-descent", 11, 20), ("cg-descent", 11, 4), ("cg-descent-plain", 0, 20)]
)
def test_cg_descents_own_counts_are_ours(method, memory, n):
    pycgdescent = pytest.importorskip("pycgdescent")
    problem = cgtui.problem("extended-rosenbrock", n=n)

    def both(g, x):
        f, g[:] = problem.value_and_gradient(x)
        return f

    theirs = pycgdescent.minimize(
        lambda x: both(np.empty(n), x),
        problem.x0,
        jac=lambda g, x: both(g, x) and None,
        funjac=both,
        tol=1e-6,
        options={"memory": memory},
    )
    ours = judged(method, Case("extended-rosenbrock", n), norm=math.inf)
    assert ours[:4] == ("converged", theirs.nit, theirs.nfev, theirs.njev)


@pytest.mark.parametrize("method", ["hz", *peers.PEERS])
def test_one_budget_for_all(method):
    if method in peers.PEERS:
        pytest.importorskip(peers.PEERS[method].module)
    free = judged(method)
    assert judged(method, max_evals=free.nfev).solved
    assert judged(method, max_evals=free.nfev - 1).reason == "max-evals"
    assert judged(method, time_limit=1e-9).reason == "time-limit"
    assert judged(method, Case("extended-rosenbrock", 20, "1"))[:4] == ("converged", 0, 1, 1)
    assert judged(method, Case("log(x)", 1, "-1")).reason == "error"


def test_a_peer_is_not_believed(monkeypatch):
    boaster = replace(peers.PEERS["scipy-cg"], solve=lambda watch: peers.PeerResult(watch.x, 1, "converged", ""))
    monkeypatch.setitem(peers.PEERS, "scipy-cg", boaster)
    result = judged("scipy-cg")
    assert not result.solved
    assert result.f == pytest.approx(242)


def test_a_presets_own_stops_give_way_to_the_common_ones():
    case = Case("raydan-1", 100)
    alone = cgtui.minimize(cgtui.problem("raydan-1").value_and_gradient, np.ones(100), jac=True, preset="ywl")
    assert alone.reason == "small-change"
    assert judged("--preset ywl", case, tol=1e-4).solved


@pytest.mark.parametrize(
    "terms", [Terms(), Terms(max_evals=20), Terms(tol=1e-2, norm=math.inf), Terms(time_limit=2e-4)]
)
@pytest.mark.parametrize("method", ["default", "--preset ywl", "--preset mtt", "k*gy/pp --set k=0.9 --restart powell"])
def test_the_repeat_is_that_very_run(method, terms):
    job = Job(ROSENBROCK, read_entrants([method])[0], terms)
    result = run_job(job, "")
    run = Run.start(resolve(job.repeat(result)))
    while run.outcome is None:
        run.advance()
    assert (run.outcome.iterations, run.outcome.evaluations, run.outcome.f) == (*result[1:3], result.f)


def test_a_name_of_both_kinds_is_the_rule():
    assert read_entrants(["bza"])[0].choices == Choices(rule="bza")
    assert read_entrants(["--preset bza"])[0].choices == Choices(preset="bza")
    own = read_entrants(["bza --search wolfe --set mu=3 --set sigma=0.5 --name 'My rule'"])[0]
    assert own.label == "My rule"
    assert own.choices == Choices(rule="bza", search="wolfe", parameters={"mu": 3, "sigma": 0.5})


@pytest.mark.parametrize(
    "choices",
    [
        Choices(),
        Choices(preset="bza"),
        Choices(rule="fr", preset="mtt", restart="7"),
        Choices(rule="c = 2\nbeta = gy/dy/c"),
    ],
)
def test_a_method_survives_being_written_out(choices):
    entrant = read_entrants([method_text(choices)])[0]
    (original,) = _our_entrants([LabelledChoices("", choices)])
    assert entrant.fingerprint == original.fingerprint
    assert "\n" not in (original.choices.rule or "")


@pytest.mark.parametrize(
    ("methods", "cause"),
    [
        (["scipy-gc"], "Did you mean scipy-cg"),
        (["bza --tol 1"], "share one stop test"),
        (["bza --serch wolfe"], "no option --serch"),
        (["bza --search"], "needs a value"),
        (["cg-descent --set sigma=0.5"], "takes no --set"),
        (["bza --rule fr"], "two rules"),
        (["fr --name A", "hs --name A"], "Two different methods"),
        ([" "], "empty"),
    ],
)
def test_bad_methods(methods, cause):
    with pytest.raises(InputError, match=cause):
        read_entrants(methods)


def test_a_missing_library_names_its_extra(monkeypatch):
    monkeypatch.setattr("cgtui.extras.find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"\.\[peers\]"):
        read_entrants(["cg-descent"])
