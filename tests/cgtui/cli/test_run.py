"""`cgtui run`: in this process, and in its own where signals, pipes or imports matter."""

import csv
import json
import os
import shlex
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy as np
import pytest

import cgtui

COMMAND = str(Path(sysconfig.get_path("scripts"), "cgtui"))
MODEL = """
import ctypes, os, signal, sys, time
x0 = [-1.2, 1.0]
calls = 0

def f(x):
    global calls
    calls += 1
    {}
    return 100 * (x[1] - x[0]**2)**2 + (1 - x[0])**2

def grad(x):
    return [-400 * x[0] * (x[1] - x[0]**2) - 2 * (1 - x[0]), 200 * (x[1] - x[0]**2)]
"""


@pytest.fixture
def model(tmp_path, monkeypatch):
    """Writes Rosenbrock's function as a model file that also runs `statement` at every call."""
    monkeypatch.setattr(sys, "path", list(sys.path))

    def write(statement, name="model.py"):
        (tmp_path / name).write_text(MODEL.format(statement))
        return name

    return write


@pytest.fixture
def process(tmp_path):
    def run(*arguments, stdout=subprocess.PIPE, **variables):
        environment = {**os.environ, "PYTHONUNBUFFERED": "", **variables}
        return subprocess.run(
            [COMMAND, *arguments], cwd=tmp_path, stdout=stdout, stderr=subprocess.PIPE, text=True, env=environment
        )

    return run


@pytest.fixture
def closed_pipe():
    """What `head` leaves behind once it has its lines."""
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


def read_csv(path):
    with open(path, newline="") as stream:
        rows = list(csv.DictReader(stream))
    return {name: np.array([float(row[name]) for row in rows]) for name in rows[0]}


def test_the_report_names_the_method_the_outcome_and_a_short_x(cli):
    status, out, err = cli("run", "booth", "--preset", "bza")
    heading, message, *rest = out.splitlines()
    assert (status, err) == (0, "")
    assert heading.split() == ["booth", "n=2", "bza", "μ=2", "wolfe", "δ=0.1", "σ=0.5"]
    assert message.startswith("Converged")
    assert {"x 1, 3", "iterations 2", "events 0 broken claims of 1 checked, 0 restarts, 0 forced steps"} <= {
        " ".join(line.split()) for line in rest
    }


def test_a_long_x_is_left_out(cli):
    assert "\n  x " not in cli("run", "sphere", "-n", 100).out


def test_json_holds_the_same_run_as_minimize(cli):
    reply = cli("run", "sum-squares", "-n", 50, "--rule", "bza", "--search", "exact", "--json")
    squares = cgtui.problem("sum-squares", 50)
    result = cgtui.minimize(squares.value_and_gradient, squares.x0, jac=True, rule="bza", search="exact")
    assert (reply.status, reply.json["nit"]) == (0, 39)
    for name in ("fun", "gnorm", "nit", "nfev", "njev", "success", "reason", "message", "findings"):
        assert reply.json[name] == getattr(result, name)
    assert not {"x", "jac", "trace"} & reply.json.keys()


def test_the_csv_holds_the_trace_at_full_precision(cli):
    assert cli("run", "extended-rosenbrock", "-n", 4, "--csv", "steps.csv").status == 0
    rosenbrock, written = cgtui.problem("extended-rosenbrock", 4), read_csv("steps.csv")
    trace = cgtui.minimize(rosenbrock.value_and_gradient, rosenbrock.x0, jac=True).trace
    assert list(written) == list(trace)
    for name in trace.keys() - {"time"}:
        np.testing.assert_array_equal(written[name], trace[name], err_msg=name)


@pytest.mark.parametrize("name", ["x.txt", "x.npy"])
def test_x_out_is_read_back_by_x0_and_may_replace_it(cli, name):
    first = cli("run", "genrose", "-n", 14, "--max-iter", 5, "--x-out", name, "--json").json
    again = cli("run", "genrose", "--x0", name, "--max-iter", 0, "--json").json
    assert (again["n"], again["fun"], again["gnorm"]) == (14, first["fun"], first["gnorm"])
    assert cli("run", "genrose", "--x0", name, "--x-out", name).status == 0
    assert cli("run", "genrose", "--x0", name, "--json").json["nit"] == 0


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["genrose", "--max-iter", 2], "max-iter"),
        (["genrose", "--time-limit", "1e-9"], "time-limit"),
        (["raydan-1", "--preset", "ywl"], "small-change"),
        (["x + y"], "unbounded"),
        (["-exp(x)", "--x0", 1], "unbounded"),
        (["sqrt(x) + x", "--x0", 1], "search-failed"),
        (["1e200 * x^2", "--x0", 1], "overflow"),
    ],
)
def test_a_run_that_stops_short_exits_with_1_and_says_why(cli, arguments, reason):
    reply = cli("run", *arguments, "--json")
    assert (reply.status, reply.json["success"], reply.json["reason"]) == (1, False, reason)
    assert "Stopped short" in cli("run", *arguments).out


@pytest.mark.parametrize(
    "settings",
    [
        ["--set", "mu=3", "sigma=0.5"],
        ["--set", "mu=3", "--set", "Sigma=.5"],
        ["--set=mu=3", "sigma=5e-1"],
        ["--set", "μ=3, σ=0.5"],
        ["--set", "mu", "=", "3", "sigma=0.5"],
    ],
)
def test_parameters_may_come_before_the_problem(cli, settings):
    parameters = cli("run", "--rule", "bza", *settings, "booth", "--json").json["params"]
    assert (parameters["mu"], parameters["sigma"]) == (3, 0.5)


def test_a_start_may_begin_with_a_minus(cli):
    assert cli("run", "booth", "--x0", "-1,-2", "--max-iter", 0, "--json").json["fun"] == 12**2 + 9**2


def test_the_summary_counts_the_safeguards(cli):
    method = shlex.split("--rule mtt-printed --search wolfe --restart 5 --set force_after=1 sigma=0.1 refine=0")
    reply = cli("run", "extended-rosenbrock", *method, "--max-iter", 60, "--json", "--csv", "steps.csv")
    columns = read_csv("steps.csv")
    for name in ("broken_claim", "restart", "forced_step"):
        assert reply.json[f"{name}s"] == columns[name].sum() > 0


def test_an_unconfirmed_rule_says_so(cli):
    assert "yzw is unconfirmed" in cli("run", "booth", "--rule", "yzw").out
    assert cli("run", "booth", "--rule", "nprp", "--json").json["basis"] == "matched"


def test_an_id_wins_over_its_twin_and_the_run_mentions_it(cli):
    out = cli("run", "POWER", "-n", 4).out
    assert out.startswith("power ")
    assert "power-andrei" in out


def test_a_model_that_raises_keeps_the_run_so_far(cli, model):
    reply = cli("run", model("assert calls < 15, 'too tired'"), "--json", "--csv", "steps.csv")
    assert (reply.status, reply.json["reason"]) == (1, "error")
    assert "too tired" in reply.err
    assert len(read_csv("steps.csv")["k"]) == reply.json["nit"] + 1 > 1


@pytest.mark.parametrize(
    "statement",
    [
        "if calls == 15: signal.raise_signal(signal.SIGINT)",
        "if calls == 15: signal.raise_signal(signal.SIGTERM)",
        "while calls == 15: signal.raise_signal(signal.SIGINT)",
    ],
    ids=["ctrl+c", "terminated", "ctrl+c twice in a call that hangs"],
)
def test_an_interrupted_run_still_writes_what_was_asked_for(cli, model, statement):
    handler = signal.getsignal(signal.SIGINT)
    reply = cli("run", model(statement), "--json", "--csv", "steps.csv", "--x-out", "x.txt", "--save", "run.cgtui")
    assert (reply.status, reply.json["reason"], reply.err) == (1, "interrupted", "")
    assert len(read_csv("steps.csv")["k"]) == reply.json["nit"] + 1 > 1
    assert cgtui.problem("extended-rosenbrock", 2).value_and_gradient(np.loadtxt("x.txt"))[0] == pytest.approx(
        reply.json["fun"]
    )
    assert Path("run.cgtui").stat().st_size > 0
    assert signal.getsignal(signal.SIGINT) is handler


def test_what_a_model_prints_stays_off_stdout(process, model):
    ways = "print('one'); os.write(1, b'two'); sys.__stdout__.write('three'); ctypes.CDLL({!r}).puts(b'four')"
    done = process("run", model(ways.format("ucrtbase" if sys.platform == "win32" else None)), "--json")
    assert json.loads(done.stdout)["success"]
    assert all(word in done.stderr for word in ("one", "two", "three", "four"))


def test_a_model_may_be_called_problems_py(process, model):
    assert process("run", model("pass", "problems.py")).returncode == 0


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_closed_pipe_is_quiet_and_changes_neither_status_nor_files(process, closed_pipe, tmp_path, unbuffered):
    into_the_pipe = () if sys.platform == "win32" else ("--csv", "/dev/stdout")
    arguments = ("run", "genrose", "--max-iter", "2", *into_the_pipe, "--x-out", "x.txt")
    done = process(*arguments, stdout=closed_pipe, PYTHONUNBUFFERED=unbuffered)
    assert (done.returncode, done.stderr) == (1, "")
    assert np.loadtxt(tmp_path / "x.txt").size == 100


def test_a_long_list_into_a_closed_pipe_is_quiet(process, closed_pipe):
    done = process("list", "problems", stdout=closed_pipe)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a device that is always full")
def test_a_full_disk_gets_a_message(process):
    with open("/dev/full", "w") as full:
        done = process("run", "booth", stdout=full)
    assert (done.returncode, done.stderr) == (2, "cgtui: Cannot write the results: No space left on device.\n")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a Unix shell")
def test_a_closed_stdout_is_no_error():
    done = subprocess.run(["sh", "-c", '"$0" run booth >&-', COMMAND], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_an_ascii_stream_gets_the_signs_spelled_out(process):
    done = process("run", "booth", "--preset", "bza", PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stdout.isascii()) == (0, True)
    assert "delta=0.1 sigma=0.5" in done.stdout
    assert "||g|| =" in done.stdout


def test_run_and_list_import_nothing_heavy():
    code = (
        "import sys; from cgtui.cli.main import main\n"
        "assert main(['run', 'booth']) == main(['list', 'rules']) == 0\n"
        "assert main(['list', 'suites']) == 0\n"
        "assert not (heavy := {'textual', 'plotext', 'scipy', 'autograd'} & set(sys.modules)), heavy"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_n_settles_a_doubtful_start_and_what_was_left_out_is_said(cli):
    Path("start.txt").write_text("a b\n0 1.5 2.5\n")
    assert cli("run", "sphere", "--x0", "start.txt").status == 2
    reply = cli("run", "sphere", "--x0", "start.txt", "-n", 2, "--max-iter", 0, "--json").json
    assert (reply["fun"], "(0) was read as labels" in reply["notes"][0]) == (1.5**2 + 2.5**2, True)
