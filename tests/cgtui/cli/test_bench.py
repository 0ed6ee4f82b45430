import _thread
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from cgtui.bench.results_file import ResultsFile
from cgtui.text import command_words
from cgtui.version import __version__
from tests.cgtui.bench.waiting import is_gone, rows_of, wait_for, waiting_rule


def test_every_row_holds_the_command_that_repeats_it(cli):
    Path("start.txt").write_text("-1.2\n1\n")
    problems = ["--problem", "extended-rosenbrock", "--problem", "(x-3)^4 + y^2", "--x0", "start.txt"]
    methods = ["--method", "-gy/pd --search wolfe --name [red]LS", "--preset ywl", "--method", "scipy-cg"]
    reply = cli("bench", *problems, *methods, "--max-evals", 40, "--out", "r.csv")
    assert reply.status == 0
    assert "[red]LS" in reply.out
    rows = rows_of("r.csv")
    assert len(rows) == 6
    assert {row["reason"] for row in rows} == {"converged", "max-evals"}
    for row in rows:
        command = command_words(row["command"])[1:]
        if row["method"] == "scipy-cg":
            assert cli(*command).status == 0
            again = rows_of("repeat.csv")[-1]
            assert (again["nfev"], again["f"]) == (row["nfev"], row["f"])
        else:
            again = cli(*command, "--json").json
            assert (again["nit"], again["fun"]) == (int(row["iterations"]), float(row["f"]))


def test_a_job_that_raises_or_dies_is_one_failed_row(cli):
    Path("rules.py").write_text("import os\ndef raises(v): {}['gone']\ndef dies(v): os.kill(os.getpid(), 9)")
    methods = ["rules.py:raises", "rules.py:dies", "fr"]
    reply = cli("bench", "--problem", "booth", "--method", *methods, "--jobs", 1, "--out", "r.csv")
    assert (reply.status, "KeyError: 'gone'" in reply.out) == (0, True)
    assert [row["reason"] for row in rows_of("r.csv")] == ["error", "crashed", "converged"]


def test_a_job_that_hangs_is_one_failed_row(cli):
    Path("mine.py").write_text("def rule(v): return 10**10**10\n")
    assert cli("bench", "--problem", "booth", "--method", "mine.py", "--time-limit", 1, "--out", "r.csv").status == 0
    assert [row["reason"] for row in rows_of("r.csv")] == ["hung"]


def test_a_model_that_dies_when_called_does_not_take_the_command_with_it(cli):
    Path("model.py").write_text("import os\nx0 = [1.0]\ndef f(x): os._exit(3)\n")
    assert cli("bench", "--problem", "model.py", "booth", "--method", "fr", "--out", "r.csv").status == 0
    assert {row["problem"]: row["reason"] for row in rows_of("r.csv")} == {"model.py": "crashed", "booth": "converged"}


def test_an_edited_neighbour_of_a_rule_is_another_setting(cli):
    Path("problems.py").write_text("SCALE = 1\n")
    Path("mine.py").write_text(
        "import threadpoolctl\nfrom problems import SCALE\n"
        "def rule(v):\n    print('noise')\n"
        "    assert {pool['num_threads'] for pool in threadpoolctl.threadpool_info()} == {1}\n"
        "    return SCALE * v.gg / v.pp\n"
    )
    command = ("bench", "--problem", "booth", "--method", "mine.py", "--out", "r.csv")
    assert "noise" not in cli(*command).out
    assert rows_of("r.csv")[0]["reason"] == "converged"
    Path("problems.py").write_text("SCALE = 0\n")
    reply = cli(*command)
    assert reply.status == 2
    assert "mine.py has changed" in reply.err


@pytest.mark.parametrize("ending", ["ctrl+c", "kill"])
def test_after_an_interruption_the_same_command_does_what_is_missing(cli, tmp_path, ending):
    if ending == "ctrl+c" and sys.platform == "win32":
        pytest.skip("Windows sends Ctrl+C to a whole console, never to one process")
    Path("mine.py").write_text(waiting_rule(tmp_path))
    command = ["bench", "--problem", "booth", "matyas", "--method", "fr", "mine.py", "--jobs", "1", "--out", "r.csv"]
    with subprocess.Popen([sys.executable, "-m", "cgtui", *command], stderr=subprocess.PIPE, text=True) as bench:
        try:
            wait_for(lambda: Path("pid").exists() and rows_of("r.csv"))
            bench.kill() if ending == "kill" else bench.send_signal(signal.SIGINT)
            said = bench.communicate(timeout=60)[1]
        finally:
            bench.kill()
    if ending == "ctrl+c":
        assert (bench.returncode, "has 1 of 4 runs" in said) == (1, True)
    wait_for(lambda: is_gone(int(Path("pid").read_text())))
    before = Path("r.csv").read_text()
    Path("go").touch()
    assert "already has 1 of the 4 runs" in cli(*command).err
    assert Path("r.csv").read_text().startswith(before)
    assert [row["solved"] for row in rows_of("r.csv")] == ["1"] * 4


def test_a_ctrl_c_that_does_not_wake_the_main_thread_still_ends_the_job_in_hand(cli, tmp_path):
    def interrupt():
        try:
            wait_for(Path("pid").exists)
            _thread.interrupt_main()
            wait_for(lambda: is_gone(int(Path("pid").read_text())))
        finally:
            Path("go").touch()

    Path("mine.py").write_text(waiting_rule(tmp_path))
    with ThreadPoolExecutor() as threads:
        interrupting = threads.submit(interrupt)
        reply = cli("bench", "--problem", "booth", "--method", "mine.py", "--time-limit", 600, "--out", "r.csv")
        interrupting.result()
    assert (reply.status, "has 0 of 1 runs" in reply.err) == (1, True)


def test_a_row_written_just_before_ctrl_c_is_counted(cli, monkeypatch):
    def append_and_interrupt(journal, data, append=ResultsFile.append):
        append(journal, data)
        if data.startswith(b"booth"):
            raise KeyboardInterrupt

    monkeypatch.setattr(ResultsFile, "append", append_and_interrupt)
    reply = cli("bench", "--problem", "booth", "--method", "fr", "hz", "--out", "r.csv")
    assert (len(rows_of("r.csv")), "has 1 of 2 runs" in reply.err) == (1, True)


def test_sizes_move_to_the_nearest_allowed(cli):
    reply = cli("bench", "--problem", "booth", "dixmaan-a", "-n", 9, "-n", 31, "--method", "hz", "--out", "r.csv")
    assert "booth n=2, dixmaan-a n=30" in reply.err
    assert sorted(int(row["n"]) for row in rows_of("r.csv")) == [2, 9, 30]


def test_a_malformed_address_gets_one_line(cli):
    reply = cli("bench", "--method", "fr", "--out", "r.csv", "--scheduler", "127.0.0.1")
    assert (reply.status, reply.err.count("\n")) == (2, 1)
    assert "missing port" in reply.err


def test_the_suites_are_listed(cli):
    suites = {suite["id"]: suite["cases"] for suite in cli("list", "suites", "--json").json}
    assert list(suites) == ["quick", "all", "bza", "ywl", "aoaah", "mtt", "nprp"]
    assert len(suites["all"]) == 127
    assert {"problem": "sum-squares", "n": 1000, "x0": "0.1"} in suites["mtt"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--suite quik", "Did you mean quick"),
        ("--suite all --problem booth", "not allowed with"),
        ("--problem nowhere.py", "no file nowhere.py"),
        ("-n 0", "at least 1"),
        ("--jobs 0", "--jobs must be"),
        ("--max-evals 0", "at least 1"),
        ("--tol -1", "negative"),
        ("--time-limit 0", "above 0"),
        ("--jobs 2 --scheduler x", "cluster's workers decide"),
    ],
)
def test_bad_input_writes_nothing(cli, options, cause):
    reply = cli("bench", "--method", "fr", "--out", "r.csv", *options.split())
    assert (reply.status, reply.out) == (2, "")
    assert cause in reply.err
    assert not Path("r.csv").exists()


def test_a_results_file_of_the_first_release_goes_on_with_every_cell_kept(cli):
    shutil.copy(Path(__file__).parents[1] / "bench" / "data" / "results-0.1.0.csv", "r.csv")
    old, methods = rows_of("r.csv"), ["--preset ywl", "fr --search wolfe", "-gy/pd --name LS", "--preset nprp"]
    problems = ["--problem", "booth", "extended-rosenbrock", "--x0", "-1.2,1", "--max-evals", 150]
    reply = cli("bench", *problems, "--method", *methods, "--out", "r.csv")
    assert (reply.status, "already has 4 of the 8 runs" in reply.err) == (0, True)
    new = rows_of("r.csv")
    assert [{column: row[column] for column in old[0]} for row in new[: len(old)]] == old
    assert [bool(row["uphill"]) for row in new] == [False] * len(old) + [True] * 4
    profiled = cli("profile", "r.csv").out
    assert all(f"mixes rows from cgtui 0.1.0 and {__version__}" in said for said in (reply.out + reply.err, profiled))
    assert "preset nprp is not the method that it was in cgtui 0.1.0" in reply.out + reply.err
    assert "Left out: 2 rows of preset nprp" in profiled
