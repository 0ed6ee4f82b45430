"""A real scheduler and two workers on loopback, none of which is in the client's folder."""

import json
import shutil
import socket
import subprocess
import sys

import psutil
import pytest

from cgtui.bench.running.cluster import on_cluster
from cgtui.errors import InputError
from tests.cgtui.bench.waiting import is_gone, rows_of, wait_for, waiting_rule


@pytest.fixture
def cluster(tmp_path):
    """The scheduler's address, and the workers' processes."""
    processes, info = [], tmp_path / "scheduler.json"

    def start(program, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.{program}", "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0", *arguments]
        processes.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))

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


def test_users_files_and_a_worker_killed_in_mid_run(cluster, tmp_path):
    address, workers = cluster
    (client := tmp_path / "client").mkdir()
    (client / "mine.py").write_text("from helpers.waiting import rule\n")
    (client / "helpers").mkdir()
    (client / "helpers" / "waiting.py").write_text(waiting_rule(tmp_path))
    (client / "model.py").write_text("x0 = [1, 2]\ndef f(x): return x[0]**2 + 9*x[1]**2, [2*x[0], 18*x[1]]\n")
    (client / "fatal.py").write_text("import os\ndef rule(v): os._exit(9)\n")
    command = [
        sys.executable,
        "-m",
        "cgtui",
        "bench",
        "--problem",
        "booth",
        "tridia",
        "model.py",
        "--scheduler",
        address,
    ]
    command += ["--method", "mine.py", "fr", "fatal.py", "--out", str(tmp_path / "r.csv")]
    with subprocess.Popen(command, cwd=client, stdout=subprocess.DEVNULL) as bench:
        try:
            pid = int(wait_for(lambda: (tmp_path / "pid").exists() and (tmp_path / "pid").read_text(), 60))
            shutil.rmtree(client)
            next(worker for worker in workers if worker.pid == psutil.Process(pid).ppid()).kill()
            wait_for(lambda: is_gone(pid))
            (tmp_path / "go").touch()
            assert bench.wait(60) == 0
        finally:
            bench.kill()
    rows = rows_of(tmp_path / "r.csv")
    mine, fr, fatal = (
        sorted((row["problem"], row["reason"], row["nfev"]) for row in rows if row["method"] == method)
        for method in ("mine.py", "fr", "fatal.py")
    )
    assert mine == fr
    assert [row[:2] for row in mine] == [(problem, "converged") for problem in ("booth", "model.py", "tridia")]
    assert [row[1] for row in fatal] == ["crashed"] * 3


def test_a_scheduler_that_is_not_there(monkeypatch):
    monkeypatch.setattr("cgtui.bench.running.cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(InputError, match="Cannot reach"), on_cluster([], address, print):
            pass
