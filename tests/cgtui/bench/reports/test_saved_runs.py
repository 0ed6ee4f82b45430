from pathlib import Path

import pytest

from cgtui.bench.jobs import Case, Entrant, Job, JobResult, Terms
from cgtui.bench.reports.saved_runs import repeating_choices, saved_runs
from cgtui.bench.reports.standings import Standings
from cgtui.bench.results_format import HEADER, StoredRun
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices

OWN = Choices(rule="beta = t*gy/pp; claim < 0", search="it's mine.py", parameters={"t": -2, "delta": 1e-5})
JOB = Job(Case("-x^2 + x^4", 1, "-1.5"), Entrant("a", OWN, "0" * 10), Terms(1e-3, float("inf"), 50))
RESULT = JobResult("max-evals", 20, 51, 51, 0.1)
RUN = StoredRun.of(JOB, RESULT)


def saved(folder, *runs):
    (folder / "r.csv").write_bytes(HEADER + b"".join(run.encoded() for run in runs))
    return saved_runs(str(folder / "r.csv"))


def test_a_saved_row_gives_back_the_choices_that_repeat_it(tmp_path):
    assert repeating_choices(saved(tmp_path, RUN)[0]) == JOB.repeat(RESULT)


@pytest.mark.parametrize("command", ["", "rm a b", "cgtui run wood --csv a.csv", "cgtui run wood -n", "cgtui run"])
def test_an_edited_command_is_refused(command):
    with pytest.raises(InputError, match="was edited"):
        repeating_choices(RUN._replace(command=command))


def test_rows_that_do_not_compare_are_refused_or_left_out(tmp_path):
    with pytest.raises(InputError, match="do not compare"):
        saved(tmp_path, RUN, RUN._replace(method="b", terms=Terms()))
    with pytest.raises(InputError, match="no results"):
        saved(tmp_path)
    outdated = RUN._replace(problem="wood", fingerprint=RUN.fingerprint.replace("m0", "m1"), version="0.1.0")
    assert [run.problem for run in saved(tmp_path, outdated, RUN)] == [RUN.problem]


def test_a_file_of_the_first_release_has_all_its_rows_on_the_screen():
    standings = Standings.from_file(str(Path(__file__).parents[1] / "data" / "results-0.1.0.csv"))
    assert len(standings.rows(standings.profile("nfev"), "broken", False, "")) == 10


def test_a_file_of_0_2_0_has_all_its_rows_and_its_broken_claims():
    standings = Standings.from_file(str(Path(__file__).parents[1] / "data" / "results-0.2.0.csv"))
    rows = standings.rows(standings.profile("nfev"), "broken", False, "")
    assert (len(rows), {row.run.method for row in rows if row.result.broken_claims}) == (10, {"mtt-printed"})
