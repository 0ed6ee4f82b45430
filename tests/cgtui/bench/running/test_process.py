"""What happens to a worker from outside must not become a method's result."""

import pytest

from cgtui.bench.entrants import read_entrants
from cgtui.bench.jobs import Case, Entrant, Job, Terms
from cgtui.bench.running.judge import run_job
from cgtui.bench.running.process import WorkerProcess
from cgtui.bench.user_files import Source
from cgtui.inputs.choices import Choices

CASE = Case("tridia", 10)
FR = "def rule(v): return v.gg / v.pp\n"


@pytest.fixture(scope="module")
def worker():
    with WorkerProcess() as worker:
        yield worker


@pytest.fixture
def job_of(tmp_path):
    """A job whose rule is mine.py, among files with these texts."""

    def make(**texts):
        contents = {f"{name}.py": text.encode() for name, text in texts.items()}
        for name, data in contents.items():
            (tmp_path / name).write_bytes(data)
        files = {"rule": Source(str(tmp_path), "mine.py", "", contents)}
        return Job(CASE, Entrant("mine", Choices(rule="mine.py"), files=files), Terms())

    return make


def fr_counts():
    return run_job(Job(CASE, read_entrants(["fr"])[0], Terms()), "")[:3]


@pytest.mark.parametrize("change", ["unlink()", "write_text('def rule(v): return 0.0')"])
def test_a_file_that_changes_while_it_is_loaded(worker, job_of, tmp_path, change):
    mine = (
        f"import pathlib\nhelper = pathlib.Path({str(tmp_path / 'helper.py')!r})\n"
        f"if helper.exists() and 'v.gg' in helper.read_text(): helper.{change}\nfrom helper import rule\n"
    )
    assert worker.run(job_of(mine=mine, helper=FR))[:3] == fr_counts()


def test_a_process_that_is_killed_once(worker, job_of, tmp_path):
    mine = (
        f"import os, pathlib\nmark = pathlib.Path({str(tmp_path / 'killed')!r})\n"
        f"if not mark.exists():\n    mark.touch()\n    os.kill(os.getpid(), 9)\n{FR}"
    )
    assert worker.run(job_of(mine=mine))[:3] == fr_counts()
    assert (tmp_path / "killed").exists()


def test_an_answer_that_comes_as_its_time_runs_out_does_not_cost_the_next_job(worker, job_of):
    job = job_of(mine=FR)
    worker.run(job)
    worker._time_out()
    assert worker.run(job)[:3] == fr_counts()


@pytest.mark.parametrize("is_copied", [False, True])
@pytest.mark.parametrize("text", ["def rule(v): open(__file__ + '.csv')\n", "def rule(v:\n", "rule = 1\n"])
def test_a_row_does_not_say_where_the_files_are(worker, job_of, tmp_path, text, is_copied):
    job = job_of(mine=text)
    if is_copied:
        (tmp_path / "mine.py").unlink()
    result = worker.run(job)
    assert (result.reason, "mine.py" in result.message) == ("error", True)
    assert not any(part in result.message for part in ("/", "\\"))
