"""A real scheduler and two workers on loopback, none of which is in the client's folder."""

import json
import socket
import subprocess
import sys
from contextlib import chdir

import psutil
import pytest

from cgtui.bench.entrants import read_entrants
from cgtui.bench.jobs import Case, Job, Terms
from cgtui.bench.running.cluster import on_cluster
from cgtui.bench.running.judge import run_job
from cgtui.errors import InputError
from tests.cgtui.bench.waiting import is_gone, rows_of, wait_for, waiting_rule

HALVING = """
def search(phi):
    alpha = 1.0
    while phi(alpha)[0] > phi.value0 + 0.4 * alpha * phi.slope0:
        alpha /= 2
    return alpha
"""


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """The scheduler's address, and the workers' processes."""
    folder = tmp_path_factory.mktemp("cluster")
    processes, info = [], folder / "scheduler.json"

    def start(program, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.{program}", "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0", *arguments]
        processes.append(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))

    try:
        start("dask_scheduler", "--port", "0", "--scheduler-file", str(info))
        for _ in range(2):
            start("dask_worker", "--scheduler-file", str(info), "--nthreads", "1", "--no-nanny")
        wait_for(lambda: info.exists() and info.read_text().endswith("}"))
        yield json.loads(info.read_text())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def bench(address, folder, *options):
    command = [sys.executable, "-m", "cgtui", "bench", "--scheduler", address, *options]
    return subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)


def waiting_pid(folder):
    return int(wait_for(lambda: (folder / "pid").exists() and (folder / "pid").read_text(), 120))


def test_a_benchmark_that_is_stopped_leaves_no_job_running(cluster, tmp_path):
    (tmp_path / "mine.py").write_text(waiting_rule(tmp_path))
    options = ["--problem", "booth", "--method", "mine.py", "--time-limit", "600", "--out", "r.csv"]
    with bench(cluster[0], tmp_path, *options) as process:
        try:
            pid = waiting_pid(tmp_path)
        finally:
            process.kill()
    wait_for(lambda: is_gone(pid))
    assert rows_of(tmp_path / "r.csv") == []


def test_users_files_and_a_worker_killed_in_mid_run(cluster, tmp_path):
    address, workers = cluster
    (client := tmp_path / "client").mkdir()
    (client / "mine.py").write_text("from helpers.waiting import rule\n")
    (client / "helpers").mkdir()
    (client / "helpers" / "waiting.py").write_text(waiting_rule(tmp_path))
    (client / "model.py").write_text("x0 = [1, 2]\ndef f(x): return x[0]**2 + 9*x[1]**2, [2*x[0], 18*x[1]]\n")
    (client / "fatal.py").write_text("import os\ndef rule(v): os._exit(9)\n")
    (client / "search.py").write_text(HALVING)
    (client / "P.csv").write_text("1\n0.25\n")
    own = "fr --search search.py --precondition P.csv --name own"
    with chdir(client):
        expected = run_job(Job(Case("tridia", 2), read_entrants([own])[0], Terms()), "")
    options = ["--problem", "booth", "tridia", "model.py", "-n", "2", "--out", str(tmp_path / "r.csv")]
    with bench(address, client, *options, "--method", "mine.py", "fr", "fatal.py", own) as process:
        try:
            pid = waiting_pid(tmp_path)
            for file in client.rglob("*.*"):
                file.unlink()
            ancestors = [parent.pid for parent in psutil.Process(pid).parents()]
            next(worker for worker in workers if worker.pid in ancestors).kill()
            wait_for(lambda: is_gone(pid))
            (tmp_path / "go").touch()
            assert process.wait(600) == 0
        finally:
            process.kill()
    rows = rows_of(tmp_path / "r.csv")
    mine, fr, fatal, searched = (
        sorted((row["problem"], row["reason"], row["nfev"]) for row in rows if row["method"] == method)
        for method in ("mine.py", "fr", "fatal.py", "own")
    )
    assert mine == fr
    assert [row[:2] for row in mine] == [(problem, "converged") for problem in ("booth", "model.py", "tridia")]
    assert [row[1] for row in fatal] == ["crashed"] * 3
    assert searched[-1] == ("tridia", "converged", str(expected.nfev))


def test_a_scheduler_that_is_not_there(monkeypatch):
    monkeypatch.setattr("cgtui.bench.running.cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(InputError, match="Cannot reach"), on_cluster([], address, print):
            pass
