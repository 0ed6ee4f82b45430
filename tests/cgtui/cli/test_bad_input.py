"""Bad input exits with 2 and a message that names the cause, before any work."""

import shlex
from pathlib import Path

import pytest

from problems import ABSENT
from solvers.loop import Solver


@pytest.fixture
def refusal(cli, monkeypatch):
    def refused(command):
        monkeypatch.setattr(Solver, "start", lambda *_: pytest.fail("the run began"))
        status, out, err = cli(*shlex.split(command))
        assert (status, out) == (2, "")
        assert err.startswith("cgtui: ")
        return err

    return refused


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("run rosenbrok", "Did you mean extended-rosenbrock"),
        ("run sum-sqares", "Did you mean sum-squares"),
        ("run qqqq", "cgtui list problems"),
        ("run saved/booth-bza.cgtui", "`cgtui open`"),
        ("run booth --maxiter 5", "Did you mean --max-iter"),
        ("run booth --method fr", "Did you mean --rule"),
        ("run booth --x0 1 1", "with commas"),
        ("run booth --set sigma 0.5", "--set sigma=0.5"),
        ("run booth --rule 'beta = gᵀy/dᵀy'", "two letters"),
        ("run ''", "Name a problem"),
        ("run booth --rule bzaa", "Did you mean bza"),
        ("run booth --search wolf", "Did you mean wolfe"),
        ("run booth --preset defualt", "Did you mean default"),
        ("run booth --restart powel", "Did you mean powell"),
        ("list rule", "Did you mean rules"),
        ("run 'Extended QP2 quadratic penalty'", "for extended-qp1 and for extended-qp2"),
        ("run booth --rule hcgm", "no formula for it could be found. Its nearest relative here is hus"),
        ("run booth --rule NEW+", "no formula for it could be found. Its nearest relative here is yt+"),
        ("run extended-wood -n 7", "nearest allowed size is 8"),
        ("run booth -n 10", "nearest allowed size is 2"),
        ("run sphere -n 0", "nearest allowed size is 1"),
        ("run sphere -n -5", "nearest allowed size is 1"),
        ("run sphere -n 2.5", "whole number"),
        ("run sphere -n 1,5", "whole number"),
        ("run sphere -n inf", "whole number"),
        ("run sphere -n 1e15", "too large for this machine's memory"),
        ("run 'sum(x^2)' -n 1e15", "too large for this machine's memory"),
        ("run booth --search wolfe --set delta=0.5 sigma=0.5", "needs delta < sigma, but delta = 0.5 and sigma = 0.5"),
        ("run booth --preset bza --set sigma=0.05", "needs delta < sigma, but delta = 0.1"),
        ("run booth --set sigma=1", "needs sigma < 1"),
        ("run booth --set delta=0", "needs delta > 0"),
        ("run booth --preset ywl --set delta=0.5", "needs delta < 0.5"),
        ("run booth --preset ywl --set delta1=0.1", "needs delta1 < delta"),
        ("run booth --rule bza --set mu=1", "needs mu > 1"),
        ("run booth --rule bza --set mu=0.9999999", "but mu = 0.9999999"),
        ("run booth --rule nprp --set mu1=2", "needs mu1 < mu2"),
        ("run booth --rule nprp --set lam=1.5", "needs lam ≤ 1"),
        ("run booth --set refine=0.5", "whole number"),
        ("run booth --set sigam=0.5", "parameter 'sigam'. Did you mean sigma"),
        ("run booth --rule fr --set mu=2", "parameter 'mu'"),
        ("run booth --search armijo --set sigma=0.5", "parameter 'sigma'"),
        ("run booth --set sigma", "NAME=VALUE"),
        ("run booth --set sigma=0,5", "decimals with a point"),
        ("run booth --set sigma=inf", "finite number"),
        ("run booth --tol -1e-3", "cannot be negative"),
        ("run booth --tol nan", "must be a number"),
        ("run booth --norm 1", "2 or inf"),
        ("run booth --max-iter -1", "cannot be negative"),
        ("run booth --time-limit 0", "above 0"),
        ("run booth --restart -2", "at least 1"),
        ("run booth --x0 1,2,3", "3 values, but n is only 2"),
        ("run booth --x0 missing.txt", "missing.txt"),
        ("run missing.py", "missing.py"),
        ("run booth --csv nowhere/steps.csv", "no folder nowhere"),
        ("run booth --x-out .", "it is a folder"),
        ("run booth --csv out --x-out ./out", "two outputs"),
        ("run booth --nonsense", "cgtui run --help"),
        ("run", "PROBLEM"),
    ],
)
def test_the_refusal_names_the_cause(refusal, command, message):
    assert message in refusal(command)


@pytest.mark.parametrize("absent", ABSENT.values(), ids=ABSENT)
def test_an_absent_problem_says_why(refusal, absent):
    for name in (absent.id, *absent.names):
        assert absent.why in refusal(f"run '{name}'")


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("model.py", "model.py:f --x-out model.py"),
        ("rule.py", "booth --rule rule.py --csv rule.py"),
        ("x.txt", "booth --x0 x.txt --csv x.txt"),
    ],
)
def test_an_output_never_replaces_an_input(refusal, name, options):
    Path(name).write_text("1")
    assert "inputs" in refusal(f"run {options}")
    assert Path(name).read_text() == "1"


def test_a_refusal_leaves_an_old_output_as_it_was(refusal):
    Path("steps.csv").write_text("old")
    refusal("run booth --rule bzaa --csv steps.csv")
    assert Path("steps.csv").read_text() == "old"


def test_a_refusal_holds_no_terminal_escape(refusal):
    assert "\x1b" not in refusal("run booth '--\x1b[2J'")


def test_a_start_where_f_is_not_finite_is_bad_input(cli):
    status, out, err = cli("run", "log(x)", "--x0", "-1")
    assert (status, out) == (2, "")
    assert "not finite at the start" in err


def test_case_spaces_and_underscores_do_not_matter(cli):
    names = (
        "Sum_Squares",
        "--rule",
        "MTT printed",
        "--search",
        "Strong_Wolfe",
        "--restart",
        "DaiKou",
        "--preset",
        "BZA",
    )
    run = cli("run", *names, "--max-iter", 0, "--json").json
    found = [run[part] for part in ("problem", "rule", "search", "restart")]
    assert found == ["sum-squares", "mtt-printed", "strong-wolfe", "dai-kou"]


@pytest.mark.parametrize("n", ["10000", "1e4", "10_000", "10,000"])
def test_the_ways_to_write_a_dimension(cli, n):
    assert cli("run", "sphere", "-n", n, "--max-iter", 0, "--json").json["n"] == 10_000


def test_a_file_named_without_its_ending_is_suggested(refusal):
    Path("fit.py").touch()
    assert "the file fit.py" in refusal("run fit")


def test_help_is_a_word_too(cli):
    assert cli("help", "bench") == cli("bench", "--help")


def test_a_repeated_start_is_noted_and_a_gradient_may_be_called_dloss(cli):
    Path("fit.py").write_text("x0 = [1, 2, 3]\ndef loss(x): return x @ x\ndef dloss(x): return 2 * x\n")
    out = cli("run", "fit.py", "--x0", "1,1").out
    assert "repeated to the 3" in out
    assert "differences" not in out
