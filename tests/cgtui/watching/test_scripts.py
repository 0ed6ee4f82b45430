"""`cgtui watch SCRIPT.py` without the screen."""

import csv
import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from cgtui.session.recording import open_runs
from tests.cgtui.watching.scripts import BUGGY, FUNCTIONS, LOOP, MENDED, edited, logged_calls, written

SHORT = ("range(200)", "range(12)")


def only_run(cli, source, *options):
    (run,) = cli("watch", written(source), "--json", *options).json["runs"]
    return run


def test_the_counts_and_the_last_values_are_the_scripts_own(cli):
    calls, run = logged_calls(), only_run(cli, MENDED)
    gradients = [g for _, _, g in calls if g is not None]
    assert (run["nit"], run["njev"], run["nfev"]) == (len(gradients) - 1, len(gradients), len(calls) - len(gradients))
    assert run["fun"] == calls[-2][0]
    assert run["gnorm"] == pytest.approx((gradients[-1] @ gradients[-1]) ** 0.5)
    assert 0.1 <= run["tightest"]["delta"] < 0.5
    assert 0 < run["diagnosis_nfev"] < 20


STYLES = {
    "lambdas": FUNCTIONS.replace("def f(", "def a(").replace("def grad(", "def b(")
    + "cost = lambda v: a(v)\ndf = lambda v: b(v)\n"
    + LOOP.replace("f(x", "cost(x").replace("grad(", "df("),
    "a name shared with the gradient": MENDED.replace("grad(", "bowl_der(").replace("f(x", "bowl(x"),
    "the gradient's signature": MENDED.replace("f(x", "valley(x"),
    "methods": FUNCTIONS.replace("def f(", "def a(").replace("def grad(", "def b(")
    + "class P:\n def loss(self, x): return a(x)\n def jac(self, x): return b(x)\np = P()\n"
    + LOOP.replace("f(x", "p.loss(x").replace("grad(", "p.jac("),
    "data before the variables": edited(
        MENDED, ("def f(x):", "def f(A, theta):\n    x = A @ theta"), (" f(x", " f(np.eye(2), x")
    ),
    "two numbers": edited(
        MENDED,
        ("def f(x):", "def f(u, v):\n    x = u, v"),
        (" f(x)", " f(*x)"),
        ("f(x + alpha * d)", "f(*(x + alpha * d))"),
    ),
    "one function for both": FUNCTIONS.replace("def f(", "def a(").replace("def grad(", "def b(")
    + "def fg(x): return a(x), b(x)\n"
    + edited(LOOP, ("f(x)", "fg(x)[0]"), ("f(x + alpha * d)", "fg(x + alpha * d)[0]"), ("grad(x)", "fg(x)[1]")),
    "a gradient that calls f": FUNCTIONS
    + "def grad(x): return np.array([(f(x + h) - f(x - h)) / 2e-6 for h in 1e-6 * np.eye(2)])\n"
    + LOOP,
    "autograd's maker": "from autograd import grad\n"
    + FUNCTIONS.replace("def grad", "def unused")
    + "df = grad(f)\n"
    + LOOP.replace("grad(x)", "df(x)"),
    "a contour grid afterwards": MENDED + "f(np.array(np.meshgrid([0.0, 1], [2.0, 3])))\n"
    "[f(np.array([a, b / 3])) for a in range(9) for b in range(9)]\n",
}


@pytest.mark.parametrize("style", STYLES)
def test_functions_are_found_in_many_styles(cli, style):
    run = only_run(cli, edited(STYLES[style], SHORT))
    assert (run["nit"], run["rules"], run["findings"]) == (12, ["fr"], [])


def test_other_names_are_listed_and_can_be_given(cli):
    source = edited(MENDED, ("f(x", "energy(x"), ("grad(", "force("), SHORT)
    refusal = cli("watch", written(source), "--json")
    assert refusal.status == 2
    assert "It defines energy, force. Name them with --f NAME and --grad NAME." in refusal.err
    assert "Did you mean energy?" in cli("watch", "loop.py", "--f", "enrgy", "--json").err
    assert only_run(cli, source, "--f", "energy", "--grad", "force")["rules"] == ["fr"]


def test_scipys_runs_are_told_apart_and_counted_as_scipy_counts_them(cli):
    source = """
import json
import scipy.optimize as so
from scipy.optimize import minimize as solve
start, pair = [-1.2, 1, 0.5, 2], (so.rosen, so.rosen_der)
results = [solve(pair[0], start, jac=pair[1], method=name) for name in ("CG", "BFGS", "L-BFGS-B")]
results.append(solve(lambda z: pair[0](z), start[:3], method="CG", options={"maxiter": 9}))
json.dump([[r.nit, r.nfev, r.fun] for r in results], open("truth.json", "w"))
so.fmin_cg(pair[0], start, pair[1], maxiter=7)
"""
    reply = cli("watch", written(source), "--json", "--csv", "out.csv")
    *runs, last = reply.json["runs"]
    assert [[run["nit"], run["nfev"], run["fun"]] for run in runs] == json.loads(Path("truth.json").read_text())
    assert [run["family"] for run in runs] == ["cg", "quasi-newton", "quasi-newton", "cg"]
    assert (reply.status, last["nit"], "prp+" in runs[0]["rules"]) == (0, 7, True)
    rows = list(csv.DictReader(Path("out.csv").read_text().splitlines()))
    assert [row["run"] for row in rows if row["k"] == "0"] == list("12345")


def test_a_second_run_may_begin_as_the_first_did_and_a_walk_over_the_path_is_none(cli):
    body = "".join(f"    {line}\n" for line in edited(LOOP, SHORT, ("1.0, f(x)", "2.0**-7, f(x)")).splitlines())
    body = edited(
        body,
        ("x = x + alpha * d", "path.append(x := x + alpha * d)"),
        ("d = -g\n    for", "d, path = -g, [x]\n    for"),
    )
    first = f"def first():\n{body}    return path\n"
    second = edited(first, ("first", "second"), ("(g @ g) / (g_old", "g @ (g - g_old) / (g_old"))
    source = f"{FUNCTIONS}{first}{second}[(f(p), grad(p)) for p in first()]\nsecond()\n"
    runs = cli("watch", written(source), "--json").json["runs"]
    assert [(run["nit"], run["rules"][0]) for run in runs] == [(12, "fr"), (12, "prp")]


def test_the_script_runs_as_it_does_unwatched(cli):
    Path("course").mkdir()
    written("START = [-1.2, 1.0]", "course/solvers.py")
    source = "import atexit, pickle, random, sys\nfrom solvers import START\nrandom.seed(1)\n" + edited(
        MENDED, SHORT, ("[-1.2, 1.0]", "START"), ("def f(x):\n", "def f(x):\n    f.calls += 1\n    random.random()\n")
    ).replace("x = np.array(START)", "f.calls = 0\nx = np.array(START)")
    source += "atexit.register(lambda: print(f.calls, random.random(), x.tolist()))\n"
    source += "print(__name__, __file__, sys.argv, sys.path[0], f, len(pickle.dumps(f)) > 0)\n".replace(
        " f,", " f.__name__,"
    )
    script = written(source, "course/loop.py")
    plain = subprocess.run([sys.executable, script, "-v", "--json"], capture_output=True, text=True, check=True)
    reply = cli("watch", script, "--json", "--", "-v", "--json")
    assert reply.err == plain.stdout
    assert reply.json["runs"][0]["nfev"] == int(plain.stdout.splitlines()[-1].split()[0])


@pytest.mark.parametrize(
    ("ending", "status", "told"),
    [
        ("1 / 0", 1, "    if _ == 8: 1 / 0"),
        ("raise SystemExit(3)", 1, "loop.py exited with 3"),
        ("raise SystemExit", 0, ""),
        ("raise KeyboardInterrupt", 1, ""),
    ],
)
def test_the_run_so_far_stays_however_the_script_ends(cli, ending, status, told):
    reply = cli("watch", written(edited(MENDED, ("    beta =", f"    if _ == 8: {ending}\n    beta ="))), "--json")
    assert (reply.status, reply.json["runs"][0]["nit"], reply.json["runs"][0]["rules"]) == (status, 9, ["fr"])
    assert told in reply.err
    assert "cgtui/" not in reply.err.replace(str(Path.cwd()), "")


@pytest.mark.parametrize(
    ("source", "told"),
    [
        ("def f(x):\nreturn", "is not valid Python"),
        (FUNCTIONS + "f([1, 2])\nimport absent", "No module named 'absent'"),
        (FUNCTIONS + "f([1, 2]); grad([1, 2])", "Saw 1 call of f and 1 of a gradient, but no step"),
    ],
)
def test_a_script_with_no_run_is_bad_input(cli, source, told):
    reply = cli("watch", written(source), "--json")
    assert (reply.status, reply.out, told in reply.err) == (2, "", True)


def test_a_loop_that_never_ends_gets_a_report_when_it_is_terminated(cli):
    ending = "    if _ == 8: signal.raise_signal(signal.SIGTERM)\n    beta ="
    reply = cli("watch", written("import signal\n" + edited(BUGGY, ("    beta =", ending))), "--json")
    assert (reply.status, reply.json["runs"][0]["reason"], reply.json["runs"][0]["nit"]) == (1, "interrupted", 9)


def test_a_function_that_the_script_changes_between_runs_is_not_blamed_for_its_gradient(cli):
    functions = edited(FUNCTIONS, ("10 *", "b *"), ("40 *", "4 * b *"), ("20 *", "2 * b *"))
    body = "".join(f"    {line}\n" for line in edited(LOOP, SHORT).splitlines())
    reply = cli("watch", written(f"{functions}def solve():\n{body}for b in (10, 3):\n    solve()\n"), "--json")
    assert [(run["nit"], run["findings"]) for run in reply.json["runs"]] == [(12, []), (12, [])]


def test_the_delta_that_is_given_is_checked(cli):
    assert only_run(cli, MENDED, "--set", "delta=0.1")["findings"] == []
    (finding,) = only_run(cli, MENDED, "--set", "delta=0.4")["findings"]
    assert (finding["kind"], "δ = 0.4 that you gave" in finding["message"]) == ("search-bug", True)
    assert "c1 is delta" in cli("watch", "loop.py", "--set", "c1=0.1").err


def test_what_was_never_computed_is_unknown(cli):
    source = edited(MENDED, SHORT, ("1.0, f(x)", "1e-3, 0"), ("f(x + alpha * d) > fx + 0.1 * alpha * (g @ d)", "False"))
    run = only_run(cli, source)
    assert (run["rules"], run["nfev"], run["fun"], run["tightest"]["delta"]) == (["fr"], 0, None, None)


def test_a_recording_gives_everything_back_and_runs_no_code(cli):
    marker = "open('ran', 'w').close()\n"
    reply = cli("watch", written(marker + BUGGY), "--json", "--save", "run.cgtui")
    Path("ran").unlink()
    assert cli("open", "run.cgtui", "--json").json == reply.json
    _, run = open_runs("run.cgtui")
    ((place, numbers),) = run.watched.origins.at(2).frames()
    assert run.watched.origins.sources[place.file][place.line - 1].strip().startswith("while f(x + alpha * d)")
    assert (numbers["alpha"], Path("ran").exists()) == (0.5, False)


def test_a_recording_names_no_folder_and_keeps_two_files_of_one_name_apart(cli, tmp_path):
    Path("helpers").mkdir()
    Path("helpers/loop.py").write_text("def value(function, x):\n    return function(x)\n")
    script = "from helpers.loop import value\n" + edited(BUGGY, SHORT, ("while f(x", "while value(f, x"))
    Path("loop.py").write_text(script, encoding="utf-8")
    cli("watch", "loop.py", "--save", "run.cgtui")
    with zipfile.ZipFile("run.cgtui") as archive:
        assert tmp_path.name not in archive.read("manifest.json").decode()
    origins = open_runs("run.cgtui")[1].watched.origins
    lines = [origins.sources[place.file][place.line - 1].split()[:2] for place in origins.at(2).places]
    assert lines == [["return", "function(x)"], ["while", "value(f,"]]
